"""``ucatext`` for psycopg 3."""

from collections.abc import Coroutine
from typing import Any, overload

from psycopg import AsyncConnection, Connection
from psycopg.rows import tuple_row
from psycopg.types import TypeInfo
from psycopg.types.string import StrBinaryDumper, StrDumper, TextBinaryLoader, TextLoader

from ._catalog import FIND_TYPE, NotInstalledError

__all__ = ["register"]


@overload
def register(connection: Connection[Any]) -> None: ...
@overload
def register(connection: AsyncConnection[Any]) -> Coroutine[Any, Any, None]: ...
def register(
    connection: Connection[Any] | AsyncConnection[Any],
) -> Coroutine[Any, Any, None] | None:
    """Makes a connection treat ``ucatext`` as it does ``text``, in cursors opened afterwards.

    Await it for an ``AsyncConnection``. It leaves no transaction open, so it suits a pool's
    ``configure``.
    """
    if isinstance(connection, AsyncConnection):
        return _register_async(connection)
    with connection.transaction(), connection.cursor(row_factory=tuple_row) as cursor:
        row = cursor.execute(FIND_TYPE).fetchone()
    _adapt(connection, row)
    return None


async def _register_async(connection: AsyncConnection[Any]) -> None:
    async with connection.transaction(), connection.cursor(row_factory=tuple_row) as cursor:
        await cursor.execute(FIND_TYPE)
        row = await cursor.fetchone()
    _adapt(connection, row)


def _adapt(connection: Connection[Any] | AsyncConnection[Any], row: tuple[Any, ...] | None) -> None:
    if row is None:
        raise NotInstalledError
    oid, array_oid, _, name = row
    # Under the client encoding SQL_ASCII, psycopg returns bytes.
    regtype = name.decode() if isinstance(name, bytes) else name
    TypeInfo("ucatext", oid, array_oid, regtype=regtype).register(connection)
    adapters = connection.adapters
    for loader, dumper in (TextLoader, StrDumper), (TextBinaryLoader, StrBinaryDumper):
        adapters.register_loader(oid, loader)
        # For no Python class: it serves COPY's set_types, and leaves str as it was.
        adapters.register_dumper(None, type("UcaTextDumper", (dumper,), {"oid": oid}))
