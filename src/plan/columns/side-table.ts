import { words } from "../cells";
import { withoutBrackets, type Vocabulary } from "../header-match";
import { asHeaders, plainRow, topRows } from "../header-row";
import type { Table } from "../table";
import { listed } from "../wording";

/**
 * Finds the header of the risk or the calendar table, and gives its columns their roles. `fallback` is asked about
 * headers that the vocabulary lacks. Returns false, having said why, if a needed column is missing.
 */
export function understandSideTable<Role extends string>(
  table: Table<Role>,
  vocabulary: Vocabulary<Role>,
  needed: readonly NoInfer<Role>[],
  fallback: (headers: string[]) => (NoInfer<Role> | undefined)[] = () => [],
): boolean {
  let best: (Role | undefined)[] = [];
  const count = (roles: unknown[]) => new Set(roles.filter(Boolean)).size;
  const exact = (header: string) => vocabulary.exact(words(header)) ?? vocabulary.exact(withoutBrackets(header));
  for (const row of topRows(table.cells)) {
    const headers = asHeaders(plainRow(table.cells, row)).map((header) => header.slice(0, 80));
    const others = fallback(headers);
    const roles = headers.map(
      (header, i) => exact(header) ?? others[i] ?? vocabulary.misspelt(withoutBrackets(header)),
    );
    if (count(roles) > count(best)) [best, table.headerRow, table.headers] = [roles, row, headers];
  }
  const read = new Map<Role, string>();
  const byRank = [...best.keys()].sort((a, b) => Number(!exact(table.headers[a])) - Number(!exact(table.headers[b])));
  for (const column of byRank) {
    const [role, header] = [best[column], table.headers[column]];
    if (!role) continue;
    if (read.has(role))
      table.reportAt(
        "Note",
        table.headerRow,
        column,
        `this column is not read: "${read.get(role)}" is the ${role} column.`,
      );
    else {
      table.columns.set(role, column);
      read.set(role, header);
    }
  }
  const missing = needed.filter((role) => !table.has(role));
  if (missing.length) {
    const mend =
      count(best) > 1 ? "Add the header." : "Select the table with its header row: Table1[#All] rather than Table1.";
    table.error(
      table.headerRow,
      undefined,
      `no column is headed ${listed(missing, (role) => `"${role}"`).replace(/ and /, " or ")}. ${mend}`,
    );
  }
  return !missing.length;
}
