\echo Use "ALTER EXTENSION pg_uca UPDATE" to load this file. \quit

-- This runs as a superuser, in a schema that others may write to. So whatever is resolved by
-- overloading (calls and operators in expressions) is taken from pg_catalog by name, and everything
-- else is named by its exact signature.

DO $$
BEGIN
    IF pg_catalog.current_schema() OPERATOR(pg_catalog.=) 'pg_catalog' THEN
        RAISE 'cannot update extension "pg_uca" while it is in schema pg_catalog' USING
            ERRCODE = 'feature_not_supported',
            HINT = 'Move it first: ALTER EXTENSION pg_uca SET SCHEMA public.';
    END IF;
END
$$;

--
-- The operators of ucatext move to pg_catalog
--
-- Dumps, pg_upgrade and postgres_fdw parse SQL with an empty search_path, and NULLIF, CASE and the
-- like have no place for a schema. An operator that is not found becomes that of text, silently.
-- The OIDs stay, so existing indexes and views follow.
--
-- Each leaves a twin behind, for the dumps and programs that say OPERATOR(public.=). A twin has the
-- same function, and the planner puts the real operator in its place.
--

CREATE FUNCTION uca_operator_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_operator_support(internal) IS 'planner support for the twins of operators';

CREATE OPERATOR FAMILY uca_twin_ops USING btree;
CREATE OPERATOR FAMILY uca_twin_ops USING hash;
COMMENT ON OPERATOR FAMILY uca_twin_ops USING btree IS 'the order of pg_uca, for the twin operators';
COMMENT ON OPERATOR FAMILY uca_twin_ops USING hash IS
    'the equality of pg_uca, for the twin operators';

DO $do$
DECLARE
    home constant text := pg_catalog.quote_ident(pg_catalog.current_schema());
    script_path constant text := pg_catalog.current_setting('search_path');
    -- Each operator is named. The extension's owner may have added members of their own to it.
    comparisons constant text[] := '{=, <>, <, <=, >=, >}';
    moved oid[];
    op record;
    member record;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

    -- #=# and its kin stay. They have no namesake to fall back on.
    moved := ARRAY(
        SELECT format('%1$s.%2$s(%3$s)', home, sign,
                      replace(operands, 'ucatext', home || '.ucatext'))::regoperator
        FROM (SELECT * FROM unnest(comparisons) sign, unnest(ARRAY[
                  'ucatext, ucatext', 'ucatext, text', 'ucatext, name',
                  'text, ucatext', 'name, ucatext']) operands
              UNION ALL
              SELECT * FROM unnest('{~~, !~~, ~~*, !~~*}'::text[]) sign,
                            unnest(ARRAY['ucatext, ucatext', 'ucatext, text']) operands) AS named);

    -- No stored value makes a comparison of strings fail, so none can show in an error.
    FOR op IN
        SELECT format('%s.%s(%s, %s)', home, function, a, b) AS signature
        FROM unnest('{uca_cmp, uca_eq, uca_ne, uca_lt, uca_le, uca_ge, uca_gt}'::text[]) function,
             unnest(ARRAY[home || '.ucatext', 'text', 'name']) a,
             unnest(ARRAY[home || '.ucatext', 'text', 'name']) b
    LOOP
        EXECUTE format('ALTER FUNCTION %s LEAKPROOF', op.signature);
    END LOOP;

    FOR op IN SELECT oid FROM pg_operator WHERE oid = ANY (moved) LOOP
        EXECUTE format('ALTER OPERATOR %s SET SCHEMA pg_catalog', op.oid::regoperator);
    END LOOP;

    FOR op IN SELECT o.*, c.oprname AS commutator, n.oprname AS negator, p.prosupport,
                     format('%s.%s', home, o.oprname) AS twin,
                     format('(%s, %s)', o.oprleft::regtype, o.oprright::regtype) AS operands
              FROM pg_operator o
              JOIN pg_proc p ON p.oid = o.oprcode
              JOIN pg_operator n ON n.oid = o.oprnegate
              LEFT JOIN pg_operator c ON c.oid = o.oprcom
              WHERE o.oid = ANY (moved) ORDER BY o.oid
    LOOP
        EXECUTE format('CREATE OPERATOR %s (%s)', op.twin, concat_ws(', ',
            'LEFTARG = ' || op.oprleft::regtype,
            'RIGHTARG = ' || op.oprright::regtype,
            'FUNCTION = ' || op.oprcode,
            'COMMUTATOR = OPERATOR(' || home || '.' || op.commutator || ')',
            'NEGATOR = OPERATOR(' || home || '.' || op.negator || ')',
            'RESTRICT = ' || op.oprrest,
            'JOIN = ' || op.oprjoin,
            CASE WHEN op.oprcanhash THEN 'HASHES' END,
            CASE WHEN op.oprcanmerge THEN 'MERGES' END));
        EXECUTE format('COMMENT ON OPERATOR %s %s IS %L', op.twin, op.operands,
                       'twin of pg_catalog.' || op.oprname);
        IF op.prosupport::oid = 0 THEN
            EXECUTE format('ALTER FUNCTION %s SUPPORT %s.uca_operator_support',
                           op.oprcode::regprocedure, home);
        END IF;

        FOR member IN SELECT amname, amopstrategy
                      FROM pg_amop JOIN pg_am ON pg_am.oid = amopmethod
                      JOIN pg_opfamily f ON f.oid = amopfamily
                      WHERE amopopr = op.oid AND opfname = 'uca_ops'
                        AND opfnamespace = home::regnamespace
        LOOP
            EXECUTE format('ALTER OPERATOR FAMILY %s.uca_twin_ops USING %I ADD OPERATOR %s %s',
                           home, member.amname, member.amopstrategy, op.twin || op.operands);
        END LOOP;
    END LOOP;

    PERFORM set_config('search_path', script_path, true);
