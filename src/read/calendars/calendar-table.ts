import type { CalendarSpec, Shift } from "../../plan/plan";
import { hoursOf, usualDay } from "../../plan/shifts";
import { fold, quote, type Cell } from "../../plan/text";
import { Vocabulary } from "../headers/header-match";
import { matchIn, type SideTable, type SideTableForm } from "../side-table";
import type { Table } from "../table";
import { isNone, isUnreadable, whyUnreadable } from "../values/cells";
import { looksLikeDate } from "../values/date-text";
import { parseNumber, Refusal } from "../values/numbers";
import { parseDays, type Days } from "./day-lists";
import { addLosses, byMonth, type Losses } from "./days-lost";
import { parseWorkweek, type Week } from "./workweek";

export type CalendarRole = "Calendar" | "Workweek" | "Hours" | "Holidays" | "Exceptions" | "Days lost";

const HEADERS = new Vocabulary<CalendarRole>({
  Calendar: "calendar|calendars|calendar name|name|kalender|calendario|calendrier",
  Workweek: "workweek|working week|week|work days|working days|days|days per week|arbeitswoche",
  Hours: "hours|hours per day|hours a day|hours day|daily hours|working hours|hrs|stunden|horas|heures",
  Holidays:
    "holidays|holiday|public holidays|bank holidays|shutdowns|closures|non working days|days off|feiertage|feriados|festivos|jours feries",
  Exceptions: "exceptions|exception|extra days|extra working days|ausnahmen",
  "Days lost": "days lost|days lost %|lost days|days lost to weather|weather days lost",
});

/** Days that holidays and exceptions may cover in all, which bounds the memory that a range of dates can claim. */
const MOST_DAYS = 1_000_000;

/** A calendar being gathered from rows of the table, or from the options. */
export class CalendarDraft {
  week?: Week;
  hours?: number;
  holidays: Days[] = [];
  exceptions: Days[] = [];
  private readonly losses: Losses = [];

  constructor(
    readonly name: string,
    private readonly system: 1900 | 1904,
    private readonly budget = { days: MOST_DAYS },
  ) {}

  /** Returns what is wrong with the cell, if anything. */
  add(role: Exclude<CalendarRole, "Calendar">, cell: Cell): Refusal | undefined {
    if (role === "Days lost") return addLosses(this.losses, cell);
    if (role === "Workweek" || role === "Hours") {
      const value = role === "Hours" ? parseHours(cell) : parseWorkweek(cell);
      if (value instanceof Refusal) return value;
      const earlier = role === "Hours" ? this.hours : this.week;
      if (earlier && JSON.stringify(earlier) !== JSON.stringify(value)) {
        return new Refusal(`${quote(cell)} differs from what calendar ${quote(this.name)} already has. Give it once.`);
      }
      if (typeof value === "number") this.hours = value;
      else this.week = value;
      return undefined;
    }
    const runs = isNone(cell) ? [] : parseDays(cell, this.system);
    if (runs instanceof Refusal) return runs;
    if (role === "Holidays" && runs.some((run) => run.shifts.length)) {
      return new Refusal("a holiday has no working hours. Put a short day in the calendar table's Exceptions column.");
    }
    for (const run of runs) {
      this.budget.days -= run.last - run.first + 1;
      if (this.budget.days < 0)
        return new Refusal("the holidays and exceptions cover over a million days. Check their years.");
      (role === "Holidays" ? this.holidays : this.exceptions).push(run);
    }
    return undefined;
  }

  /** Without Hours, a day of duration is the week's commonest day. */
  finish(defaultHours: number): CalendarSpec {
    const days: Week = this.week ?? [[], true, true, true, true, true, []];
    const lengths = days.map((day) => (day === true ? defaultHours : hoursOf(day))).filter(Boolean);
    const frequency = (hours: number) => lengths.filter((other) => other === hours).length;
    const hoursPerDay =
      this.hours ?? [...lengths].sort((a, b) => frequency(b) - frequency(a) || b - a)[0] ?? defaultHours;
    const week = days.map((day) => (day === true ? usualDay(hoursPerDay) : day));
    const usual = week.find((shifts) => hoursOf(shifts) === hoursPerDay) ?? usualDay(hoursPerDay);
    const exceptions = new Map<number, Shift[]>();
    const mark = ({ first, last }: Days, shifts: Shift[]) => {
      for (let day = first; day <= last; day++) exceptions.set(day, shifts);
    };
    for (const run of this.holidays) mark(run, []);
    // The shorter run wins, so that one odd day can sit inside a season, in any order of rows.
    const longestFirst = [...this.exceptions].sort(
      (a, b) => b.last - b.first - (a.last - a.first) || a.first - b.first,
    );
    for (const run of longestFirst) mark(run, run.shifts.length ? run.shifts : usual);
    const daysLost = byMonth(this.losses);
    return { name: this.name, week, exceptions, hoursPerDay, ...(daysLost.some(Boolean) && { daysLost }) };
  }
}

