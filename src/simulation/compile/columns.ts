import { COLUMN_SIZE, COLUMNS } from "../layout";

/** Hands out the addresses of columns. */
export class Columns {
  end = COLUMNS;
  /** Columns that hold one value in every trial, by that value. */
  readonly constants = new Map<number, number>();

  add(): number {
    return (this.end += COLUMN_SIZE) - COLUMN_SIZE;
  }

  constant(value: number): number {
    let column = this.constants.get(value);
    if (column === undefined) this.constants.set(value, (column = this.add()));
    return column;
  }
}
