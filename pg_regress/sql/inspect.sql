SELECT uca_version();

SELECT jsonb_pretty(uca_settings('de_AT@collation=phonebook;colNumeric=yes'));
SELECT spec, s ->> 'tag' AS tag, s ->> 'tailoring' AS tailoring, s ->> 'case_first' AS case_first,
       s -> 'reorder' AS reorder
FROM unnest('{nb, iw, da, zh-TW, zh-u-co-standard, LROOT, und-u-co-ducet, POSIX}'::text[]) spec,
     uca_settings(spec) s;
SELECT uca_settings('en', '[strength 2]') ->> 'strength' AS from_rules;

SELECT * FROM uca_locales WHERE locale IN ('de', 'zh') ORDER BY tag;
-- Each tag and its short form name the same order.
SELECT count(*) > 100 AS many,
       bool_and(uca_settings(tag) - 'tag' = uca_settings(short_form) - 'tag') AS same
FROM uca_locales;

\pset format unaligned
SELECT uca_explain('de luca', 'deer', 'en-u-ka-shifted');
SELECT uca_explain('resume', 'Résumé', 'en');
SELECT uca_explain('a', 'A', 'en-u-ks-level2');
SELECT uca_explain('a' COLLATE "C", 'A');
\pset format aligned

-- The weights of allkeys.txt, before and after variable weighting
SELECT * FROM uca_elements('Á-æ', 'und-u-co-ducet');
SELECT * FROM uca_elements('a-', 'und-u-co-ducet-ka-shifted-ks-level4');
SELECT pos, characters FROM uca_elements('chata', 'cs');
SELECT count(*) FROM uca_elements('');
SELECT (uca_elements(word)).characters FROM unnest('{ab, c}'::text[]) word;
