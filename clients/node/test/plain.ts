/** The Drizzle schema of a column that got its type and collation in SQL. */
import { customType, pgTable } from "drizzle-orm/pg-core";

const ucatext = customType<{ data: string }>({ dataType: () => "ucatext" });

export const people = pgTable("people", { name: ucatext() });
