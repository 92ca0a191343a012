-- Without ICU, a collation is a C collation with the database's ctype.
SELECT uca_create_collation('swedish', 'sv');
SELECT collprovider, collcollate, collctype::text = datctype::text AS has_database_ctype
FROM pg_collation, pg_database WHERE collname = 'swedish' AND datname = current_database();
SELECT 'a'::ucatext < 'B' COLLATE swedish AS engine, 'a' < 'B' COLLATE swedish AS core;
DROP COLLATION swedish;

-- It cannot be nondeterministic.
SELECT uca_create_collation('loose', 'und-u-ks-level1', deterministic => false);
\echo :LAST_ERROR_SQLSTATE
