"""The column type."""

import re
from typing import Any, NamedTuple

from sqlalchemy import Dialect, String
from sqlalchemy.dialects.postgresql.base import ischema_names
from sqlalchemy.exc import CompileError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import GenericTypeCompiler
from sqlalchemy.types import TypeEngine


class UcaText(String):
    """``UcaText(length, collation)``: a string that pg_uca compares and searches."""

    render_bind_cast = True

    def adapt(self, cls: Any, **options: Any) -> Any:
        # A driver's own String would make a VARCHAR of a decorator's load_dialect_impl().
        is_drivers = cls.__module__.startswith("sqlalchemy.dialects.postgresql")
        return super().adapt(type(self) if is_drivers else cls, **options)


def ucatext_sql(type_: TypeEngine[Any], dialect: Dialect) -> str | None:
    """The SQL of a type, if that is ``ucatext`` under any decorators, variants and arrays."""
    try:
        sql = type_.compile(dialect=dialect)
    except CompileError:
        return None
    return sql if sql.startswith("ucatext") else None


class Modifiers(NamedTuple):
    length: list[str]
    collation: str


def modifiers(sql: str) -> Modifiers:
    """Those in a type's SQL. The collation is without its schema, which reflection may omit."""
    type_, _, collation = sql.partition(" COLLATE ")
    name = collation.rpartition(".")[2].strip('"') or "default"
    return Modifiers(re.findall(r"\((\d+)\)", type_), name)


@compiles(UcaText, "postgresql")
def _compile(type_: UcaText, compiler: GenericTypeCompiler, **options: Any) -> str:
    as_varchar = compiler.visit_VARCHAR(type_, **options)
    return "ucatext" + as_varchar.removeprefix("VARCHAR")


ischema_names["ucatext"] = UcaText
