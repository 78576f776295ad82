import { fold, isBlank, isNone, isUnreadable, quote, whyUnreadable, words, type Cell } from "./cells";
import { hasFigure, isBareSum, isDated, isResult, isTotal, type Entry } from "./entries";
import { IdIndex } from "./id-index";
import type { Table } from "./table";

const START_NAME =
  /^(project )?(start|begin|beginning|kick ?off|source|dummy|inicio|debut|anfang)( of project| project)?$/;
const SECTION = /^(phase|stage|section|part|fase|etapa|etape|abschnitt|этап)( \S{1,4})?$/;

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

/** What IDs of one scheme share: A1010 and B2 are both "a9", while "Phase 1" is "phase 9". */
const shapeOf = (id: Cell): string =>
  fold(id)
    .replace(/\p{L}+/gu, (run) => (/^[a-zа-яα-ω]{1,2}$/.test(run) ? "a" : run))
    .replace(/\d+([.-]\d+)*/g, "9");

/**
 * Tells headings, totals and notes from activities, once the links are known. A row that any link touches is an
 * activity. `unread` are the rows whose link cell made no sense, as a note's would not.
 */
export function sortOutRows(table: Table, entries: Entry[], unread: Set<Entry>, isNamed: (id: Cell) => boolean): void {
  const isFirm = (entry: Entry) => entry.kind === "summary" || entry.referenced || (entry.linked && !unread.has(entry));
  const hasLinks = entries.some(isFirm);
  let shapes: Set<string> | undefined;
  const sharesScheme = ({ id }: Entry) => {
    const firm = hasLinks ? isFirm : (entry: Entry) => hasFigure(table, entry);
    shapes ??= new Set(
      entries.filter((entry) => entry.kind === "activity" && firm(entry)).map((entry) => shapeOf(entry.id)),
    );
    return id !== "" && shapes.has(shapeOf(id));
  };
  // The rows below the last link, from the first blank row on, stand apart from the table.
  let apart = entries.length;
  for (let i = entries.length - 1; i > 0 && !isFirm(entries[i]); i--) {
    if (entries[i].row > entries[i - 1].row + 1) apart = i;
  }
  if (!hasLinks) apart = entries.length;

  entries.forEach((entry, i) => {
    const { id, row } = entry;
    if (entry.kind !== "activity") return;
    if (isFirm(entry)) {
      const label =
        entry.timed || entry.linked
          ? undefined
          : [id, table.peek(row, "Name")].find((cell) => SECTION.test(words(cell)));
      if (label) {
        const mend = "Link to the activities under it, or add a WBS column. If it is a milestone, enter 0d.";
        table.error(row, "ID", `${quote(label)} looks like a heading, but a link names it. ${mend}`);
      }
    } else if (isTotal(table, entry)) entry.kind = "total";
    else if (id !== "" && (isNamed(id) || isDated(table, entry) || (entry.parent && !entry.timed))) return;
    else if (isResult(table, entry) && (!entry.timed || i >= apart || !String(id).endsWith(":"))) entry.kind = "note";
    else if (!entry.timed && !entry.linked)
      entry.kind = sharesScheme(entry) || isUnreadable(id) ? "activity" : i >= apart ? "note" : "heading";
    else if (id === "" && isNone(table.peek(row, "Name")) && !entry.linked && !hasFigure(table, entry))
      entry.kind = "note";
    else if (
      i === entries.length - 1 &&
      !entry.linked &&
      (id === "" || (i > 3 && hasLinks && !sharesScheme(entry))) &&
      isBareSum(table, entry, entries)
    ) {
      if (id === "") entry.kind = "total";
      else
        table.error(
          row,
          "ID",
          `${quote(id)} has no link, and its duration is the sum of the others. If it is a total, call it "Total"; if not, link it or move it up.`,
        );
    } else if (
      !entry.linked &&
      SECTION.test(words(id || table.peek(row, "Name"))) &&
      !sharesScheme(entry) &&
      entries[i + 1] &&
      isFirm(entries[i + 1])
    ) {
      entry.kind = "heading";
      table.report(
        "Warning",
        row,
        "ID",
        "this row is taken for a heading, and its duration is not used. If it is work, link it.",
      );
    } else if (i >= apart && !sharesScheme(entry)) {
      if (!hasFigure(table, entry) && !/^(tb[acd]|\?+)$/i.test(String(table.peek(row, "Duration"))))
        entry.kind = "note";
      else if (
        id !== "" &&
        !entry.linked &&
        shapes!.size < 3 &&
        [...shapes!].every((shape) => /^[a9\W]+$/.test(shape))
      ) {
        const mend = "If it is an activity, close the gap above it; if it is a note, leave it out of the range.";
        table.error(row, "ID", `${quote(id)} stands apart below the table, and no link touches it. ${mend}`);
      }
    }
    if (entry.kind !== "activity") return;
    if (isUnreadable(id)) table.error(row, "ID", whyUnreadable(id));
    else if (id === "")
      table.error(row, "ID", "the row has no ID (the cell is blank or 0). Give it one, or clear the row.");
  });
}
