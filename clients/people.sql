CREATE TABLE people (name ucatext(40) COLLATE loose UNIQUE);
CREATE INDEX people_name_search ON people USING gin (name uca_ops);
