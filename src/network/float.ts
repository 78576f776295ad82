import { FROM_START, TO_FINISH, type Network } from "./network";
import { staysOnOneCalendar, type EarlyTimes, type Times } from "./times";

/** The backward pass: the latest times that keep the end. */
export function lateTimes(network: Network, durations: ArrayLike<number>, early: EarlyTimes): Times {
  const late = { start: new Float64Array(network.size), finish: latestFinishes(network, early) };
  for (let step = network.size - 1; step >= 0; step--) {
    late.start[step] = late.finish[step] - durations[step];
    holdBack(network, durations, late, step, late.finish);
  }
  return late;
}

/** How far each step can slip before it moves a successor or the end. */
export function freeFloat(network: Network, durations: ArrayLike<number>, early: EarlyTimes): Float64Array {
  const latest = latestFinishes(network, early);
  for (let step = 0; step < network.size; step++) holdBack(network, durations, early, step, latest);
  return latest.map((finish, step) => finish - early.finish[step]);
}

function latestFinishes(network: Network, { end }: EarlyTimes): Float64Array {
  const { calendars, finishCalendar, target } = network;
  const ends = calendars.map((calendar, index) =>
    index === finishCalendar ? end : calendar.workAt(calendars[finishCalendar].finishAt(end)),
  );
  return new Float64Array(network.size).map((_, step) =>
    target < 0 || step === target ? (ends[network.calendar[step]] ?? end) : Infinity,
  );
}

/** Lowers the latest finish of a step's predecessors to what keeps the step's times: linkBound, inverted. */
function holdBack(network: Network, durations: ArrayLike<number>, times: Times, step: number, latest: Float64Array) {
  const { links, calendar, calendars } = network;
  for (let link = links.first[step]; link < links.first[step + 1]; link++) {
    const [from, lag] = [links.from[link], links.lag[link]];
    const time = (links.type[link] & TO_FINISH ? times.finish : times.start)[step];
    let limit = time - lag;
    if (!staysOnOneCalendar(network, link, step)) {
      let instant = calendars[calendar[step]].startAt(time);
      const lagCalendar = calendars[links.calendar[link]];
      if (lag !== 0) instant = lagCalendar.startAt(lagCalendar.workAt(instant) - lag);
      limit = calendars[calendar[from]].workAt(instant);
    }
    latest[from] = Math.min(latest[from], links.type[link] & FROM_START ? limit + durations[from] : limit);
  }
}
