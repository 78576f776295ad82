import { WHOLE_SHEET, cellArea, formatArea, formatLike, quoteSheet, shiftArea, type Area, type Shift } from "./address";
import type { Functions } from "./calls";
import { fail, invalid } from "./errors";
import type { Grid } from "./grid";
import { MemoryGrid } from "./memory-grid";
import { areaOf, SheetCells, type Recorded, type Table } from "./sheet-cells";
import { rewriteReferences, tokenize, type Reference } from "./tokens";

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

export interface Name {
  name: string;
  formula: string;
  visible: boolean;
  comment: string;
}

export interface WorkbookEvent {
  kind: "changed" | "selectionChanged" | "calculated" | "deleted" | "rowSorted";
  sheet: Sheet;
  area?: Area;
  changeType?: string;
}

export const sameName = (a: string, b: string) => a.length === b.length && a.toLowerCase() === b.toLowerCase();

/** A sheet in its workbook, with what lies on it. */
export class Sheet extends SheetCells {
  visibility = "Visible";
  protected = false;
  /** Its AutoFilter hides rows. */
  filtered = false;
  gridlines = true;
  frozenRows = 0;
  charts: Chart[] = [];
  tables: Table[] = [];
  readonly pageLayout: Recorded = {};
  readonly customProperties = new Map<string, string>();
  /** Things that the host only counts. */
  readonly objects = { shapes: 0, comments: 0, pivotTables: 0, conditionalFormats: 0 };

  constructor(
    readonly workbook: Workbook,
    id: string,
    public name: string,
  ) {
    super(workbook.grid, id);
  }

