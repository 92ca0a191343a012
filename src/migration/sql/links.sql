-- The pairs of columns that must change together: by a foreign key, or by inheritance.
SELECT ARRAY[conrelid::int8, own] AS one, ARRAY[confrelid::int8, referenced] AS other
FROM pg_constraint, unnest(conkey, confkey) AS pairs (own, referenced)
WHERE contype = 'f'
UNION ALL
SELECT ARRAY[inhparent::int8, parent.attnum], ARRAY[inhrelid::int8, child.attnum]
FROM pg_inherits
JOIN pg_attribute parent ON parent.attrelid = inhparent AND parent.attcollation <> 0 AND NOT parent.attisdropped
JOIN pg_attribute child ON child.attrelid = inhrelid AND child.attname = parent.attname
