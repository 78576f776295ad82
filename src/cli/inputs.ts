import type { Inputs } from "../plan/reading";
import type { Sheet } from "../report/report";
import { readTableFile } from "./files/table-file";

export interface FileFlags {
  options?: string;
  risks?: string;
  calendars?: string;
  sheet?: string;
  json?: boolean;
}

export interface Loaded {
  inputs: Inputs;
  /** The workbook's sheet that the plan was read from. */
  sheet?: string;
  /** For `pert analyze` to add to its workbook, after the report's own. */
  sheets?: Sheet[];
  /** What the user should know about how the file was read. */
  notices?: string[];
}

/** Gathers from files what a formula would get as arguments. */
export async function loadInputs(file: string, flags: FileFlags): Promise<Loaded> {
  const table = await readTableFile(file, { sheet: flags.sheet });
  const risks = flags.risks === undefined ? undefined : await readTableFile(flags.risks, { holds: "risks" });
  const calendars =
    flags.calendars === undefined ? undefined : await readTableFile(flags.calendars, { holds: "calendars" });
  const options = [flags.options, table.date1904 && !/\bdates\s*=/i.test(flags.options ?? "") && "dates=1904"];
  return {
    sheet: table.sheet,
    inputs: {
      table: table.cells,
      options: options.filter(Boolean).join("; ") || undefined,
      risks: risks?.cells,
      calendars: calendars?.cells,
      firstRow: { activities: table.firstRow, risks: risks?.firstRow, calendars: calendars?.firstRow },
    },
  };
}
