import { withoutBrackets } from "../headers/header-match";
import type { Layout } from "./layout";
import { OUTSIDE } from "./side-edges";

const ENDS = {
  start:
    /(^| )(start|starts|startdate|begin|from|es|anfang|beginn|startdatum|inicio|comienzo|debut|inizio|mulai|poczatek|baslangıc|начал[оа])( |$)|开始|開始/,
  finish:
    /(^| )(finish|end|ends|enddate|completion|to|ef|ende|enddatum|einde|einddatum|fin|fim|termino|fine|selesai|koniec|bitis|окончани[ея]|завершения)( |$)|完成|结束|終了/,
};
const NOT_PLANNED =
  /\b(actual|act|real|ist|late|latest|constraint|project|variance|must|required|contract|no|not)\b|фактич|实际/;
/** Where a table has several pairs, these come after the plain ones, the last of them last. */
const LESSER = [/\b(early|earliest|es|ef)\b/, /\b(baseline|bl\d*|original|target)\b/];

/** The columns that hold the dates of the table's own schedule. They have no role, as the plan is not made of them. */
export function dateColumnsOf(layout: Layout): { start?: number; finish?: number } {
  const { table, evidence, matches } = layout;
  const roles = new Set(table.columns.values());
  const free = [...table.headers.keys()].filter(
    (column) => !roles.has(column) && !layout.isUsers(column) && matches[column] !== OUTSIDE,
  );
  if (!free.length) return {};
  const names = table.headers.map(withoutBrackets);
  const rankOf = (column: number) => LESSER.findIndex((pattern) => pattern.test(names[column]));
  const [start, finish] = Object.values(ENDS).map(
    (pattern) =>
      free
        .filter((column) => pattern.test(names[column]) && !NOT_PLANNED.test(names[column]))
        .filter((column) => evidence.holdsDates(column))
        .sort((a, b) => rankOf(a) - rankOf(b))[0] as number | undefined,
  );
  // A baseline's finish does not go with the current start.
  if (start === undefined || finish === undefined || rankOf(start) === rankOf(finish)) return { start, finish };
  return rankOf(start) < rankOf(finish) ? { start } : { start, finish };
}
