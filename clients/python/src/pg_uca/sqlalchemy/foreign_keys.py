"""Takes foreign keys out of the way of a change to or from ``UcaText``.

Alembic changes one column at a time, and PostgreSQL 18 refuses a foreign key between a
nondeterministic collation and another.
"""

from collections.abc import Iterator
from typing import Any

from alembic.autogenerate.api import AutogenContext
from alembic.operations import ops

from .types import ucatext_sql

Name = tuple[str | None, str, str]
"""A schema, a table, and a column or constraint of it."""


def remake_foreign_keys(context: AutogenContext, upgrade: ops.UpgradeOps, *_: Any) -> Any:
    """Drops those on the changing columns first, and adds them last. A downgrade mirrors that."""
    changes = [op for of in upgrade.ops if isinstance(of, ops.ModifyTableOps) for op in of.ops]
    columns = {
        (op.schema, op.table_name, op.column_name)
        for op in changes
        if isinstance(op, ops.AlterColumnOp) and _changes_ucatext(context, op)
    }
    dropped = {
        (op.schema, op.table_name, op.constraint_name)
        for op in changes
        if isinstance(op, ops.DropConstraintOp)
    }
    for create in _foreign_keys(context, columns) if columns else ():
        schema, table = create.kw["source_schema"], create.source_table
        if (schema, table, create.constraint_name) not in dropped:
            upgrade.ops.insert(0, ops.ModifyTableOps(table, [create.reverse()], schema=schema))
            upgrade.ops.append(ops.ModifyTableOps(table, [create], schema=schema))


def _changes_ucatext(context: AutogenContext, op: ops.AlterColumnOp) -> bool:
    if not (context.dialect and op.modify_type and op.existing_type):
        return False
    return any(ucatext_sql(type_, context.dialect) for type_ in (op.existing_type, op.modify_type))


def _foreign_keys(context: AutogenContext, columns: set[Name]) -> Iterator[ops.CreateForeignKeyOp]:
    """Those of the models' tables, as the database has them. Alembic would lose a comment."""
    for table in context.sorted_tables:
        if not context.inspector.has_table(table.name, table.schema):
            continue
        for key in context.inspector.get_foreign_keys(table.name, table.schema):
            schema, target = key["referred_schema"], key["referred_table"]
            ends = {(table.schema, table.name, name) for name in key["constrained_columns"]}
            ends |= {(schema, target, name) for name in key["referred_columns"]}
            if ends & columns and not key.get("comment"):
                yield ops.CreateForeignKeyOp(
                    key["name"],
                    table.name,
                    target,
                    key["constrained_columns"],
                    key["referred_columns"],
                    source_schema=table.schema,
                    referent_schema=schema,
                    **key.get("options", {}),
                )
