"""``ucatext`` for asyncpg."""

from __future__ import annotations

from typing import Any

import asyncpg

from ._catalog import FIND_TYPE, NotInstalledError

__all__ = ["register"]


async def register(connection: asyncpg.Connection[Any]) -> None:
    """Makes a connection treat ``ucatext`` as it does ``text``. Suits a pool's ``init``."""
    row = await connection.fetchrow(FIND_TYPE)
    if row is None:
        raise NotInstalledError
    await connection.set_builtin_type_codec("ucatext", schema=row["nspname"], codec_name="text")