END
$do$;

ALTER OPERATOR FAMILY uca_twin_ops USING btree ADD
    FUNCTION 1 uca_cmp(ucatext, ucatext),
    FUNCTION 1 uca_cmp(ucatext, text),
    FUNCTION 1 uca_cmp(ucatext, name),
    FUNCTION 1 uca_cmp(text, ucatext),
    FUNCTION 1 uca_cmp(name, ucatext),
    FUNCTION 2 (ucatext, ucatext) uca_sortsupport(internal);
ALTER OPERATOR FAMILY uca_twin_ops USING hash ADD
    FUNCTION 1 uca_hash(ucatext),
    FUNCTION 1 uca_hash(text),
    FUNCTION 1 uca_hash(name);

ALTER FUNCTION ucatext_smaller(ucatext, ucatext) LEAKPROOF;
ALTER FUNCTION ucatext_larger(ucatext, ucatext) LEAKPROOF;

--
-- So do its aggregates
--

ALTER AGGREGATE min(ucatext) SET SCHEMA pg_catalog;
ALTER AGGREGATE max(ucatext) SET SCHEMA pg_catalog;
ALTER AGGREGATE string_agg(ucatext, text) SET SCHEMA pg_catalog;

CREATE AGGREGATE min(string ucatext) (
    SFUNC = ucatext_smaller, STYPE = ucatext, COMBINEFUNC = ucatext_smaller,
    SORTOP = OPERATOR(pg_catalog.<), PARALLEL = SAFE
);
CREATE AGGREGATE max(string ucatext) (
    SFUNC = ucatext_larger, STYPE = ucatext, COMBINEFUNC = ucatext_larger,
    SORTOP = OPERATOR(pg_catalog.>), PARALLEL = SAFE
);
CREATE AGGREGATE string_agg(value ucatext, delimiter text) (
    SFUNC = pg_catalog.string_agg_transfn, STYPE = internal,
    FINALFUNC = pg_catalog.string_agg_finalfn, PARALLEL = SAFE
);

