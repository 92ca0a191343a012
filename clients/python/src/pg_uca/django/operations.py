"""Migration operations. Both are reversible."""

from django.contrib.postgres.operations import CreateExtension
from django.db import router
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.operations.base import Operation, OperationCategory
from django.db.migrations.state import ProjectState

from .connections import register


def _applies(app_label: str, schema_editor: BaseDatabaseSchemaEditor) -> bool:
    connection = schema_editor.connection
    return connection.vendor == "postgresql" and router.allow_migrate(connection.alias, app_label)


class UcaExtension(CreateExtension):
    """Installs pg_uca in the database, unless it is there."""

    def __init__(self) -> None:
        super().__init__("pg_uca")

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        if _applies(app_label, schema_editor):
            super().database_forwards(app_label, schema_editor, from_state, to_state)
            register(schema_editor.connection)


class CreateUcaCollation(Operation):
    """Makes a collation for ``db_collation``, from a spec and optional rules.

    With ``deterministic=False``, equality and uniqueness ignore what the spec ignores.
    """

    category = OperationCategory.ADDITION

    def __init__(self, name: str, spec: str, deterministic: bool = True, rules: str = "") -> None:
        self.name = name
        self.spec = spec
        self.deterministic = deterministic
        self.rules = rules

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        pass

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        if _applies(app_label, schema_editor):
            schema_editor.execute(
                "SELECT uca_create_collation(%s, %s, %s, %s)",
                [schema_editor.quote_name(self.name), self.spec, self.deterministic, self.rules],
            )

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        if _applies(app_label, schema_editor):
            schema_editor.execute(f"DROP COLLATION {schema_editor.quote_name(self.name)}", None)

    def describe(self) -> str:
        return f"Create pg_uca collation {self.name}"

    @property
    def migration_name_fragment(self) -> str:
        return f"create_uca_collation_{self.name.lower()}"
