"""Indexes on real text stay sound however they were built, and whatever befalls the server."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import names
import psycopg
import pytest
from cluster import Cluster, Database, wait_until
from conftest import NewCluster

BUILDS = {
    "serial": ("max_parallel_maintenance_workers = 0", "internal sort ended"),
    "parallel": ("maintenance_work_mem = '256MB'", "of worker 1 "),
    "on disk": (
        "max_parallel_maintenance_workers = 0; SET maintenance_work_mem = '1MB'",
        "external sort",
    ),
}


@pytest.mark.parametrize("build", BUILDS)
def test_build(cluster: Cluster, db: Database, deterministic: bool, build: str) -> None:
    settings, evidence = BUILDS[build]
    names.create_collation(db, deterministic)
    db.execute("CREATE TABLE t (name ucatext COLLATE custom) WITH (parallel_workers = 2)")
    insert = """
        INSERT INTO t SELECT unnest(ARRAY[w, lower(w), normalize(w, NFD), 'https://example/' || w])
        FROM unnest(%s::text[]) AS w"""
    db.execute(insert, (names.words()[1000:],))
    long_values = "INSERT INTO t SELECT repeat(w, 5000 / length(w)) FROM unnest(%s::text[]) AS w"
    db.execute(long_values, (names.words()[:50],))
    assert db.value("SELECT count(pg_column_compression(name)) FROM t") == 50

    db.execute(f"SET trace_sort = on; SET {settings}")
    for column in ("name", "(name::text) uca_ops"):
        start = len(cluster.read_log())
        db.execute(f"CREATE INDEX ON t ({column})")
        assert evidence in cluster.read_log()[start:].replace("of worker -1 ", "")
    db.execute("RESET ALL")
    names.check_indexes(db)

    db.execute(insert, (names.words()[:1000],))
    db.execute(long_values, (names.words()[25:75],))
    names.check_indexes(db)


def test_kill_9_during_concurrent_inserts(new_cluster: NewCluster, deterministic: bool) -> None:
    cluster = new_cluster().initdb().start()
    db = cluster.create_database()
    database = db.info.dbname
    names.create_table(db, deterministic)
    committed: list[str] = []

    def insert_until_killed(connection: Database, writer: int) -> None:
        with contextlib.suppress(psycopg.OperationalError):
            for number, word in enumerate(names.words()):
                batch = [f"{word} {writer} {number} {copy}" for copy in range(10)]
                names.insert(connection, batch)
                committed.extend(batch)
            raise AssertionError("the writer finished before the server was killed")

    with ThreadPoolExecutor() as pool:
        writers = [pool.submit(insert_until_killed, cluster.connect(database), n) for n in range(4)]
        try:
            wait_until(lambda: len(committed) > 10_000 or any(w.done() for w in writers), "rows")
        finally:
            cluster.kill()
        for writer in writers:
            writer.result()

    cluster.start()
    assert "automatic recovery in progress" in cluster.read_log()
    assert len(committed) > 10_000
    assert set(committed) <= set(names.check_table(cluster.connect(database)))


def test_autovacuum(new_cluster: NewCluster, deterministic: bool) -> None:
    cluster = new_cluster().initdb().start(autovacuum_naptime="1")
    db = cluster.create_database()
    with cluster.connect(db.info.dbname) as writer, writer.transaction():
        names.create_table(writer, deterministic)
        names.insert(writer, names.words())
        writer.execute("DELETE FROM names WHERE length(plain) % 3 = 0")

    done = """SELECT autovacuum_count > 0 AND autoanalyze_count > 0
              FROM pg_stat_user_tables WHERE relname = 'names'"""
    wait_until(lambda: db.value(done) or "ERROR" in cluster.read_log(), "autovacuum")
    assert "ERROR" not in cluster.read_log()
    histogram = db.value("""SELECT histogram_bounds::text::text[] FROM pg_stats
                            WHERE tablename = 'names' AND attname = 'name'""")
    assert len(histogram) == 101
    assert histogram == names.in_key_order(db, histogram)
    names.check_table(db)
