"""SQLAlchemy on each driver, and Alembic."""

import asyncio
import os
import subprocess
import sys

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from conftest import AWKWARD, NAMES, SOURCE, connect, create_database
from sqlalchemy.dialects.postgresql import ARRAY, aggregate_order_by
from sqlalchemy.ext.asyncio import create_async_engine
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from pg_uca.sqlalchemy import UcaText


class Base(DeclarativeBase):
    pass


class Person(Base):
    __tablename__ = "people"
    __table_args__ = (
        sa.Index("people_gin", "name", postgresql_using="gin", postgresql_ops={"name": "uca_ops"}),
        sa.Index("people_swedish", sa.func.uca_sortkey(sa.column("name"), "sv")),
    )
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(UcaText(40, "loose"), unique=True)
    note: Mapped[str] = mapped_column(UcaText, server_default="none")
    tags: Mapped[list[str] | None] = mapped_column(ARRAY(UcaText(collation="loose")))


@pytest.fixture(params=["psycopg", "psycopg2", "asyncpg", "psycopg_async"])
def run(request, database):
    """Calls a function with a connection to a database that has the table."""
    url = f"postgresql+{request.param}:///{database}"

    def filled(connection, function):
        Base.metadata.create_all(connection)
        connection.execute(
            sa.insert(Person).returning(Person.id), [{"name": n} for n in NAMES[::-1]]
        )
        function(connection)

    async def asynchronously(function):
        async with create_async_engine(url, poolclass=sa.NullPool).connect() as connection:
            await connection.run_sync(filled, function)

    def call(function):
        if "async" in request.param:
            return asyncio.run(asynchronously(function))
        with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
            return filled(connection, function)

    return call


def test_queries(run):
    name = Person.name

    @run
    def _(connection):
        def where(condition):
            return list(connection.scalars(sa.select(name).where(condition).order_by(name)))

        assert where(sa.true()) == NAMES
        assert where(name == "STRASSE") == ["Straße"]
        assert where(name.in_(["MULLER", "emile"])) == ["Émile", "Müller"]
        assert where(name == sa.any_(["MULLER"])) == ["Müller"]
        assert where(name > "MULDER") == ["Müller", "Straße"]
        assert where(name.contains("ÜL")) == where(name.istartswith("mül")) == ["Mulder", "Müller"]
        assert where(name.icontains("%", autoescape=True)) == ["100% Moller"]
        assert where(name.icontains("a_b", autoescape=True)) == ["a_b"]
        assert where(name.regexp_match("^M.l+er$")) == ["Müller"]
        assert where(sa.func.concat(name, sa.literal("!", UcaText)) == "Ezra!") == ["Ezra"]
        lowered = sa.cast(sa.func.lower(name), UcaText(collation="loose"))
        assert where(lowered.like("%SS%")) == ["Straße"]
        assert connection.scalar(sa.func.array_agg(aggregate_order_by(name, name))) == NAMES


def test_writes(run):
    @run
    def _(connection):
        for name, error in [("MULLER", "people_name_key"), ("x" * 41, "too long")]:
            with pytest.raises(sa.exc.DBAPIError, match=error), connection.begin_nested():
                connection.execute(sa.insert(Person), {"name": name})
        with Session(connection) as session:
            for n, tags in enumerate([AWKWARD, [], None, [["a", "b"], ["c d", None]]]):
                session.add(person := Person(name=str(n), tags=tags))
                session.flush()
                session.refresh(person)
                assert (person.tags, person.note) == (tags, "none")
            tagged = sa.select(Person.name).where(Person.tags.contains(["MULLER"]))
            assert session.scalars(tagged).all() == ["0"]


def test_reflection_and_no_change(run):
    @run
    def _(connection):
        reflected = sa.Table("people", sa.MetaData(), autoload_with=connection)
        assert [repr(reflected.c[name].type) for name in ("name", "note", "tags")] == [
            "UcaText(length=40, collation='loose')",
            "UcaText()",
            "ARRAY(UcaText(collation='loose'))",
        ]
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, Base.metadata) == []


class Decorated(sa.TypeDecorator):
    impl = sa.String
    cache_ok = True

    def load_dialect_impl(self, dialect):
        return dialect.type_descriptor(UcaText(9, "loose"))


VARIANT = sa.String(9).with_variant(UcaText(9, "loose"), "postgresql")


