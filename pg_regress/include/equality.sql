-- Expects the collation "tested", of the spec :spec.
CREATE TABLE typed (name ucatext COLLATE tested);
CREATE TABLE plain (name text COLLATE tested);
INSERT INTO typed SELECT name FROM spellings;
INSERT INTO plain SELECT name FROM spellings;
ANALYZE typed, plain;

-- What should be equal, by bytes or by keys, and so how many groups and joined pairs there are.
SELECT count(*) AS groups, sum(size * size) AS pairs, sum(size) AS strings
FROM (SELECT count(*) AS size FROM spellings, pg_collation WHERE collname = 'tested'
      GROUP BY CASE WHEN collisdeterministic THEN convert_to(name, 'UTF8')
                    ELSE uca_sortkey(name, :'spec') END) sizes \gset
SELECT :groups < :strings AS some_are_equal;
CREATE FUNCTION pg_temp.check(query text, expected bigint, OUT plan text, OUT is_right boolean)
LANGUAGE plpgsql AS $$
BEGIN
    plan := plan(query);
    EXECUTE format('SELECT count(*) = %s FROM (%s) result', expected, query) INTO is_right;
END $$;

-- DISTINCT, GROUP BY and joins, by hashing and by sorting
CREATE TEMP VIEW checks AS
SELECT query, c.* FROM (VALUES
    ('SELECT DISTINCT name FROM typed', :groups),
    ('SELECT count(*) FROM typed GROUP BY name', :groups),
    ('SELECT FROM typed a JOIN typed b USING (name)', :pairs),
    ('SELECT FROM typed a JOIN plain b ON a.name = b.name', :pairs),
    ('SELECT FROM plain a JOIN plain b ON a.name #=# b.name', :pairs)
) queries (query, expected), pg_temp.check(query, expected) c;
SET enable_nestloop = off;
SET enable_sort = off;
TABLE checks;
RESET enable_sort;
SET enable_hashagg = off;
SET enable_hashjoin = off;
TABLE checks;
RESET enable_hashagg;
RESET enable_hashjoin;
RESET enable_nestloop;

-- The same in parallel workers
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
SELECT plan LIKE '%Gather%' AS is_parallel, is_right
FROM pg_temp.check('SELECT FROM typed a JOIN plain b ON a.name = b.name', :pairs);
RESET ALL;

-- UNIQUE and ON CONFLICT
CREATE TABLE parent (name ucatext COLLATE tested PRIMARY KEY);
CREATE TABLE plain_parent (name text COLLATE tested);
CREATE UNIQUE INDEX ON plain_parent (name uca_ops);
INSERT INTO parent SELECT name FROM spellings ON CONFLICT (name) DO NOTHING;
INSERT INTO plain_parent SELECT name FROM spellings ON CONFLICT (name uca_ops) DO NOTHING;
SELECT (SELECT count(*) FROM parent) = :groups AS ucatext,
       (SELECT count(*) FROM plain_parent) = :groups AS uca_ops;
TRUNCATE parent;
INSERT INTO parent VALUES ('Čech');
SELECT name, error_of(format('INSERT INTO parent VALUES (%L)', name))
FROM unnest('{Čech, ČECH, Cech}'::text[]) name;
INSERT INTO parent VALUES ('čech') ON CONFLICT (name) DO UPDATE SET name = excluded.name;
SELECT * FROM parent ORDER BY name;

-- Foreign keys, from and to ucatext and text
TRUNCATE parent, plain_parent;
INSERT INTO parent VALUES ('Čech');
INSERT INTO plain_parent VALUES ('Čech');
CREATE TABLE child (name ucatext COLLATE tested REFERENCES parent ON DELETE CASCADE);
CREATE TABLE plain_child (name text COLLATE tested REFERENCES parent ON DELETE CASCADE
                                                   REFERENCES plain_parent (name));
SELECT child, name, left(error_of(format('INSERT INTO %s VALUES (%L)', child, name)), 8) AS error
FROM unnest('{child, plain_child}'::text[]) child, unnest('{Čech, ČECH, Cech}'::text[]) name
ORDER BY 1, 2;
DELETE FROM parent;
SELECT (SELECT count(*) FROM child) + (SELECT count(*) FROM plain_child) AS orphans;

-- Partitions. In Czech, ch comes after h.
CREATE TABLE by_range (name ucatext COLLATE tested) PARTITION BY RANGE (name);
CREATE TABLE below_h PARTITION OF by_range FOR VALUES FROM (MINVALUE) TO ('h');
CREATE TABLE from_h PARTITION OF by_range FOR VALUES FROM ('h') TO (MAXVALUE);
INSERT INTO by_range VALUES ('cizí'), ('Čech'), ('chata'), ('H'), ('hora');
SELECT tableoid::regclass, name FROM by_range ORDER BY name;
SELECT plan($$SELECT * FROM by_range WHERE name = 'CHATA'::text$$), count(*)
FROM by_range WHERE name = 'CHATA'::text;

CREATE TABLE by_list (name ucatext COLLATE tested) PARTITION BY LIST (name);
CREATE TABLE listed PARTITION OF by_list FOR VALUES IN ('Čech', 'chata');
CREATE TABLE unlisted PARTITION OF by_list DEFAULT;
INSERT INTO by_list VALUES ('Čech'), ('ČECH'), ('Cech');
SELECT tableoid::regclass, name FROM by_list ORDER BY name COLLATE "C";
SELECT plan($$SELECT * FROM by_list WHERE name = 'čech'$$), count(*) FROM by_list WHERE name = 'čech';

CREATE TABLE by_hash (name text COLLATE tested) PARTITION BY HASH (name uca_ops);
CREATE TABLE typed_by_hash (name ucatext COLLATE tested) PARTITION BY HASH (name);
SELECT format('CREATE TABLE %1$s_%2$s PARTITION OF %1$s FOR VALUES WITH (MODULUS 3, REMAINDER %2$s)',
              parent, remainder)
FROM unnest('{by_hash, typed_by_hash}'::text[]) parent, generate_series(0, 2) remainder
ORDER BY 1 \gexec
INSERT INTO by_hash SELECT name FROM spellings;
INSERT INTO typed_by_hash SELECT name FROM spellings;
SELECT count(DISTINCT tableoid) AS used, count(DISTINCT (tableoid, name)) = :groups AS equals_stay_together
FROM typed_by_hash;
SELECT plan($$SELECT * FROM typed_by_hash WHERE name = 'portugal'$$), count(*)
FROM typed_by_hash WHERE name = 'portugal';
SELECT plan($$SELECT * FROM by_hash WHERE name #=# 'portugal'$$), count(*)
FROM by_hash WHERE name #=# 'portugal';

-- Pruning leads to the partition that has the row.
SELECT (SELECT count(*) FROM by_range WHERE name = 'chata'::text) AS by_range,
       (SELECT count(*) FROM by_list WHERE name = 'Čech') AS by_list,
       (SELECT count(*) FROM typed_by_hash WHERE name = 'Portugal') AS typed_by_hash,
       (SELECT count(*) FROM by_hash WHERE name #=# 'Portugal') AS by_hash;

DROP TABLE typed, plain, child, plain_child, parent, plain_parent, by_range, by_list, by_hash,
    typed_by_hash;
