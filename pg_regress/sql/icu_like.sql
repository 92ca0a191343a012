SELECT uca_create_collation('level1', 'und-u-ks-level1', deterministic => false),
       uca_create_collation('polish', 'pl-u-ks-level1', deterministic => false),
       uca_create_collation('turkish', 'tr-u-ks-level2', deterministic => false),
       uca_create_collation('cased', 'und-u-ks-level1-kc', deterministic => false),
       uca_create_collation('level3', 'und', deterministic => false);

SELECT 'Żądło'::ucatext LIKE 'zadlo%' COLLATE level1 AS root,
       'Żądło'::ucatext LIKE 'zadlo%' COLLATE polish AS polish,
       'Żądło'::ucatext NOT LIKE 'zadlo%' COLLATE polish AS not_polish;
SELECT 'Straße'::ucatext LIKE '%STRASSE%' COLLATE level1 AS strasse,
       'ß'::ucatext LIKE '%s%' COLLATE level1 AS half;
SELECT 'I'::ucatext LIKE 'ı' COLLATE turkish AS dotless, 'I'::ucatext LIKE 'i' COLLATE turkish AS dotted;

-- ILIKE goes no further than level 2, and drops the case level.
SELECT word, word LIKE 'e' COLLATE level3 AS like3, word ILIKE 'e' COLLATE level3 AS ilike3,
       word LIKE 'e' COLLATE cased AS like_cased, word ILIKE 'e' COLLATE cased AS ilike_cased
FROM unnest('{e, E, é, É}'::ucatext[]) word;

-- An escaped letter is still compared by the collation.
SELECT 'Á%'::ucatext LIKE '!a!%' COLLATE level1 ESCAPE '!' AS escaped,
       'Áb'::ucatext LIKE '!a!%' COLLATE level1 ESCAPE '!' AS not_wild;
SELECT error_of($$SELECT 'a'::ucatext LIKE 'a\' COLLATE level1$$);

-- A plain B-tree serves both operators, with patterns of any string type.
CREATE TABLE people (name ucatext COLLATE level1);
INSERT INTO people SELECT name FROM places UNION ALL VALUES ('Müller'), ('MULDER'), ('Mueller');
CREATE INDEX ON people (name);
VACUUM ANALYZE people;
SELECT condition, plan(format('SELECT * FROM people WHERE %s ORDER BY name', condition))
FROM unnest(ARRAY[$$name LIKE 'mül%'$$, $$name ILIKE 'mül%'$$, $$name LIKE 'mül%'::text$$,
                  $$name ILIKE 'mül%'::varchar$$]) condition;
SELECT name FROM people WHERE name LIKE 'mül%' ORDER BY name;

DROP TABLE people;
DROP COLLATION level1, polish, turkish, cased, level3;
