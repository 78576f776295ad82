import Papa from "papaparse";
import type { Cells } from "../../plan/cells";
import { readBytes } from "./bytes";

export interface TableFile {
  cells: Cells;
  /** The sheet that was read, if the file is a workbook. */
  sheet?: string;
  date1904: boolean;
  /** The number, in the file, of the first row of `cells`. */
  firstRow: number;
}

export interface TableWanted {
  sheet?: string;
  /** The kind of table to look for among a workbook's sheets; activities unless it says otherwise. */
  holds?: "activities" | "risks" | "calendars";
}

export async function readTableFile(path: string, wanted: TableWanted = {}): Promise<TableFile> {
  void wanted;
  const { data } = Papa.parse<string[]>(new TextDecoder().decode(await readBytes(path)));
  const cells = data.map((row) => row.map((text) => (String(Number(text)) === text ? Number(text) : text)));
  return { cells, date1904: false, firstRow: 1 };
}
