# frozen_string_literal: true

require 'active_record/connection_adapters/postgresql_adapter'

# Teaches Active Record the type ucatext.
module PgUca
  PostgreSQL = ActiveRecord::ConnectionAdapters::PostgreSQL

  # Reads the type as a string, and leaves its comparisons to its collation.
  module Adapter
    def native_database_types = super.merge(ucatext: { name: 'ucatext' })

    # LOWER() would yield text, which PostgreSQL compares, and without the index.
    def case_insensitive_comparison(attribute, bind)
      column = column_for_attribute(attribute)
      return super unless column.type == :ucatext
      return attribute.eq(bind) if column.array?

      attribute.matches(ActiveRecord::Base.sanitize_sql_like(bind.value.value_for_database))
    end

    private

    def initialize_type_map(map = type_map)
      map.register_type('ucatext') do |*, sql_type|
        PostgreSQL::OID::SpecializedString.new(:ucatext, limit: extract_limit(sql_type))
      end
      super
    end

    # ALTER ... TYPE would reset the collation.
    def change_column_for_alter(table, name, type, **options)
      return super unless type.to_s == 'ucatext'

      super(table, name, type, collation: column_for(table, name).collation, **options)
    end
  end

  # Writes the collations to schema.rb, after the extension.
  module Dumper
    COLLATIONS = <<~SQL
      SELECT format('SELECT uca_create_collation(%1$L, %2$L, %3$s, %4$L) '
                    'WHERE to_regcollation(%1$L) IS NULL', quote_ident(collname),
                    note::json ->> 'locale_spec', collisdeterministic::text, note::json ->> 'rules')
      FROM pg_collation, obj_description(oid, 'pg_collation') note
      WHERE note ~ '^{ *"pg_uca"' AND pg_collation_is_visible(oid) ORDER BY collname
    SQL

    def extensions(stream)
      super
      @connection.select_values(COLLATIONS).each { |sql| stream.puts "  execute #{sql.inspect}" }
    end
  end

  ActiveRecord::ConnectionAdapters::PostgreSQLAdapter.prepend(Adapter)
  PostgreSQL::SchemaDumper.prepend(Dumper)
  [PostgreSQL::TableDefinition, PostgreSQL::Table].each do |table|
    table.define_method(:ucatext) do |*names, **options|
      names.each { |name| column(name, :ucatext, **options) }
    end
  end
end
