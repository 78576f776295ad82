import { WHOLE_SHEET, contains, intersect, parseArea, type Area } from "./address";
import { coerce } from "./coerce";
import { invalid } from "./errors";
import { isError, type CellStyle, type CellValue, type Grid } from "./grid";

/** Properties as they were set, by their Office.js path: "title.text", "axes.valueAxis.minimum". */
export type Recorded = Record<string, unknown>;

export interface Table {
  id: string;
  name: string;
  /** With the header and totals rows, where shown. */
  area: Area;
  showHeaders: boolean;
  showTotals: boolean;
  filtered?: boolean;
}

export const areaOf = (address: string): Area => parseArea(address) ?? invalid(`${address} is not an address.`);

/** A worksheet's cells and formats. Its methods are what a user, or a test, does: protection does not stop them. */
export abstract class SheetCells {
  formats: { area: Area; style: CellStyle | null }[] = [];

  constructor(
    private readonly grid: Grid,
    readonly id: string,
  ) {}

  protected abstract changed(area: Area): void;

  /** Types into cells from `address` on: "001" becomes 1, "'001" stays text, "=…" is a formula, null is skipped. */
  type(address: string, values: unknown): this {
    const rows = (Array.isArray(values) ? values : [[values]]) as unknown[][];
    const columns = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    this.enter({ ...areaOf(address), rows: rows.length, columns }, rows);
    return this;
  }

  /** Puts constants in as they are: a string is text, and "" a blank. */
  put(address: string, values: CellValue[][]): this {
    const { row, column } = areaOf(address);
    const entries = values.map((line) => line.map((value) => (value === "" ? null : value)));
    this.grid.write(this.id, row, column, entries);
    this.changed({ row, column, rows: values.length, columns: values[0].length });
    return this;
  }

  enter(area: Area, values: unknown[][]) {
    const formats = this.formats.filter((f) => (!f.style || f.style.numberFormat) && intersect(f.area, area)).reverse();
    const isText = (row: number, column: number) =>
      formats.find((format) => contains(format.area, row, column))?.style?.numberFormat === "@";
    const entries = values.map((line, r) =>
      line.map((value, c) => coerce(value, isText(area.row + r, area.column + c))),
    );
    this.grid.write(this.id, area.row, area.column, entries);
    this.changed(area);
  }

  /** As range.values gives them; without an address, from A1 to the last used cell. */
  values(address?: string) {
    return this.cells(address).map((row) => row.map(({ value }) => shown(value)));
  }

  /** As range.formulas gives them. */
  formulas(address?: string) {
    return this.cells(address).map((row) => row.map(({ value, formula }) => formula ?? shown(value)));
  }

  cells(address?: string) {
    const used = address ? null : this.grid.usedArea(this.id, WHOLE_SHEET);
    const fromA1 = used && { row: 0, column: 0, rows: used.row + used.rows, columns: used.column + used.columns };
    const area = address ? areaOf(address) : fromA1;
    return area ? this.grid.read(this.id, area) : [];
  }

  format(area: Area, style: CellStyle | null) {
    const everything = area.rows === WHOLE_SHEET.rows && area.columns === WHOLE_SHEET.columns;
    if (style === null && everything) this.formats = this.formats.filter((f) => f.style && isSize(f.style));
    else this.formats.push({ area, style });
    this.grid.format?.(this.id, area, style);
  }

  style(address: string): CellStyle {
    const { row, column } = areaOf(address);
    return this.styleAt(row, column);
  }

  styleAt(row: number, column: number): CellStyle {
    return this.formats
      .filter(({ area }) => contains(area, row, column))
      .reduce<CellStyle>(
        (sum, { style }) => (style ? { ...sum, ...style } : { columnWidth: sum.columnWidth, rowHeight: sum.rowHeight }),
        {},
      );
  }
}

export const shown = (value: CellValue) => (isError(value) ? value.error : (value ?? ""));

/** Clearing formats leaves widths and heights. */
export const isSize = (style: CellStyle) => "columnWidth" in style || "rowHeight" in style;
