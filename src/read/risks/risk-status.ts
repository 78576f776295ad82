import type { Risk } from "../../plan/plan";
import { quote } from "../../plan/text";
import { unitIn } from "../headers/header-match";
import { namesMoney } from "../headers/header-names";
import type { Table } from "../table";
import { isNone, words } from "../values/cells";
import { DERIVED, SCORE } from "./risk-words";

// What a register says of its risks in the columns and words that give no figure of ours.

const CLOSED = /^(closed|retired|expired|withdrawn|cancell?ed)\b/;
/** These too end a risk, but in some registers only once it has done its harm. */
const SETTLED = /^(resolved|avoided|eliminated|obsolete|rejected|inactive|archived|done|completed?|no longer)\b/;
const OCCURRED = /^(occurred|happened|reali[sz]ed|materiali[sz]ed|triggered)\b/;

/** Whether the risk's status leaves it out. */
export function isOver(table: Table<string>, row: number): boolean {
  const cell = table.peek(row, "Status");
  const status = words(cell);
  if (OCCURRED.test(status)) {
    const mend = "Enter 100% if its delay is still to come; if the plan has it, close the risk.";
    if (!/^(1|100%?)$/.test(String(table.peek(row, "Probability"))))
      table.report("Doubt", row, "Status", `this risk is ${quote(cell)}, yet it counts by its chance. ${mend}`);
  }
  if (!CLOSED.test(status) && !SETTLED.test(status)) return false;
  const text = `this risk is left out, as it is ${quote(cell)}. Clear the cell to count it`;
  if (CLOSED.test(status)) table.report("Warning", row, "Status", `${text}.`);
  else table.report("Doubt", row, "Status", `${text}, or write "Closed".`);
  return true;
}

/** Doubts each column that is not read, and that shows a counted risk closed, or gives it another chance or delay. */
export function reportUnreadRisks(table: Table<string>, risks: Risk[]): void {
  const [rows, read] = [risks.map(({ row }) => row!), new Set(table.columns.values())];
  table.headers.forEach((header, column) => {
    const name = words(header);
    if (read.has(column) || namesMoney(header)) return;
    const where = (test: (text: string) => boolean) =>
      rows.filter((row) => !isNone(table.at(row, column)) && test(words(table.at(row, column))));
    const isClosing =
      /\b(closed|closure|close|closing|retired|resolved)\b/.test(name) &&
      !/\b(target|planned|expected|due|by|criteria|plan)\b/.test(name);
    const isStatus = /\b(status|state)\b/.test(name) && !/\b(action|mitigation|response|control)\b/.test(name);
    const closed = where((text) =>
      isClosing ? /^(\d|yes$|y$|true$|x$)|\d{4}/.test(text) : isStatus && (CLOSED.test(text) || SETTLED.test(text)),
    );
    const mend = 'To leave a risk out, give it the Status "Closed".';
    table.reportRows("Doubt", closed, column, "this column is not read, so the risk counts", mend);
    const isFigure =
      /\b(prob|probability|chance)\b/.test(name) ||
      (unitIn(header) && /\b(delay|impact|schedule|extra|additional)\b/.test(name));
    if (!isFigure || DERIVED.test(name) || SCORE.test(name) || table.isReported(column)) return;
    const text = "this column is not read. If it holds the figures to use, swap its header with the one that is.";
    if (where((text) => /^\d/.test(text)).length) table.reportHeader("Doubt", column, text);
  });
}
