import { CELL_CHARACTERS } from "../../plan/limits";
import { counted } from "../../plan/phrases";
import { InputError } from "../../plan/problem";
import type { Value } from "../../plan/text";
import { layoutOf } from "../../read/recognize";
import { parseNumber } from "../../read/values/numbers";
import { appendRow, writeTables, type Selected } from "../../workbook";
import type { Session } from "./session";
import type { Snapshot } from "./snapshot";
import { editableTable } from "./tables";

// A range or a risk made in the pane is an ordinary row on an ordinary sheet.

export type RuleKind = "ranges" | "risks";

/** As typed. The points are percentages for a range, and a delay for a risk. */
export interface RuleForm {
  selector: string;
  points: string[];
  /** A risk's, or a range's group. */
  name: string;
  probability: string;
}

const POINTS = ["Optimistic", "Most likely", "Pessimistic"];
export const POINT_LABELS = ["Least", "Most likely", "Most"];
const TABLES = {
  ranges: { sheet: "Ranges", headers: ["Activities", ...POINTS, "Distribution", "Group"], shares: POINTS },
  risks: {
    sheet: "Risks",
    headers: ["Risk", "Probability", "Activities", "Applied", "Kind", ...POINTS, "Mitigated probability", "Owner"],
    shares: ["Probability"],
  },
};
/** Between the durations of a group, until the user says otherwise. */
const CORRELATION = "0.5";

/** A selector for the activities and summaries in those rows of the sheet. */
export async function selectorOfRows(
  { ask }: Session,
  { setup, inputs }: Snapshot,
  selected: Selected,
): Promise<string> {
  const table = setup.sources.activities!;
  if (selected.sheetId !== table.sheetId) return "";
  return ask("selectorOfRows", inputs, [selected.areas.map(({ row, rows }) => ({ row: row - table.area.row, rows }))]);
}

function figureIn(text: string, label: string): number {
  const figure = parseNumber(text.replace(/%/, "").trim());
  if (typeof figure !== "number") throw new InputError(`${label}: "${text}" is not a number. Enter one.`);
  return figure;
}

const percent = (share: number) => `${Number((100 * share).toPrecision(12))}%`;

/** By header. */
function rowFrom(kind: RuleKind, { selector, points, name, probability }: RuleForm): Record<string, Value> {
  const figures = points.map((text, k) => figureIn(text, POINT_LABELS[k]) / (kind === "ranges" ? 100 : 1));
  const [low, likely, high] = figures;
  if (low > likely || likely > high) throw new InputError("The three points are out of order. Enter the least first.");
  if (selector.length > CELL_CHARACTERS - 1)
    throw new InputError("That many IDs do not fit a cell. Choose them by a code.");
  if (kind === "ranges") {
    // Excel drops the plus sign of a number, without which points from 0 up could be taken for shares.
    const spelt = figures.map((figure) => (low >= 0 ? `+${percent(figure)}` : figure));
    return { Activities: selector, ...Object.fromEntries(POINTS.map((point, k) => [point, spelt[k]])), Group: name };
  }
  const chance = figureIn(probability, "Probability") / 100;
  if (!name) throw new InputError("The risk has no name. Give it one.");
  if (!(chance > 0 && chance <= 1)) throw new InputError("Probability: enter a percentage above 0, and up to 100.");
  const delay = Object.fromEntries(POINTS.map((point, k) => [point, figures[k]]));
  return { Risk: name, Probability: chance, Activities: selector, Applied: "once", ...delay };
}

export function addRule(session: Session, kind: RuleKind, form: RuleForm): Promise<void> {
  return session.perform(`Adding the ${kind.slice(0, -1)}`, async () => {
    const row = rowFrom(kind, form);
    const snapshot = await session.read();
    const { count, refusal } = snapshot ? await session.ask("matches", snapshot.inputs, [form.selector]) : {};
    if (!count) throw new InputError(refusal ?? "Mend the activity table first.");
    const address = snapshot!.setup.sources[kind]
      ? await toTable(snapshot!, kind, row)
      : await toNewSheet(session, kind, row);
    const { options } = session.state.setup;
    const correlates = !!row.Group && snapshot!.reading.options.correlation === 0 && !options.correlation;
    if (correlates) session.record({ options: { ...options, correlation: CORRELATION } });
    await session.read();
    return {
      intent: "success",
      text:
        `Added in ${address}, for ${counted(count, "activity", "activities")}.` +
        (correlates ? ` The correlation within a group is now ${CORRELATION}.` : ""),
    };
  });
}

async function toNewSheet(session: Session, kind: RuleKind, row: Record<string, Value>): Promise<string> {
  const { sheet: name, headers, shares } = TABLES[kind];
  const sheet = editableTable(kind, name, [headers, headers.map(() => "")]);
  sheet.values[1] = headers.map((header) => row[header] ?? "");
  headers.forEach((header, column) => {
    if (header === "Activities" || header === "Risk") sheet.columnWidths[column] = 45;
    if (shares.includes(header))
      sheet.formats.push({ area: { row: 1, column, rows: 1, columns: 1 }, style: { numberFormat: "0%" } });
  });
  const sources = await writeTables([sheet]);
  session.record({ sources });
  return sources[kind].address;
}

function toTable({ setup, cells, reading }: Snapshot, kind: RuleKind, row: Record<string, Value>): Promise<string> {
  const source = setup.sources[kind]!;
  const layout = layoutOf(cells[kind]!, kind);
  if (!layout) throw new InputError(`${source.address} has no header row. Mend that first.`);
  const unit = reading.options.start === undefined ? (reading.unit ?? "") : "days";
  const line = Array<Value>(source.area.columns).fill("");
  const [newHeaders, shares]: [string[], number[]] = [[], []];
  for (const [header, value] of Object.entries(row)) {
    if (value === "") continue;
    const named = header === "Risk" ? (layout.columns.get("Description") ?? layout.columns.get("Risk ID")) : undefined;
    const column = layout.columns.get(header) ?? named ?? source.area.columns + newHeaders.push(header) - 1;
    const isShare = TABLES[kind].shares.includes(header);
    // The user's header may say "(%)" or "(weeks)", so under it a figure carries its own unit.
    const isSpelt = typeof value === "number" && (layout.headers[column] ?? header) !== header;
    line[column] = !isSpelt ? value : isShare ? percent(value) : `${value} ${unit}`.trim();
    if (isShare && typeof line[column] === "number") shares.push(column);
  }
  return appendRow(source, { cells: line, headerRow: layout.headerRow, newHeaders, shares });
}
