"""Sets up each of Django's PostgreSQL connections for ``ucatext``."""

from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import connections
from django.db.backends.base.base import NO_DB_ALIAS, BaseDatabaseWrapper
from django.db.backends.signals import connection_created

from .._catalog import NotInstalledError
from .schema import with_ucatext


def prepare_connections() -> None:
    connection_created.connect(prepare, dispatch_uid=__name__)
    # A migration file may be the first to import this, long after Django has connected.
    if settings.configured:
        for connection in connections.all(initialized_only=True):
            if connection.connection is not None:
                prepare(connection)


def prepare(connection: BaseDatabaseWrapper, **_: Any) -> None:
    if connection.vendor != "postgresql" or connection.alias == NO_DB_ALIAS:
        return
    connection.SchemaEditorClass = with_ucatext(connection.SchemaEditorClass)
    # Before its first migration a database lacks the extension. UcaExtension comes back here.
    with suppress(NotInstalledError), connection.wrap_database_errors:
        _register(connection.connection)


def _register(driver_connection: Any) -> None:
    """Django runs on either psycopg, and the other may be absent. Only the newer has adapters."""
    if hasattr(driver_connection, "adapters"):
        from .. import psycopg

        psycopg.register(driver_connection)
    else:
        from .. import psycopg2

        psycopg2.register(driver_connection)
