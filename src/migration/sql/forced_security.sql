-- The tables whose policies hide rows from their owner too.
SELECT c.oid::regclass::text AS name FROM pg_class c
WHERE relforcerowsecurity
  AND (c.tableoid, c.oid) IN (SELECT catalog, oid FROM wanted AS w (catalog, oid))
ORDER BY c.oid
