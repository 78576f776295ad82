import { loadAnalysis, saveAnalysis, type Analysis, type AnalysisChange, type Role } from "../../workbook";

/** What the workbook remembers of an analysis: its tables, corrections, options, deadline and baseline. */
export type Setup = Analysis;
export type SetupChange = AnalysisChange;

export const TABLE_NAMES: Record<Role, string> = {
  activities: "Activity table",
  risks: "Risk table",
  calendars: "Calendar table",
  options: "Options range",
};

export const EMPTY_SETUP: Setup = {
  sources: {},
  lost: [],
  columns: {},
  options: {},
  deadline: null,
  reported: null,
  baseline: null,
  newer: false,
};

/** The change that leaves nothing of the present set-up but what is given. */
export function replacement(setup: Partial<Setup>): SetupChange {
  const { sources, columns, options, deadline, reported, baseline } = { ...EMPTY_SETUP, ...setup };
  const none = { activities: null, risks: null, calendars: null, options: null };
  return { sources: { ...none, ...sources }, columns, options, deadline, reported, baseline };
}

export function changed(setup: Setup, { sources = {}, ...fields }: SetupChange): Setup {
  const kept = Object.entries({ ...setup.sources, ...sources }).filter(([, source]) => source);
  const lost = setup.lost.filter((role) => !(role in sources));
  return { ...setup, ...fields, sources: Object.fromEntries(kept), lost };
}

/** The stored set-up, under the changes that the workbook has not taken: it may be read-only, or busy. */
export class SetupKeeper {
  private unsaved?: SetupChange;
  /** Whether the workbook declined the last save. */
  refused = false;

  change(change: SetupChange): void {
    this.unsaved = { ...this.unsaved, ...change, sources: { ...this.unsaved?.sources, ...change.sources } };
  }

  async save(): Promise<void> {
    const saving = this.unsaved;
    if (!saving) return;
    this.refused = !(await saveAnalysis(saving));
    if (!this.refused && this.unsaved === saving) this.unsaved = undefined;
  }

  /** With the tables where they lie now. */
  async load(): Promise<Setup> {
    await this.save();
    const setup = await loadAnalysis();
    return this.unsaved ? changed(setup, this.unsaved) : setup;
  }
}
