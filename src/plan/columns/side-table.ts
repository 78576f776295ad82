import { isBlank, quote, words } from "../cells";
import { EXACT, MISSPELT, QUALIFIED, withoutBrackets, type Match, type Vocabulary } from "../header-match";
import { asHeaders, plainRow, topRows } from "../header-row";
import type { Table } from "../table";
import { listed } from "../wording";

export interface SideTable<Role extends string> {
  /** A row's cells as headers, and what each would name. */
  match(headers: string[], row: number): { headers: string[]; matches: (Match<Role> | undefined)[] };
  needed: readonly Role[];
  /** Roles whose columns add up. */
  several?: readonly Role[];
  /** Roles for which the first of two columns will do. For any other, two that differ are an error. */
  labels?: readonly Role[];
}

export function matchIn<Role extends string>(vocabulary: Vocabulary<Role>, header: string): Match<Role> | undefined {
  const bare = withoutBrackets(header);
  const [whole, outside] = [vocabulary.exact(words(header)), vocabulary.exact(bare)];
  const kind = whole ?? outside ?? vocabulary.misspelt(bare);
  return kind && { kind, rank: whole ? EXACT : outside ? QUALIFIED : MISSPELT };
}

/** Finds the header of the risk or the calendar table, and gives its columns their roles. False, having said why, if it fails. */
export function understandSideTable<Role extends string>(table: Table<Role>, form: SideTable<Role>): boolean {
  let best: (Match<Role> | undefined)[] = [];
  const count = (matches: typeof best) => new Set(matches.flatMap((match) => match?.kind ?? [])).size;
  for (const row of topRows(table.cells)) {
    const { headers, matches } = form.match(
      asHeaders(plainRow(table.cells, row)).map((header) => header.slice(0, 80)),
      row,
    );
    if (count(matches) > count(best)) [best, table.headerRow, table.headers] = [matches, row, headers];
  }
  const errors = table.problems.errors;
  const below = (column: number) => table.cells.map((_, row) => (row > table.headerRow && table.at(row, column)) || "");
  const columns = [...best.keys()].filter((column) => best[column]).sort((a, b) => best[b]!.rank - best[a]!.rank);
  for (const column of columns) {
    const { kind: role, rank } = best[column]!;
    const first = table.columns.get(role);
    if (first === undefined) table.columns.set(role, column);
    else if (form.several?.includes(role)) table.extra.set(column, role);
    else {
      const [other, own, its] = [quote(table.headers[first]), below(column), below(first)];
      const rivals = rank === best[first]!.rank && !form.labels?.includes(role) && !own.every(isBlank);
      if (rivals && own.some((cell, row) => cell !== its[row])) {
        const text = `this and ${other} could each be the ${role} column, and they differ. Rename the one that should not be read.`;
        table.reportAt("Error", table.headerRow, column, text);
      } else
        table.reportAt("Note", table.headerRow, column, `this column is not read: ${other} is the ${role} column.`);
    }
  }
  const missing = form.needed.filter((role) => !table.has(role));
  if (missing.length) {
    const mend =
      count(best) > 1 ? "Add the header." : "Select the table with its header row: Table1[#All] rather than Table1.";
    table.error(
      table.headerRow,
      undefined,
      `no column is headed ${listed(missing, (role) => `"${role}"`).replace(/ and /, " or ")}. ${mend}`,
    );
  }
  return table.problems.errors === errors;
}
