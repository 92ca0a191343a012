"""pg_dump, pg_restore and pg_upgrade carry collations over with their definitions."""

from pathlib import Path

import names
import psycopg
import pytest
from cluster import ROOT, Cluster, Database, Installation, run
from conftest import NewCluster

PARTITIONS = "SELECT tableoid::regclass::text, name FROM parts ORDER BY name"


def populate(db: Database, deterministic: bool) -> None:
    names.create_table(db, deterministic)
    names.insert(db, names.words()[:5000])
    # These bounds ascend only under the custom rules, which put a after z.
    db.execute("""
        CREATE TABLE parts (name ucatext COLLATE custom PRIMARY KEY) PARTITION BY RANGE (name);
        CREATE TABLE parts_b PARTITION OF parts FOR VALUES FROM (MINVALUE) TO ('m');
        CREATE TABLE parts_m PARTITION OF parts FOR VALUES FROM ('m') TO ('a');
        CREATE TABLE parts_a PARTITION OF parts FOR VALUES FROM ('a') TO (MAXVALUE);
        INSERT INTO parts SELECT name FROM names;
        CREATE TABLE hashed (name ucatext COLLATE custom REFERENCES parts) PARTITION BY HASH (name);
        CREATE TABLE hashed_0 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 0);
        CREATE TABLE hashed_1 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 1);
        INSERT INTO hashed SELECT name FROM names;
        CREATE VIEW early AS SELECT name FROM names WHERE name < 'c' ORDER BY name""")


def contents(db: Database) -> list[object]:
    hashed = PARTITIONS.replace("parts", "hashed")
    return [names.check_table(db), db.rows(PARTITIONS), db.rows(hashed), db.rows("TABLE early")]


def check_routing(db: Database) -> None:
    routed = db.column("INSERT INTO parts VALUES ('bq'), ('zq'), ('aq') RETURNING tableoid")
    expected = db.value("SELECT '{parts_b, parts_m, parts_a}'::regclass[]::oid[]")
    assert routed == expected
    found = "SELECT count(*) FROM names AS n WHERE (SELECT true FROM hashed WHERE name = n.name)"
    assert db.value(found) == db.value("SELECT count(*) FROM names")


def test_parallel_restore(cluster: Cluster, db: Database, deterministic: bool) -> None:
    populate(db, deterministic)
    restored = cluster.create_database(extensions=())
    cluster.tool("pg_dump", "--format=custom", "--file=dump", db.info.dbname)
    cluster.tool("pg_restore", "--jobs=2", "--exit-on-error", "-d", restored.info.dbname, "dump")
    assert contents(restored) == contents(db)
    check_routing(restored)


def test_restore_over_the_original(cluster: Cluster, db: Database, deterministic: bool) -> None:
    names.create_table(db, deterministic)
    names.insert(db, names.words()[:1000])
    before = names.check_table(db)
    cluster.tool("pg_dump", "--format=custom", "--file=dump", db.info.dbname)
    cluster.tool("pg_restore", "--clean", "--single-transaction", "-d", db.info.dbname, "dump")
    assert names.check_table(db) == before


def test_dump_without_comments(cluster: Cluster, db: Database, deterministic: bool) -> None:
    """The definition is lost: the collation refuses to work until it is put back."""
    names.create_collation(db, deterministic)
    db.execute("CREATE TABLE t (name ucatext COLLATE custom); INSERT INTO t VALUES ('a'), ('b')")
    definition = db.value("SELECT obj_description('custom'::regcollation, 'pg_collation')")
    restored = cluster.create_database(extensions=())
    cluster.tool("pg_dump", "--no-comments", "--file=dump.sql", db.info.dbname)
    cluster.tool("psql", "-X", "--set=ON_ERROR_STOP=on", "--file=dump.sql", restored.info.dbname)

    with pytest.raises(psycopg.Error, match="custom") as refusal:
        restored.execute("SELECT name FROM t ORDER BY name")
    assert "COMMENT ON COLLATION" in (refusal.value.diag.message_hint or "")

    restored.execute(f"COMMENT ON COLLATION custom IS $definition${definition}$definition$")
    assert restored.column("SELECT name FROM t ORDER BY name") == ["b", "a"]


def test_nondeterministic_needs_icu(db: Database, icu: bool) -> None:
    if icu:
        pytest.skip("for servers without ICU")
    with pytest.raises(psycopg.errors.FeatureNotSupported) as refusal:
        names.create_collation(db, deterministic=False)
    assert "uca_sortkey" in (refusal.value.diag.message_hint or "")

    db.execute("CREATE TABLE t (name text); INSERT INTO t VALUES ('Müller')")
    db.execute("CREATE UNIQUE INDEX ON t (uca_sortkey(name, 'und-u-ks-level1'))")
    with pytest.raises(psycopg.errors.UniqueViolation):
        db.execute("INSERT INTO t VALUES ('MULLER')")


@pytest.mark.slow
def test_pg_upgrade(new_cluster: NewCluster, scratch: Path) -> None:
    def initdb(server: str) -> Cluster:
        show = ("printenv", "PG_CONFIG", "PG_UCA_LIBRARY")
        pg_config, library = run(ROOT / "scripts/on", server, *show).splitlines()
        copy = Installation(scratch, pg_config).install(library)
        return new_cluster(copy).initdb("--data-checksums")

    old, new = initdb("15").start(), initdb("18")
    db = old.create_database()
    database = db.info.dbname
    populate(db, deterministic=True)
    before = contents(db)
    index = db.value("SELECT pg_relation_filepath('names_pkey')")
    old.stop()

    clusters = ("-b", old.bin, "-B", new.bin, "-d", old.data, "-D", new.data)
    new.tool("pg_upgrade", "--no-sync", "--link", "--username=postgres", *clusters)
    assert (new.data / index).samefile(old.data / index), "the index was rebuilt"
    db = new.start().connect(database)
    assert contents(db) == before
    check_routing(db)
    names.insert(db, names.words()[5000:8000])
    names.check_table(db)
