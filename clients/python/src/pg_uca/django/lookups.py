"""String lookups through the operators of ``ucatext``.

Django's own cast the column to ``text`` or wrap it in ``UPPER``, which hands it back to
PostgreSQL's collation and hides it from indexes.
"""

from typing import Any, ClassVar

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Lookup, lookups
from django.db.models.expressions import Col
from django.db.models.sql.compiler import SQLCompiler

from .expressions import missing_collation

Sql = tuple[str, list[Any]]


class OnUcatext(Lookup):
    """Makes the left side ``ucatext``. Django takes ``Lower("name")`` for that; it is ``text``."""

    def process_lhs(
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, lhs: Any = None
    ) -> Sql:
        sql, params = Lookup.process_lhs(self, compiler, connection, lhs)
        lhs = lhs or self.lhs
        if not isinstance(lhs, Col):
            sql = f"({sql})::ucatext"
        if name := missing_collation(lhs):
            sql += f" COLLATE {connection.ops.quote_name(name)}"
        return sql, list(params)


class Pattern(OnUcatext):
    """Matches a pattern of the given ``shape``, in which the right side stands for itself."""

    prepare_rhs = False
    operator: ClassVar[str]
    shape: ClassVar[str]

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Sql:
        lhs, lhs_params = self.process_lhs(compiler, connection)
        pattern, pattern_params = self._pattern(compiler, connection)
        return f"{lhs} {self.operator} {pattern}", lhs_params + pattern_params

    def _pattern(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Sql:
        if self.rhs_is_direct_value() and not self.bilateral_transforms:
            return "%s", [self.shape.format(connection.ops.prep_for_like_query(self.rhs))]
        sql, params = self.process_rhs(compiler, connection)
        before, after = self.shape.split("{}")
        # Not replace(), which follows the collation: that may ignore the characters to escape.
        escaped = f"regexp_replace(({sql})::ucatext, %s, %s, 'g')"
        return f"(%s || {escaped} || %s)", [before, *params, r"[\\%_]", r"\\\&", after]


class IExact(Pattern):
    lookup_name, operator, shape = "iexact", "ILIKE", "{}"


class Contains(Pattern):
    lookup_name, operator, shape = "contains", "LIKE", "%{}%"


class IContains(Pattern):
    lookup_name, operator, shape = "icontains", "ILIKE", "%{}%"


class StartsWith(Pattern):
    lookup_name, operator, shape = "startswith", "LIKE", "{}%"


class IStartsWith(Pattern):
    lookup_name, operator, shape = "istartswith", "ILIKE", "{}%"


class EndsWith(Pattern):
    lookup_name, operator, shape = "endswith", "LIKE", "%{}"


class IEndsWith(Pattern):
    lookup_name, operator, shape = "iendswith", "ILIKE", "%{}"


class Regex(OnUcatext, lookups.Regex):
    pass


class IRegex(OnUcatext, lookups.IRegex):
    pass


class Exact(OnUcatext, lookups.Exact):
    pass


class In(OnUcatext, lookups.In):
    pass


class LessThan(OnUcatext, lookups.LessThan):
    pass


class LessThanOrEqual(OnUcatext, lookups.LessThanOrEqual):
    pass


class GreaterThan(OnUcatext, lookups.GreaterThan):
    pass


class GreaterThanOrEqual(OnUcatext, lookups.GreaterThanOrEqual):
    pass


class Range(OnUcatext, lookups.Range):
    pass


LOOKUPS = [
    lookup
    for lookup in (*OnUcatext.__subclasses__(), *Pattern.__subclasses__())
    if lookup is not Pattern
]
