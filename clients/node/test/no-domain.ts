/** The Drizzle schema that one would write without the recipe. */
import { customType, pgTable } from "drizzle-orm/pg-core";

const ucatext = customType<{ data: string }>({ dataType: () => "ucatext(40) COLLATE loose" });

export const people = pgTable("people", { name: ucatext() });
