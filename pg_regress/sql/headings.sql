SELECT string, spec, uca_heading(string, spec)
FROM (VALUES ('Émile', 'en'), ('Örjan', 'sv'), ('Übel', 'sv'), ('Chata', 'cs'), ('北京', 'zh'),
             ('北京', 'zh-TW'), ('カード', 'ja'), ('까치', 'ko'), ('42', 'en'), ('Ωmega', 'en'),
             ('', 'en'), ('(Zorn)', 'en'), ('(Zorn)', 'en-u-ka-shifted'), (NULL, 'en'))
     AS cases (string, spec);

SELECT * FROM uca_headings('sv') WHERE pos NOT BETWEEN 3 AND 25;
SELECT spec, string_agg(heading, ' ' ORDER BY pos)
FROM unnest('{cs, ja, ko}'::text[]) AS spec, uca_headings(spec) GROUP BY 1 ORDER BY 1;
SELECT string_agg(heading, '' ORDER BY pos), uca_heading('fox', 'en', '&e << f')
FROM uca_headings('en', '&z < a <<< A &e << f <<< F');
SELECT error_of($$SELECT uca_heading('a', 'english')$$);
SELECT error_of($$SELECT uca_headings('en', '&')$$);

-- By the collation, with its rules, and through an index
SELECT uca_create_collation('czech_headings', 'cs', rules => '&z < w <<< W');
CREATE TABLE filed (name ucatext COLLATE czech_headings);
INSERT INTO filed SELECT name FROM places UNION ALL VALUES ('Chata'), ('wok');
SELECT name, uca_heading(name) FROM filed WHERE name IN ('Chata', 'wok') ORDER BY 1;
CREATE INDEX ON filed (uca_heading(name) COLLATE "C");
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SELECT plan($$SELECT * FROM filed WHERE uca_heading(name) = 'CH' COLLATE "C"$$);
SELECT count(*) = (SELECT count(*) FROM filed WHERE name::text COLLATE "C" ~ '^(ch|Ch|CH)') AS same
FROM filed WHERE uca_heading(name) = 'CH' COLLATE "C";
RESET enable_seqscan;
RESET enable_bitmapscan;

-- A sorted list shows the letters in their order, each in one run.
SELECT spec, count(*) AS runs, count(DISTINCT pos) AS letters, bool_and(pos > last) AS ascending
FROM unnest('{cs, da, en-u-ka-shifted, ja, ko, ru, zh-TW}'::text[]) AS spec,
     LATERAL (SELECT pos, lag(pos) OVER (ORDER BY uca_sortkey(name, spec)) AS last
              FROM places LEFT JOIN uca_headings(spec) ON heading = uca_heading(name, spec)) AS f
WHERE pos IS DISTINCT FROM last AND pos IS NOT NULL GROUP BY 1 ORDER BY 1;

-- Only the start of a stored value is read, but as much of it as it takes.
CREATE TABLE long_texts (skipped integer, compressed text, external text);
ALTER TABLE long_texts ALTER external SET STORAGE EXTERNAL;
INSERT INTO long_texts
SELECT n, t, t FROM (SELECT generate_series(0, 70) UNION VALUES (505), (511), (100000)) AS s (n),
     concat(repeat('-', n % 2), repeat('–', n / 2), 'ch', repeat('ž', 5000)) AS t;
SELECT uca_heading(compressed, 'cs-u-ka-shifted'), uca_heading(external, 'cs-u-ka-shifted'), count(*)
FROM long_texts GROUP BY 1, 2;
UPDATE long_texts SET external = repeat('-', 10000) WHERE skipped = 0
RETURNING uca_heading(external, 'cs-u-ka-shifted');

DROP TABLE filed, long_texts;
DROP COLLATION czech_headings;
