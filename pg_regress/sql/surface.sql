-- Everything that the scripts make. A change to the listing needs a new version and an upgrade
-- script, and takes nothing away.
\pset format unaligned
\pset tuples_only on
CREATE TEMP VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) COLLATE "C" AS description
FROM pg_depend
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pg_uca') AND deptype = 'e';
CREATE TEMP VIEW functions AS
SELECT p.*, description FROM pg_proc p JOIN members ON (classid, objid) = (p.tableoid, p.oid);

SELECT extversion, extversion = uca_version() ->> 'extension', extrelocatable
FROM pg_extension WHERE extname = 'pg_uca';

-- Functions, with their schema, volatility, parallel safety, strictness, leakproofness, cost,
-- planner support and symbol.
SELECT format('%s(%s) -> %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid)),
       pronamespace::regnamespace, provolatile, proparallel, proisstrict, proleakproof, procost,
       prosupport, substring(prosrc FROM '^\w*')
FROM functions ORDER BY description;

-- Operators, with their commutator, negator, estimators, and whether they merge and hash.
SELECT o.oid::regoperator, (SELECT proname FROM pg_proc WHERE oid = oprcode),
       oprcom::regoperator, oprnegate::regoperator, oprrest, oprjoin, oprcanmerge, oprcanhash
FROM pg_operator o JOIN members ON (classid, objid) = (o.tableoid, o.oid) ORDER BY description;

-- The members of the operator families.
SELECT amname, (SELECT opfname FROM pg_opfamily WHERE oid = amopfamily),
       format_type(amoplefttype, NULL), format_type(amoprighttype, NULL),
       string_agg(amopstrategy || ' ' || oprname, ', ' ORDER BY amopstrategy),
       (SELECT string_agg(amprocnum || ' ' || proname, ', ' ORDER BY amprocnum)
        FROM pg_amproc JOIN pg_proc p ON p.oid = amproc
        WHERE (amprocfamily, amproclefttype, amprocrighttype)
            = (amopfamily, amoplefttype, amoprighttype))
FROM pg_amop JOIN pg_am a ON a.oid = amopmethod JOIN pg_operator o ON o.oid = amopopr
WHERE amopfamily IN (SELECT objid FROM members WHERE classid = 'pg_opfamily'::regclass)
GROUP BY amname, amopfamily, amoplefttype, amoprighttype ORDER BY 1, 2, 3, 4;

SELECT description, opcintype::regtype, opcdefault, amvalidate(c.oid)
FROM pg_opclass c JOIN members ON (classid, objid) = (c.tableoid, c.oid) ORDER BY description;

SELECT description, castcontext, castmethod
FROM pg_cast c JOIN members ON (classid, objid) = (c.tableoid, c.oid) ORDER BY description;

SELECT typname, typlen, typcategory, typstorage, typcollation <> 0, typarray::regtype
FROM pg_type t JOIN members ON (classid, objid) = (t.tableoid, t.oid)
WHERE typtype = 'b' AND typelem = 0 ORDER BY 1;

SELECT description, string_agg(attname || ' ' || format_type(atttypid, NULL), ', ' ORDER BY attnum)
FROM pg_attribute JOIN members ON (classid, objid) = ('pg_class'::regclass, attrelid)
GROUP BY 1 ORDER BY 1;

-- Any other object.
SELECT description FROM members
WHERE classid <> ALL ('{pg_proc, pg_operator, pg_opclass, pg_cast, pg_type, pg_class}'::regclass[])
ORDER BY 1;

-- Functions that lack a comment or an argument name: none.
SELECT description FROM functions
WHERE obj_description(oid, 'pg_proc') IS NULL
   OR pronargs > 0 AND (proargnames IS NULL OR '' = ANY (proargnames));