  protected changed(area: Area) {
    this.workbook.changed(this, area);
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

function shiftOf(address: string, sign: number): Shift {
  const area = areaOf(address);
  return area.columns === WHOLE_SHEET.columns
    ? { axis: "row", at: area.row, count: sign * area.rows }
    : { axis: "column", at: area.column, count: sign * area.columns };
}

/** All that a file would hold, and the state of its window. */
export class Workbook {
  readonly grid: Grid;
  sheets: Sheet[] = [];
  /** By name in lower case. */
  readonly definedNames = new Map<string, Name>();
  /** As JSON text. */
  readonly settings = new Map<string, string>();
  selection!: Place;
  /** Several areas are selected, of which `selection` is the active one. */
  multipleSelection = false;
  readOnly = false;
  structureProtected = false;
  date1904 = false;
  calculationMode = "Automatic";
  chartsAreShapes = true;
  /** How a name gives back its formula (OfficeDev/office-js#2834, #1831, #740). */
  dialect: { german?: boolean; r1c1?: boolean; tablesAsAddresses?: boolean } = {};
  functions?: Functions;
  readonly listeners = new Set<(event: WorkbookEvent) => void>();
  /** How many ids have been given out. */
  ids = 0;

  /** In memory it starts with Sheet1. With a grid of your own it starts with none: call addSheet. */
  constructor(grid?: Grid) {
    this.grid = grid ?? new MemoryGrid(this);
    if (!grid) this.addSheet();
  }

  get names(): readonly Name[] {
    return [...this.definedNames.values()];
  }

  addName(name: string, formula: string, visible = true, comment = ""): Name {
    const item = { name, formula, visible, comment };
    this.definedNames.set(name.toLowerCase(), item);
    return item;
  }

  get tables() {
    return this.sheets.flatMap((sheet) => sheet.tables.map((table) => ({ sheet, table })));
  }

  newId() {
    return `{00000000-0001-0000-0000-${String(++this.ids).padStart(12, "0")}}`;
  }

  findSheet(nameOrId: string): Sheet | undefined {
    return this.sheets.find((sheet) => sheet.id === nameOrId || sameName(sheet.name, nameOrId));
  }

  sheet(nameOrId: string): Sheet {
    return this.findSheet(nameOrId) ?? fail("ItemNotFound", `There is no sheet ${nameOrId}.`);
  }

  addSheet(name?: string | null, id = this.newId()): Sheet {
    for (let n = this.sheets.length + 1; name == null; n++) if (!this.findSheet(`Sheet${n}`)) name = `Sheet${n}`;
    this.checkSheetName(name);
    const sheet = new Sheet(this, id, name);
    this.sheets.push(sheet);
    this.grid.addSheet(id, name);
    this.selection ??= { sheet, area: cellArea(0, 0) };
    return sheet;
  }

  renameSheet(sheet: Sheet, name: string) {
    this.checkSheetName(name, sheet);
    this.rewrite(sheet, (reference) => (reference.sheet ? { ...reference, sheet: name } : reference));
    sheet.name = name;
    this.grid.view?.(sheet.id, { name });
  }

  deleteSheet(sheet: Sheet) {
    const next = this.sheets.find((other) => other !== sheet && other.visibility === "Visible");
    if (!next || sheet.visibility === "VeryHidden") fail("InvalidOperation", "This sheet cannot be deleted.");
    this.rewrite(sheet, () => null);
    this.sheets = this.sheets.filter((other) => other !== sheet);
    this.grid.deleteSheet(sheet.id);
    this.emit({ kind: "deleted", sheet });
    if (this.selection.sheet === sheet) this.select(next, cellArea(0, 0));
  }

  /** With its cells and its custom properties, which some ways of copying carry over. */
  copySheet(sheet: Sheet): Sheet {
    return fill(this.addSheet(`${sheet.name} (2)`), sheet);
  }

  /** Saved and opened again, as far as cells, tables, names and settings go. Sheets get other ids, as they may in Excel. */
  reopened(): Workbook {
    const other = new Workbook();
    const blank = other.sheets[0];
    blank.name = "";
    other.ids = this.ids;
    for (const sheet of this.sheets) {
      const copy = other.addSheet(sheet.name);
      fill(copy, sheet);
      Object.assign(copy, { visibility: sheet.visibility, tables: structuredClone(sheet.tables) });
    }
    other.deleteSheet(blank);
    for (const { name, formula, visible, comment } of this.names) other.addName(name, formula, visible, comment);
    this.settings.forEach((value, key) => other.settings.set(key, value));
    return other;
  }

  /** Renames a table, in every formula too. */
  renameTable(from: string, to: string) {
    const rename = (formula: string) =>
      tokenize(formula)
        .map(({ kind, text }) =>
          kind === "name" ? text.replace(/^[^[]+/, (stem) => (sameName(stem, from) ? to : stem)) : text,
        )
        .join("");
    for (const { table } of this.tables) if (sameName(table.name, from)) table.name = to;
    for (const item of this.names) item.formula = rename(item.formula);
    this.grid.rewriteFormulas?.(rename);
  }

  shift(sheet: Sheet, shift: Shift) {
    this.rewrite(sheet, (reference) => {
      const area = shiftArea(reference.area, shift);
      return area && { ...reference, area, cells: formatLike(area, reference.cells) };
    });
    this.grid.shift?.(sheet.id, shift);
    const move = <T extends { area: Area }>(things: T[]) =>
      things.filter((thing) => {
        const area = shiftArea(thing.area, shift);
        return area && Object.assign(thing, { area });
      });
    sheet.tables = move(sheet.tables);
    sheet.formats = move(sheet.formats);
    const area = { ...WHOLE_SHEET, [shift.axis]: shift.at, [`${shift.axis}s`]: Math.abs(shift.count) };
    this.changed(sheet, area, (shift.axis === "row" ? "Row" : "Column") + (shift.count > 0 ? "Inserted" : "Deleted"));
  }

  select(sheet: Sheet, area: Area) {
    this.grid.select?.(sheet.id, area);
    this.selected(sheet, area);
  }

  /** A grid on screen calls this when the user selects. */
  selected(sheet: Sheet, area: Area) {
    this.selection = { sheet, area };
    this.emit({ kind: "selectionChanged", sheet, area });
  }

  /** A grid on screen calls this when the user edits. */
  changed(sheet: Sheet, area: Area, changeType = "RangeEdited") {
    this.emit({ kind: "changed", sheet, area, changeType });
  }

  calculated(sheetId: string) {
    this.emit({ kind: "calculated", sheet: this.sheet(sheetId) });
  }

  sheetId(name: string) {
    return this.findSheet(name)?.id;
  }

  definition(name: string): string | undefined {
    const [, stem, all] = /^(.*?)(\[#All\])?$/is.exec(name)!;
    const found = this.tables.find(({ table }) => sameName(table.name, stem));
    if (!found) return this.definedNames.get(name.toLowerCase())?.formula;
    const { area, showHeaders, showTotals } = found.table;
    const body = {
      ...area,
      row: area.row + Number(showHeaders),
      rows: area.rows - Number(showHeaders) - Number(showTotals),
    };
    return `=${addressOf({ sheet: found.sheet, area: all ? area : body }, "$")}`;
  }

  /** The range that a name's formula stands for, if it is one. */
  placeOf(formula: string): Place | null {
    const [, token, more] = tokenize(formula);
    const definition = !more && token?.kind === "name" && this.definition(token.text);
    if (definition) return this.placeOf(definition);
    const sheet = !more && token?.reference?.sheet && this.findSheet(token.reference.sheet);
    return sheet ? { sheet, area: token.reference!.area } : null;
  }

  emit(event: WorkbookEvent) {
    this.listeners.forEach((listener) => listener(event));
  }

  private rewrite(target: Sheet, change: (reference: Reference) => Reference | null) {
    const rewrite = (formula: string, home?: string) =>
      rewriteReferences(formula, (reference) =>
        (reference.sheet ? this.sheetId(reference.sheet) : home) === target.id ? change(reference) : reference,
      );
    for (const item of this.names) item.formula = rewrite(item.formula);
    this.grid.rewriteFormulas?.(rewrite);
  }

  private checkSheetName(name: string, own?: Sheet) {
    if (!name || name.length > 31 || /[\\/?*:[\]]|^'|'$|^history$/i.test(name))
      invalid(`A sheet cannot be called ${name}.`);
    if ((this.findSheet(name) ?? own) !== own) fail("ItemAlreadyExists", `There is already a sheet called ${name}.`);
  }
}

function fill(copy: Sheet, original: Sheet): Sheet {
  const entries = original.cells().map((row) => row.map(({ value, formula }) => (formula ? { formula } : value)));
  copy.workbook.grid.write(copy.id, 0, 0, entries);
  original.customProperties.forEach((value, key) => copy.customProperties.set(key, value));
  return copy;
}

export const addressOf = ({ sheet, area }: Place, dollar: "" | "$" = "") =>
  `${quoteSheet(sheet.name)}!${formatArea(area, dollar)}`;
