import type { Cells } from "./cells";
import type { CalendarSpec, Plan, Risk, Serial } from "./plan";
import type { Problem, Source } from "./problem";

export const COLUMN_ROLES = [
  "ID",
  "Name",
  "Predecessors",
  "Successors",
  "From",
  "To",
  "Duration",
  "Optimistic",
  "Most likely",
  "Pessimistic",
  "Mean",
  "SD",
  "Variance",
  "Distribution",
  "Group",
  "Calendar",
  "Not before",
  "Actual start",
  "Actual finish",
  "Remaining",
  "WBS",
  "Outline level",
  "Link type",
  "Lag",
  "Unit",
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** A formula's arguments, or the same things gathered by the pane or the command. */
export interface Inputs {
  table: Cells;
  /** Text, or a two-column range of names and values. */
  options?: Cells | string | null;
  calendars?: Cells | null;
  risks?: Cells | null;
  /** The user's corrections, by column index in `table`. */
  columns?: Record<number, ColumnRole | "Ignore">;
  /** The number that messages give to each range's first row; 1 unless the caller knows the sheet's. */
  firstRow?: Partial<Record<Source, number>>;
}

export interface Options {
  top: number;
  target?: string;
  headers: boolean;
  method: "simulation" | "classic" | "mcp" | "fest";
  grid: "auto" | "given";
  strategy: 1 | 2;
  trials: number;
  seed: number;
  distribution: "pert" | "riskpert" | "triangular" | "trigen" | "uniform";
  /** Shares of the duration: -10%/+30% is { low: -0.1, high: 0.3 }. */
  uncertainty?: { low: number; high: number };
  correlation: number;
  confidence: number;
  start?: Serial;
  status?: Serial;
  dates: 1900 | 1904;
}

export interface Column {
  index: number;
  header: string;
  role: ColumnRole | "Ignore";
  by: "header" | "cells" | "user";
}

/** All that could be made of the inputs. The plan is fit to use only if no problem is an error. */
export interface Reading {
  plan: Plan;
  options: Options;
  /** The project calendar first, then those of the calendar table. Empty without a start date. */
  calendars: CalendarSpec[];
  risks: Risk[];
  /** Index of the header row; -1 if the range has none. */
  headerRow: number;
  columns: Column[];
  /** Working days in one unit of the plan's times: 5 for a table in weeks. 1 if absent. */
  daysPerUnit?: number;
  problems: Problem[];
}
