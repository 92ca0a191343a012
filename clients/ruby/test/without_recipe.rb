# frozen_string_literal: true

# Prints what Active Record does by itself. The recipe cannot be unloaded, so this is a program.

require 'json'
require_relative 'database'

Database.connect_to_empty_database
connection = Database.connection
connection.execute(<<~SQL)
  CREATE EXTENSION pg_uca;
  #{Database::V_IS_W};
  CREATE TABLE people (name ucatext COLLATE v_is_w UNIQUE);
  INSERT INTO people VALUES ('Lewin')
SQL
seen = { schema: Database.schema_rb, valid: Database::Caseless.new(name: 'Levin').valid? }
connection.change_column(:people, :name, :ucatext)
puts JSON.generate(seen.merge(collation: connection.columns(:people).first.collation))
