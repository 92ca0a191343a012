-- ucatext(n) behaves as varchar(n) does.
CREATE TABLE codes (u ucatext(3), v varchar(3), us ucatext(2)[]);
INSERT INTO codes VALUES ('ééé', 'ééé', '{ab}'), ('ab    ', 'ab    ', '{"a   "}');
SELECT u, length(u), u = v AS same, us FROM codes;
SELECT 'ééééé'::ucatext(2), '{abc, d}'::ucatext(2)[], 'abc'::text::ucatext(1) AS "text";
SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'codes'::regclass AND attnum > 0;
SELECT error_of(command) FROM unnest(ARRAY[
    $$INSERT INTO codes (u) VALUES ('abcd')$$, $$INSERT INTO codes (u) VALUES ('abcd'::text)$$,
    $$INSERT INTO codes (us) VALUES ('{abc}')$$, $$COPY codes (u) FROM PROGRAM 'echo abcd'$$,
    $$COPY codes (us) FROM PROGRAM 'echo {abc}'$$,
    $$COPY codes (u) FROM PROGRAM 'printf "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0\0\1\0\0\0\4abcd\377\377"' (FORMAT binary)$$,
    $$SELECT NULL::ucatext(0)$$, $$SELECT NULL::ucatext(10485761)$$, $$SELECT NULL::ucatext(1, 2)$$]) command;
SELECT CASE WHEN current_setting('server_version_num')::int >= 160000
            THEN error_of($$DO 'BEGIN ASSERT NOT pg_input_is_valid(''abcd'', ''ucatext(3)''); END'$$)
            ELSE 'no error' END AS soft;

-- Only a shorter length rewrites the table.
SELECT pg_relation_filenode('codes') AS before \gset
ALTER TABLE codes ALTER v TYPE ucatext(3), ALTER u TYPE ucatext(9);
ALTER TABLE codes ALTER v TYPE ucatext;
SELECT pg_relation_filenode('codes') = :before AS same_file;
ALTER TABLE codes ALTER u TYPE ucatext(2);
DROP TABLE codes;
