import type { Reading } from "../plan/reading";
import { groupBy } from "./grouping";
import { idRanks } from "./ids";
import { FROM_START, TO_FINISH, type Links, type Network } from "./network";
import { stepsOf, type Joins, type Step } from "./steps";
import { findTarget } from "./target";
import { Timetable } from "./timetable";

export interface Scope {
  /** Keep every activity, whatever the target. */
  whole?: boolean;
  /** Keep the instant of every milestone, even where the finish cannot depend on it. */
  milestoneDates?: boolean;
}

/** Builds the network of a reading that has no errors. */
export function buildNetwork(reading: Reading, scope: Scope = {}): Network {
  const timetable = new Timetable(reading);
  const { steps, joins } = stepsOf(reading, timetable);
  const { target } = reading.options;
  const targetStep = target === undefined || scope.whole ? -1 : findTarget(target, steps, reading.plan.form);
  const ranks = idRanks(steps.map((step) => step.id));
  let order = linkOrder(ranks, joins);
  if (targetStep >= 0) order = ancestors(targetStep, order, joins);
  const ordered = Array.from(order, (step) => steps[step]);
  const links = linksInto(order, joins, steps.length);

  const converts =
    timetable.dated && (scope.milestoneDates || timetable.calendars.length > 1 || endsOnAnInstant(ordered, links));
  // A milestone happens the moment its links allow, in working time or not; a start milestone waits for work to resume.
  const calendarOf = (step: Step) =>
    converts && takesNoTime(step) && !step.startMilestone ? timetable.elapsed() : step.calendar;
  const releaseOf = (step: Step) => {
    if (!timetable.dated) return step.release;
    const own = timetable.calendars[step.calendar];
    const instant =
      takesNoTime(step) && !step.finished && !step.toTheMinute ? own.startAt(own.workAt(step.release)) : step.release;
    return timetable.calendars[calendarOf(step)].workAt(instant);
  };
  return {
    size: ordered.length,
    ids: ordered.map((step) => step.id),
    rank: order.map((step) => ranks[step]),
    activity: Int32Array.from(ordered, (step) => step.activity),
    durations: ordered.map((step) => step.duration),
    release: Float64Array.from(ordered, releaseOf),
    finished: Uint8Array.from(ordered, (step) => Number(step.finished)),
    calendar: Uint16Array.from(ordered, calendarOf),
    ownCalendar: Uint16Array.from(ordered, (step) => step.calendar),
    links,
    target: targetStep < 0 ? -1 : ordered.length - 1,
    finishCalendar: converts ? timetable.elapsed() : 0,
    calendars: timetable.calendars,
  };
}

const takesNoTime = ({ duration }: Step) => duration.kind === "fixed" && duration.value === 0;

/** Kahn's order, with every choice made by ID. */
function linkOrder(ranks: Int32Array, joins: Joins): Int32Array {
  const size = ranks.length;
  const byRank = groupBy(
    joins.to.map((step) => ranks[step]),
    size,
  );
  const out = groupBy(joins.from, size, byRank.items);
  const waiting = new Int32Array(size);
  for (const step of joins.to) waiting[step]++;
  const order = new Int32Array(size);
  let placed = 0;
  for (const step of groupBy(ranks, size).items) if (waiting[step] === 0) order[placed++] = step;
  for (let next = 0; next < placed; next++) {
    for (let k = out.first[order[next]]; k < out.first[order[next] + 1]; k++) {
      const successor = joins.to[out.items[k]];
      if (--waiting[successor] === 0) order[placed++] = successor;
    }
  }
  if (placed < size) throw new Error("The plan has a loop that its reader did not report.");
  return order;
}

function ancestors(target: number, order: Int32Array, joins: Joins): Int32Array {
  const into = groupBy(joins.to, order.length);
  const needed = new Uint8Array(order.length);
  needed[target] = 1;
  for (let place = order.length - 1; place >= 0; place--) {
    const step = order[place];
    if (needed[step])
      for (let k = into.first[step]; k < into.first[step + 1]; k++) needed[joins.from[into.items[k]]] = 1;
  }
  return order.filter((step) => needed[step]);
}

/** The links into each kept step, in a fixed order and each once. */
function linksInto(order: Int32Array, joins: Joins, stepCount: number): Links {
  const place = new Int32Array(stepCount);
  order.forEach((step, index) => (place[step] = index));
  const compare = (a: number, b: number) =>
    place[joins.from[a]] - place[joins.from[b]] ||
    joins.type[a] - joins.type[b] ||
    joins.lag[a] - joins.lag[b] ||
    (joins.lag[a] && joins.calendar[a] - joins.calendar[b]);
  const into = groupBy(joins.to, stepCount);
  const first = new Int32Array(order.length + 1);
  const kept: number[] = [];
  order.forEach((step, index) => {
    const own = into.items.subarray(into.first[step], into.first[step + 1]);
    if (own.length > 1) own.sort(compare);
    for (let k = 0; k < own.length; k++) if (k === 0 || compare(own[k - 1], own[k]) !== 0) kept.push(own[k]);
    first[index + 1] = kept.length;
  });
  const joined = Int32Array.from(kept);
  const [type, lag, calendar] = [
    new Uint8Array(kept.length),
    new Float64Array(kept.length),
    new Uint16Array(kept.length),
  ];
  joined.forEach((join, k) => {
    type[k] = joins.type[join];
    lag[k] = joins.lag[join];
    calendar[k] = lag[k] === 0 ? 0 : joins.calendar[join];
  });
  return { first, from: joined.map((join) => place[joins.from[join]]), type, lag, calendar };
}

/**
 * Working time cannot tell Friday evening from Monday morning. That matters only if the last thing to happen can be a
 * finish that a date or a start holds in place.
 */
function endsOnAnInstant(steps: Step[], links: Links): boolean {
  const followed = new Uint8Array(steps.length);
  const held = new Uint8Array(steps.length);
  const earliest = steps.reduce((least, step) => (step.finished ? least : Math.min(least, step.release)), Infinity);
  steps.forEach((step, index) => {
    const [begin, end] = [links.first[index], links.first[index + 1]];
    const milestone = takesNoTime(step);
    let holds = milestone && (begin === end || step.release > earliest || Boolean(step.startMilestone));
    for (let link = begin; link < end; link++) {
      const [from, type, lag] = [links.from[link], links.type[link], links.lag[link]];
      if (milestone || type & TO_FINISH) holds ||= Boolean(type & FROM_START || held[from]) || (milestone && lag < 0);
      if (lag >= 0 && (!(type & FROM_START) || takesNoTime(steps[from]))) followed[from] = 1;
    }
    held[index] = Number(holds);
  });
  return held.some((isHeld, index) => isHeld && !followed[index]);
}
