\echo Use "CREATE EXTENSION pg_uca" to load this file. \quit
