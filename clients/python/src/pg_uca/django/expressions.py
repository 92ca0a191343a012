"""pg_uca's functions as query expressions."""

from typing import Any

from django.db.models import BinaryField, Func, Value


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
