"""The index for substring search."""

from collections.abc import Sequence
from typing import Any

from django.contrib.postgres.indexes import GinIndex


class UcaGinIndex(GinIndex):
    """A GIN index that serves ``contains``, ``endswith`` and the other pattern lookups."""

    def __init__(self, *, fields: Sequence[str], **options: Any) -> None:
        super().__init__(fields=fields, **options)
        # Set afterwards, since Django gives no automatic name to an index that has classes.
        self.opclasses = ["uca_ops"] * len(fields)

    def deconstruct(self) -> Any:
        path, arguments, options = super().deconstruct()
        del options["opclasses"]
        return path, arguments, options
