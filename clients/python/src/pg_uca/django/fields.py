"""Model fields whose columns are ``ucatext``."""

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

from .lookups import LOOKUPS


def _column_type(max_length: int | None) -> str:
    return "ucatext" if max_length is None else f"ucatext({max_length})"


class UcaCharField(models.CharField):
    """A ``CharField`` that pg_uca compares and searches, by its ``db_collation``."""

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return _column_type(self.max_length)

    def cast_db_type(self, connection: BaseDatabaseWrapper) -> str:
        # bulk_update() casts its values, and a cast with a length would cut them silently.
        return _column_type(None)


class UcaEmailField(UcaCharField, models.EmailField):
    """An ``EmailField`` that pg_uca compares and searches, by its ``db_collation``."""


class UcaTextField(models.TextField):
    """A ``TextField`` that pg_uca compares and searches. ``max_length`` binds only its forms."""

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        return _column_type(None)


for _lookup in LOOKUPS:
    UcaCharField.register_lookup(_lookup)
    UcaTextField.register_lookup(_lookup)