function parseHours(cell: Cell): number | Refusal {
  const text = fold(cell).replace(/ ?(h|hrs?|hours?)$/, "");
  const clock = /^(\d{1,2}):([0-5]\d)$/.exec(text);
  const hours = clock
    ? Number(clock[1]) + Number(clock[2]) / 60
    : parseNumber(text, () => (text.includes(",") ? "," : "."));
  // Less than one is 8:00 as Excel holds it, a third of a day.
  if (typeof hours === "number" && hours >= 1 && hours <= 24) return hours;
  return new Refusal(`${quote(cell)} is not a number of hours in a day. Enter a plain number from 1 to 24, as 7.5.`);
}

export const CALENDAR_TABLE: SideTableForm<CalendarRole> = {
  name: "calendars",
  match: (headers) => ({ headers, matches: headers.map((header) => matchIn(HEADERS, header.replace(/ ?\d+$/, ""))) }),
  needed: ["Calendar"],
  several: ["Holidays", "Exceptions", "Days lost"],
  labels: ["Calendar"],
  likeness: (table) =>
    table.has("Calendar") && table.firstOf(["Workweek", "Holidays", "Exceptions", "Days lost"]) ? 4 : 0,
};

/** Holidays may run along the row, past their header. Dates in any other column are pointed out. */
function findMoreDates(table: Table<CalendarRole>, system: 1900 | 1904): void {
  const [rows, roles] = [table.filledRows(), table.roles()];
  const isDated = (cell: Cell) =>
    typeof cell === "number"
      ? looksLikeDate(cell)
      : /\d{4}/.test(cell) && !(parseDays(cell, system) instanceof Refusal);
  let last: CalendarRole | undefined;
  for (let [column, width] = [0, table.width()]; column < width; column++) {
    if (roles.has(column) || table.headers[column]) last = roles.get(column);
    if (roles.has(column) || !rows.some((row) => isDated(table.at(row, column)))) continue;
    if (last === "Holidays" || last === "Exceptions") table.extra.set(column, last);
    else
      table.reportHeader(
        "Doubt",
        column,
        'this column of dates is not read. If they are days off, head it "Holidays".',
      );
  }
}

/** The calendars by their folded names. Rows with one name add up, and a row without a name continues the last. */
export function readCalendarTable(table: SideTable<CalendarRole>, system: 1900 | 1904): Map<string, CalendarDraft> {
  const drafts = new Map<string, CalendarDraft>();
  if (!table.understood) return drafts;
  findMoreDates(table, system);
  const roles = (["Workweek", "Hours", "Holidays", "Exceptions", "Days lost"] as const).filter((role) =>
    table.has(role),
  );
  if (!roles.length)
    table.reportHeader("Error", undefined, 'no column is headed "Workweek", "Hours" or "Holidays". Add one.');
  const columns = roles.flatMap((role) => table.columnsOf(role).map((column) => [role, column] as const));
  const budget = { days: MOST_DAYS };
  let draft: CalendarDraft | undefined;
  for (const row of table.filledRows()) {
    const name = table.read(row, "Calendar");
    if (name) {
      draft = drafts.get(fold(name)) ?? new CalendarDraft(String(name), system, budget);
      drafts.set(fold(name), draft);
    }
    for (const [role, column] of columns) {
      let cell = table.at(row, column);
      if (role === "Days lost" && typeof cell === "number" && cell >= 1 && table.headers[column].includes("%"))
        cell = `${cell}%`;
      if (isNone(cell) && !(role === "Workweek" && fold(cell) === "none")) continue;
      const refusal = isUnreadable(cell) ? new Refusal(whyUnreadable(cell)) : draft?.add(role, cell);
      if (!draft) table.error(row, "Calendar", "the row names no calendar. Enter its name.");
      else if (refusal) table.report("Error", row, column, refusal.reason, role);
    }
  }
  return drafts;
}
