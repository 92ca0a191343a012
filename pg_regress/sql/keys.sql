-- Settings
SELECT spec, sorted(spec, '{b, A, a, á, B}')
FROM unnest('{und, und-u-ks-level1, und-u-ks-level2, und-u-kf-upper, und-u-kc-ks-level1, C}'::text[]) spec;
SELECT spec, sorted(spec, '{de luca, deer, de-luca, deluca, death}')
FROM unnest('{en, en-u-ka-shifted, en-u-ka-shifted-ks-level4, en-u-ka-blanked-ks-level4,
              en-u-ka-shift-trimmed}'::text[]) spec;
SELECT spec, sorted(spec, '{a10, a2, a02, a1}') FROM unnest('{en, en-u-kn}'::text[]) spec;
SELECT spec, sorted(spec, '{cote, côte, coté, côté}') FROM unnest('{fr, fr-CA, fr-u-kb}'::text[]) spec;
SELECT spec, sorted(spec, '{a, α, я, 1}') FROM unnest('{und, und-u-kr-cyrl-grek-latn-digit}'::text[]) spec;

-- Languages, in every spelling of a spec
SELECT spec, sorted(spec, '{z, ä, af, ad, ch, d, h}')
FROM unnest('{de, de-u-co-phonebk, de@collation=phonebook, sv_SE.UTF-8, sv-x-icu, LCS}'::text[]) spec;
SELECT spec, sorted(spec, '{一, 中, 啊}') FROM unnest('{zh, zh-TW}'::text[]) spec;

-- Rules apply on top of the locale, and the spec's settings win over theirs.
SELECT sorted('sv', '{a, b, c, z, ä}', '&a < c');
SELECT sorted('en', '{a, A}', '[strength 1]'), sorted('en-u-ks-level3', '{a, A}', '[strength 1]');

-- Comparison breaks no ties, and canonical equivalents are equal.
SELECT uca_compare('a', 'B', 'en') AS less, uca_compare('a', 'A', 'en-u-ks-level2') AS equal,
       uca_compare('b', 'A', 'en') AS greater,
       uca_compare(U&'\00E9', U&'e\0301', 'en-u-ks-identic') AS composed,
       uca_compare('', '', 'en') AS empty, uca_compare(NULL, 'a', 'en') AS unknown;
SELECT uca_compare(a => 'a', b => 'b', locale_spec => 'en', rules => '&b < a');

-- Comparison agrees with the keys, which hold no zero byte.
SELECT spec,
       count(*) FILTER (WHERE uca_compare(a, b, spec) <> sign(byteacmp(key, uca_sortkey(b, spec)))) AS disagree,
       count(*) FILTER (WHERE position('\x00' IN key) > 0) AS with_zero
FROM (SELECT name, lag(name, 1, '') OVER (ORDER BY name) FROM spellings) pairs (a, b),
     unnest('{und, cs-u-ks-identic, ja-u-ka-shifted-ks-level4, und-u-co-ducet, C}'::text[]) spec,
     uca_sortkey(a, spec) key
GROUP BY spec ORDER BY spec;

-- Specs that vary by row, more of them than the cache holds, give the keys of constant ones.
CREATE FUNCTION pg_temp.key_by_literal(spec text) RETURNS bytea LANGUAGE plpgsql AS $$
DECLARE key bytea;
BEGIN
    EXECUTE format('SELECT uca_sortkey(%L, %L)', 'chäå中', spec) INTO key;
    RETURN key;
END $$;
SELECT bool_and(uca_sortkey('chäå中', tag) = pg_temp.key_by_literal(tag)) AS same,
       count(DISTINCT uca_sortkey('chäå中', tag)) > 10 AS varied
FROM uca_locales, generate_series(1, 2);

-- PL/pgSQL keeps a call site while its variables change.
CREATE FUNCTION pg_temp.z_before_a_umlaut(specs text[]) RETURNS SETOF boolean LANGUAGE plpgsql AS $$
DECLARE spec text;
BEGIN
    FOREACH spec IN ARRAY specs LOOP
        RETURN NEXT uca_compare('z', 'ä', spec) < 0;
    END LOOP;
END $$;
SELECT pg_temp.z_before_a_umlaut('{de, sv, de}');

-- Compressed and external values
CREATE TEMP TABLE long (compressed text, external text);
ALTER TABLE long ALTER external SET STORAGE EXTERNAL;
INSERT INTO long VALUES (repeat('żółw', 5000), repeat('żółw', 5000));
SELECT uca_sortkey(compressed, 'pl') = uca_sortkey(repeat('żółw', 5000), 'pl') AS compressed,
       uca_sortkey(external, 'pl') = uca_sortkey(repeat('żółw', 5000), 'pl') AS external
FROM long;

-- An index on keys
CREATE TEMP TABLE people AS SELECT * FROM places;
CREATE INDEX ON people (uca_sortkey(name, 'en-u-ka-shifted'));
ANALYZE people;
SELECT plan($$SELECT name FROM people ORDER BY uca_sortkey(name, 'en-u-ka-shifted') LIMIT 3$$);
SELECT name FROM people ORDER BY uca_sortkey(name, 'en-u-ka-shifted') LIMIT 3;
