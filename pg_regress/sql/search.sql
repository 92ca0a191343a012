\set level1 und-u-ks-level1
SELECT string, needle, spec, uca_strpos(string, needle, spec) AS pos,
       uca_contains(string, needle, spec) AS has, uca_starts_with(string, needle, spec) AS starts,
       uca_ends_with(string, needle, spec) AS ends, uca_replace(string, needle, '*', spec) AS replaced
FROM (VALUES
    ('Straße', 'STRASSE', :'level1'),
    ('ß', 's', :'level1'),
    ('Żółta żaba', 'ZA', :'level1'),
    ('Ana banana', 'ána', :'level1'),
    ('Ana banana', 'ana', 'und'),
    ('I', 'ı', 'tr-u-ks-level2'),
    ('I', 'i', 'tr-u-ks-level2'),
    ('chata', 'c', 'cs'),
    ('chata', 'c', 'en'),
    ('a12 1', '1', 'en-u-kn'),
    ('-de-luca-', 'deluca', 'en-u-ka-shifted'),
    ('カード', 'カ', 'ja'),
    ('한국', '하', 'ko'),
    ('abc', '', 'en'),
    ('abc', '-', 'en-u-ka-shifted'),
    ('', 'a', 'en'),
    ('aÄä', 'ä', 'C')
) cases (string, needle, spec);

SELECT string, pattern, spec, uca_like(string, pattern, spec)
FROM (VALUES
    ('Żądło', 'zadlo%', :'level1'),
    ('Żądło', 'zadlo%', 'pl-u-ks-level1'),
    ('Straße', '%STRASSE%', :'level1'),
    ('ß', 's%', :'level1'),
    ('ß', '_', :'level1'),
    ('I', 'ı', 'tr-u-ks-level2'),
    ('I', 'i', 'tr-u-ks-level2'),
    ('ch', 'c_', 'cs'),
    ('12', '1_', 'en-u-kn'),
    ('-a', 'a', 'en-u-ka-shifted'),
    ('Á', '\a', :'level1'),
    ('5%', '5\%', 'en'),
    ('55', '5\%', 'en'),
    ('', '%', 'en')
) cases (string, pattern, spec);

-- Rules, and the arguments' collation
SELECT uca_contains('vase', 'W', 'en-u-ks-level2', '&v = w <<< W') AS with_rules;
SELECT uca_create_collation('loose', :'level1');
SELECT uca_strpos(s, 'SS'), uca_contains(s, 'SS'), uca_starts_with(s, 'GRU'), uca_ends_with(s, 'É'),
       uca_like(s, 'gr_ss%'), uca_replace(s, 'u', 'ue')
FROM (VALUES ('Grüße' COLLATE loose)) strings (s);
DROP COLLATION loose;

-- One call site, the same needle, and a spec that changes
SELECT spec, uca_contains('Ä', 'a', spec), uca_like('Ä', 'a', spec)
FROM unnest('{de-u-ks-level1, sv-u-ks-level1, de-u-ks-level1}'::text[]) spec;

-- The functions agree with each other on real text.
SELECT count(*) FILTER (WHERE has) > 1000 AS many_found,
       bool_and(has = (uca_strpos(name, needle, :'level1') > 0)
                AND has = uca_like(name, '%' || needle || '%', :'level1')
                AND has = (uca_replace(name, needle, '*', :'level1') <> name)
                AND starts = uca_like(name, needle || '%', :'level1')
                AND ends = uca_like(name, '%' || needle, :'level1')
                AND (has OR NOT starts AND NOT ends)) AS agree
FROM unnest('{a, AN, ия, ン, 아, ال}'::text[]) needle, spellings,
     LATERAL (SELECT uca_contains(name, needle, :'level1'), uca_starts_with(name, needle, :'level1'),
                     uca_ends_with(name, needle, :'level1')) results (has, starts, ends);

-- An index on sort keys serves a prefix through uca_prefix_min and uca_prefix_max.
CREATE TEMP TABLE people AS SELECT * FROM places;
CREATE INDEX ON people (uca_sortkey(name, :'level1'));
ANALYZE people;
PREPARE by_keys(text) AS
SELECT name FROM people
WHERE uca_sortkey(name, :'level1') BETWEEN uca_prefix_min($1, :'level1') AND uca_prefix_max($1, :'level1')
  AND uca_starts_with(name, $1, :'level1')
ORDER BY name;
SELECT plan($$EXECUTE by_keys('POR')$$) LIKE '%with condition%' AS uses_index;
EXECUTE by_keys('POR');
SELECT count(*) FROM people WHERE uca_starts_with(name, 'POR', :'level1');
