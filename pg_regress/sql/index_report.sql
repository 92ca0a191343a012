SELECT uca_create_collation('swedish', 'sv');
CREATE DOMAIN surname AS ucatext;
CREATE TABLE report (id int PRIMARY KEY, typed ucatext COLLATE swedish, plain text, list surname[]);
CREATE INDEX by_type ON report (id, typed) INCLUDE (plain);
CREATE INDEX by_hash ON report USING hash (typed);
CREATE INDEX by_class ON report (plain COLLATE swedish uca_ops);
CREATE INDEX by_key ON report (uca_sortkey(plain, 'sv'), length(plain));
CREATE INDEX by_array ON report (list);
CREATE INDEX by_default ON report (plain, lower(plain) COLLATE "POSIX");
CREATE INDEX by_pattern ON report (plain COLLATE swedish text_pattern_ops);
CREATE INDEX by_core_hash ON report USING hash (plain COLLATE swedish);
SELECT * FROM uca_index_report ORDER BY index_name::text, key_position;

-- Anyone may read the views.
CREATE ROLE regress_uca_reader;
SET ROLE regress_uca_reader;
SELECT (SELECT count(*) FROM uca_index_report), EXISTS (TABLE uca_locales);
RESET ROLE;

DROP ROLE regress_uca_reader;
DROP TABLE report;
DROP DOMAIN surname;
DROP COLLATION swedish;
