import { costPointIn } from "../costs/money-headers";
import { POINTS } from "../estimates/timescale";
import { matchRow, Vocabulary, type Match } from "../headers/header-match";
import { COST_POINTS } from "../reading";
import { ACTIVITIES } from "../risks/risk-columns";
import { matchIn, type SideTableForm } from "../side-table";
import { spaced } from "../values/cells";

export type RangeRole = "Activities" | "Distribution" | "Group" | (typeof POINTS | typeof COST_POINTS)[number];

const HEADERS = new Vocabulary<RangeRole>({ Activities: `${ACTIVITIES}|selector|scope|rule|wbs` });

const SHARED: readonly unknown[] = [...POINTS, "Distribution", "Group"];

function matchHeaders(headers: string[]): (Match<RangeRole> | undefined)[] {
  const shared = matchRow(
    headers.map((header) =>
      spaced(header)
        .replace(/\(%\)|(?<!\d ?)%|\b(change|percent)\b/gi, "")
        .trim(),
    ),
  );
  return headers.map(
    (header, i) =>
      costPointIn(header) ??
      (SHARED.includes(shared[i]?.kind) ? (shared[i] as Match<RangeRole>) : matchIn(HEADERS, header)),
  );
}

export const RANGE_TABLE: SideTableForm<RangeRole> = {
  name: "ranges",
  match: (headers) => ({ headers, matches: matchHeaders(headers) }),
  needed: ["Activities"],
  mends: { Activities: 'Add one that says which activities each row is for, as "all" or "Trade = MEP".' },
  example: "Activities, Optimistic, Most likely, Pessimistic",
  check(table) {
    const lacks = (role: RangeRole) => table.reportHeader("Error", undefined, `no column is headed "${role}". Add it.`);
    if (table.columns.size === 1) return lacks("Optimistic");
    if (table.firstOf(POINTS)) [POINTS[0], POINTS[2]].filter((role) => !table.has(role)).map(lacks);
    if (table.firstOf(COST_POINTS)) COST_POINTS.filter((role) => !table.has(role)).map(lacks);
  },
  likeness: (table) =>
    table.understood &&
    (table.has("Optimistic") || table.has("Cost optimistic")) &&
    !table.headers.some((header) => /^(prob|likelihood|chance|pred|succ|depend)/i.test(header))
      ? 4
      : 0,
};
