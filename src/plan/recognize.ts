import { CALENDAR_HEADERS } from "./calendar-table";
import type { Cells } from "./cells";
import { understandColumns } from "./columns";
import { findHeaderRow, isWhole, kindsIn } from "./header-row";
import type { Source } from "./problem";
import { ProblemList } from "./problem-list";
import { understandRiskTable } from "./risks";
import { understandSideTable } from "./side-table";
import { Table } from "./table";

export type TableKind = Exclude<Source, "options">;

/** How much a sheet looks like a table of that kind: 3 by its headers, 2 by its cells, 1 in part, 0 not at all. */
export function likeness(cells: Cells, kind: TableKind): number {
  const problems = new ProblemList();
  if (kind === "activities") {
    if (isWhole(kindsIn(findHeaderRow(cells).headers))) return 3;
    const table = new Table(cells, kind, problems);
    understandColumns(table, undefined);
    const linked = table.has("Predecessors") || table.has("Successors") || table.has("From");
    return linked ? 2 - Math.sign(problems.errors) : 0;
  }
  const table = new Table<string>(cells, kind, problems);
  if (kind === "risks") return understandRiskTable(table) ? 3 : Number(table.has("Risk") && table.has("Probability"));
  understandSideTable(table, CALENDAR_HEADERS, []);
  return table.has("Calendar") &&
    ["Workweek", "Holidays", "Exceptions"].some((role) => table.has(role)) &&
    likeness(cells, "activities") < 3
    ? 3
    : 0;
}
