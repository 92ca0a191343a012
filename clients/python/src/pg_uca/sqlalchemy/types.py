"""The column type."""

from typing import Any

from sqlalchemy import String
from sqlalchemy.dialects.postgresql.base import ischema_names
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import GenericTypeCompiler


class UcaText(String):
    """``UcaText(length, collation)``: a string that pg_uca compares and searches."""


@compiles(UcaText, "postgresql")
def _compile(type_: UcaText, compiler: GenericTypeCompiler, **options: Any) -> str:
    as_varchar = compiler.visit_VARCHAR(type_, **options)
    return "ucatext" + as_varchar.removeprefix("VARCHAR")


ischema_names["ucatext"] = UcaText
