import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";
import type { ColumnType, DataSource } from "typeorm";

export const ucatext = "ucatext" as ColumnType;

/** Call it before `initialize()`. */
export function withUcatext(source: DataSource): DataSource {
  const { driver } = source;
  driver.supportedDataTypes.push(ucatext);

  // TypeORM makes these changes by dropping the column, or its length.
  const risky = ["type", "isArray", "length", "collation", "asExpression"] as const;
  const createQueryRunner = driver.createQueryRunner.bind(driver);
  driver.createQueryRunner = (mode) => {
    const runner = createQueryRunner(mode);
    const changeColumn = runner.changeColumn.bind(runner);
    runner.changeColumn = async (table, from, to) => {
      const whole = typeof table === "string" ? await runner.getTable(table) : table;
      const old = typeof from === "string" ? whole?.findColumnByName(from) : from;
      const change = old && risky.find((key) => old[key] !== to[key]);
      if (change && [old, to].some(({ type }) => type.endsWith("ucatext"))) {
        throw new Error(`Change the ${change} of "${to.name}" in SQL, to keep its data`);
      }
      return changeColumn(table, from, to);
    };
    return runner;
  };
  return source;
}

@Entity("people")
@Index("people_name_search", { synchronize: false })
export class Person {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column({ type: ucatext, collation: "loose", unique: true })
  name!: string;
}
