import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";
import type { ColumnType, DataSource } from "typeorm";

export const ucatext = "ucatext" as ColumnType;

/** Call it before `initialize()`. */
export function withUcatext(source: DataSource): DataSource {
  const { driver } = source;
  driver.supportedDataTypes.push(ucatext);

  // TypeORM changes a column's type by dropping the column.
  const createQueryRunner = driver.createQueryRunner.bind(driver);
  driver.createQueryRunner = (mode) => {
    const runner = createQueryRunner(mode);
    const changeColumn = runner.changeColumn.bind(runner);
    runner.changeColumn = (table, from, to) => {
      const types = typeof from === "string" ? [] : [from.type, to.type];
      if (types[0] !== types[1] && types.some((type) => type.endsWith("ucatext"))) {
        throw new Error(`Change "${to.name}" from ${types.join(" to ")} in SQL, to keep its data`);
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
