\echo Use "CREATE EXTENSION pg_uca" to load this file. \quit

-- This runs as a superuser, in a schema that others may write to. So whatever is resolved by
-- overloading (calls and operators in expressions) is taken from pg_catalog by name, and everything
-- else is named by its exact signature.

--
-- Keys and comparison
--

CREATE FUNCTION uca_sortkey(string text, locale_spec text, rules text DEFAULT '') RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION uca_sortkey(text, text, text) IS
    'bytes that sort as the string does';

CREATE FUNCTION uca_sortkey(string text) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION uca_sortkey(text) IS
    'bytes that sort as the string does, under the arguments'' collation';

CREATE FUNCTION uca_compare(a text, b text, locale_spec text, rules text DEFAULT '') RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION uca_compare(text, text, text, text) IS
    '-1, 0 or 1 as a sorts before, with or after b';

CREATE FUNCTION uca_compare(a text, b text) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION uca_compare(text, text) IS
    '-1, 0 or 1 as a sorts before, with or after b, under the arguments'' collation';

CREATE FUNCTION uca_prefix_min(prefix text, locale_spec text, rules text DEFAULT '') RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_prefix_min(text, text, text) IS
    'lower bound on the keys of strings with the prefix';

CREATE FUNCTION uca_prefix_min(prefix text) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_prefix_min(text) IS
    'lower bound on the keys of strings with the prefix, under the arguments'' collation';

CREATE FUNCTION uca_prefix_max(prefix text, locale_spec text, rules text DEFAULT '') RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_prefix_max(text, text, text) IS
    'upper bound on the keys of strings with the prefix';

CREATE FUNCTION uca_prefix_max(prefix text) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_prefix_max(text) IS
    'upper bound on the keys of strings with the prefix, under the arguments'' collation';

--
-- Inspection
--

