-- Few enough rows for ANALYZE to read them all
SELECT uca_create_collation('loose', 'und-u-ks-level1');
CREATE TEMP TABLE people (name ucatext COLLATE loose);
INSERT INTO people SELECT name FROM spellings;
INSERT INTO people SELECT 'Müller' FROM generate_series(1, 2000);
INSERT INTO people SELECT NULL FROM generate_series(1, 3000);

CREATE FUNCTION pg_temp.estimate(condition text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE tree jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) SELECT * FROM people WHERE ' || condition INTO tree;
    RETURN tree #> '{0, Plan, Plan Rows}';
END $$;
CREATE FUNCTION pg_temp.actual(condition text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE total bigint;
BEGIN
    EXECUTE 'SELECT count(*) FROM people WHERE ' || condition INTO total;
    RETURN total;
END $$;

-- Without statistics, a longer pattern is taken to match less.
SELECT pg_temp.estimate($$name ILIKE 'm%'$$) > pg_temp.estimate($$name ILIKE 'mül%'$$) AS narrower,
       pg_temp.estimate($$name NOT ILIKE 'mül%'$$) > 10 * pg_temp.estimate($$name ILIKE 'mül%'$$) AS negated;

-- With them, estimates are within a factor of two, give or take one step of the histogram.
ANALYZE people;
SELECT condition, actual, estimate BETWEEN actual / 2 - 60 AND actual * 2 + 60 AS is_close
FROM unnest(ARRAY[
    $$name ILIKE 'MUL%'$$, $$name NOT ILIKE 'MUL%'$$, $$name ILIKE 's%'$$, $$name ILIKE '%an%'$$,
    $$name ILIKE 'portugal%'$$, $$name ILIKE '%'$$, $$name NOT ILIKE '%'$$,
    $$name LIKE 'Mül%'$$, $$name LIKE 'mul%'$$, $$name NOT LIKE '%a%'$$,
    $$uca_starts_with(name, 'mul')$$, $$uca_ends_with(name, 'A')$$, $$uca_contains(name, 'ULL')$$,
    $$uca_contains(name, 'ULL', 'de')$$, $$uca_like(name, 'm_ller', 'de-u-ks-level2')$$,
    $$name = 'Müller'::text$$, $$name < 'b'$$, $$name #># 'z'$$]) condition,
    pg_temp.estimate(condition) estimate, pg_temp.actual(condition) actual;

-- A bad spec or pattern is the executor's to report.
SELECT pg_temp.estimate($$uca_contains(name, 'a', 'xx') OR name ILIKE 'a\'$$) > 0 AS planned;

DROP TABLE people;
DROP COLLATION loose;
