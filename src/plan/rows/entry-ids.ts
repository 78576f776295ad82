import { isBlank, isUnreadable, quote, words } from "../cells";
import { hasFigure, isResult, isTotal, type Entry } from "./entries";
import { IdIndex } from "../links/id-index";
import type { Table } from "../table";

const START_NAME =
  /^(project )?(start|begin|beginning|kick ?off|source|dummy|inicio|debut|anfang)( of project| project)?$/;

/** Indexes the rows by ID, and reports IDs that are used twice. Headings and totals may repeat. */
export function indexEntries(table: Table, entries: Entry[]): IdIndex {
  settleZeroIds(table, entries);
  const index = new IdIndex();
  const loose: number[] = [];
  const add = (place: number) => {
    const { id, row } = entries[place];
    const earlier = index.add(id, place);
    if (earlier === undefined) return;
    const rows = [row, entries[earlier].row].sort((a, b) => a - b);
    const hint =
      typeof id === "number" && id % 1 ? ` If Excel turned ${id}0 into ${id}, format the column as text.` : "";
    table.error(
      rows[1],
      "ID",
      `${quote(id)} is the ID of both ${table.nameRows(rows)}. Give each activity its own.${hint}`,
    );
  };
  entries.forEach((entry, place) => {
    if (entry.id === "" || isUnreadable(entry.id)) return;
    if (entry.linked || (entry.timed && entry.kind === "activity" && !isTotal(table, entry))) add(place);
    else loose.push(place);
  });
  for (const place of loose) {
    const entry = entries[place];
    const earlier = index.findExactly(entry.id);
    const isCode = /^\S{0,2}\d*$/.test(String(entry.id));
    if (earlier === undefined || (isCode && entries[earlier].kind === entry.kind)) add(place);
    else if (entry.kind === "activity") entry.kind = entry.timed ? "total" : "heading";
  }
  return index;
}

/** An ID of 0 may be a blank. It stands where a row needs it: once, at the top or among numbers. */
function settleZeroIds(table: Table, entries: Entry[]): void {
  const zeros = entries.filter((entry) => entry.id === 0);
  if (!zeros.length) return;
  const numbered = entries.some(({ id }) => !isBlank(id) && /^\d+$/.test(String(id)));
  const real = zeros.filter((entry) => {
    const name = table.peek(entry.row, "Name");
    if (
      isTotal(table, entry) ||
      isResult(table, entry) ||
      !(entry === entries[0] || (numbered && (entry.linked || !isBlank(name))))
    )
      return false;
    return entry.linked || hasFigure(table, entry) || (!entry.timed && START_NAME.test(words(name)));
  });
  for (const entry of zeros) if (real.length > 1 || entry !== real[0]) entry.id = "";
}
