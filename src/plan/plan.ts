import type { Duration } from "./duration";

export const LINK_TYPES = ["FS", "SS", "FF", "SF"] as const;
export type LinkType = (typeof LINK_TYPES)[number];

/** An ID as its cell holds it, so that a result can be looked up against the table. */
export type Id = string | number;

/**
 * A date serial in the 1900 system. A whole number is a day, read as its beginning or its end as the field implies;
 * a fraction is a time of day.
 */
export type Serial = number;

export interface Activity {
  id: Id;
  name: string;
  /** Index of its row in the cells that were read. */
  row: number;
  /** In working days of its own calendar where the plan has a start date, else in the table's unit. */
  duration: Duration;
  /** In an arrow table, its two events. */
  arrow?: { from: Id; to: Id };
  /** A milestone that waits for its calendar's next working moment, as in P6; others happen when their links allow. */
  startMilestone?: boolean;
  group?: string;
  /** The `name` of a calendar in the calendar table; absent for the project calendar. */
  calendar?: string;
  notBefore?: Serial;
  actualStart?: Serial;
  actualFinish?: Serial;
  remaining?: number;
}

export interface Link {
  /** Indexes into the plan's activities. */
  predecessor: number;
  successor: number;
  type: LinkType;
  /** In working days of the lag's calendar, or in days of 24 hours if `elapsed`. Negative for a lead. */
  lag: number;
  elapsed?: boolean;
  /** The calendar that the lag runs on, where that is not the successor's. "" is the project calendar. */
  lagCalendar?: string;
}

export interface Plan {
  /** An arrow plan has no links: its events carry the logic. */
  form: "node" | "arrow";
  /** In the table's order, without headings, totals and summaries. */
  activities: Activity[];
  links: Link[];
}

export interface Risk {
  name: string;
  probability: number;
  mitigatedProbability?: number;
  kind: "delay" | "factor";
  /** Working days for a delay, a multiplier for a factor. */
  impact: Duration;
  /** Indexes into the plan's activities. */
  activities: number[];
}

/** Working time within a day, in minutes from midnight. */
export type Shift = readonly [from: number, to: number];

export interface CalendarSpec {
  name: string;
  /** The shifts of each weekday, Sunday first, ascending and apart. */
  week: Shift[][];
  /** Days that differ from the week, by serial. A holiday has no shifts. */
  exceptions: Map<Serial, Shift[]>;
  /** How many hours a duration of one day takes. */
  hoursPerDay: number;
}
