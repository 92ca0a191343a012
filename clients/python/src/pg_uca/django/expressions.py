"""pg_uca's functions as query expressions."""

from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BinaryField, Func, Value
from django.db.models.expressions import Col
from django.db.models.functions import Cast, Collate
from django.db.models.sql.compiler import SQLCompiler


def missing_collation(expression: Any) -> str | None:
    """The ``db_collation`` of an expression's field, if its SQL does not bring that along.

    ``Cast`` leaves it out. So does a constraint's validation, which puts values in columns' places.
    """
    has_own = any(isinstance(part, Col | Collate) for part in expression.flatten())
    if has_own and not isinstance(expression, Cast):
        return None
    return getattr(expression.output_field, "db_collation", None)


class SortKey(Func):
    """Bytes that sort as a string does under a spec, for ``order_by``, indexes and constraints.

    The string may be any text column. Without a spec, its collation gives the order.
    """

    function = "uca_sortkey"
    output_field = BinaryField()

    def __init__(self, expression: Any, spec: Any = None, rules: str = "") -> None:
        arguments = [expression]
        if spec is not None:
            arguments.append(Value(spec) if isinstance(spec, str) else spec)
        if rules:
            if spec is None:
                raise ValueError("SortKey needs a spec for its rules to build on.")
            arguments.append(Value(rules))
        super().__init__(*arguments)

    def as_postgresql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        string, *spec = self.get_source_expressions()
        key = self.copy()
        if not spec and (collation := missing_collation(string)):
            key.set_source_expressions([Collate(string, collation)])
        return key.as_sql(compiler, connection)
