"""Reads arrays of ``UcaText`` as lists.

Either psycopg hands over an array of a type that it does not know as one string, which SQLAlchemy
would split into characters. Parsing that here needs no OID, so it also works on a pooled connection
that is older than the extension.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

from sqlalchemy import Dialect, Pool, event
from sqlalchemy.dialects.postgresql import ARRAY

from .._catalog import NotInstalledError
from .types import ucatext_sql

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[^{},]+|[{}]', re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def parse(output: str) -> list[Any]:
    """The nested lists of an array as PostgreSQL prints it."""
    open_lists: list[list[Any]] = [[]]
    # Bounds such as [0:1]= may come first.
    for token in _TOKEN.findall(output, output.index("{")):
        if token == "{":
            open_lists.append([])
        elif token == "}":
            closed = open_lists.pop()
            open_lists[-1].append(closed)
        elif token.startswith('"'):
            open_lists[-1].append(_ESCAPE.sub(r"\1", token[1:-1]))
        else:
            open_lists[-1].append(None if token == "NULL" else token)
    array: list[Any] = open_lists[0][0]
    return array


def install() -> None:
    _wrap_result_processor()
    event.listen(Pool, "connect", _register_asyncpg)


def _register_asyncpg(connection: Any, _: object) -> None:
    """asyncpg parses such arrays itself, but 0.32 crashes on one that holds an empty string."""
    if hasattr(getattr(connection, "driver_connection", None), "set_builtin_type_codec"):
        from ..asyncpg import register

        with suppress(NotInstalledError):
            connection.run_async(register)


def _wrap_result_processor() -> None:
    """SQLAlchemy gives an item type no say in reading arrays."""
    plain = ARRAY.result_processor

    @wraps(plain)
    def result_processor(self: ARRAY[Any], dialect: Dialect, coltype: object) -> Callable[..., Any]:
        process = plain(self, dialect, coltype)
        if not ucatext_sql(self.item_type, dialect):
            return process
        return lambda value: process(parse(value) if isinstance(value, str) else value)

    ARRAY.result_processor = result_processor  # type: ignore[method-assign]
