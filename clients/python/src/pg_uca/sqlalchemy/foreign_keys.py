"""Takes foreign keys out of the way of a change of collation.

Alembic changes one column at a time, and PostgreSQL 18 refuses a foreign key between a
nondeterministic collation and another. The server writes the statements, because reflection
loses clauses such as ``NOT VALID`` and ``NOT ENFORCED``.
"""

import json
from collections.abc import Iterator
from typing import Any

from alembic.autogenerate.api import AutogenContext
from alembic.operations import ops
from sqlalchemy import Connection, text

from .types import modifiers, ucatext_sql

# The keys with both ends among the columns. A partition's key goes with its parent's.
KEYS = text("""
    WITH changed AS (
        SELECT attrelid, attnum, c ->> 0 AS schema, c ->> 1 AS name
        FROM json_array_elements(CAST(CAST(:columns AS text) AS json)) c
        JOIN pg_attribute ON attname = c ->> 2
            AND attrelid = to_regclass(concat_ws('.', quote_ident(c ->> 0), quote_ident(c ->> 1)))
    )
    SELECT DISTINCT source.schema, source.name, CAST(conname AS text),
        CAST(CAST(conrelid AS regclass) AS text), quote_ident(conname),
        pg_get_constraintdef(k.oid), quote_literal(obj_description(k.oid, 'pg_constraint'))
    FROM pg_constraint k
    CROSS JOIN unnest(conkey, confkey) pair (referring, referred)
    JOIN changed source ON (source.attrelid, source.attnum) = (conrelid, referring)
    JOIN changed target ON (target.attrelid, target.attnum) = (confrelid, referred)
    WHERE contype = 'f' AND conparentid = 0
    ORDER BY 1, 2, 3
""")


class _Reversible(ops.ExecuteSQLOp):
    def __init__(self, do: str, undo: str) -> None:
        super().__init__(do.replace(":", r"\:"))
        self._inverse = undo, do

    def reverse(self) -> "_Reversible":
        return _Reversible(*self._inverse)


def remake_foreign_keys(context: AutogenContext, upgrade: ops.UpgradeOps, *_: Any) -> Any:
    """Drops keys before the columns change, and adds them after. A downgrade mirrors that."""
    tables = [op for op in upgrade.ops if isinstance(op, ops.ModifyTableOps)]
    columns = [
        (op.schema, op.table_name, op.column_name)
        for table in tables
        for op in table.ops
        if isinstance(op, ops.AlterColumnOp) and _may_change_collation(context, op)
    ]
    if not (columns and context.connection):
        return

    first: list[ops.MigrateOperation] = []
    last: list[ops.MigrateOperation] = []
    dropped: set[tuple[Any, ...]] = set()
    for table in tables:
        for op in list(table.ops):
            if isinstance(op, ops.DropConstraintOp) and op.constraint_type == "foreignkey":
                dropped.add((op.schema, op.table_name, op.constraint_name))
                end = first
            elif isinstance(op, ops.CreateForeignKeyOp):
                end = last
            else:
                continue
            table.ops.remove(op)
            end.append(ops.ModifyTableOps(table.table_name, [op], schema=table.schema))

    for step in _steps_to_add(context.connection, columns, dropped):
        first.insert(0, step.reverse())
        last.append(step)
    upgrade.ops[:] = [*first, *upgrade.ops, *last]


def _may_change_collation(context: AutogenContext, op: ops.AlterColumnOp) -> bool:
    if not (context.dialect and op.modify_type and op.existing_type):
        return False
    old, new = (ucatext_sql(type_, context.dialect) for type_ in (op.existing_type, op.modify_type))
    return modifiers(old).collation != modifiers(new).collation if old and new else old != new


def _steps_to_add(
    connection: Connection,
    columns: list[tuple[str | None, str, str]],
    dropped: set[tuple[Any, ...]],
) -> Iterator[_Reversible]:
    """What makes the keys on these columns as they are now, but for those that are to go."""
    keys = connection.execute(KEYS, {"columns": json.dumps(columns)})
    for *identity, table, name, definition, comment in keys:
        if tuple(identity) in dropped:
            continue
        alter = f"ALTER TABLE {table}"
        yield _Reversible(
            f"{alter} ADD CONSTRAINT {name} {definition}", f"{alter} DROP CONSTRAINT {name}"
        )
        if comment:
            about = f"COMMENT ON CONSTRAINT {name} ON {table} IS"
            yield _Reversible(f"{about} {comment}", f"{about} NULL")
