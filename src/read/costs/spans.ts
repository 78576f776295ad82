import { planned } from "../../plan/duration";
import type { Cost, Span } from "../../plan/plan";
import { quote } from "../../plan/text";
import type { ActivityReader } from "../activities/activities";
import type { Entry } from "../activities/entries";
import type { PlanReading } from "../activities/read-plan";
import type { Selectors } from "../selectors/selectors";
import { isUnset } from "../values/cells";
import { parseMoney } from "../values/money";
import { Refusal } from "../values/numbers";
import { isAbout, type CostReader } from "./costs";

const figuresOf = ({ fixed, perDay = 0, actual = 0 }: Cost = {}) => [fixed ? planned(fixed) : 0, perDay, actual];

/** The rows that say what they span, and the summaries that have a cost of their own. No other row's money is lost in silence. */
export function readSpans(
  costs: CostReader,
  reader: ActivityReader,
  entries: Entry[],
  { summaries }: PlanReading,
  selectors: Selectors,
): Span[] {
  const { table } = costs;
  const { activities, calendars } = reader;
  const spans: Span[] = [];
  const add = ({ row, id }: Entry, members: number[], cost?: Cost, calendar?: string) => {
    const name = String(table.peek(row, "Name") || "");
    const span: Span = { id: id || name, name, row, activities: members };
    if (members.length) spans.push(Object.assign(span, calendar && { calendar }, cost && { cost }));
  };
  const under = new Map<Entry | undefined, number[]>();
  const rollUp = ({ parent }: Entry, figures: number[]) => {
    const sums = under.get(parent);
    under.set(parent, sums ? sums.map((sum, k) => sum + figures[k]) : figures);
  };

  for (const entry of entries) {
    const { row, kind, index } = entry;
    const spanned = table.peek(row, "Spans");
    if (kind === "span") {
      const name = table.peek(row, "Calendar");
      let calendar = reader.dated && !isUnset(name) ? calendars.find(name) : calendars.project;
      if (calendar instanceof Refusal) calendar = table.error(row, "Calendar", calendar) ?? calendars.project;
      const cost = costs.read(row, calendar.pace);
      add(entry, selectors.read(table, row, "Spans"), cost, calendar.name);
      rollUp(entry, figuresOf(cost));
    } else if (kind === "activity") {
      if (entry.parent) rollUp(entry, figuresOf(activities[index].cost));
      if (isUnset(spanned) || costs.isIdle) continue;
      const text = `a row that spans ${quote(spanned)} can have no duration, and no link to or from it.`;
      table.error(row, "Spans", `${text} Clear those, or this cell.`);
    }
  }
  if (costs.isIdle) return spans;

  // From the bottom of the outline up, so that each sum is whole when its summary's turn comes.
  const membersOf = new Map(summaries.map(({ row, activities }) => [row, activities]));
  for (const entry of childrenFirst(entries)) {
    const own = costs.read(entry.row, calendars.project.pace) ?? {};
    const [figures, sums] = [figuresOf(own), under.get(entry) ?? [0, 0, 0]];
    const [fixed, perDay, actual] = figures.map((figure, k) => figure !== 0 && sums[k] === 0);
    // A total, as MS Project shows one, may be of its parts' rates.
    const cost: Cost = {
      ...(fixed && !sums[1] && { fixed: own.fixed }),
      ...(perDay && { perDay: own.perDay }),
      ...(actual && { actual: own.actual }),
    };
    if (Object.keys(cost).length) add(entry, membersOf.get(entry.row)!(), cost);
    const k = figures.findIndex(
      (figure, k) => sums[k] && figure > sums[k] && !isAbout(figure, sums[k]) && (k || !sums[1]),
    );
    if (k >= 0) {
      const text = `a summary's cost is not read, and this is more than the ${quote(sums[k])} of its parts. Give the rest a row of its own, with Spans.`;
      table.report("Doubt", entry.row, ROLES[k], text);
    }
    const whole = figuresOf(cost).map((figure, k) => figure + sums[k]);
    rollUp(entry, whole);
  }
  doubtLeftOut(costs, reader, entries);
  return spans;
}

const ROLES = ["Cost", "Cost per day", "Actual cost"] as const;

function childrenFirst(entries: Entry[]): Entry[] {
  const summaries = entries.filter(({ kind }) => kind === "summary");
  const children = new Map(summaries.map((summary) => [summary, [] as Entry[]]));
  for (const summary of summaries) children.get(summary.parent!)?.push(summary);
  const order = summaries.filter(({ parent }) => !children.has(parent!));
  for (const summary of order) for (const child of children.get(summary)!) order.push(child);
  return order.reverse();
}

/** A row such as "Contingency" is taken for a heading, but its money is no subtotal of the rows under it. */
function doubtLeftOut({ table }: CostReader, { activities }: ActivityReader, entries: Entry[]): void {
  if (!entries.some(({ kind }) => kind === "heading" || kind === "note")) return;
  const amount = (row: number, role: (typeof ROLES)[number]) => Number(parseMoney(table.peek(row, role))) || 0;
  for (const role of ROLES.filter((role) => table.has(role))) {
    const whole = activities.reduce((sum, { row }) => sum + amount(row, role), 0);
    const rows: number[] = [];
    let below = 0;
    for (const { row, kind } of [...entries].reverse()) {
      const own = amount(row, role);
      if (kind === "activity") below += own;
      if (kind !== "heading" && kind !== "note") continue;
      if (own && !isAbout(own, below) && !isAbout(own, whole)) rows.unshift(row);
      below = 0;
    }
    const mend = 'To count it, enter "all" in a column headed Spans.';
    table.reportRows("Doubt", rows, role, "this is not counted, as the row is no activity", mend);
  }
}
