"""The throwaway server that the SQL sections run on."""

import os
import subprocess
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import psycopg
from datasets import Dataset

SCRIPTS = Path(__file__).parent.parent / "scripts"

# Every sort fits in memory and runs in one process, so that only the collation differs.
SETTINGS = [
    "shared_buffers=1GB",
    "work_mem=1GB",
    "maintenance_work_mem=1GB",
    "max_parallel_workers_per_gather=0",
    "max_parallel_maintenance_workers=0",
    "jit=off",
    "autovacuum=off",
]

Connection = psycopg.Connection[tuple[Any, ...]]


def is_running() -> bool:
    return "PG_UCA_LOG" in os.environ


def run_under_server(command: list[str], scratch: Path) -> int:
    """Runs a command with a server that has icu_ext and glibc's en_US."""
    needs = ["build", "server", "locales", f"postgresql-{major()}-icu-ext"]
    subprocess.run([SCRIPTS / "deps", *needs], check=True)
    scratch.chmod(0o755)
    subprocess.run(["localedef", "-i", "en_US", "-f", "UTF-8", scratch / "en_US.UTF-8"], check=True)
    # pg_trgm takes its letters from the database's locale.
    options = ["-i", "--lc-ctype=en_US.UTF-8"]
    options += [argument for setting in SETTINGS for argument in ("-c", setting)]
    environment = {**os.environ, "LOCPATH": str(scratch)}
    return subprocess.call([SCRIPTS / "with-server", *options, *command], env=environment)


def major() -> str:
    version = subprocess.check_output([os.environ["PG_CONFIG"], "--version"], text=True)
    return version.split()[1].split(".")[0]


def connect() -> Connection:
    return psycopg.connect(autocommit=True, prepare_threshold=None)


@cache
def session() -> Connection:
    connection = connect()
    connection.execute("CREATE EXTENSION pg_uca; CREATE EXTENSION icu_ext")
    connection.execute("CREATE COLLATION glibc (provider = libc, locale = 'en_US.UTF-8')")
    return connection


def execute(sql: str) -> None:
    session().execute(sql)


def value(sql: str) -> Any:
    return next(session().execute(sql))[0]


def load(table: str, rows: list[str], kind: str = "text") -> None:
    execute(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} (s {kind})")
    with session().cursor().copy(f"COPY {table} FROM STDIN") as copy:
        copy.write("".join(row.replace("\\", "\\\\") + "\n" for row in rows))
    execute(f"VACUUM (FREEZE, ANALYZE) {table}")


def prepare(data: Dataset) -> None:
    """Makes the table t, and the ICU collations icu and level1 for the set's locale."""
    load("t", data.rows)
    execute(f"""
        DROP COLLATION IF EXISTS icu, level1 CASCADE;
        CREATE COLLATION icu (provider = icu, locale = '{data.locale}');
        CREATE COLLATION level1
            (provider = icu, locale = '{data.locale}-u-ks-level1', deterministic = false)
    """)


def seconds(connection: Connection, sql: str) -> float:
    start = time.perf_counter()
    connection.execute(sql)
    return time.perf_counter() - start


def timer(sql: str, then: str | None = None) -> Callable[[], float]:
    def run() -> float:
        elapsed = seconds(session(), sql)
        if then:
            execute(then)
        return elapsed

    return run


def require_in_plan(sql: str, node: str) -> None:
    """Stops the run if a query would not measure what it is meant to."""
    plan = "\n".join(line for (line,) in session().execute(f"EXPLAIN {sql}"))
    if node not in plan:
        raise RuntimeError(f"{sql} has no {node} in its plan:\n{plan}")


def kilobytes(connection: Connection, field: str) -> int:
    """A figure from Linux's status file of the connection's backend."""
    status = Path(f"/proc/{connection.info.backend_pid}/status").read_text()
    return int(status.split(f"{field}:")[1].split()[0])
