"""What a migration must do besides ``ALTER COLUMN ... TYPE``, to or from ``ucatext``."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models import CheckConstraint, Field, Model

# The methods overridden here are private to Django, so its stubs do not know them.
if TYPE_CHECKING:
    Editor = Any
else:
    Editor = object

Statement = tuple[Any, Any]

_LIKE_INDEXES = """
SELECT relname, indexrelid::regclass::text
FROM pg_index
JOIN pg_class c ON c.oid = indexrelid
JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
JOIN pg_opclass o ON o.oid = indclass[0]
WHERE indrelid = to_regclass(%s) AND attname = %s AND indnatts = 1
  AND opcname IN ('text_pattern_ops', 'varchar_pattern_ops') AND relname ~ '_[0-9a-f]{8}_like$'
"""


class UcaSchemaEditor(Editor):  # type: ignore[misc]
    """A mixin for PostgreSQL's schema editor. It leaves other columns to that."""

    def _is_ucatext(self, field: Field) -> bool:
        return (field.db_type(self.connection) or "").startswith("ucatext")

    def _using_sql(self, new_field: Field, old_field: Field) -> str:
        # An explicit cast cuts values that are too long, and between strings none is needed.
        new_type = new_field.db_type(self.connection) or ""
        if (self._is_ucatext(old_field) or self._is_ucatext(new_field)) and new_type.startswith(
            ("ucatext", "varchar", "text")
        ):
            return ""
        return str(super()._using_sql(new_field, old_field))

    def _alter_column_type_sql(
        self, model: type[Model], old_field: Field, new_field: Field, *rest: Any
    ) -> tuple[Statement, list[Statement]]:
        if self._is_ucatext(new_field) and not self._is_ucatext(old_field):
            self._drop_like_indexes(model, new_field)
        fragment, afterwards = super()._alter_column_type_sql(model, old_field, new_field, *rest)
        if self._is_ucatext(old_field) == self._is_ucatext(new_field):
            return fragment, afterwards

        # PostgreSQL would keep the old type's operators in these, through casts.
        old_model, new_model = (
            getattr(old_field, "model", model),
            getattr(new_field, "model", model),
        )
        remade = []
        for item in self._expressions_on(old_model, old_field):
            self._remove(old_model, item)
            remade.append(item.create_sql(new_model, self))

        # Django drops its index for LIKE on the way to ucatext. It would add one on the way back
        # only if the field also gains an index.
        had_index = old_field.unique or (old_field.db_index and not new_field.unique)  # type: ignore[attr-defined]
        if self._is_ucatext(old_field) and had_index:
            remade.append(self._create_like_index_sql(new_model, new_field))
        return fragment, [*afterwards, *((sql, None) for sql in remade if sql)]

    def _drop_like_indexes(self, model: type[Model], field: Field) -> None:
        """Django looks for its index for LIKE by name, so it misses one from before a rename."""
        with self.connection.cursor() as cursor:
            cursor.execute(_LIKE_INDEXES, [self.quote_name(model._meta.db_table), field.column])
            found = cursor.fetchall()
        for name, qualified in found:
            if all(index.name != name for index in model._meta.indexes):
                self.execute(self.sql_delete_index % {"name": qualified}, None)

    def _remove(self, model: type[Model], item: Any) -> None:
        """Drops an index or constraint, which may still be waiting for the migration's end."""
        as_created = str(item.create_sql(model, self))
        waiting = [sql for sql in self.deferred_sql if str(sql) == as_created]
        if waiting:
            self.deferred_sql.remove(waiting[0])
        else:
            self.execute(item.remove_sql(model, self), None)

    def _expressions_on(self, model: type[Model], field: Field) -> Iterator[Any]:
        """The model's indexes and constraints that have an expression, and name the column."""
        column = self.quote_name(field.column)
        for item in (*model._meta.indexes, *model._meta.constraints):
            has_expression = (
                isinstance(item, CheckConstraint)
                or getattr(item, "condition", None)
                or getattr(item, "expressions", None)
            )
            if has_expression and column in str(item.create_sql(model, self)):
                yield item


@cache
def with_ucatext(editor: type[BaseDatabaseSchemaEditor]) -> type[BaseDatabaseSchemaEditor]:
    """A backend's schema editor, with the mixin."""
    if issubclass(editor, UcaSchemaEditor):
        return editor
    return type(editor.__name__, (UcaSchemaEditor, editor), {})
