"""Alembic's autogenerate, for ``UcaText``."""

from typing import Any

from alembic import util
from alembic.autogenerate import comparators
from alembic.autogenerate.api import AutogenContext
from alembic.operations.ops import AlterColumnOp
from sqlalchemy import Column

from .foreign_keys import remake_foreign_keys
from .types import UcaText, modifiers, ucatext_sql


def install() -> None:
    comparators.dispatch_for("schema")(_import_when_rendered)
    comparators.dispatch_for("column")(_compare_modifiers)
    # Before Alembic 1.18 there are no priorities, and its own comparisons come first.
    priorities = getattr(util, "DispatchPriority", None)
    last: dict[str, Any] = {"priority": priorities.LAST} if priorities else {}
    comparators.dispatch_for("schema", **last)(remake_foreign_keys)


def _import_when_rendered(context: AutogenContext, *_: Any) -> Any:
    """Alembic writes ``pg_uca.sqlalchemy.UcaText(...)``, but not the import that it needs."""
    users_hook = context.opts.get("render_item")

    def render_item(kind: str, item: Any, context: AutogenContext) -> Any:
        rendered = users_hook(kind, item, context) if users_hook else False
        if rendered is False and isinstance(item, UcaText):
            context.imports.add(f"import {type(item).__module__}")
        return rendered

    context.opts["render_item"] = render_item


def _compare_modifiers(
    context: AutogenContext,
    operation: AlterColumnOp,
    schema: str | None,
    table: str,
    column: str,
    found: Column[Any],
    wanted: Column[Any],
) -> Any:
    """Alembic overlooks a length or a collation that only one side has."""
    if context.dialect and context.opts.get("compare_type", True) is True:
        old, new = (ucatext_sql(side.type, context.dialect) for side in (found, wanted))
        if old and new and modifiers(old) != modifiers(new):
            operation.modify_type = wanted.type
