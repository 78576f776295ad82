import { WHOLE_SHEET, contains, intersect, parseArea, type Area, type Shift } from "./address";
import { coerce } from "./coerce";
import { invalid } from "./errors";
import { isError, type CellStyle, type CellValue } from "./grid";
import type { Workbook } from "./workbook";

/** Properties as they were set, by their Office.js path: "title.text", "axes.valueAxis.minimum". */
export type Recorded = Record<string, unknown>;

export interface Place {
  sheet: Sheet;
  area: Area;
}

export interface Series {
  x?: Place;
  y?: Place;
  properties: Recorded;
}

export interface Chart {
  id: string;
  type: string;
  area?: Area;
  series: Series[];
  properties: Recorded;
}

export interface Table {
  id: string;
  name: string;
  /** With the header and totals rows, where shown. */
  area: Area;
  showHeaders: boolean;
  showTotals: boolean;
  style?: string;
  filtered?: boolean;
}

export const areaOf = (address: string): Area => parseArea(address) ?? invalid(`${address} is not an address.`);

/** One worksheet. Its methods are what a user, or a test, does: protection does not stop them. */
export class Sheet {
  visibility = "Visible";
  protected = false;
  /** Its AutoFilter hides rows. */
  filtered = false;
  gridlines = true;
  frozenRows = 0;
  formats: { area: Area; style: CellStyle | null }[] = [];
  charts: Chart[] = [];
  tables: Table[] = [];
  readonly pageLayout: Recorded = {};
  readonly customProperties = new Map<string, string>();
  /** Things that the host only counts. */
  readonly objects = { shapes: 0, comments: 0, pivotTables: 0, conditionalFormats: 0 };

  constructor(
    readonly workbook: Workbook,
    readonly id: string,
    public name: string,
  ) {}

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
    this.workbook.grid.write(this.id, row, column, entries);
    this.workbook.changed(this, { row, column, rows: values.length, columns: values[0].length });
    return this;
  }

  enter(area: Area, values: unknown[][]) {
    const formats = this.formats.filter((f) => (!f.style || f.style.numberFormat) && intersect(f.area, area)).reverse();
    const isText = (row: number, column: number) =>
      formats.find((format) => contains(format.area, row, column))?.style?.numberFormat === "@";
    const entries = values.map((line, r) =>
      line.map((value, c) => coerce(value, isText(area.row + r, area.column + c))),
    );
    this.workbook.grid.write(this.id, area.row, area.column, entries);
    this.workbook.changed(this, area);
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
    const used = address ? null : this.workbook.grid.usedArea(this.id, WHOLE_SHEET);
    const fromA1 = used && { row: 0, column: 0, rows: used.row + used.rows, columns: used.column + used.columns };
    const area = address ? areaOf(address) : fromA1;
    return area ? this.workbook.grid.read(this.id, area) : [];
  }

  format(area: Area, style: CellStyle | null) {
    const everything = area.rows === WHOLE_SHEET.rows && area.columns === WHOLE_SHEET.columns;
    if (style === null && everything) this.formats = this.formats.filter((f) => f.style && isSize(f.style));
    else this.formats.push({ area, style });
    this.workbook.grid.format?.(this.id, area, style);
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

  addTable(address: string, name = `Table${this.workbook.tables.length + 1}`): Table {
    const table = { id: this.workbook.newId(), name, area: areaOf(address), showHeaders: true, showTotals: false };
    this.tables.push(table);
    return table;
  }

  select(address: string): this {
    this.workbook.select(this, areaOf(address));
    return this;
  }

  rename(name: string) {
    this.workbook.renameSheet(this, name);
  }

  /** Inserts whole rows ("3:4") or columns ("B:B"). */
  insert(address: string) {
    this.workbook.shift(this, shiftOf(address, 1));
  }

  /** Deletes whole rows or columns. */
  remove(address: string) {
    this.workbook.shift(this, shiftOf(address, -1));
  }
}

export const shown = (value: CellValue) => (isError(value) ? value.error : (value ?? ""));

/** Clearing formats leaves widths and heights. */
export const isSize = (style: CellStyle) => "columnWidth" in style || "rowHeight" in style;

function shiftOf(address: string, sign: number): Shift {
  const area = areaOf(address);
  return area.columns === WHOLE_SHEET.columns
    ? { axis: "row", at: area.row, count: sign * area.rows }
    : { axis: "column", at: area.column, count: sign * area.columns };
}
