\set spec cs-u-ks-level2
SELECT uca_create_collation('tested', :'spec', deterministic => false);
\i pg_regress/include/equality.sql
DROP COLLATION tested;