DO $$
DECLARE
    home constant name := pg_catalog.current_schema();
    signature text;
BEGIN
    FOREACH signature IN ARRAY ARRAY['min(ucatext)', 'max(ucatext)', 'string_agg(ucatext, text)'] LOOP
        EXECUTE pg_catalog.format('COMMENT ON AGGREGATE %I.%s IS %L', home, signature,
                                  'twin of the aggregate in pg_catalog');
    END LOOP;
END
$$;

--
-- Core's string functions, for ucatext
--
-- Core refuses them under a nondeterministic collation, or leaves them to ICU. Calls on other types
-- stay core's, since text is the preferred type.
--

CREATE FUNCTION ucatext_overload_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_overload_support(internal) IS
    'planner support for the string functions of ucatext';

CREATE FUNCTION ucatext_starts_with_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_starts_with_support(internal) IS
    'planner support for starts_with and ^@';

CREATE FUNCTION ucatext_regex_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_regex_support(internal) IS 'planner support for regular expressions';

-- A function is made for each way to fill in text or ucatext for %s, but core's own.
DO $do$
DECLARE
    types constant text[] := ARRAY['text', 'ucatext'];
    overload record;
BEGIN
    FOR overload IN
        WITH searches (signature, result, symbol, on_null, support) AS (VALUES
            ('strpos(string %s, needle %s)',
                'integer', 'ucatext_strpos', 'STRICT', 'ucatext_overload_support'),
            ('"position"(string %s, needle %s)',
                'integer', 'ucatext_strpos', 'STRICT', 'ucatext_overload_support'),
            ('starts_with(string %s, prefix %s)',
                'boolean', 'ucatext_starts_with', 'STRICT', 'ucatext_starts_with_support'),
            ('replace(string %s, search %s, replacement %s)',
                'text', 'ucatext_replace', 'STRICT', 'ucatext_overload_support'),
            ('split_part(string %s, delimiter %s, n integer)',
                'text', 'ucatext_split_part', 'STRICT', 'ucatext_overload_support'),
            ('string_to_array(string %s, delimiter %s)',
                'text[]', 'ucatext_string_to_array', '', 'ucatext_overload_support'),
            ('string_to_array(string %s, delimiter %s, null_string %s)',
                'text[]', 'ucatext_string_to_array', '', 'ucatext_overload_support'),
            ('string_to_table(string %s, delimiter %s)',
                'SETOF text', 'ucatext_string_to_table', '', 'ucatext_overload_support'),
            ('string_to_table(string %s, delimiter %s, null_string %s)',
                'SETOF text', 'ucatext_string_to_table', '', 'ucatext_overload_support')
        ), regexes (name, more_arguments, result) AS (VALUES
            ('"substring"', '', 'text'),
            ('regexp_count', '', 'integer'),
            ('regexp_count', ', start integer', 'integer'),
            ('regexp_count', ', start integer, flags text', 'integer'),
            ('regexp_instr', '', 'integer'),
            ('regexp_instr', ', start integer', 'integer'),
            ('regexp_instr', ', start integer, "N" integer', 'integer'),
            ('regexp_instr', ', start integer, "N" integer, endoption integer', 'integer'),
            ('regexp_instr', ', start integer, "N" integer, endoption integer, flags text', 'integer'),
            ('regexp_instr',
                ', start integer, "N" integer, endoption integer, flags text, subexpr integer',
                'integer'),
            ('regexp_like', '', 'boolean'),
            ('regexp_like', ', flags text', 'boolean'),
            ('regexp_match', '', 'text[]'),
            ('regexp_match', ', flags text', 'text[]'),
            ('regexp_matches', '', 'SETOF text[]'),
            ('regexp_matches', ', flags text', 'SETOF text[]'),
            ('regexp_replace', ', replacement %s', 'text'),
            ('regexp_replace', ', replacement %s, flags text', 'text'),
            ('regexp_replace', ', replacement %s, start integer', 'text'),
            ('regexp_replace', ', replacement %s, start integer, "N" integer', 'text'),
            ('regexp_replace', ', replacement %s, start integer, "N" integer, flags text', 'text'),
            ('regexp_split_to_array', '', 'text[]'),
            ('regexp_split_to_array', ', flags text', 'text[]'),
            ('regexp_split_to_table', '', 'SETOF text'),
            ('regexp_split_to_table', ', flags text', 'SETOF text'),
            ('regexp_substr', '', 'text'),
            ('regexp_substr', ', start integer', 'text'),
            ('regexp_substr', ', start integer, "N" integer', 'text'),
            ('regexp_substr', ', start integer, "N" integer, flags text', 'text'),
            ('regexp_substr', ', start integer, "N" integer, flags text, subexpr integer', 'text')
        ), functions AS (
            TABLE searches
            UNION ALL
            SELECT pg_catalog.concat(name, '(string %s, pattern %s', more_arguments, ')'),
                   result, 'ucatext_regex', 'STRICT', 'ucatext_regex_support'
            FROM regexes
        )
        SELECT DISTINCT filled AS signature, result, symbol, on_null, support
        FROM functions,
             pg_catalog.unnest(types) a, pg_catalog.unnest(types) b, pg_catalog.unnest(types) c,
             pg_catalog.format(signature, a, b, c) filled
        WHERE filled OPERATOR(pg_catalog.~) 'ucatext'
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION pg_catalog.%s RETURNS %s AS %L, %L
                 LANGUAGE c IMMUTABLE %s PARALLEL SAFE COST 10 SUPPORT %I',
            overload.signature, overload.result, 'MODULE_PATHNAME', overload.symbol,
            overload.on_null, overload.support);
        EXECUTE pg_catalog.format('COMMENT ON FUNCTION pg_catalog.%s IS %L',
                                  overload.signature, 'as for text, under any collation');
    END LOOP;
