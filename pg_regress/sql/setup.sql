-- Real names in eighteen languages.
CREATE TABLE places (name text NOT NULL);
\copy places FROM 'pg_regress/data/places.txt'
SELECT count(*) FROM places;

-- The same, with spellings that differ in case, in composition, or by an ignorable character.
CREATE TABLE spellings AS
SELECT DISTINCT spelling AS name
FROM places, unnest(ARRAY[name, upper(name), normalize(name, NFD), name || U&'\00AD']) spelling;
ANALYZE places, spellings;

-- The nodes of a query's plan, in a form that is the same on every server version.
CREATE FUNCTION plan(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    tree jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO tree;
    RETURN (SELECT string_agg((node ->> 'Node Type')
                              || coalesce(' (' || (node ->> 'Strategy') || ')', '')
                              || CASE WHEN node ? 'Index Cond' THEN ' with condition' ELSE '' END,
                              ', ')
            FROM jsonb_path_query(tree, 'strict $.**?(exists(@."Node Type"))') node);
END $$;

-- The SQLSTATE and message of a command's error.
CREATE FUNCTION error_of(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE command;
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ': ' || SQLERRM;
END $$;

-- Strings in the order of a spec, with = between equal ones.
CREATE FUNCTION sorted(spec text, strings text[], rules text DEFAULT '') RETURNS text
LANGUAGE sql AS $$
    SELECT string_agg(equals, ' < ' ORDER BY key)
    FROM (SELECT uca_sortkey(s, spec, rules), string_agg(s, ' = ' ORDER BY s COLLATE "C")
          FROM unnest(strings) s GROUP BY 1) groups (key, equals)
$$;
