CREATE EXTENSION IF NOT EXISTS pg_uca;
SELECT uca_create_collation('loose', 'und-u-ks-level1', deterministic => false);
