"""``ucatext`` for psycopg2."""

from psycopg2 import extensions

from ._catalog import FIND_TYPE, NotInstalledError

__all__ = ["register"]


def register(connection: extensions.connection) -> None:
    """Makes a connection read arrays of ``ucatext`` as lists. It leaves no transaction open."""
    was_idle = connection.info.transaction_status == extensions.TRANSACTION_STATUS_IDLE
    with connection.cursor(cursor_factory=extensions.cursor) as cursor:
        cursor.execute(FIND_TYPE)
        row = cursor.fetchone()
    if was_idle:
        connection.rollback()
    if row is None:
        raise NotInstalledError
    array = extensions.new_array_type((row[1],), "UCATEXT[]", extensions.UNICODE)
    extensions.register_type(array, connection)
