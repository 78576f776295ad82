import { fold, isBlank, isNone, isUnreadable, words, type Cell } from "./cells";
import { kindsIn, plainRow } from "./header-row";
import { parseNumber } from "./numbers";
import { DATE_ROLES } from "./progress";
import type { Table } from "./table";
import { ESTIMATE_ROLES } from "./timescale";
import { parseSpan } from "./units";

/** A filled row of the activity table, while it is still open what the row is. */
export interface Entry {
  row: number;
  /** "" if it has none. */
  id: Cell;
  kind: "activity" | "summary" | "heading" | "total" | "note";
  /** Whether it has a duration other than a blank or 0, and whether it has links of its own. */
  timed: boolean;
  linked: boolean;
  referenced: boolean;
  /** The summary that it is part of. */
  parent?: Entry;
  /** Its place among the plan's activities; -1 if it is not one. */
  index: number;
}

const TOTAL =
  "(sub ?|grand |overall |project |phase )?(totals?|totaal|totale|sum|summe|gesamt|gesamtdauer|zwischensumme|suma|soma|jumlah|razem|toplam|итого|всего|合计|合計|总计)";
const TOTAL_LABEL = new RegExp(
  `^${TOTAL}( (of |for )?(project|durations?|time|days|weeks|hours|effort|work|general|(phase|stage|section) \\S+))*$| (sub ?)?total$`,
);
const RESULT_LABEL =
  /^(notes?|remarks?|source|legend|average|deadline|due date|(expected |estimated )?(project|overall) (duration|length|completion|variance|time)( time)?|(expected )?completion time|critical path( length| duration)?|variance|standard deviation|probability|(prepared|updated|checked|approved) (by|on))( \(?(days|weeks)\)?)?$/;

/** The filled rows, up to any other table below, and without repeats of the header. */
export function readEntries(table: Table): Entry[] {
  const columnsOf = (roles: readonly Parameters<Table["has"]>[0][]) => roles.flatMap((role) => table.columnsOf(role));
  const times = columnsOf(ESTIMATE_ROLES);
  const links = columnsOf(["Predecessors", "Successors", "From", "To"]);
  const fills = (row: number, columns: number[]) => columns.some((column) => !isNone(table.at(row, column)));
  const header = table.headers[times[0]];
  const entries: Entry[] = [];
  let last = table.headerRow;
  for (const row of table.filledRows()) {
    const afterGap = row > last + 1;
    last = row;
    const first = table.at(row, times[0]);
    if (header && typeof first === "string" && first.length === header.length && repeatsHeader(table, row)) continue;
    if (afterGap && entries.length && beginsAnotherTable(table, row)) {
      table.report("Note", row, undefined, "another table begins here. It and all below it are not read.");
      break;
    }
    const [timed, linked] = [fills(row, times), fills(row, links)];
    entries.push({ row, id: table.peek(row, "ID"), kind: "activity", timed, linked, referenced: false, index: -1 });
  }
  return entries;
}

function repeatsHeader(table: Table, row: number): boolean {
  return [...table.columns.values()].every(
    (column) => fold(table.at(row, column)) === fold(table.headers[column] ?? ""),
  );
}

function beginsAnotherTable(table: Table, row: number): boolean {
  const line = plainRow(table.cells, row);
  const own = [...table.columns.values()].map((column) => line[column] ?? "").filter((cell) => !isBlank(cell));
  return own.length > 1 && own.every((cell) => !parseSpan(cell)) && kindsIn(line).size > 2;
}

/** Whether any text in the row's own columns calls it a total. */
export function isTotal(table: Table, { row, id }: Entry): boolean {
  const cells = isBlank(id) ? plainRow(table.cells, row).slice(0, Math.max(...table.columns.values()) + 1) : [id];
  return cells.some((cell) => typeof cell === "string" && cell.length < 60 && TOTAL_LABEL.test(words(cell)));
}

/** A label such as "Project duration" or "Prepared by". */
export function isResult(table: Table, { row, id }: Entry): boolean {
  const label = [id, table.peek(row, "Name"), table.peek(row, "From"), table.peek(row, "Predecessors")].find(
    (cell) => !isBlank(cell),
  );
  return typeof label === "string" && (label.endsWith(":") || RESULT_LABEL.test(words(label.slice(0, 80))));
}

/** A row of nothing but numbers, one of which is the sum of its column. */
export function isBareSum(table: Table, entry: Entry, entries: Entry[]): boolean {
  const number = (row: number, role: (typeof ESTIMATE_ROLES)[number]) =>
    Number(parseNumber(table.peek(row, role))) || 0;
  return ESTIMATE_ROLES.some((role) => {
    const sum = entries.reduce((total, other) => total + (other === entry ? 0 : number(other.row, role)), 0);
    return sum > 0 && Math.abs(sum - number(entry.row, role)) < 1e-6 * sum;
  });
}

/** Whether its duration cells hold anything with a digit in it, or an error: "days" and "J. Smith" are no durations. */
export function hasFigure(table: Table, { row }: Entry): boolean {
  return ESTIMATE_ROLES.some((role) => {
    const cell = table.peek(row, role);
    return !isBlank(cell) && (/^[([]?\d/.test(fold(cell)) || isUnreadable(cell));
  });
}

export const isDated = (table: Table, { row }: Entry): boolean =>
  DATE_ROLES.some((role) => !isNone(table.peek(row, role)));

/** Says which rows were left out, a note for each kind. */
export function noteSkipped(table: Table, entries: Entry[]): void {
  const reasons = {
    heading: "taken for a heading, as it has no duration and no link. For a milestone, enter 0d",
    total: "taken for a total",
    note: "taken for a note",
    summary: "taken for a summary: its duration is not used, and its links apply to its children",
  };
  for (const [kind, reason] of Object.entries(reasons)) {
    const rows = entries.filter((entry) => entry.kind === kind).map((entry) => entry.row);
    const also = rows.length > 1 ? ` The same goes for ${table.nameRows(rows.slice(1))}.` : "";
    if (rows.length) table.report("Note", rows[0], undefined, `this row is not an activity. It is ${reason}.${also}`);
  }
}
