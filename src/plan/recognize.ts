import { understandCalendarTable, type CalendarRole } from "./calendar-table";
import type { Cells } from "./cells";
import { understandColumns } from "./columns/columns";
import { isWhole, kindsIn } from "./header-row";
import type { Source } from "./problem";
import { ProblemList } from "./problem-list";
import { understandRiskTable } from "./risks/risk-columns";
import { Table } from "./table";

export type TableKind = Exclude<Source, "options">;

/** How much a sheet looks like a table of that kind, from 0 for not at all to 4. Known headers count most. */
export function likeness(cells: Cells, kind: TableKind): number {
  const problems = new ProblemList();
  if (kind === "activities") {
    const table = new Table(cells, kind, problems);
    understandColumns(table, undefined);
    if (!table.has("Predecessors") && !table.has("Successors") && !table.has("From")) return 0;
    return (isWhole(kindsIn(table.headers)) ? 4 : 2) - Math.sign(problems.errors);
  }
  if (kind === "risks") {
    const table = new Table<string>(cells, kind, problems);
    return understandRiskTable(table) ? 4 : Number(table.has("Risk") && table.has("Probability"));
  }
  const table = new Table<CalendarRole>(cells, kind, problems);
  understandCalendarTable(table);
  const hasDays = table.has("Workweek") || table.has("Holidays") || table.has("Exceptions");
  return table.has("Calendar") && hasDays && likeness(cells, "activities") < 3 ? 4 : 0;
}