END
$do$;

CREATE FUNCTION pg_catalog."substring"(string ucatext, pattern text, escape text) RETURNS text
    AS 'SELECT pg_catalog."substring"($1, pg_catalog.similar_to_escape($2, $3))'
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pg_catalog."substring"(ucatext, text, text) IS
    'as for text, under any collation';

-- As with LIKE, a regular expression has ucatext on its left. One for (text, ucatext) would make
-- the operators of name, char(n) and citext ambiguous.
DO $do$
DECLARE
    op record;
BEGIN
    FOR op IN
        SELECT * FROM (VALUES
            ('~',   'ucatext_regex',      '!~'),
            ('!~',  'ucatext_not_regex',  '~'),
            ('~*',  'ucatext_iregex',     '!~*'),
            ('!~*', 'ucatext_not_iregex', '~*')
        ) AS regexes (sign, function, negator),
        (VALUES ('ucatext'), ('text')) AS patterns (pattern)
    LOOP
        EXECUTE pg_catalog.format($$
            CREATE FUNCTION %2$I(string ucatext, pattern %3$s) RETURNS boolean
                AS 'MODULE_PATHNAME', 'ucatext_regex'
                LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 SUPPORT ucatext_regex_support;
            COMMENT ON FUNCTION %2$I(ucatext, %3$s) IS 'implementation of the operator %1$s';
            CREATE OPERATOR pg_catalog.%1$s (
                LEFTARG = ucatext, RIGHTARG = %3$s, FUNCTION = %2$I,
                NEGATOR = OPERATOR(pg_catalog.%4$s),
                RESTRICT = pg_catalog.matchingsel, JOIN = pg_catalog.matchingjoinsel
            );
            COMMENT ON OPERATOR pg_catalog.%1$s (ucatext, %3$s) IS 'as for text, under any collation'
        $$, op.sign, op.function, op.pattern, op.negator);
    END LOOP;
END
$do$;

