"""A revision that changes both ends of a foreign key leaves the key as it was."""

import pytest
import sqlalchemy as sa
from alembic.autogenerate import produce_migrations, render_python_code
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy.dialects import postgresql

import pg_uca.sqlalchemy
from pg_uca.sqlalchemy import UcaText

LOOSE = UcaText(40, "loose")
TABLES = "CREATE TABLE p (k varchar(40) PRIMARY KEY); CREATE TABLE c (k varchar(40))"
KEY = "ALTER TABLE c ADD CONSTRAINT who FOREIGN KEY (k) REFERENCES p"


@pytest.fixture(params=["psycopg", "psycopg2"])
def connection(request, database):
    url = f"postgresql+{request.param}:///{database}"
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        yield connection


def execute(connection, *statements):
    with connection.connection.cursor() as cursor:
        cursor.execute("; ".join(statements))


def models(type_, *keys, **options):
    metadata = sa.MetaData(**options)
    sa.Table("p", metadata, sa.Column("k", type_, primary_key=True))
    sa.Table("c", metadata, sa.Column("k", type_, *keys))
    return metadata


def foreign_keys(connection):
    return connection.exec_driver_sql(
        "SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid), "
        "obj_description(oid, 'pg_constraint') FROM pg_constraint WHERE contype = 'f' ORDER BY 1, 2"
    ).all()


def revision(connection, metadata, **options):
    """The code of the upgrade and the downgrade, and a function that runs either."""
    context = MigrationContext.configure(connection, opts={"target_metadata": metadata, **options})
    script = produce_migrations(context, metadata)
    code = [
        render_python_code(steps, migration_context=context)
        for steps in (script.upgrade_ops, script.downgrade_ops)
    ]
    names = {"op": Operations(context), "sa": sa, "postgresql": postgresql, "pg_uca": pg_uca}
    return code, lambda body: exec(f"if True:\n    {body}", names)  # noqa: S102


def round_trip(connection, metadata, **options):
    """The keys after the upgrade. The downgrade must restore those from before it."""
    before = foreign_keys(connection)
    (upgrade, downgrade), run = revision(connection, metadata, **options)
    run(upgrade)
    column = sa.inspect(connection).get_columns("c", metadata.schema)[0]
    assert repr(column["type"]) == repr(LOOSE)
    after = foreign_keys(connection)
    run(downgrade)
    assert foreign_keys(connection) == before
    return after


def without_keys(name, kind, parents):
    return kind != "foreign_key_constraint" and name not in ("p1", "c1")


@pytest.mark.parametrize(
    "statements",
    [
        [TABLES, f"{KEY} MATCH FULL ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED"],
        [TABLES, "INSERT INTO c VALUES ('orphan')", f"{KEY} NOT VALID"],
        [TABLES, KEY, r"COMMENT ON CONSTRAINT who ON c IS 'it''s 100% :a, b::c and \:d'"],
        [TABLES, KEY.replace("who", '"Who: 5% :x"')],
    ],
    ids=["clauses", "not valid", "comment", "quoted name"],
)
def test_a_key_stays_as_it_was(connection, statements):
    execute(connection, *statements)
    keys = foreign_keys(connection)
    assert round_trip(connection, models(LOOSE), include_name=without_keys) == keys != []


def test_a_key_that_is_not_enforced_stays_so(connection):
    if connection.dialect.server_version_info < (18,):
        pytest.skip("NOT ENFORCED needs PostgreSQL 18")
    execute(connection, TABLES, f"{KEY} ON DELETE CASCADE NOT ENFORCED")
    [key] = round_trip(connection, models(LOOSE), include_name=without_keys)
    assert key[2].endswith("NOT ENFORCED")


def test_partitions_get_their_keys_back(connection):
    execute(
        connection,
        "CREATE TABLE p (k varchar(40), i integer, PRIMARY KEY (k, i)) PARTITION BY LIST (i)",
        "CREATE TABLE p1 PARTITION OF p DEFAULT",
        "CREATE TABLE c (k varchar(40), i integer) PARTITION BY LIST (i)",
        "CREATE TABLE c1 PARTITION OF c DEFAULT",
        "ALTER TABLE c ADD FOREIGN KEY (k, i) REFERENCES p",
    )
    metadata = models(LOOSE)
    metadata.tables["p"].append_column(sa.Column("i", sa.Integer, primary_key=True))
    metadata.tables["c"].append_column(sa.Column("i", sa.Integer))
    keys = foreign_keys(connection)
    assert round_trip(connection, metadata, include_name=without_keys) == keys
    assert len(keys) == 3


def test_a_naming_convention_is_not_applied_twice(connection):
    execute(connection, "CREATE SCHEMA s")
    options = {"schema": "s", "naming_convention": {"fk": "fk_%(constraint_name)s"}}
    models(sa.String(40), sa.ForeignKey("p.k", name="who"), **options).create_all(connection)
    metadata = models(LOOSE, sa.ForeignKey("p.k", name="who"), **options)
    [key] = round_trip(connection, metadata, include_schemas=True)
    assert key[:2] == ("s.c", "fk_who")


@pytest.mark.parametrize(
    "found, wanted, definitions",
    [
        ([], [{}], ["FOREIGN KEY (k) REFERENCES p(k)"]),
        ([KEY], [], []),
        ([KEY], [{"ondelete": "CASCADE"}], ["FOREIGN KEY (k) REFERENCES p(k) ON DELETE CASCADE"]),
    ],
    ids=["added", "removed", "changed"],
)
def test_a_key_that_changes_in_the_same_revision(connection, found, wanted, definitions):
    execute(connection, TABLES, *found)
    metadata = models(LOOSE, *(sa.ForeignKey("p.k", name="who", **options) for options in wanted))
    assert [key[2] for key in round_trip(connection, metadata)] == definitions


def test_a_change_of_length_leaves_keys_alone(connection):
    execute(connection, TABLES.replace("varchar(40)", "ucatext(9) COLLATE loose"), KEY)
    (upgrade, _), _ = revision(connection, models(LOOSE, sa.ForeignKey("p.k", name="who")))
    assert upgrade.count("op.") == upgrade.count("op.alter_column") == 2
