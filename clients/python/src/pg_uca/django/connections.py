"""Sets up each of Django's PostgreSQL connections for ``ucatext``."""

from contextlib import suppress
from typing import Any
from weakref import WeakSet

from django.conf import settings
from django.db import connections
from django.db.backends.base.base import NO_DB_ALIAS, BaseDatabaseWrapper
from django.db.backends.postgresql.base import DatabaseWrapper
from django.db.backends.signals import connection_created

from .._catalog import NotInstalledError
from .schema import with_ucatext

# Django's pool announces a connection again each time that it hands one out.
_registered: WeakSet[Any] = WeakSet()


def prepare_connections() -> None:
    # A schema editor can be made before its connection opens.
    _extend_schema_editor(DatabaseWrapper)
    connection_created.connect(_prepare, dispatch_uid=__name__)
    # A migration file may be the first to import this, long after Django has connected.
    if settings.configured:
        for connection in connections.all(initialized_only=True):
            if connection.connection is not None:
                _prepare(connection)


def _extend_schema_editor(backend: Any) -> None:
    backend.SchemaEditorClass = with_ucatext(backend.SchemaEditorClass)


def _prepare(connection: BaseDatabaseWrapper, **_: Any) -> None:
    if connection.vendor == "postgresql" and connection.alias != NO_DB_ALIAS:
        # Backends such as PostGIS have an editor of their own.
        _extend_schema_editor(connection)
        if connection.connection not in _registered:
            register(connection)


def register(connection: BaseDatabaseWrapper) -> None:
    """Tells the driver of the type, unless the migration that installs it has yet to run."""
    with suppress(NotInstalledError), connection.wrap_database_errors:
        _register(connection.connection)
        _registered.add(connection.connection)


def _register(driver_connection: Any) -> None:
    """Django runs on either psycopg, and the other may be absent. Only the newer has adapters."""
    if hasattr(driver_connection, "adapters"):
        from .. import psycopg

        psycopg.register(driver_connection)
    else:
        from .. import psycopg2

        psycopg2.register(driver_connection)