CREATE FUNCTION ucatext_starts_with(string ucatext, prefix ucatext) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5
    SUPPORT ucatext_starts_with_support;
CREATE FUNCTION ucatext_starts_with(string ucatext, prefix text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5
    SUPPORT ucatext_starts_with_support;
CREATE FUNCTION ucatext_starts_with(string text, prefix ucatext) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5
    SUPPORT ucatext_starts_with_support;
COMMENT ON FUNCTION ucatext_starts_with(ucatext, ucatext) IS 'implementation of the operator ^@';
COMMENT ON FUNCTION ucatext_starts_with(ucatext, text) IS 'implementation of the operator ^@';
COMMENT ON FUNCTION ucatext_starts_with(text, ucatext) IS 'implementation of the operator ^@';

CREATE FUNCTION ucatext_starts_with_sel(
    root internal, operator oid, arguments internal, relation integer)
    RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_starts_with_sel(internal, oid, internal, integer) IS
    'restriction selectivity of ^@';

CREATE OPERATOR pg_catalog.^@ (
    LEFTARG = ucatext, RIGHTARG = ucatext, FUNCTION = ucatext_starts_with,
    RESTRICT = ucatext_starts_with_sel, JOIN = pg_catalog.prefixjoinsel
);
CREATE OPERATOR pg_catalog.^@ (
    LEFTARG = ucatext, RIGHTARG = text, FUNCTION = ucatext_starts_with,
    RESTRICT = ucatext_starts_with_sel, JOIN = pg_catalog.prefixjoinsel
);
CREATE OPERATOR pg_catalog.^@ (
    LEFTARG = text, RIGHTARG = ucatext, FUNCTION = ucatext_starts_with,
    RESTRICT = ucatext_starts_with_sel, JOIN = pg_catalog.prefixjoinsel
);
COMMENT ON OPERATOR pg_catalog.^@ (ucatext, ucatext) IS 'starts with, under any collation';
COMMENT ON OPERATOR pg_catalog.^@ (ucatext, text) IS 'starts with, under any collation';
COMMENT ON OPERATOR pg_catalog.^@ (text, ucatext) IS 'starts with, under any collation';

CREATE FUNCTION ucatext(value inet) RETURNS ucatext
    AS 'network_show' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext(inet) IS 'convert inet to ucatext';
CREATE CAST (inet AS ucatext) WITH FUNCTION ucatext(inet) AS ASSIGNMENT;

--
-- ucatext(n), which behaves as varchar(n) does
--

-- These also load the library for a literal or parameter, before its query is planned.
CREATE OR REPLACE FUNCTION ucatext_in(string cstring) RETURNS ucatext
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE OR REPLACE FUNCTION ucatext_recv(buffer internal) RETURNS ucatext
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;

CREATE FUNCTION ucatext_typmod_in(modifiers cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_typmod_in(cstring[]) IS 'I/O typmod';

CREATE FUNCTION ucatext_typmod_out(modifier integer) RETURNS cstring
    AS 'varchartypmodout' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_typmod_out(integer) IS 'I/O typmod';

ALTER TYPE ucatext SET (TYPMOD_IN = ucatext_typmod_in, TYPMOD_OUT = ucatext_typmod_out);

CREATE FUNCTION ucatext_length_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ucatext_length_support(internal) IS 'planner support for the cast to ucatext(n)';

CREATE FUNCTION ucatext(value ucatext, modifier integer, is_explicit boolean) RETURNS ucatext
    AS 'MODULE_PATHNAME', 'ucatext_length' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT ucatext_length_support;
COMMENT ON FUNCTION ucatext(ucatext, integer, boolean) IS 'adjust ucatext to its length';
CREATE CAST (ucatext AS ucatext) WITH FUNCTION ucatext(ucatext, integer, boolean) AS IMPLICIT;

--
-- Headings
--

CREATE FUNCTION uca_heading(string text, locale_spec text, rules text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION uca_heading(text, text, text) IS 'the letter that a string is filed under';

CREATE FUNCTION uca_heading(string text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION uca_heading(text) IS
    'the letter that a string is filed under, under the arguments'' collation';

CREATE FUNCTION uca_headings(locale_spec text, rules text DEFAULT '')
    RETURNS TABLE (pos integer, heading text)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 30;
COMMENT ON FUNCTION uca_headings(text, text) IS 'the letters that strings are filed under, in order';

--
-- Moving existing columns
--

CREATE FUNCTION uca_migration_plan(
    table_name regclass DEFAULT NULL, column_name name DEFAULT NULL,
    collation_name regcollation DEFAULT NULL)
    RETURNS TABLE (step integer, statement text, note text)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED COST 100000;
COMMENT ON FUNCTION uca_migration_plan(regclass, name, regcollation) IS
    'the statements that move columns from libc and ICU to ucatext';

--
-- The GIN class, for any substring
--

CREATE FUNCTION uca_like_sel(root internal, operator oid, arguments internal, relation integer)
    RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_like_sel(internal, oid, internal, integer) IS
    'restriction selectivity of #~~#';

CREATE FUNCTION uca_contains_sel(root internal, operator oid, arguments internal, relation integer)
    RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_contains_sel(internal, oid, internal, integer) IS
    'restriction selectivity of #@>#';

CREATE OPERATOR #~~# (
    LEFTARG = text, RIGHTARG = text, FUNCTION = uca_like,
    RESTRICT = uca_like_sel, JOIN = pg_catalog.likejoinsel
);
COMMENT ON OPERATOR #~~# (text, text) IS 'uca_like, for the GIN class';

CREATE OPERATOR #@># (
    LEFTARG = text, RIGHTARG = text, FUNCTION = uca_contains,
    RESTRICT = uca_contains_sel, JOIN = pg_catalog.likejoinsel
);
COMMENT ON OPERATOR #@># (text, text) IS 'uca_contains, for the GIN class';

CREATE FUNCTION uca_gin_extract_value(string text, count internal, nulls internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_gin_extract_value(text, internal, internal) IS 'GIN support';

CREATE FUNCTION uca_gin_extract_query(
    query text, count internal, strategy smallint, partial internal, extra internal, nulls internal,
    mode internal)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_gin_extract_query(
    text, internal, smallint, internal, internal, internal, internal) IS 'GIN support';

CREATE FUNCTION uca_gin_compare_partial(partial integer, entry integer, strategy smallint, extra internal)
    RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_gin_compare_partial(integer, integer, smallint, internal) IS 'GIN support';

CREATE FUNCTION uca_gin_triconsistent(
    found internal, strategy smallint, query text, count integer, extra internal, keys internal,
    nulls internal)
    RETURNS "char"
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uca_gin_triconsistent(
    internal, smallint, text, integer, internal, internal, internal) IS 'GIN support';

CREATE OPERATOR FAMILY uca_ops USING gin;
COMMENT ON OPERATOR FAMILY uca_ops USING gin IS 'substrings, by pg_uca';

CREATE OPERATOR CLASS uca_ops FOR TYPE text USING gin FAMILY uca_ops AS
    OPERATOR 3 #~~#,
    OPERATOR 4 #@>#,
    FUNCTION 1 pg_catalog.btint4cmp(integer, integer),
    FUNCTION 2 uca_gin_extract_value(text, internal, internal),
    FUNCTION 3 uca_gin_extract_query(text, internal, smallint, internal, internal, internal, internal),
    FUNCTION 5 uca_gin_compare_partial(integer, integer, smallint, internal),
    FUNCTION 6 uca_gin_triconsistent(internal, smallint, text, integer, internal, internal, internal),
    STORAGE integer;
COMMENT ON OPERATOR CLASS uca_ops USING gin IS 'substrings of ucatext, text and varchar, by pg_uca';

ALTER OPERATOR FAMILY uca_ops USING gin ADD
    OPERATOR 1 pg_catalog.~~ (ucatext, ucatext),
    OPERATOR 1 pg_catalog.~~ (ucatext, text),
    OPERATOR 2 pg_catalog.~~* (ucatext, ucatext),
    OPERATOR 2 pg_catalog.~~* (ucatext, text);

--
-- Indexes, checks and partitions that rest on results of searches
--
-- The pattern operators now also match letter by letter, and the functions' units are corrected.
--

DO $$
DECLARE
    home constant name := pg_catalog.current_schema();
    script_path constant text := pg_catalog.current_setting('search_path');
    hit record;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    FOR hit IN
        WITH RECURSIVE functions AS MATERIALIZED (
            -- A body in a string has no dependencies to follow, so its words stand for them.
            SELECT p.tableoid, p.oid, proname, nspname = home AS is_home,
                   CASE WHEN lanname NOT IN ('c', 'internal') THEN lower(prosrc) END AS body
            FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
            JOIN pg_language l ON l.oid = prolang
            WHERE p.oid >= 16384
        ), searches (classid, objid, is_like) AS (
            SELECT tableoid, oid, proname ~ '^ucatext_(not_)?like$' FROM functions
            WHERE is_home AND proname ~ '^uca_(contains|(starts|ends)_with|strpos|replace|like)$'
               OR is_home AND proname ~ '^ucatext_(not_)?i?like$'
               OR body ~ '\mi?like\M|~~'
            UNION
            SELECT users.* FROM searches s, LATERAL (
                SELECT classid, objid, s.is_like AND classid = 'pg_operator'::regclass FROM pg_depend
                WHERE (refclassid, refobjid) = (s.classid, s.objid)
                  AND classid IN ('pg_operator'::regclass, 'pg_proc'::regclass)
                UNION ALL
                SELECT caller.tableoid, caller.oid, false FROM pg_proc called, functions caller
                WHERE (called.tableoid, called.oid) = (s.classid, s.objid)
                  AND strpos(caller.body, lower(called.proname)) > 0
            ) AS users
        ), holders (classid, objid, expressions, cure) AS (
            SELECT 'pg_class'::regclass::oid, indexrelid, concat(indexprs, indpred), 'It may need a REINDEX.'
            FROM pg_index
            UNION ALL
            SELECT 'pg_class'::regclass, partrelid, concat(partexprs),
                   'Check that its rows are in the right partitions.'
            FROM pg_partitioned_table
            UNION ALL
            SELECT tableoid, oid, concat(conbin), 'Check that all rows still satisfy it.'
            FROM pg_constraint
        )
        SELECT DISTINCT h.objid, pg_describe_object(h.classid, h.objid, 0) AS description, cure
        FROM searches s
        JOIN pg_depend d ON (d.refclassid, d.refobjid) = (s.classid, s.objid) AND d.objsubid = 0
        JOIN holders h ON (h.classid, h.objid) = (d.classid, d.objid)
        -- Under a deterministic collation, LIKE is core's.
        WHERE NOT is_like OR EXISTS (
            SELECT FROM pg_collation c
            WHERE NOT collisdeterministic
              AND expressions ~ format(':(opno|funcid) %s [^{]*:inputcollid %s ', s.objid, c.oid))
        ORDER BY h.objid
    LOOP
        RAISE WARNING '% may hold outdated search results', hit.description USING
            DETAIL = 'It searches strings, and pg_uca 1.1.0 corrects some results.', HINT = hit.cure;
    END LOOP;
    PERFORM set_config('search_path', script_path, true);
END
$$;

--
-- What fell back to core's operators
--

CREATE FUNCTION uca_falls_back(expression pg_node_tree) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION uca_falls_back(pg_node_tree) IS 'implementation of uca_fallbacks';

CREATE FUNCTION uca_fallbacks() RETURNS TABLE (object text)
    LANGUAGE sql STABLE PARALLEL SAFE COST 10000 ROWS 10
BEGIN ATOMIC
    SELECT DISTINCT pg_catalog.pg_describe_object(catalog, id, 0)
    FROM (SELECT 'pg_catalog.pg_class'::regclass::oid, indexrelid, indexprs, indpred
          FROM pg_catalog.pg_index
          UNION ALL SELECT 'pg_catalog.pg_class'::regclass::oid, partrelid, partexprs, NULL
          FROM pg_catalog.pg_partitioned_table
          UNION ALL SELECT tableoid, oid, conbin, NULL FROM pg_catalog.pg_constraint
          UNION ALL SELECT tableoid, oid, adbin, NULL FROM pg_catalog.pg_attrdef
          UNION ALL SELECT tableoid, oid, ev_action, ev_qual FROM pg_catalog.pg_rewrite
          UNION ALL SELECT tableoid, oid, polqual, polwithcheck FROM pg_catalog.pg_policy
          UNION ALL SELECT tableoid, oid, tgqual, NULL FROM pg_catalog.pg_trigger
          UNION ALL SELECT tableoid, oid, prosqlbody, NULL FROM pg_catalog.pg_proc
    ) AS stored (catalog, id, one, other)
    WHERE id OPERATOR(pg_catalog.>=) 16384::oid  -- not the system's own
      AND (uca_falls_back(one) OR uca_falls_back(other))
    ORDER BY 1;
END;
COMMENT ON FUNCTION uca_fallbacks() IS
    'the indexes, views and other objects in which ucatext is compared as text';

DO $$
DECLARE
    hit text;
BEGIN
    FOR hit IN SELECT * FROM uca_fallbacks() LOOP
        RAISE WARNING '% treats ucatext as text', hit USING
            DETAIL = 'It uses an operator or function of PostgreSQL''s where pg_uca has its own.',
            HINT = 'Unless its cast to text is meant, create it again without the cast.';
    END LOOP;
END
$$;

--
-- Event triggers
--

CREATE FUNCTION uca_relocate() RETURNS event_trigger AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION uca_watch_indexes() RETURNS event_trigger AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION uca_check_indexes() RETURNS event_trigger AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION uca_relocate() IS 'implementation of the event trigger uca_relocate';
COMMENT ON FUNCTION uca_watch_indexes() IS 'implementation of the event trigger uca_watch_indexes';
COMMENT ON FUNCTION uca_check_indexes() IS 'implementation of the event trigger uca_check_indexes';

CREATE EVENT TRIGGER uca_relocate ON ddl_command_start WHEN TAG IN ('ALTER EXTENSION')
    EXECUTE FUNCTION uca_relocate();
ALTER EVENT TRIGGER uca_relocate ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER uca_relocate IS
    'lets pg_uca move to another schema, though some of its members are in pg_catalog';

-- The commands for views are here so that the real operators take the place of twins in them.
CREATE EVENT TRIGGER uca_watch_indexes ON ddl_command_start
    WHEN TAG IN ('CREATE INDEX', 'CREATE TABLE', 'ALTER TABLE', 'CREATE SCHEMA',
                 'CREATE VIEW', 'CREATE MATERIALIZED VIEW')
    EXECUTE FUNCTION uca_watch_indexes();
CREATE EVENT TRIGGER uca_check_indexes ON ddl_command_end
    WHEN TAG IN ('CREATE INDEX', 'CREATE TABLE', 'ALTER TABLE', 'CREATE SCHEMA',
                 'CREATE VIEW', 'CREATE MATERIALIZED VIEW')
    EXECUTE FUNCTION uca_check_indexes();
COMMENT ON EVENT TRIGGER uca_watch_indexes IS 'notes the indexes that a command makes';
COMMENT ON EVENT TRIGGER uca_check_indexes IS
    'warns of a new index that PostgreSQL orders under a collation of pg_uca';
