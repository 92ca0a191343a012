-- What is peculiar to other server encodings. tests/ checks that their keys are those of UTF-8.
SELECT current_database() AS home \gset
CREATE DATABASE regress_uca_latin1 ENCODING 'LATIN1' TEMPLATE template0;
CREATE DATABASE regress_uca_euc_jp ENCODING 'EUC_JP' TEMPLATE template0;
CREATE DATABASE regress_uca_jis2004 ENCODING 'EUC_JIS_2004' TEMPLATE template0;

-- Results, errors and definitions are in the server's encoding.
\connect regress_uca_latin1
SET client_encoding = 'UTF8';
CREATE EXTENSION pg_uca;
SELECT uca_strpos('ééxÉ', 'x', 'en'), uca_replace('ééxÉ', 'e', 'ü', 'en-u-ks-level1');
SELECT DISTINCT characters FROM uca_elements('é', 'en');
SELECT uca_sortkey('a', 'é');
SELECT uca_create_collation('"é"', 'en', rules => '&z < é');
SELECT 'é'::ucatext > 'z' COLLATE "é";
SELECT uca_heading('örn', 'sv'), uca_heading('42', 'sv');

-- EUC_JP has two codes for U+2252. They are one character to the engine, but a deterministic
-- collation must part them, and replacing must not turn one into the other.
\connect regress_uca_euc_jp
SET client_encoding = 'UTF8';
CREATE EXTENSION pg_uca;
SELECT uca_compare(a, b), a = b AS equal, a < b AS less,
       convert_to(uca_replace(a || 'x' || b, 'x', 'y'), 'EUC_JP') AS replaced
FROM (SELECT convert_from('\xa2e2', 'EUC_JP')::ucatext, convert_from('\xadf0', 'EUC_JP')::ucatext) codes (a, b);
-- Long text is converted in pieces, which may end inside a character.
SELECT uca_strpos('a' || repeat('あ', 100000) || 'カ', 'か', 'ja-u-ks-level1');
SELECT DISTINCT uca_heading(repeat('-', n % 2) || repeat('、', n) || 'カ' || repeat('あ', 50), 'ja-u-ka-shifted')
FROM generate_series(0, 300) n;
-- A character that Unicode lacks
SELECT uca_sortkey(convert_from('\x61f5a1', 'EUC_JP'), 'en');
SELECT uca_heading(convert_from('\x61f5a1', 'EUC_JP'), 'en'), uca_heading(convert_from('\xf5a1', 'EUC_JP'), 'en');

-- Here one character can be two code points, and positions are still those of substr().
\connect regress_uca_jis2004
SET client_encoding = 'UTF8';
CREATE EXTENSION pg_uca;
SELECT uca_strpos(string, 'x', 'en'), strpos(string, 'x'),
       convert_to(uca_replace(string, 'x', 'y', 'en'), 'EUC_JIS_2004') AS replaced
FROM convert_from('\xa4f7a4f778a4f7', 'EUC_JIS_2004') string;

\connect :home
DROP DATABASE regress_uca_latin1;
DROP DATABASE regress_uca_euc_jp;
DROP DATABASE regress_uca_jis2004;
