CREATE SCHEMA domains;
CREATE DOMAIN domains.loose_text AS ucatext(40) COLLATE loose;
CREATE DOMAIN loose_text AS domains.loose_text;
