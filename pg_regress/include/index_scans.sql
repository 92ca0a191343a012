-- Expects the collation "tested", of the spec :spec.
CREATE TABLE typed (name ucatext COLLATE tested);
CREATE TABLE plain (name varchar COLLATE tested);
INSERT INTO typed SELECT name FROM spellings;
INSERT INTO plain SELECT name FROM spellings;
CREATE INDEX typed_btree ON typed (name);
CREATE INDEX plain_btree ON plain (name uca_ops);
VACUUM ANALYZE typed, plain;
SET enable_bitmapscan = off;

-- Order, ranges, min and max
SELECT query, plan(query) FROM unnest(ARRAY[
    'SELECT * FROM typed ORDER BY name',
    'SELECT * FROM typed ORDER BY name DESC',
    'SELECT * FROM plain ORDER BY name USING #<#',
    'SELECT * FROM typed WHERE name BETWEEN ''ch'' AND ''i'' ORDER BY name',
    'SELECT * FROM plain WHERE name #>=# ''ch'' AND name #<# ''i''',
    'SELECT min(name) FROM typed',
    'SELECT max(name) FROM typed']) query;
SELECT name FROM typed WHERE name BETWEEN 'ho' AND 'i' AND octet_length(name) = length(name)
ORDER BY name, name COLLATE "C";

-- The index, the sort and the aggregates follow the keys, and then code points if deterministic.
CREATE FUNCTION pg_temp.rank_of(string text, spec text) RETURNS bytea LANGUAGE sql AS $$
    SELECT uca_sortkey(string, spec) || '\x00'
           || CASE WHEN collisdeterministic THEN convert_to(string, 'UTF8') ELSE '' END
    FROM pg_collation WHERE oid = 'tested'::regcollation
$$;
CREATE TEMP VIEW ranks AS SELECT pg_temp.rank_of(name, :'spec') AS rank FROM spellings ORDER BY 1;
CREATE TEMP VIEW follows_keys AS
SELECT ARRAY(SELECT pg_temp.rank_of(name, :'spec') FROM (SELECT * FROM typed ORDER BY name) t)
       = ARRAY(TABLE ranks) AS ucatext,
       ARRAY(SELECT pg_temp.rank_of(name, :'spec') FROM (SELECT * FROM plain ORDER BY name USING #<#) p)
       = ARRAY(TABLE ranks) AS uca_ops,
       (SELECT pg_temp.rank_of(min(name), :'spec') FROM typed) = (TABLE ranks LIMIT 1) AS min,
       (SELECT pg_temp.rank_of(max(name), :'spec') FROM typed)
       = (SELECT rank FROM ranks ORDER BY 1 DESC LIMIT 1) AS max;
TABLE follows_keys;
SET enable_indexscan = off;
SELECT plan('SELECT * FROM typed ORDER BY name');
TABLE follows_keys;
RESET enable_indexscan;

-- =, IN and = ANY, with parameters of each type, in custom and generic plans
CREATE FUNCTION pg_temp.look_up(source text, type text, OUT plan text, OUT total bigint)
LANGUAGE plpgsql AS $$
DECLARE
    types text := type;
    arguments text := $a$'Portugal'$a$;
BEGIN
    IF source LIKE '%$2%' THEN
        types := type || ', ' || type;
        arguments := $a$'Portugal', 'Portekiz'$a$;
    ELSIF source LIKE '%ANY%' THEN
        types := replace(type || '[]', 'unknown[]', 'unknown');
        arguments := $a$'{Portugal, Portekiz}'$a$;
    END IF;
    EXECUTE format('PREPARE look_up(%s) AS SELECT count(*) FROM %s', types, source);
    plan := plan(format('EXECUTE look_up(%s)', arguments));
    EXECUTE format('EXECUTE look_up(%s)', arguments) INTO total;
    DEALLOCATE look_up;
END $$;
CREATE TEMP VIEW look_ups AS
SELECT source, string_agg(type, ', ' ORDER BY type) AS types, plan, total
FROM unnest(ARRAY['typed WHERE name = $1', 'typed WHERE $1 = name', 'typed WHERE name IN ($1, $2)',
                  'typed WHERE name = ANY ($1)', 'plain WHERE name #=# $1',
                  'plain WHERE name #=# ANY ($1)']) source,
     unnest('{unknown, text, varchar}'::text[]) type, pg_temp.look_up(source, type)
GROUP BY source, plan, total ORDER BY source;
SET plan_cache_mode = force_custom_plan;
TABLE look_ups;
SET plan_cache_mode = force_generic_plan;
TABLE look_ups;
SELECT * FROM pg_temp.look_up('typed WHERE name = $1 COLLATE tested', 'name');

-- The same through hash indexes
DROP INDEX typed_btree, plain_btree;
CREATE INDEX ON typed USING hash (name);
CREATE INDEX ON plain USING hash (name uca_ops);
RESET enable_bitmapscan;
SET enable_indexscan = off;
TABLE look_ups;
SELECT * FROM pg_temp.look_up('typed WHERE name = $1 COLLATE tested', 'name');

DROP VIEW follows_keys;
DROP TABLE typed, plain;
