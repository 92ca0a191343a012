-- What `make demo` shows.
\pset pager off
\pset footer off
CREATE EXTENSION pg_uca;

CREATE TABLE people (name text);
INSERT INTO people VALUES
    ('Zimmer'), ('Öberg'), ('Olsen'), ('Müller'), ('Mueller'), ('Muffat'), ('de Luca'), ('Deer'),
    ('Chalupa'), ('Horák'), ('Łukasz'), ('Lupin'), ('Agent 10'), ('Agent 9');

\echo
\echo 'The same names under several specs: ORDER BY uca_sortkey(name, spec)'
\echo
SELECT row_number() OVER (PARTITION BY spec ORDER BY uca_sortkey(name, spec)) AS "#", spec, name
FROM unnest(ARRAY['C', 'en', 'en-u-ka-shifted-kn', 'de-u-co-phonebk', 'sv', 'cs', 'pl'])
         WITH ORDINALITY AS specs (spec, place),
     people
ORDER BY 1, place \crosstabview

\echo 'A real word list:'
CREATE TABLE words (word text);
\copy words FROM '/usr/share/dict/french'
\set ECHO queries
SELECT count(*) AS french_words FROM words;
CREATE INDEX ON words (uca_sortkey(word, 'fr'));
ANALYZE words;
PREPARE page AS
    SELECT word FROM words
    WHERE uca_sortkey(word, 'fr') >= uca_sortkey('cote', 'fr')
    ORDER BY uca_sortkey(word, 'fr') LIMIT 6;
EXECUTE page;
\set ECHO none
\echo 'The index serves it, with no sort:'
\echo
EXPLAIN (COSTS OFF) EXECUTE page;

\echo 'Search that ignores case and accents:'
\set ECHO queries
SELECT word FROM words WHERE uca_like(word, 'ELEVE_', 'fr-u-ks-level1');
\set ECHO none

\echo 'And why one name sorts before another:'
\pset format unaligned
\pset tuples_only on
\set ECHO queries
SELECT uca_explain('de luca', 'deer', 'en-u-ka-shifted');
