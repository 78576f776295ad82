import {
  TABLE_NAMES,
  findSource,
  loadSetupOf,
  meets,
  readSource,
  selectIn,
  writeTables,
  type Role,
  type Source,
} from "../../workbook";
import type { Example } from "./example-list";
import type { Result } from "./result";
import type { Session } from "./session";
import { replacement, type Setup } from "./setup";
import type { Notice } from "./state";
import { editableTable } from "./tables";

// How the pane comes by its tables: from the selection, an example or a starter.

/** Turns to another plan. Nothing of the last one's answer may stay on show. */
async function turnTo(session: Session, setup: Partial<Setup>, justAdded = false): Promise<void> {
  session.record(replacement(setup));
  session.set({
    snapshot: undefined,
    result: undefined,
    preview: undefined,
    importing: undefined,
    moneyFormat: undefined,
    tab: "forecast",
    justAdded,
  });
  await session.read();
}

/** Turns to an example or an import, and gives the way back. */
export async function turnToAdded(session: Session, setup: Partial<Setup>): Promise<Notice["action"]> {
  const earlier = session.state.setup;
  await turnTo(session, setup, true);
  const table = earlier.sources.activities;
  const run = () => session.perform("Reading the table", () => resume(session, earlier));
  return table && { label: `Go back to ${table.sheetName}`, run };
}

async function resume(session: Session, setup: Setup): Promise<Notice> {
  await turnTo(session, setup);
  const details = setup.lost.map((role) => `Its ${TABLE_NAMES[role].toLowerCase()} was deleted, and is left out.`);
  const text = `${setup.sources.activities?.address} has the deadline, options and tables that it had before.`;
  return { intent: details.length ? "warning" : "success", text, details };
}

/** Options and risks made for one plan could fit another by chance, so they follow only on request. */
export async function adoptPlan(session: Session, source: Source): Promise<Notice | undefined> {
  const earlier = session.state.setup;
  const table = earlier.sources.activities;
  const isFirst = !table && !earlier.lost.includes("activities");
  // Corrections count from the table's first column.
  const columnsOf = ({ sources, columns }: Setup) =>
    sources.activities?.area.column === source.area.column ? columns : {};
  if (isFirst || (table && meets(table, source))) {
    session.record({ sources: { activities: source }, columns: columnsOf(earlier) });
    await session.read();
    return undefined;
  }
  const known = await loadSetupOf(source);
  if (known) {
    return resume(session, { ...known, sources: { ...known.sources, activities: source }, columns: columnsOf(known) });
  }
  await turnTo(session, {
    sources: { activities: source },
    deadline: earlier.deadline === session.state.givenDeadline ? null : earlier.deadline,
  });
  const { options, baseline, sources } = earlier;
  const hasOtherTables = Object.keys(sources).some((role) => role !== "activities");
  if (Object.keys(options).length === 0 && !hasOtherTables && !baseline) return undefined;
  const run = () => {
    session.set({ notice: undefined });
    session.change({ options, baseline, sources: { ...sources, activities: source } });
  };
  return {
    intent: "info",
    text: `The options, other tables and baseline of ${table?.address ?? "the deleted plan"} do not apply to this table.`,
    action: { label: "Apply them", run },
  };
}

export function chooseSelection(session: Session, role: Role): Promise<void> {
  return session.perform("Reading the table", async () => {
    const source = await findSource(role);
    if (role === "activities") return adoptPlan(session, source);
    const { activities } = session.state.setup.sources;
    if (activities && meets(activities, source)) {
      return { intent: "warning", text: "The selection is in the activity table. Select a cell of the other table." };
    }
    session.record({ sources: { [role]: source } });
    await session.read();
    return undefined;
  });
}

const MOST_CELLS_GLANCED_AT = 100_000;

/** The selection, if it lies in some other table that reads as a plan. */
export async function otherPlanSelected({ state, ask }: Session): Promise<Source | undefined> {
  const { sources } = state.setup;
  try {
    const source = await findSource();
    if (Object.values(sources).some((known) => meets(known, source))) return undefined;
    if (source.area.rows * source.area.columns > MOST_CELLS_GLANCED_AT) return undefined;
    const columns = await ask("columnsOf", { table: (await readSource(source)).cells }, []);
    return columns.some(({ role }) => ["Predecessors", "Successors", "From"].includes(role)) ? source : undefined;
  } catch {
    // Most often the selection is in no table at all.
    return undefined;
  }
}

export function insertExample(session: Session, { title, tables, deadline, options }: Example): Promise<void> {
  return session.perform("Inserting the example", async () => {
    const { parse } = await import(/* webpackChunkName: "csv" */ "papaparse");
    const sheets = Object.entries(tables).map(([role, [name, csv]]) =>
      editableTable(role, name, parse<string[]>(csv.trim()).data),
    );
    const sources = await writeTables(sheets);
    const action = await turnToAdded(session, { sources, deadline, options: options ?? {}, title });
    session.set({ givenDeadline: deadline });
    const text = `The example is on the sheet "${sources.activities.sheetName}". Press Analyze.`;
    return { intent: "success", text, action };
  });
}

/** Its rows name the plan's own activities, but at 0%: an invented risk must not move the forecast. */
export function insertRiskRegister(session: Session): Promise<void> {
  return session.perform("Inserting the risk register", async () => {
    const activities = (await session.read())?.reading.plan.activities ?? [];
    const open = activities.filter(({ actualFinish }) => actualFinish === undefined).map(({ id }) => String(id));
    const sheet = editableTable("risks", "Risks", [
      [
        "Risk",
        "Probability",
        "Activities",
        "Kind",
        "Optimistic",
        "Most likely",
        "Pessimistic",
        "Mitigated probability",
      ],
      ["An event that adds time", "0%", open[0] ?? "", "delay", "2", "5", "10", ""],
      ["A cause that slows work", "0%", open.slice(0, 2).join(", "), "factor", "1.05", "1.2", "1.5", ""],
    ]);
    sheet.formats.push({ area: { row: 1, column: 7, rows: 2, columns: 1 }, style: { numberFormat: "0%" } });
    const { risks } = await writeTables([sheet]);
    session.record({ sources: { risks } });
    await session.read();
    const text = `The register is on the sheet "${risks.sheetName}". Write your risks over its two rows, which count for nothing until they have a probability.`;
    return { intent: "success", text };
  });
}

export function selectCell(session: Session, role: Role, row: number, column?: number): void {
  const source = session.state.snapshot?.setup.sources[role];
  if (source) session.attempt(selectIn(source, row, column));
}

/** By its ID, as the table may have been sorted since the result that is on show. */
export function selectActivity(session: Session, { reading }: Result, activity: number): void {
  const { id } = reading.plan.activities[activity];
  const now = session.state.snapshot?.reading.plan.activities ?? [];
  const row = (now[activity]?.id === id ? now[activity] : now.find((other) => other.id === id))?.row;
  if (row !== undefined) selectCell(session, "activities", row);
}
