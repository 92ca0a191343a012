import { customType, index, pgTable, serial } from "drizzle-orm/pg-core";

const looseText = customType<{ data: string }>({ dataType: () => "loose_text" });

export const people = pgTable(
  "people",
  { id: serial().primaryKey(), name: looseText().notNull().unique() },
  (table) => [index("people_name_search").using("gin", table.name.op("uca_ops"))],
);
