"""Finds ``ucatext`` in a database, whichever schema it is in and whatever the search path."""

FIND_TYPE = """
SELECT t.oid, t.typarray, n.nspname, pg_catalog.format('%I.ucatext', n.nspname)
FROM pg_catalog.pg_extension e
JOIN pg_catalog.pg_namespace n ON n.oid = e.extnamespace
JOIN pg_catalog.pg_type t ON t.typnamespace = n.oid AND t.typname = 'ucatext'
WHERE e.extname = 'pg_uca'
"""


class NotInstalledError(LookupError):
    """The connection's database lacks the extension."""

    def __init__(
        self, message: str = "pg_uca is not installed: run CREATE EXTENSION pg_uca"
    ) -> None:
        super().__init__(message)
