"""pg_dump, pg_restore and pg_upgrade carry collations over with their definitions."""

import names
import psycopg
import pytest
from cluster import Cluster, Database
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


@pytest.mark.parametrize("spec", ["sv-u-ks-level1", "LSV_S1", "und-u-co-ducet-ks-level2", "C"])
def test_dump_without_comments(
    cluster: Cluster, db: Database, icu: bool, deterministic: bool, spec: str
) -> None:
    if not icu and spec != "C":
        pytest.skip("only an ICU locale has room for a spec")
    db.execute("SELECT uca_create_collation('c', %s, %s)", (spec, deterministic))
    db.execute("""
        CREATE TABLE parts (name ucatext COLLATE c PRIMARY KEY) PARTITION BY RANGE (name);
        CREATE TABLE parts_1 PARTITION OF parts FOR VALUES FROM (MINVALUE) TO ('z');
        CREATE TABLE parts_2 PARTITION OF parts FOR VALUES FROM ('z') TO (MAXVALUE);
        INSERT INTO parts VALUES ('b'), ('ä'), ('Y'), ('zz')""")
    restored = cluster.restore(db, "--no-comments")
    assert restored.rows(PARTITIONS) == db.rows(PARTITIONS)
    assert restored.value(
        "SELECT bool_and(uca_sortkey(name) = uca_sortkey(name, %s)) FROM parts", spec
    )
    names.check_indexes(restored)


def test_dump_without_comments_loses_rules(
    cluster: Cluster, db: Database, deterministic: bool
) -> None:
    """The definition is lost: the collation refuses to work until it is put back."""
    names.create_collation(db, deterministic)
    db.execute("CREATE TABLE t (name ucatext COLLATE custom); INSERT INTO t VALUES ('a'), ('b')")
    definition = db.value("SELECT obj_description('custom'::regcollation, 'pg_collation')")
    restored = cluster.restore(db, "--no-comments")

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
def test_pg_upgrade(new_cluster: NewCluster) -> None:
    old, new = new_cluster.for_pg_upgrade(needs_icu=False)
    db = old.start().create_database()
    database = db.info.dbname
    populate(db, deterministic=True)
    before = contents(db)
    index = db.value("SELECT pg_relation_filepath('names_pkey')")

    db = new.upgrade_from(old).connect(database)
    assert (new.data / index).samefile(old.data / index), "the index was rebuilt"
    assert contents(db) == before
    check_routing(db)
    names.insert(db, names.words()[5000:8000])
    names.check_table(db)
