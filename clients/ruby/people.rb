# frozen_string_literal: true

# A table of names that differ in more than case and accents.
class CreatePeople < ActiveRecord::Migration[6.1]
  def up
    enable_extension 'pg_uca'
    execute "SELECT uca_create_collation('loose', 'und-u-ks-level1', deterministic => false)"
    create_table :people do |t|
      t.ucatext :name, limit: 40, collation: 'loose', null: false, index: { unique: true }
      t.index :name, name: 'people_name_search', using: :gin, opclass: :uca_ops
    end
  end

  def down
    drop_table :people
    execute 'DROP COLLATION loose'
  end
end

# Validation and search follow the collation.
class Person < ActiveRecord::Base
  validates :name, uniqueness: true
  scope :search, ->(text) { where(arel_table[:name].matches("%#{sanitize_sql_like(text.to_s)}%")) }
end
