import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "postgresql",
  schema: "./drizzle.ts",
  dbCredentials: { url: process.env.DATABASE_URL ?? "" },
  tablesFilter: ["!uca_locales", "!uca_index_report"],
});
