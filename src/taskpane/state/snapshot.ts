import { doubtIn, isDoubtful } from "../../files/notes";
import { readingFor } from "../../functions/model-cache";
import type { Cells } from "../../read/values/cells";
import { isoDate } from "../../plan/serials";
import { byLevel, InputError, type Problem } from "../../plan/problem";
import type { Inputs, Reading } from "../../read/reading";
import { breathe } from "../../results/breathe";
import { budgetFor } from "../../results/budget";
import { hasCosts } from "../../results/cost";
import { problemsOf } from "../../results/check";
import { deadlineFor } from "../../results/deadlines";
import { modelOf, type Model } from "../../results/model";
import { scheduleOf } from "../../results/schedule";
import type { Control } from "../../simulation/simulator";
import { TABLE_NAMES, fingerprint, type Loaded, type Role } from "../../workbook";
import { importNotesFor } from "./import-notes";
import { honoured, mergeOptions, overruled, withDateSystem } from "./options";
import type { Setup } from "./setup";

/** The inputs as they were last read from the workbook, and what was made of them. */
export interface Snapshot {
  setup: Setup;
  cells: Partial<Record<Role, Cells>>;
  inputs: Inputs & { options: Cells | string };
  reading: Reading;
  /** Errors first. */
  problems: Problem[];
  /** Absent if any problem is an error. */
  model?: Model;
  /** Absent if none was typed, or it cannot be read. A date is in the 1900 system. */
  deadline?: number;
  deadlineError?: string;
  /** Absent unless the plan has costs. */
  budget?: number;
  budgetError?: string;
  /** Changes whenever the answer might; not when a table merely moves. */
  fingerprint: string;
}

export async function takeSnapshot(
  { setup, tables, uses1904 }: Loaded,
  control: Control,
): Promise<Snapshot | undefined> {
  const cells: Snapshot["cells"] = {};
  const firstRow: Inputs["firstRow"] = {};
  if (!setup.sources.activities) return undefined;
  for (const role of Object.keys(TABLE_NAMES) as Role[]) {
    const table = tables[role];
    if (table) ({ cells: cells[role], firstRow: firstRow[role] } = table);
  }
  const { activities: table = [], ...others } = cells;
  const options = mergeOptions(cells.options, withDateSystem(honoured(setup.options), cells.options, uses1904));
  const content = { ...others, table, options, columns: setup.columns };
  const inputs = { ...content, firstRow };

  const reading = readingFor(inputs);
  const found = await problemsInTurns(reading, control);
  const problems = byLevel([
    ...setup.lost.map(lostTable),
    ...overruled(cells.options, honoured(setup.options), firstRow.options),
    ...found,
    ...importNotesFor(setup, reading).map(importNote),
  ]);
  const model = problems.some(({ level }) => level === "Error") ? undefined : modelOf(reading);
  await breathe(control);
  const due = model && readDeadline(setup.deadline, model);
  const funds = model && readBudget(setup.budget, model);
  return {
    setup,
    cells,
    inputs,
    reading,
    problems,
    model,
    ...due,
    ...funds,
    fingerprint: fingerprint(
      content,
      due?.deadline ?? setup.deadline,
      setup.lost,
      ...(funds?.budget ? [funds.budget] : []),
    ),
  };
}

/** The model keeps each pass, so on a large plan the page can answer in between. */
async function problemsInTurns(reading: Reading, control: Control): Promise<Problem[]> {
  for (const pass of [() => modelOf(reading).network, () => scheduleOf(modelOf(reading))]) {
    await breathe(control);
    const [, error] = tried<unknown>(pass);
    if (error) break;
  }
  await breathe(control);
  return problemsOf(reading);
}

/** Going on without it would give a confident answer about another plan. */
const lostTable = (role: Role): Problem => ({
  level: "Error",
  source: role,
  message: `The ${TABLE_NAMES[role].toLowerCase()} was deleted. Under Tables, choose it again or remove it.`,
});

const importNote = (note: string): Problem =>
  isDoubtful(note)
    ? { level: "Warning", doubt: true, source: "activities", message: doubtIn(note) }
    : { level: "Note", source: "activities", message: note };

function readDeadline(typed: Setup["deadline"], model: Model): Pick<Snapshot, "deadline" | "deadlineError"> {
  if (typed === null || typed === "") return {};
  const [deadline, deadlineError] = tried(() => deadlineFor(model, [[typed]]));
  return { deadline, deadlineError };
}

function readBudget(typed: Setup["budget"], model: Model): Pick<Snapshot, "budget" | "budgetError"> {
  if (!typed || !hasCosts(model)) return {};
  const [budget, budgetError] = tried(() => budgetFor(model, typed));
  return { budget, budgetError };
}

function tried<T>(read: () => T): [value?: T, error?: string] {
  try {
    return [read()];
  } catch (error) {
    if (error instanceof InputError) return [undefined, error.message];
    throw error;
  }
}

export const deadlineAsTyped = ({ dated }: Model, time: number): string => (dated ? isoDate(time) : String(time));

export const canAnalyze = (snapshot: Snapshot | undefined): snapshot is Snapshot & { model: Model } =>
  !!snapshot?.model && !snapshot.deadlineError;

/** Where a problem can be shown. One about an option typed in the pane has no cell. */
export function cellOf({ source, row, column }: Problem, { cells }: Snapshot) {
  return row !== undefined && row >= 0 && row < (cells[source]?.length ?? 0)
    ? { role: source, row, column }
    : undefined;
}
