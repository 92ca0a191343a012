\set spec cs-u-ks-level2
SELECT uca_create_collation('tested', :'spec', deterministic => true);
\i pg_regress/include/index_builds.sql
DROP COLLATION tested;