@pytest.mark.parametrize("item", [UcaText, Decorated, VARIANT])
def test_arrays_on_a_connection_older_than_the_extension(item):
    url = f"postgresql+psycopg:///{create_database()}"
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        connection.execute(sa.text("CREATE EXTENSION pg_uca"))
        array = sa.literal_column("'[0:1]={a,b}'::ucatext[]", sa.ARRAY(item))
        assert connection.scalar(sa.select(array)) == ["a", "b"]


@pytest.mark.parametrize(
    "found, wanted, is_change",
    [
        ("ucatext(9) COLLATE loose", UcaText(9, "loose"), False),
        ("ucatext", UcaText(collation="default"), False),
        ("ucatext(9) COLLATE loose", UcaText(10, "loose"), True),
        ("ucatext(9) COLLATE loose", UcaText(None, "loose"), True),
        ("ucatext(9) COLLATE loose", UcaText(9, "C"), True),
        ("ucatext(9) COLLATE loose", UcaText(9), True),
        ("ucatext", UcaText(collation="loose"), True),
        ("ucatext(9) COLLATE loose", UcaText(9, "loose", "public"), False),
        ("ucatext(9) COLLATE loose", Decorated, False),
        ("ucatext(9)", Decorated, True),
        ("ucatext(9)", VARIANT, True),
        ("ucatext[] COLLATE loose", ARRAY(UcaText(collation="loose"), dimensions=2), False),
        ("ucatext[]", ARRAY(UcaText(collation="loose")), True),
        ("varchar(9)", UcaText(9), True),
        ("ucatext(9)", sa.String(9), True),
    ],
)
def test_alembic_sees_each_change(database, found, wanted, is_change):
    metadata = sa.MetaData()
    sa.Table("t", metadata, sa.Column("c", wanted))
    engine = sa.create_engine(f"postgresql+psycopg:///{database}", poolclass=sa.NullPool)
    with engine.connect() as connection:
        connection.execute(sa.text(f"CREATE TABLE t (c {found})"))
        changes = compare_metadata(MigrationContext.configure(connection), metadata)
        assert [change[0][0] for change in changes] == ["modify_type"] * is_change
        blind = MigrationContext.configure(connection, opts={"compare_type": False})
        assert compare_metadata(blind, metadata) == []


MODELS = """
import sqlalchemy as sa
from pg_uca.sqlalchemy import UcaText
target_metadata = sa.MetaData()
sa.Table("people", target_metadata, sa.Column("name", {0}, primary_key=True), {1})
key = sa.ForeignKey("people.name", ondelete="CASCADE", deferrable=True)
sa.Table("orders", target_metadata, sa.Column("who", {0}, key))
"""


def test_alembic_writes_migrations_that_run(database, tmp_path):
    def alembic(*arguments):
        env = os.environ | {"PYTHONPATH": str(SOURCE), "PYTHONDONTWRITEBYTECODE": "1"}
        command = [sys.executable, "-m", "alembic", *arguments]
        subprocess.run(command, cwd=tmp_path, env=env, check=True)

    def edit(path, old, new):
        path.write_text(path.read_text().replace(old, new))

    def column_types():
        with connect(database) as connection:
            return connection.execute(
                "SELECT pg_typeof(name)::text, pg_typeof(who)::text, pg_collation_for(who) "
                "FROM people, orders"
            ).fetchone()

    def foreign_keys():
        with connect(database) as connection:
            return connection.execute(
                "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'"
            ).fetchall()

    alembic("init", "migrations")
    url = f"postgresql+psycopg:///{database}"
    edit(tmp_path / "alembic.ini", "driver://user:pass@localhost/dbname", url)
    edit(tmp_path / "migrations/env.py", "target_metadata = None", "from models import *")

    def migrate_to(*columns):
        (tmp_path / "models.py").write_text(MODELS.format(*columns))
        alembic("revision", "--autogenerate")
        alembic("upgrade", "head")

    migrate_to("sa.String(40)", "")
    with connect(database) as connection:
        connection.execute("INSERT INTO people VALUES ('Müller'); INSERT INTO orders TABLE people")
    keys = foreign_keys()
    assert "ON DELETE CASCADE DEFERRABLE" in keys[0][1]
    migrate_to("UcaText(40, 'loose')", "sa.Column('tags', sa.ARRAY(UcaText(9)))")
    alembic("check")
    assert foreign_keys() == keys
    assert column_types() == ("ucatext", "ucatext", "loose")
    alembic("downgrade", "-1")
    assert foreign_keys() == keys
    assert column_types() == ("character varying", "character varying", '"default"')
