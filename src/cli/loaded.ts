import type { Problem, SideTableName } from "../plan/problem";
import type { Inputs } from "../read/reading";
import type { Sheet } from "../report/report";

export interface FileFlags extends Partial<Record<SideTableName, string>> {
  options?: string;
  sheet?: string;
  project?: string;
  json?: boolean;
}

export interface Loaded {
  inputs: Inputs;
  /** The project's name, where its file has one. */
  title?: string;
  /** The workbook's sheet that the plan was read from. */
  sheet?: string;
  /** Of a cell of the activity table that holds money. */
  numberFormat?(row: number, column: number): string;
  /** For `pert analyze` to add to its workbook, after the report's own. */
  sheets?: Sheet[];
  /** What the user should know about how the file was read. */
  notices?: string[];
  /** The items of an import's reconciliation, for `pert check`. */
  findings?: Problem[];
}
