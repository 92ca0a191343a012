"""A table of real multilingual text with every kind of index, and checks that it is sound."""

import functools
import random

from babel import Locale
from cluster import Database

LANGUAGES = "ar cs da de el en fr he hi hu ja ko pl ru sv th tr uk vi zh"

# No provider orders like this, so a part of the server that lost the rules gives itself away.
SPEC = "de-u-co-phonebk-ks-level2-kn"
RULES = "&z < a <<< A & c < ch"


@functools.cache
def words() -> list[str]:
    """CLDR's names of languages, countries, scripts and currencies, in twenty languages."""
    found: set[str] = set()
    for language in LANGUAGES.split():
        locale = Locale(language)
        for names in (locale.languages, locale.territories, locale.scripts, locale.currencies):
            found.update(names.values())
    result = sorted(found)
    random.Random(1).shuffle(result)
    return result


def create_collation(db: Database, deterministic: bool) -> None:
    db.execute("SELECT uca_create_collation('custom', %s, %s, %s)", (SPEC, deterministic, RULES))


def key(expression: str) -> str:
    return f"uca_sortkey({expression}, '{SPEC}', '{RULES}')"


def create_table(db: Database, deterministic: bool) -> None:
    create_collation(db, deterministic)
    db.execute("CREATE TABLE names (name ucatext COLLATE custom PRIMARY KEY, plain text)")
    db.execute("CREATE INDEX names_hash ON names USING hash (name)")
    db.execute("CREATE INDEX names_ops ON names (plain COLLATE custom uca_ops)")
    db.execute(f"CREATE INDEX names_key ON names ({key('plain')})")


def insert(db: Database, texts: list[str]) -> None:
    db.execute(
        "INSERT INTO names SELECT t, t FROM unnest(%s::text[]) AS t ON CONFLICT DO NOTHING",
        (texts,),
    )


def in_key_order(db: Database, texts: list[str]) -> list[str]:
    """Sorts outside the server, by key and then by code point."""
    keyed = db.rows(f"SELECT {key('t')}, t FROM unnest(%s::text[]) AS t", texts)
    return [text for _, text in sorted(keyed)]


def check_indexes(db: Database) -> None:
    """Runs amcheck on every B-tree of schema public, as thoroughly as the server allows."""
    standby = db.value("SELECT pg_is_in_recovery()")
    check = "bt_index_check(oid, true)" if standby else "bt_index_parent_check(oid, true, true)"
    assert db.rows(f"""
        SELECT {check} FROM pg_class
        WHERE relkind = 'i' AND relnamespace = 'public'::regnamespace
          AND relam = (SELECT oid FROM pg_am WHERE amname = 'btree')""")


def check_table(db: Database) -> list[str]:
    """Checks every index of the table, and returns the names in order."""
    check_indexes(db)
    expected = in_key_order(db, db.column("SELECT plain FROM names"))
    with db.transaction(force_rollback=True):
        db.execute("SET LOCAL enable_sort = off")
        query = "SELECT name FROM names ORDER BY name"
        assert "names_pkey" in db.plan(query)
        assert db.column(query) == expected

        # amcheck knows no hash indexes: look each row up.
        db.execute("SET LOCAL enable_seqscan = off")
        query = """SELECT count(*) FROM names AS wanted
                   WHERE (SELECT plain FROM names WHERE name = wanted.name) = plain"""
        assert "names_hash" in db.plan(query)
        assert db.value(query) == len(expected)
    return expected
