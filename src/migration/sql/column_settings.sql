-- What a change of type resets, or leaves with a cast to the old type.
SELECT format('ALTER TABLE ONLY %s ALTER COLUMN %I ', a.attrelid::regclass, a.attname) || action AS statement
FROM pg_attribute a
JOIN pg_type t ON t.oid = a.atttypid
LEFT JOIN pg_attrdef d ON (d.adrelid, d.adnum) = (a.attrelid, a.attnum) AND a.attgenerated = '',
unnest(ARRAY[
    'SET DEFAULT ' || substring(pg_get_expr(d.adbin, d.adrelid)
                                FROM '^(''(?:[^'']|'''')*'')::(?:text|character varying|[^:]*\.citext)$'),
    'SET STORAGE ' || CASE nullif(a.attstorage, t.typstorage)
                          WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' END,
    'SET COMPRESSION ' || CASE a.attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END
]) action
WHERE action IS NOT NULL AND ('pg_class'::regclass, a.attrelid, a.attnum) IN (TABLE wanted)
ORDER BY a.attrelid, a.attnum
