"""pg_uca's ``ucatext`` for Python. Import the module that is named after your framework."""

from ._catalog import NotInstalledError

__all__ = ["NotInstalledError"]
