import pg from "pg";

type Oid = Parameters<typeof pg.types.getTypeParser>[0];

/** Reads arrays of ucatext, and of domains over it, as lists. Call it once, at the start. */
export async function registerUcatext(pool: pg.Pool): Promise<void> {
  const { rows } = await pool.query<{ typarray: Oid; strings: Oid }>(
    `SELECT typarray, 'text[]'::regtype::oid AS strings
     FROM pg_type JOIN pg_proc ON pg_proc.oid = typoutput WHERE proname = 'ucatext_out'`,
  );
  for (const { typarray, strings } of rows) {
    pg.types.setTypeParser(typarray, pg.types.getTypeParser(strings) as (text: string) => unknown);
  }
}

/** A LIKE pattern that finds what the user typed, anywhere in a string. */
export function containing(typed: string): string {
  return `%${typed.replace(/[\\%_]/g, "\\$&")}%`;
}

export async function search(pool: pg.Pool, typed: string): Promise<string[]> {
  const { rows } = await pool.query<{ name: string }>(
    "SELECT name FROM people WHERE name ILIKE $1 ORDER BY name",
    [containing(typed)],
  );
  return rows.map((row) => row.name);
}
