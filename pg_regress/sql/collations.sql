SELECT uca_create_collation('phonebook', 'de-u-co-phonebk');
SELECT obj_description('phonebook'::regcollation, 'pg_collation');
SELECT word FROM unnest('{af, ä, ad}'::ucatext[]) word ORDER BY word COLLATE phonebook;

-- The overloads without a spec take the arguments' collation, and break no ties.
SELECT uca_sortkey('ä' COLLATE phonebook) = uca_sortkey('ä', 'de-u-co-phonebk') AS sortkey,
       uca_prefix_min('ä' COLLATE phonebook) = uca_prefix_min('ä', 'de-u-co-phonebk') AS min,
       uca_prefix_max('ä' COLLATE phonebook) = uca_prefix_max('ä', 'de-u-co-phonebk') AS max,
       uca_compare('ä' COLLATE phonebook, 'ad') AS compare,
       uca_compare(U&'\00E4' COLLATE phonebook, U&'a\0308') AS tie;

-- Every predefined collation resolves. The C-like ones are code point order, but the default,
-- which is "C" here, is root.
SELECT collname, error
FROM (SELECT * FROM pg_collation
      WHERE collencoding IN (-1, pg_char_to_encoding('UTF8')) OFFSET 0) usable,
     error_of(format('SELECT uca_sortkey(''a'' COLLATE %s)', oid::regcollation)) error
WHERE error <> 'no error';
SELECT uca_compare('a' COLLATE "C", 'B') AS c, uca_compare('a' COLLATE "POSIX", 'B') AS posix,
       uca_compare('a' COLLATE ucs_basic, 'B') AS ucs_basic, uca_compare('a', 'B') AS "default";

-- Names are read as identifiers; names, specs and rules stay data.
CREATE SCHEMA "odd schema";
SELECT uca_create_collation('"odd schema".Folded', 'C');
SELECT uca_create_collation('"x""; DROP TABLE places; --"', 'en') AS odd \gset
SELECT :'odd' AS name, uca_compare('a' COLLATE :odd, 'B');
SELECT uca_create_collation('quotes', 'en', rules => $$&z < '' < '"' < \\ < ';' # '); --$$);
SELECT word FROM unnest(ARRAY[';', '\', '"', '''', 'z']::ucatext[]) word ORDER BY word COLLATE quotes;
SELECT error_of($$SELECT uca_create_collation('two words', 'en')$$);
SELECT error_of($$SELECT uca_create_collation('', 'en')$$);
SELECT error_of($$SELECT uca_create_collation('nowhere.x', 'en')$$);
SELECT left(error_of($$SELECT uca_create_collation('phonebook', 'en')$$), 5);
SELECT left(error_of($$SELECT uca_create_collation('bad', 'en', rules => '&')$$), 5),
       to_regcollation('bad');

-- The caller's rights apply.
CREATE ROLE regress_uca_user;
GRANT USAGE ON SCHEMA "odd schema" TO regress_uca_user;
SET ROLE regress_uca_user;
SELECT error_of($$SELECT uca_create_collation('"odd schema".mine', 'en')$$);
SELECT error_of($$COMMENT ON COLLATION phonebook IS 'mine'$$);
RESET ROLE;
GRANT CREATE ON SCHEMA "odd schema" TO regress_uca_user;
SET ROLE regress_uca_user;
SELECT uca_create_collation('"odd schema".mine', 'en');
SELECT collowner::regrole FROM pg_collation WHERE collname = 'mine';
RESET ROLE;

-- A definition can be repeated, but not changed or removed.
COMMENT ON COLLATION phonebook IS '{"pg_uca": 1, "locale_spec": "de-u-co-phonebk"}';
COMMENT ON COLLATION phonebook IS '{"pg_uca": 1, "locale_spec": "sv"}';
SELECT error_of($$COMMENT ON COLLATION phonebook IS 'German'$$);
SET session_replication_role = replica;
SELECT error_of($$COMMENT ON COLLATION phonebook IS NULL$$);
RESET session_replication_role;

-- Other comments are free, and mean nothing.
CREATE COLLATION plain FROM "POSIX";
COMMENT ON COLLATION plain IS '{"pg_uca": 1, "locale_spec": "sv"}';
SELECT uca_compare('a' COLLATE plain, 'B');
COMMENT ON COLLATION plain IS NULL;
COMMENT ON TABLE places IS 'names';

-- A copy of a collation with rules has no definition, until it is given one that works.
CREATE COLLATION copy FROM quotes;
SELECT 'a'::ucatext < 'b' COLLATE copy;
COMMENT ON COLLATION copy IS 'no definition';
SELECT error_of($$SELECT uca_sortkey('a' COLLATE copy)$$);
SELECT error_of(format('COMMENT ON COLLATION copy IS %L', comment))
FROM unnest(ARRAY['{"pg_uca": 1, "locale_spec": "xx"}', '{"pg_uca": 2, "locale_spec": "sv"}',
                  '{"pg_uca": 1, "locale_spec": "sv", "rule": ""}', '{"pg_uca": 1']) comment;
CREATE COLLATION own_c FROM "C";
SELECT error_of($$SELECT uca_sortkey('a' COLLATE own_c)$$);

-- A definition that is rolled back is forgotten.
BEGIN;
SAVEPOINT missing;
COMMENT ON COLLATION copy IS '{"pg_uca": 1, "locale_spec": "sv"}';
SELECT uca_compare('ä' COLLATE copy, 'z') AS swedish;
ROLLBACK TO missing;
SELECT error_of($$SELECT uca_sortkey('a' COLLATE copy)$$);
COMMENT ON COLLATION copy IS '{"pg_uca": 1, "locale_spec": "de"}';
SELECT uca_compare('ä' COLLATE copy, 'z') AS german;
ROLLBACK;
SELECT error_of($$SELECT uca_sortkey('a' COLLATE copy)$$);
COMMENT ON COLLATION copy IS '{"pg_uca": 1, "locale_spec": "sv"}';
SELECT uca_compare('ä' COLLATE copy, 'z') AS swedish;

-- The definition follows a rename.
ALTER COLLATION copy RENAME TO swedish;
SELECT uca_compare('ä' COLLATE swedish, 'z');

-- Arrays share one call site among all collations.
SELECT '{ä}'::ucatext[] < '{z}' COLLATE swedish AS swedish,
       '{ä}'::ucatext[] < '{z}' COLLATE phonebook AS german;

DROP COLLATION phonebook, swedish, quotes, plain, own_c, :odd, "odd schema".folded, "odd schema".mine;
DROP SCHEMA "odd schema";
DROP ROLE regress_uca_user;
