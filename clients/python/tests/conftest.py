"""Run with: scripts/with-server scripts/pytest clients/python"""

import itertools
import os
from pathlib import Path

import psycopg
import pytest

if "PG_UCA_LOG" not in os.environ:
    pytest.exit("These tests make databases, so they run only under scripts/with-server.", 2)

ROOT = Path(__file__).resolve().parents[3]
SOURCE = ROOT / "clients/python/src"
# In the order of the root collation.
NAMES = ["100% Moller", "a_b", "a\\b", "axb", "Émile", "Ezra", "Mulder", "Müller", "Straße"]
AWKWARD = ["Müller", "a,b", 'say "hi"', "back\\slash", "{x}", " ", "", "NULL", None, "two\nlines"]

numbers = itertools.count()


def connect(database):
    return psycopg.connect(dbname=database, autocommit=True)


def create_database(*statements, options=""):
    name = f"client_{os.getpid()}_{next(numbers)}"
    with connect("postgres") as admin:
        admin.execute(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
    with connect(name) as connection:
        for statement in statements:
            connection.execute(statement)
    return name


@pytest.fixture(scope="session")
def icu():
    with connect("postgres") as connection:
        if not connection.execute("SELECT to_regcollation('\"en-x-icu\"')").fetchone()[0]:
            pytest.skip("nondeterministic collations need a server with ICU")


@pytest.fixture
def database(icu):
    """The name of a database with the extension, and the insensitive collation `loose`."""
    return create_database(
        "CREATE EXTENSION pg_uca",
        "SELECT uca_create_collation('loose', 'und-u-ks-level1', deterministic => false)",
    )
