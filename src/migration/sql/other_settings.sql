-- The settings of generated columns and of materialized views' columns, which are made again, and the
-- targets of the extended statistics that a change of type makes again.
SELECT format('ALTER TABLE ONLY %s ALTER COLUMN %I ', a.attrelid::regclass, a.attname) || action AS statement
FROM pg_attribute a
JOIN pg_class c ON c.oid = a.attrelid JOIN pg_type t ON t.oid = a.atttypid,
unnest(ARRAY[
    'SET STORAGE ' || CASE nullif(a.attstorage, t.typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL'
                          WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
    'SET COMPRESSION ' || CASE a.attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,
    'SET (' || array_to_string(a.attoptions, ', ') || ')'
]) action
WHERE action IS NOT NULL AND a.attnum > 0 AND (c.relkind = 'm' OR a.attgenerated <> '')
  AND (c.tableoid, c.oid, CASE c.relkind WHEN 'm' THEN 0 ELSE a.attnum END) IN (TABLE wanted)
UNION ALL
SELECT format('ALTER STATISTICS %s.%I SET STATISTICS %s', stxnamespace::regnamespace, stxname, stxstattarget)
FROM pg_statistic_ext s
WHERE stxstattarget >= 0 AND (s.tableoid, s.oid, 0) IN (TABLE wanted)
ORDER BY 1
