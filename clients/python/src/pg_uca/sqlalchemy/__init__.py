"""``ucatext`` for SQLAlchemy and Alembic. Importing this is all the setup."""

from importlib.util import find_spec

from . import arrays
from .types import UcaText

__all__ = ["UcaText"]

# Migration files name a class by its module, and must outlive this package's layout.
UcaText.__module__ = __name__

arrays.install()
if find_spec("alembic"):
    from . import autogenerate

    autogenerate.install()