CREATE FUNCTION uca_explain(a text, b text, locale_spec text, rules text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION uca_explain(text, text, text, text) IS
    'which string sorts first, and why';

CREATE FUNCTION uca_explain(a text, b text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION uca_explain(text, text) IS
    'which string sorts first, and why, under the arguments'' collation';

CREATE FUNCTION uca_elements(string text, locale_spec text, rules text DEFAULT '')
    RETURNS TABLE (pos integer, characters text, primary_weight text, secondary_weight text,
                   tertiary_weight text, quaternary_weight text, variable boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION uca_elements(text, text, text) IS
    'the collation elements of a string';

CREATE FUNCTION uca_elements(string text)
    RETURNS TABLE (pos integer, characters text, primary_weight text, secondary_weight text,
                   tertiary_weight text, quaternary_weight text, variable boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION uca_elements(text) IS
    'the collation elements of a string, under the arguments'' collation';

CREATE FUNCTION uca_settings(locale_spec text, rules text DEFAULT '') RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION uca_settings(text, text) IS
    'the canonical tag, tailoring and settings that a spec resolves to';

CREATE FUNCTION uca_version() RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION uca_version() IS
    'the versions of the extension, CLDR, the UCA and the key format';

CREATE FUNCTION uca_list_locales()
    RETURNS TABLE (tag text, locale text, collation_type text, is_default boolean, short_form text)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 200;
COMMENT ON FUNCTION uca_list_locales() IS 'implementation of the view uca_locales';

CREATE VIEW uca_locales AS SELECT * FROM uca_list_locales();
COMMENT ON VIEW uca_locales IS 'every built-in locale and collation type';
GRANT SELECT ON uca_locales TO PUBLIC;

--
-- Search
--

CREATE FUNCTION uca_contains_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_contains_support(internal) IS 'planner support for uca_contains';

CREATE FUNCTION uca_starts_with_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_starts_with_support(internal) IS 'planner support for uca_starts_with';

CREATE FUNCTION uca_ends_with_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_ends_with_support(internal) IS 'planner support for uca_ends_with';

CREATE FUNCTION uca_like_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_like_support(internal) IS 'planner support for uca_like';

CREATE FUNCTION uca_strpos(string text, needle text, locale_spec text, rules text DEFAULT '')
    RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION uca_strpos(text, text, text, text) IS
    'position of the first match, or 0';

CREATE FUNCTION uca_strpos(string text, needle text) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION uca_strpos(text, text) IS
    'position of the first match, or 0, under the arguments'' collation';

CREATE FUNCTION uca_contains(string text, needle text, locale_spec text, rules text DEFAULT '')
    RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_contains_support;
COMMENT ON FUNCTION uca_contains(text, text, text, text) IS
    'whether the needle is in the string';

CREATE FUNCTION uca_contains(string text, needle text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_contains_support;
COMMENT ON FUNCTION uca_contains(text, text) IS
    'whether the needle is in the string, under the arguments'' collation';

CREATE FUNCTION uca_starts_with(string text, needle text, locale_spec text, rules text DEFAULT '')
    RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5
    SUPPORT uca_starts_with_support;
COMMENT ON FUNCTION uca_starts_with(text, text, text, text) IS
    'whether the string starts with the needle';

CREATE FUNCTION uca_starts_with(string text, needle text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5
    SUPPORT uca_starts_with_support;
COMMENT ON FUNCTION uca_starts_with(text, text) IS
    'whether the string starts with the needle, under the arguments'' collation';

CREATE FUNCTION uca_ends_with(string text, needle text, locale_spec text, rules text DEFAULT '')
    RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_ends_with_support;
COMMENT ON FUNCTION uca_ends_with(text, text, text, text) IS
    'whether the string ends with the needle';

CREATE FUNCTION uca_ends_with(string text, needle text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_ends_with_support;
COMMENT ON FUNCTION uca_ends_with(text, text) IS
    'whether the string ends with the needle, under the arguments'' collation';

CREATE FUNCTION uca_like(string text, pattern text, locale_spec text, rules text DEFAULT '')
    RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_like_support;
COMMENT ON FUNCTION uca_like(text, text, text, text) IS
    'whether the string matches a LIKE pattern';

CREATE FUNCTION uca_like(string text, pattern text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT uca_like_support;
COMMENT ON FUNCTION uca_like(text, text) IS
    'whether the string matches a LIKE pattern, under the arguments'' collation';

CREATE FUNCTION uca_replace(
    string text, search text, replacement text, locale_spec text, rules text DEFAULT '')
    RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_replace(text, text, text, text, text) IS
    'the string with every match replaced';

CREATE FUNCTION uca_replace(string text, search text, replacement text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_replace(text, text, text) IS
    'the string with every match replaced, under the arguments'' collation';

--
-- Collations
--

CREATE FUNCTION uca_create_collation(
    name text, locale_spec text, deterministic boolean DEFAULT true, rules text DEFAULT '')
    RETURNS regcollation
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE COST 10000;
COMMENT ON FUNCTION uca_create_collation(text, text, boolean, text) IS
    'create a collation from a spec and rules';

CREATE FUNCTION uca_guard_definition() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION uca_guard_definition() IS
    'implementation of the event trigger uca_guard_definition';

CREATE EVENT TRIGGER uca_guard_definition ON ddl_command_start WHEN TAG IN ('COMMENT')
    EXECUTE FUNCTION uca_guard_definition();
ALTER EVENT TRIGGER uca_guard_definition ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER uca_guard_definition IS
    'keeps the definitions of collations made by uca_create_collation from changing';

--
-- The type ucatext, which is stored, read and written as text
--

CREATE TYPE ucatext;

CREATE FUNCTION ucatext_in(string cstring) RETURNS ucatext
    AS 'textin' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_in(cstring) IS 'I/O';

CREATE FUNCTION ucatext_out(value ucatext) RETURNS cstring
    AS 'textout' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_out(ucatext) IS 'I/O';

CREATE FUNCTION ucatext_recv(buffer internal) RETURNS ucatext
    AS 'textrecv' LANGUAGE internal STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_recv(internal) IS 'I/O';

CREATE FUNCTION ucatext_send(value ucatext) RETURNS bytea
    AS 'textsend' LANGUAGE internal STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_send(ucatext) IS 'I/O';

CREATE TYPE ucatext (
    INPUT = ucatext_in, OUTPUT = ucatext_out, RECEIVE = ucatext_recv, SEND = ucatext_send,
    LIKE = text, CATEGORY = 'S', COLLATABLE = true
);
COMMENT ON TYPE ucatext IS 'text that pg_uca compares, by its collation';

CREATE FUNCTION ucatext(value character) RETURNS ucatext
    AS 'rtrim1' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext(character) IS 'convert char(n) to ucatext';

CREATE FUNCTION ucatext(value boolean) RETURNS ucatext
    AS 'booltext' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext(boolean) IS 'convert boolean to ucatext';

-- A foreign key from varchar needs its cast to be implicit. Operators on plain strings still stay
-- core's, since text is the preferred type.
CREATE CAST (ucatext AS text) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (ucatext AS varchar) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (ucatext AS character) WITHOUT FUNCTION AS ASSIGNMENT;
CREATE CAST (text AS ucatext) WITHOUT FUNCTION AS ASSIGNMENT;
CREATE CAST (varchar AS ucatext) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (character AS ucatext) WITH FUNCTION ucatext(character) AS ASSIGNMENT;
CREATE CAST (boolean AS ucatext) WITH FUNCTION ucatext(boolean) AS ASSIGNMENT;

--
-- The type ucabound, with which the planner turns a prefix into an index range
--

CREATE TYPE ucabound;

CREATE FUNCTION ucabound_in(string cstring) RETURNS ucabound
    AS 'byteain' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucabound_in(cstring) IS 'I/O';

CREATE FUNCTION ucabound_out(value ucabound) RETURNS cstring
    AS 'byteaout' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucabound_out(ucabound) IS 'I/O';

CREATE FUNCTION ucabound_recv(buffer internal) RETURNS ucabound
    AS 'bytearecv' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucabound_recv(internal) IS 'I/O';

CREATE FUNCTION ucabound_send(value ucabound) RETURNS bytea
    AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucabound_send(ucabound) IS 'I/O';

CREATE TYPE ucabound (
    INPUT = ucabound_in, OUTPUT = ucabound_out, RECEIVE = ucabound_recv, SEND = ucabound_send,
    LIKE = bytea
);
COMMENT ON TYPE ucabound IS 'a cut in the order of strings, between their sort keys';

CREATE FUNCTION uca_bound(prefix text, is_pattern boolean, is_upper boolean) RETURNS ucabound
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION uca_bound(text, boolean, boolean) IS
    'one end of the index range of a prefix or LIKE pattern';

--
-- Comparison operators and operator classes
--

CREATE FUNCTION uca_eq_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_eq_support(internal) IS 'planner support for uca_eq';

CREATE FUNCTION uca_inequality_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_inequality_support(internal) IS
    'planner support for uca_lt, uca_le, uca_ge and uca_gt';

CREATE FUNCTION uca_sortsupport(state internal) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_sortsupport(internal) IS 'B-tree sort support';

CREATE FUNCTION uca_equalimage(type oid) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_equalimage(oid) IS
    'B-tree support: whether equal strings have equal bytes';

-- One family for each access method, so that any two of the types can be joined, and any index
-- serves any of them.
CREATE OPERATOR FAMILY uca_ops USING btree;
CREATE OPERATOR FAMILY uca_ops USING hash;
COMMENT ON OPERATOR FAMILY uca_ops USING btree IS 'the order of pg_uca';
COMMENT ON OPERATOR FAMILY uca_ops USING hash IS 'the equality of pg_uca';

-- Every pair of the family's four types has a comparison function and six operators. They have the
-- usual names where those are free, and are written #<# and so on for core's own types.
DO $do$
DECLARE
    pair record;
    op record;
    attributes constant text := 'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2';
BEGIN
    FOR pair IN SELECT * FROM (VALUES
        -- types                 mark symbol suffix  strings  has a class
        ('ucatext',  'ucatext',  '',  'text_text',   true,    true),
        ('ucatext',  'text',     '',  'text_text',   true,    false),
        ('ucatext',  'name',     '',  'text_name',   true,    false),
        ('ucatext',  'ucabound', '',  'text_bound',  false,   false),
        ('text',     'ucatext',  '',  'text_text',   true,    false),
        ('text',     'text',     '#', 'text_text',   true,    true),
        ('text',     'name',     '#', 'text_name',   true,    false),
        ('text',     'ucabound', '#', 'text_bound',  false,   false),
        ('name',     'ucatext',  '',  'name_text',   true,    false),
        ('name',     'text',     '#', 'name_text',   true,    false),
        ('name',     'name',     '#', 'name_name',   true,    false),
        ('name',     'ucabound', '#', 'name_bound',  false,   false),
        ('ucabound', 'ucatext',  '',  'bound_text',  false,   false),
        ('ucabound', 'text',     '#', 'bound_text',  false,   false),
        ('ucabound', 'name',     '#', 'bound_name',  false,   false),
        ('ucabound', 'ucabound', '',  'bound_bound', false,   false)
    ) AS pairs (l, r, mark, suffix, are_strings, has_class) LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION uca_cmp(a %1$s, b %2$s) RETURNS integer
                AS 'MODULE_PATHNAME', 'uca_cmp_%3$s' %4$s;
            COMMENT ON FUNCTION uca_cmp(%1$s, %2$s) IS 'B-tree support: comparison'
        $$, pair.l, pair.r, pair.suffix, attributes);

        FOR op IN SELECT * FROM (VALUES
            ('lt', '<',  '>',  '>=', 'scalarlt', false, 'less than'),
            ('le', '<=', '>=', '>',  'scalarle', false, 'less than or equal'),
            ('eq', '=',  '=',  '<>', 'eq',       true,  'equal'),
            ('ne', '<>', '<>', '=',  'neq',      false, 'not equal'),
            ('ge', '>=', '<=', '<',  'scalarge', false, 'greater than or equal'),
            ('gt', '>',  '<',  '<=', 'scalargt', false, 'greater than')
        ) AS ops (word, sign, commutator, negator, estimator, is_equality, meaning) LOOP
            EXECUTE pg_catalog.format($$
                CREATE FUNCTION uca_%5$s(a %1$s, b %2$s) RETURNS boolean
                    AS 'MODULE_PATHNAME', 'uca_%5$s_%3$s' %4$s %12$s;
                COMMENT ON FUNCTION uca_%5$s(%1$s, %2$s) IS
                    'implementation of the operator %6$s%7$s%6$s';
                CREATE OPERATOR %6$s%7$s%6$s (
                    LEFTARG = %1$s, RIGHTARG = %2$s, FUNCTION = uca_%5$s,
                    COMMUTATOR = %6$s%8$s%6$s, NEGATOR = %6$s%9$s%6$s,
                    RESTRICT = pg_catalog.%10$ssel, JOIN = pg_catalog.%10$sjoinsel %13$s
                );
                COMMENT ON OPERATOR %6$s%7$s%6$s (%1$s, %2$s) IS '%11$s, by pg_uca'
            $$, pair.l, pair.r, pair.suffix, attributes, op.word, pair.mark, op.sign,
                op.commutator, op.negator, op.estimator, op.meaning,
                CASE WHEN op.is_equality AND pair.are_strings THEN 'SUPPORT uca_eq_support' END,
                CASE WHEN op.is_equality AND pair.are_strings THEN ', HASHES, MERGES' END);
        END LOOP;

        CONTINUE WHEN pair.has_class;
        EXECUTE pg_catalog.format($$
            ALTER OPERATOR FAMILY uca_ops USING btree ADD
                OPERATOR 1 %3$s<%3$s (%1$s, %2$s),
                OPERATOR 2 %3$s<=%3$s (%1$s, %2$s),
                OPERATOR 3 %3$s=%3$s (%1$s, %2$s),
                OPERATOR 4 %3$s>=%3$s (%1$s, %2$s),
                OPERATOR 5 %3$s>%3$s (%1$s, %2$s),
                FUNCTION 1 uca_cmp(%1$s, %2$s)
        $$, pair.l, pair.r, pair.mark);

        CONTINUE WHEN NOT pair.are_strings;
        EXECUTE pg_catalog.format($$
            ALTER OPERATOR FAMILY uca_ops USING hash ADD OPERATOR 1 %3$s=%3$s (%1$s, %2$s)
        $$, pair.l, pair.r, pair.mark);
    END LOOP;
END
$do$;

ALTER FUNCTION uca_lt(ucatext, text) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_le(ucatext, text) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_ge(ucatext, text) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_gt(ucatext, text) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_lt(text, ucatext) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_le(text, ucatext) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_ge(text, ucatext) SUPPORT uca_inequality_support;
ALTER FUNCTION uca_gt(text, ucatext) SUPPORT uca_inequality_support;

CREATE FUNCTION uca_hash(string ucatext) RETURNS integer
    AS 'MODULE_PATHNAME', 'uca_hash_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash(ucatext) IS 'hash support';

CREATE FUNCTION uca_hash_extended(string ucatext, seed bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'uca_hash_extended_text'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash_extended(ucatext, bigint) IS 'hash support';

CREATE FUNCTION uca_hash(string text) RETURNS integer
    AS 'MODULE_PATHNAME', 'uca_hash_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash(text) IS 'hash support';

CREATE FUNCTION uca_hash_extended(string text, seed bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'uca_hash_extended_text'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash_extended(text, bigint) IS 'hash support';

CREATE FUNCTION uca_hash(string name) RETURNS integer
    AS 'MODULE_PATHNAME', 'uca_hash_name' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash(name) IS 'hash support';

CREATE FUNCTION uca_hash_extended(string name, seed bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'uca_hash_extended_name'
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION uca_hash_extended(name, bigint) IS 'hash support';

CREATE OPERATOR CLASS ucatext_ops DEFAULT FOR TYPE ucatext USING btree FAMILY uca_ops AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 uca_cmp(ucatext, ucatext),
    FUNCTION 2 uca_sortsupport(internal),
    FUNCTION 4 uca_equalimage(oid);
COMMENT ON OPERATOR CLASS ucatext_ops USING btree IS 'the order of pg_uca, for ucatext';

CREATE OPERATOR CLASS ucatext_ops DEFAULT FOR TYPE ucatext USING hash FAMILY uca_ops AS
    OPERATOR 1 =,
    FUNCTION 1 uca_hash(ucatext),
    FUNCTION 2 uca_hash_extended(ucatext, bigint);
COMMENT ON OPERATOR CLASS ucatext_ops USING hash IS 'the equality of pg_uca, for ucatext';

CREATE OPERATOR CLASS uca_ops FOR TYPE text USING btree FAMILY uca_ops AS
    OPERATOR 1 #<#, OPERATOR 2 #<=#, OPERATOR 3 #=#, OPERATOR 4 #>=#, OPERATOR 5 #>#,
    FUNCTION 1 uca_cmp(text, text),
    FUNCTION 2 uca_sortsupport(internal),
    FUNCTION 4 uca_equalimage(oid);
COMMENT ON OPERATOR CLASS uca_ops USING btree IS 'the order of pg_uca, for text';

CREATE OPERATOR CLASS uca_ops FOR TYPE text USING hash FAMILY uca_ops AS
    OPERATOR 1 #=#,
    FUNCTION 1 uca_hash(text),
    FUNCTION 2 uca_hash_extended(text, bigint);
COMMENT ON OPERATOR CLASS uca_ops USING hash IS 'the equality of pg_uca, for text';

ALTER OPERATOR FAMILY uca_ops USING hash ADD
    FUNCTION 1 uca_hash(name),
    FUNCTION 2 uca_hash_extended(name, bigint);

--
-- Aggregates
--

CREATE FUNCTION ucatext_smaller(a ucatext, b ucatext) RETURNS ucatext
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ucatext_smaller(ucatext, ucatext) IS 'the smaller of two';

CREATE AGGREGATE min(string ucatext) (
    SFUNC = ucatext_smaller, STYPE = ucatext, COMBINEFUNC = ucatext_smaller,
    SORTOP = <, PARALLEL = SAFE
);
COMMENT ON AGGREGATE min(ucatext) IS 'the string that sorts first';

CREATE FUNCTION ucatext_larger(a ucatext, b ucatext) RETURNS ucatext
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ucatext_larger(ucatext, ucatext) IS 'the larger of two';

CREATE AGGREGATE max(string ucatext) (
    SFUNC = ucatext_larger, STYPE = ucatext, COMBINEFUNC = ucatext_larger,
    SORTOP = >, PARALLEL = SAFE
);
COMMENT ON AGGREGATE max(ucatext) IS 'the string that sorts last';

-- Core's would cast its argument to text, and with it an ORDER BY or DISTINCT on the same column.
CREATE AGGREGATE string_agg(value ucatext, delimiter text) (
    SFUNC = pg_catalog.string_agg_transfn, STYPE = internal,
    FINALFUNC = pg_catalog.string_agg_finalfn, PARALLEL = SAFE
);
COMMENT ON AGGREGATE string_agg(ucatext, text) IS 'the strings joined, with the delimiter between';

--
-- LIKE and ILIKE
--

CREATE FUNCTION ucatext_like_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_like_support(internal) IS 'planner support for LIKE';

CREATE FUNCTION ucatext_ilike_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_ilike_support(internal) IS 'planner support for ILIKE';

DO $do$
DECLARE
    op record;
    pattern_type text;
BEGIN
    FOR op IN SELECT * FROM (VALUES
        ('like',      '~~',   '!~~',  'like',    'LIKE',      'SUPPORT ucatext_like_support'),
        ('not_like',  '!~~',  '~~',   'nlike',   'NOT LIKE',  ''),
        ('ilike',     '~~*',  '!~~*', 'iclike',  'ILIKE',     'SUPPORT ucatext_ilike_support'),
        ('not_ilike', '!~~*', '~~*',  'icnlike', 'NOT ILIKE', '')
    ) AS ops (word, sign, negator, join_estimator, meaning, support) LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION ucatext_%1$s_sel(
                root internal, operator oid, arguments internal, relation integer)
                RETURNS double precision
                AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
            COMMENT ON FUNCTION ucatext_%1$s_sel(internal, oid, internal, integer) IS
                'restriction selectivity of %2$s'
        $$, op.word, op.meaning);

        FOREACH pattern_type IN ARRAY ARRAY['ucatext', 'text'] LOOP
            EXECUTE pg_catalog.format($$
                CREATE FUNCTION ucatext_%2$s(string ucatext, pattern %1$s) RETURNS boolean
                    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 %7$s;
                COMMENT ON FUNCTION ucatext_%2$s(ucatext, %1$s) IS
                    'implementation of the operator %3$s';
                CREATE OPERATOR %3$s (
                    LEFTARG = ucatext, RIGHTARG = %1$s, FUNCTION = ucatext_%2$s, NEGATOR = %4$s,
                    RESTRICT = ucatext_%2$s_sel, JOIN = pg_catalog.%5$sjoinsel
                );
                COMMENT ON OPERATOR %3$s (ucatext, %1$s) IS '%6$s, by pg_uca'
            $$, pattern_type, op.word, op.sign, op.negator, op.join_estimator, op.meaning,
                op.support);
        END LOOP;
    END LOOP;
END
$do$;

--
-- The index report
--

-- The query is read when it runs, not stored in the view: the catalogs differ between server
-- versions, and the view must survive pg_upgrade.
CREATE FUNCTION uca_list_indexes()
    RETURNS TABLE (table_name regclass, index_name regclass, key_position integer, key text,
                   collation_name regcollation, rests_on text,
                   recorded_version text, actual_version text, is_stale boolean)
    LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE COST 10000
    SET search_path = pg_catalog, pg_temp
AS $body$
DECLARE
    db constant jsonb := to_jsonb(d) FROM pg_database d WHERE datname = current_database();
    db_version text;
BEGIN
    IF db ->> 'datcollversion' IS NOT NULL THEN
        db_version := pg_database_collation_actual_version((db ->> 'oid')::oid);
    END IF;

    RETURN QUERY
    WITH RECURSIVE ours AS (
        SELECT d.classid, d.objid
        FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
        WHERE d.refclassid = 'pg_extension'::regclass AND d.deptype = 'e' AND e.extname = 'pg_uca'
    ), our_types (oid) AS (
        -- ucatext, and the arrays and domains over it
        SELECT objid FROM ours WHERE classid = 'pg_type'::regclass
        UNION
        SELECT t.oid FROM pg_type t JOIN our_types o ON o.oid IN (t.typelem, t.typbasetype)
    ), keys AS (
        SELECT i.indrelid, i.indexrelid, a.attnum, c.oid AS collation_oid, k.definition,
               c.collprovider = 'd' AS is_default, c.collversion,
               CASE
                   WHEN c.oid IS NULL
                     OR ('pg_opclass'::regclass::oid, class.oid) IN (SELECT * FROM ours)
                     OR class.opcintype = 'anyarray'::regtype
                        AND a.atttypid IN (SELECT oid FROM our_types) THEN 'pg_uca'
                   WHEN class.opcname IN ('text_pattern_ops', 'varchar_pattern_ops',
                                          'bpchar_pattern_ops')
                     OR am.amname IN ('hash', 'spgist') AND c.collisdeterministic
                        AND class.opcnamespace = 'pg_catalog'::regnamespace
                     OR k.provider = 'b'
                     OR k.provider = 'c' AND k.libc_locale IN ('C', 'POSIX') THEN 'bytes'
                   WHEN k.provider = 'i' THEN 'ICU'
                   ELSE 'libc'
               END AS basis
        FROM pg_index i
        JOIN pg_attribute a ON a.attrelid = i.indexrelid AND a.attnum <= i.indnkeyatts
        JOIN pg_opclass class ON class.oid = i.indclass[a.attnum - 1]
        JOIN pg_am am ON am.oid = class.opcmethod
        LEFT JOIN pg_collation c ON c.oid = i.indcollation[a.attnum - 1]
        CROSS JOIN LATERAL (
            SELECT pg_get_indexdef(i.indexrelid, a.attnum, true),
                   CASE c.collprovider WHEN 'd' THEN coalesce(db ->> 'datlocprovider', 'c')
                                       ELSE c.collprovider::text END,
                   CASE c.collprovider WHEN 'd' THEN db ->> 'datcollate'
                                       ELSE c.collcollate::text END
        ) AS k (definition, provider, libc_locale)
        WHERE i.indexrelid >= 16384  -- not the system's own
          AND (c.oid IS NOT NULL OR i.indkey[a.attnum - 1] = 0 AND k.definition ~ '\muca_sortkey\(')
    )
    SELECT indrelid::regclass, indexrelid::regclass, attnum::integer, definition,
           collation_oid::regcollation, basis, v.recorded, v.actual,
           basis IN ('libc', 'ICU') AND v.recorded <> v.actual
    FROM keys
    LEFT JOIN LATERAL (
        SELECT CASE WHEN is_default THEN db ->> 'datcollversion' ELSE collversion END,
               CASE WHEN is_default THEN db_version
                    WHEN basis IN ('libc', 'ICU') THEN pg_collation_actual_version(collation_oid)
               END
    ) AS v (recorded, actual) ON basis IN ('libc', 'ICU');
END
$body$;
COMMENT ON FUNCTION uca_list_indexes() IS 'implementation of the view uca_index_report';

CREATE VIEW uca_index_report AS SELECT * FROM uca_list_indexes();
COMMENT ON VIEW uca_index_report IS 'what the order of each index over strings rests on';
GRANT SELECT ON uca_index_report TO PUBLIC;
