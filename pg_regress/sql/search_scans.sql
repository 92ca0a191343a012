\set deterministic true
\i pg_regress/include/search_scans.sql

-- When a range is offered
SELECT uca_create_collation('loose', 'de-u-ks-level1');
CREATE TABLE people (name ucatext COLLATE loose, core text COLLATE loose);
INSERT INTO people SELECT name, name FROM places;
CREATE INDEX ON people (name);
CREATE INDEX ON people (core COLLATE "C");
CREATE INDEX ON people USING hash (core uca_ops);
ANALYZE people;
SELECT condition, plan('SELECT * FROM people WHERE ' || condition) LIKE '%with condition%' AS has_range
FROM unnest(ARRAY[
    $$uca_starts_with(name, 'pol')$$,
    $$uca_starts_with(name, 'pol', 'en@colStrength=primary')$$,
    $$uca_like(name, 'pol_n%')$$,
    $$name ILIKE 'pol%'$$,
    $$name ILIKE 'pol!%%' ESCAPE '!'$$,
    $$uca_starts_with(name, 'pol', 'de')$$,
    $$uca_starts_with(name, 'pol', 'sv-u-ks-level1')$$,
    $$uca_starts_with(name, 'pol', 'de-u-ks-level1', '&a < p')$$,
    $$uca_starts_with(name, 'pol' COLLATE "C")$$,
    $$uca_starts_with('polska', name)$$,
    $$uca_starts_with(name, core)$$,
    $$uca_starts_with(name, random()::text)$$,
    $$uca_starts_with(core, 'pol')$$,
    $$uca_starts_with(core COLLATE "C", 'pol')$$,
    $$uca_contains(name, 'pol')$$,
    $$name LIKE 'Pol%'$$,
    $$name ILIKE '%pol'$$,
    $$name NOT ILIKE 'pol%'$$]) condition;

-- Parameters of a generic plan
SET plan_cache_mode = force_generic_plan;
SET enable_bitmapscan = off;
PREPARE complete(varchar) AS SELECT name FROM people WHERE name ILIKE $1 ORDER BY name LIMIT 3;
EXPLAIN (COSTS OFF) EXECUTE complete('POR%');
EXECUTE complete('POR%');
EXECUTE complete('%LAND');
EXECUTE complete(NULL);
EXECUTE complete('qqq\');

-- Bounds meet other conditions on the same column.
SELECT name FROM people
WHERE uca_starts_with(name, 'p') AND uca_starts_with(name, 'por') AND name > 'portu'::text ORDER BY name;
SELECT name FROM people WHERE uca_starts_with(name, 'por') AND name IN ('Portugal', 'Chile');

-- A string is never equal to a bound.
SELECT word, word < bound AS below, word = bound AS equal, bound < word AS above,
       uca_cmp(word::name COLLATE loose, bound) AS as_name
FROM unnest('{a, b, B, c}'::ucatext[] COLLATE loose) word,
     CAST(uca_sortkey('b' COLLATE loose)::text AS ucabound) bound;

DROP TABLE people;
DROP COLLATION loose;
