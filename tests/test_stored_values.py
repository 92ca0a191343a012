"""No comparison fails on a value that the database can store, whatever its encoding or locale."""

import names
import psycopg
import pytest
from cluster import Cluster, Database

# Two values without a Unicode meaning, and a letter that has one.
UNMAPPED = {
    "WIN1252": (b"\x81", b"\x8d", b"\xe9"),
    "EUC_JP": (b"\x8f\xf5\xa2", b"\xf5\xa1", b"\xa4\xa2"),
    "SQL_ASCII": (b"\x81", b"\xff", b"\xc3\xa9"),
}


@pytest.mark.parametrize("encoding", UNMAPPED)
def test_bytes_without_meaning(
    cluster: Cluster, db: Database, encoding: str, deterministic: bool
) -> None:
    if encoding == "SQL_ASCII" and not deterministic:
        pytest.skip("SQL_ASCII has no ICU collations")
    one, other, letter = UNMAPPED[encoding]
    values = [b"a" + one + b"b", b"a" + other + b"b", b"a" + letter, b"a", b"b", one + letter]
    encoded = cluster.create_database(f"ENCODING '{encoding}'")
    for database in (db, encoded):
        database.execute("SELECT uca_create_collation('c', 'und-u-ks-level1', %s)", [deterministic])
    encoded.execute("""
        CREATE TABLE t (id int, u ucatext COLLATE c);
        CREATE INDEX ON t (u); CREATE INDEX ON t USING hash (u)""")
    encoded.execute(
        f"""INSERT INTO t SELECT id, convert_from(v, '{encoding}')
            FROM unnest(%s::bytea[]) WITH ORDINALITY AS v (v, id)""",
        [values],
    )
    encoded.execute("ANALYZE t; REINDEX TABLE t")
    names.check_indexes(encoded)

    assert encoded.column("SELECT id FROM t ORDER BY u, id") == [4, 3, 1, 2, 5, 6]
    for scans in ("on", "off"):
        encoded.execute(f"SET enable_seqscan = {scans}")
        same = "SELECT id FROM t WHERE u = (SELECT u FROM t WHERE id = 1) ORDER BY id"
        assert encoded.column(same) == ([1] if deterministic else [1, 2])
        assert encoded.column("SELECT id FROM t WHERE u ILIKE 'A_B' ORDER BY id") == [1, 2]
    if not deterministic:
        assert encoded.value("SELECT strpos(u, 'B') FROM t WHERE id = 2") == 3
    # It is U+FFFD that they are read as.
    hashed = encoded.value("SELECT uca_hash(u) FROM t WHERE id = 2")
    assert hashed == db.value("SELECT uca_hash(%s::text COLLATE c)", "a\ufffdb")
    with pytest.raises(psycopg.DataError):
        encoded.execute("SELECT uca_sortkey(u) FROM t")


def test_database_locale_that_cannot_be_read(cluster: Cluster, db: Database, icu: bool) -> None:
    if not icu or db.info.server_version < 150000:
        pytest.skip("needs a database with an ICU locale")
    db = cluster.create_database("LOCALE_PROVIDER icu ICU_LOCALE 'en-u-zz-top'")
    db.execute("""
        SELECT uca_create_collation('swedish', 'sv');
        CREATE TABLE parent (u ucatext COLLATE swedish PRIMARY KEY, tags ucatext[] COLLATE swedish);
        CREATE TABLE child (u ucatext COLLATE swedish REFERENCES parent ON UPDATE CASCADE);
        INSERT INTO parent SELECT n, ARRAY['x', 'y', n::text] FROM generate_series(1, 200) n;
        INSERT INTO child VALUES ('1');
        ANALYZE;
        UPDATE parent SET u = 'ä' WHERE u = '1';
        UPDATE child SET u = '2'""")
    for condition in ("tags @> '{x, 7}'", "tags && '{8, none}'", "'9' = ANY (tags)"):
        query = f"SELECT count(*) FROM parent WHERE {condition}"
        assert cluster.connect(db.info.dbname).value(query) == 1
        assert cluster.connect(db.info.dbname).plan(query)
    for order in ("'a'::ucatext < 'b'", "'{a}'::ucatext[] < '{b}'"):
        with pytest.raises(psycopg.errors.InvalidParameterValue, match="zz"):
            db.execute(f"SELECT {order}")


def test_errors_of_core_keep_their_encoding_and_context(cluster: Cluster) -> None:
    db = cluster.create_database("ENCODING 'LATIN1'")
    with pytest.raises(psycopg.errors.InvalidSchemaName, match='"schéma" does not exist'):
        db.execute("SELECT uca_create_collation('schéma.x', 'en')")
    db.execute("SELECT uca_create_collation('été', 'en')")
    with pytest.raises(psycopg.errors.DuplicateObject, match='"été"') as error:
        db.execute("SELECT uca_create_collation('été', 'en')")
    assert (error.value.diag.context or "").count("CREATE COLLATION") == 1
