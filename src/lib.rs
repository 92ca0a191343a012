//! The PostgreSQL side of pg_uca: datums in, engine called, datums out.

pgrx::pg_module_magic!();
pgrx::extension_sql_file!("../sql/pg_uca--1.0.0.sql", name = "install");
