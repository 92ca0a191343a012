"""psycopg, psycopg2 and asyncpg."""

import asyncio
from contextlib import closing

import asyncpg
import psycopg
import psycopg2
import psycopg2.extras
import pytest
from conftest import AWKWARD, NAMES, connect, create_database
from psycopg.pq import TransactionStatus
from psycopg.rows import dict_row

import pg_uca.asyncpg
import pg_uca.psycopg
import pg_uca.psycopg2

TABLE = "CREATE TABLE people (name ucatext(40) COLLATE loose UNIQUE)"
SEARCH = "SELECT array_agg(name ORDER BY name) FROM people WHERE name ILIKE {}"


@pytest.fixture(params=["public", '"Odd. schema"'])
def anywhere(request):
    """A database with a table `t`, and the extension on or off the search path."""
    schema = request.param
    return create_database(
        'CREATE SCHEMA "Odd. schema"',
        "CREATE SCHEMA postgres; CREATE DOMAIN postgres.ucatext AS integer",  # first on the path
        f"CREATE EXTENSION pg_uca SCHEMA {schema}",
        f"CREATE TABLE t (id integer, name {schema}.ucatext, tags {schema}.ucatext[])",
    )


ROWS = [(n, name, AWKWARD) for n, name in enumerate(AWKWARD)] + [(99, "x", [["a"], ["b"]])]
READ = "SELECT * FROM t ORDER BY id"


@pytest.mark.parametrize("format", ["text", "binary"])
def test_psycopg_copies_and_reads(anywhere, format):
    with connect(anywhere) as connection:
        pg_uca.psycopg.register(connection)
        cursor = connection.cursor(binary=format == "binary")
        types = ["int4", "ucatext", "ucatext[]"]
        with cursor.copy(f"COPY t FROM STDIN (FORMAT {format})") as copy:
            copy.set_types(types)
            for row in ROWS:
                copy.write_row(row)
        assert cursor.execute(READ).fetchall() == ROWS
        with cursor.copy(f"COPY ({READ}) TO STDOUT (FORMAT {format})") as copy:
            copy.set_types(types)
            assert list(copy.rows()) == ROWS
        assert cursor.execute("SELECT pg_typeof(%b)::text", ["a"]).fetchone() == ("text",)


def test_psycopg_async(anywhere):
    async def main():
        async with await psycopg.AsyncConnection.connect(dbname=anywhere) as connection:
            await pg_uca.psycopg.register(connection)
            assert connection.info.transaction_status == TransactionStatus.IDLE
            await connection.cursor().executemany("INSERT INTO t VALUES (%s, %s, %s)", ROWS)
            return await (await connection.execute(READ, binary=True)).fetchall()

    assert asyncio.run(main()) == ROWS


def test_psycopg2_reads(anywhere):
    with connect(anywhere) as connection:
        connection.cursor().executemany("INSERT INTO t VALUES (%s, %s, %s)", ROWS)
    with closing(psycopg2.connect(dbname=anywhere)) as connection:
        pg_uca.psycopg2.register(connection)
        cursor = connection.cursor()
        cursor.execute(READ)
        assert cursor.fetchall() == ROWS


def test_asyncpg_copies_and_reads(anywhere):
    async def main():
        async with asyncpg.create_pool(
            database=anywhere, init=pg_uca.asyncpg.register, min_size=1, ssl=False
        ) as pool:
            await pool.copy_records_to_table("t", records=ROWS)
            return [tuple(row) for row in await pool.fetch(READ)]

    assert asyncio.run(main()) == ROWS


@pytest.mark.parametrize(
    "driver, register, options",
    [
        (psycopg, pg_uca.psycopg.register, {"row_factory": dict_row}),
        (psycopg2, pg_uca.psycopg2.register, {"cursor_factory": psycopg2.extras.RealDictCursor}),
    ],
)
def test_register_leaves_the_transaction_as_it_was(anywhere, driver, register, options):
    with closing(driver.connect(dbname=anywhere, **options)) as connection:
        register(connection)
        assert connection.info.transaction_status == TransactionStatus.IDLE
        cursor = connection.cursor()
        cursor.execute("INSERT INTO t VALUES (1)")
        register(connection)
        cursor.execute("SELECT count(*) FROM t")
        assert cursor.fetchone() == {"count": 1}
        connection.rollback()
        cursor.execute("SELECT count(*) FROM t")
        assert cursor.fetchone() == {"count": 0}


def test_register_needs_the_extension():
    database = create_database()

    async def with_asyncpg():
        connection = await asyncpg.connect(database=database, ssl=False)
        try:
            await pg_uca.asyncpg.register(connection)
        finally:
            await connection.close()

    with pytest.raises(pg_uca.NotInstalledError, match="CREATE EXTENSION pg_uca"):
        asyncio.run(with_asyncpg())
    for driver, module in [(psycopg, pg_uca.psycopg), (psycopg2, pg_uca.psycopg2)]:
        with closing(driver.connect(dbname=database)) as connection:
            with pytest.raises(pg_uca.NotInstalledError):
                module.register(connection)
            assert connection.info.transaction_status == TransactionStatus.IDLE


@pytest.mark.parametrize(
    "driver, register", [(psycopg, pg_uca.psycopg.register), (psycopg2, pg_uca.psycopg2.register)]
)
def test_application(database, driver, register):
    with closing(driver.connect(dbname=database)) as connection:
        connection.autocommit = True
        register(connection)
        cursor = connection.cursor()
        cursor.execute(TABLE)
        cursor.executemany("INSERT INTO people VALUES (%s)", [[name] for name in reversed(NAMES)])
        with pytest.raises(driver.errors.UniqueViolation):
            cursor.execute("INSERT INTO people VALUES (%s)", ["MULLER"])
        cursor.execute("SELECT name FROM people WHERE name = ANY (%s)", [["STRASSE"]])
        assert cursor.fetchall() == [("Straße",)]
        for pattern, found in [("%ÜL%", ["Mulder", "Müller"]), ("%", NAMES)]:
            cursor.execute(SEARCH.format("%s"), [pattern])
            assert cursor.fetchone() == (found,)


def test_asyncpg_application(database):
    async def main(connection):
        await pg_uca.asyncpg.register(connection)
        await connection.execute(TABLE)
        await connection.executemany("INSERT INTO people VALUES ($1)", zip(reversed(NAMES)))
        with pytest.raises(asyncpg.UniqueViolationError):
            await connection.execute("INSERT INTO people VALUES ($1)", "MULLER")
        query = "SELECT name FROM people WHERE name = ANY ($1)"
        assert await connection.fetchval(query, ["STRASSE"]) == "Straße"
        assert await connection.fetchval(SEARCH.format("$1"), "%ÜL%") == ["Mulder", "Müller"]
        assert await connection.fetchval(SEARCH.format("$1"), "%") == NAMES

    async def connected():
        connection = await asyncpg.connect(database=database, ssl=False)
        try:
            await main(connection)
        finally:
            await connection.close()

    asyncio.run(connected())
