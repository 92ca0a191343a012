-- The operators also match letter by letter. The functions keep to whole units.
CREATE FUNCTION pg_temp.ilike(string text, pattern text, spec text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    result boolean;
BEGIN
    PERFORM uca_create_collation('tried', spec);
    EXECUTE 'SELECT $1::ucatext COLLATE tried ILIKE $2' INTO result USING string, pattern;
    DROP COLLATION tried;
    RETURN result;
END $$;
SELECT spec, pg_temp.ilike(string, pattern, spec) AS operator, uca_like(lower(string), lower(pattern), spec) AS function
FROM (VALUES
    ('en-u-kn', 'report2024.pdf', '%202%'), ('en-u-kn', 'file10', 'file1%'), ('da', 'Isaac', 'Isa%'),
    ('cs', 'Chata', 'c%'), ('cs', 'chata', '_____'), ('th', 'เก้า', 'เ%'),
    -- Both find these.
    ('th', 'ดู', 'ด%'), ('cs', 'chata', '____'), ('de-u-ks-level1', 'Straße', '%ss%'), ('en-u-kn', 'v01', 'v1%'),
    -- Neither finds these.
    ('de-u-ks-level1', 'Maß', '%as'), ('fr', U&'e\0301', 'e%'), ('da-u-ks-level1', 'aa', U&'a\00ADa')
) cases (spec, string, pattern);

-- A match may end before a mark that has a primary weight. Other marks, and flags, stay whole.
SELECT uca_starts_with('ดู', 'ด', 'th') AS thai, uca_strpos('प्रेम', 'प', 'hi') AS hindi,
       uca_replace('ก็ดี', 'ก็', 'X', 'th-u-ks-level1') = 'Xดี' AS replaced,
       uca_contains('ﾊﾟﾝ', 'ハ', 'ja-u-ks-level2') AS half_width, uca_strpos('🇺🇸🇪🇸', '🇸🇪', 'und') AS flag;

-- The nukta belongs to its letter and the virama does not, in whichever order they are written.
SELECT uca_replace(string, U&'\091C\093C', 'X', 'hi') = U&'X\094D' AS keeps_the_virama
FROM unnest(ARRAY[U&'\091C\093C\094D', U&'\091C\094D\093C', U&'\095B\094D']) string;
