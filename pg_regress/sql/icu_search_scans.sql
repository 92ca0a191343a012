\set deterministic false
\i pg_regress/include/search_scans.sql
