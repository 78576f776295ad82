import * as layout from "../layout";
import type { Memory } from "../memory";

const L = { ...layout };
const { BLOCK, LINK_COLUMN, LINK_LAG, LINK_SIZE } = L;

export function advance(memory: Memory, first: number, end: number): void {
  for (let node = first; node < end; node += L.NODE_SIZE) {
    const kind = memory.ints[(node + L.NODE_KIND) >> 2];
    memory.doubles[(node + L.NODE_MARKS) >> 3] = 0;
    if (kind === L.ADD && memory.ints[(node + L.NODE_DETAIL) >> 2] === L.BARE) bare(memory, node);
    else if (kind <= L.SUBTRACT) join(memory, node, kind === L.ADD ? 1 : -1);
    else if (kind === L.RISK) applyRisks(memory, node);
    else if (kind === L.CONVERT) convert(memory, node);
    else if (kind === L.WAIT) wait(memory, node);
    else if (kind === L.LONGEST) longest(memory, node);
    else if (kind === L.SUM) sum(memory, node);
    else weather(memory, node, kind === L.LOSE);
  }
}

export const firstLink = (ints: Int32Array, node: number) => ints[L.LINKS_AT >> 2] + ints[(node + L.NODE_LINKS) >> 2];
export const linksEnd = (ints: Int32Array, node: number) =>
  ints[L.LINKS_AT >> 2] + ints[(node + L.NODE_LINKS_END) >> 2];
/** The index among the doubles of the column that a field names. */
const columnAt = (ints: Int32Array, field: number) => ints[field >> 2] >> 3;

function bare({ ints, doubles }: Memory, node: number): void {
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const operand = columnAt(ints, node + L.NODE_OPERAND);
  const first = firstLink(ints, node);
  const last = linksEnd(ints, node) - LINK_SIZE;
  const one = columnAt(ints, first + LINK_COLUMN);
  const two = columnAt(ints, last + LINK_COLUMN);
  if (first === last) {
    for (let k = 0; k < BLOCK; k++) doubles[column + k] = doubles[one + k] + doubles[operand + k];
  } else if (first + LINK_SIZE === last) {
    for (let k = 0; k < BLOCK; k++)
      doubles[column + k] = doubles[laterAt(doubles, one + k, two + k)] + doubles[operand + k];
  } else {
    const three = columnAt(ints, first + LINK_SIZE + LINK_COLUMN);
    for (let k = 0; k < BLOCK; k++) {
      doubles[column + k] =
        doubles[laterAt(doubles, laterAt(doubles, one + k, two + k), three + k)] + doubles[operand + k];
    }
  }
}

const laterAt = (times: Float64Array, one: number, other: number) =>
  one + ((other - one) & -(times[one] < times[other]));

function join({ ints, doubles }: Memory, node: number, sign: number): void {
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const operand = columnAt(ints, node + L.NODE_OPERAND);
  const floor = doubles[(node + L.NODE_FLOOR) >> 3];
  const first = firstLink(ints, node);
  const end = linksEnd(ints, node);
  for (let trial = 0; trial < BLOCK; trial += 4) {
    // prettier-ignore
    let t0 = floor, t1 = floor, t2 = floor, t3 = floor;
    for (let link = first; link < end; link += LINK_SIZE) {
      const from = columnAt(ints, link + LINK_COLUMN) + trial;
      const lag = doubles[(link + LINK_LAG) >> 3];
      t0 = later(t0, doubles[from] + lag);
      t1 = later(t1, doubles[from + 1] + lag);
      t2 = later(t2, doubles[from + 2] + lag);
      t3 = later(t3, doubles[from + 3] + lag);
    }
    const from = operand + trial;
    const to = column + trial;
    doubles[to] = t0 + sign * doubles[from];
    doubles[to + 1] = t1 + sign * doubles[from + 1];
    doubles[to + 2] = t2 + sign * doubles[from + 2];
    doubles[to + 3] = t3 + sign * doubles[from + 3];
  }
}

const pair = new Float64Array(2);

/** By an index, since a processor cannot foresee which way a branch would go. */
export function later(a: number, b: number): number {
  pair[0] = a;
  pair[1] = b;
  return pair[+(a < b)];
}

function applyRisks({ ints, doubles }: Memory, node: number): void {
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const operand = columnAt(ints, node + L.NODE_OPERAND);
  const first = firstLink(ints, node);
  const delays = first + ints[(node + L.NODE_DETAIL) >> 2] * L.LINK_SIZE;
  doubles.copyWithin(column, operand, operand + BLOCK);
  for (let link = first, end = linksEnd(ints, node); link < end; link += L.LINK_SIZE) {
    const from = columnAt(ints, link + L.LINK_COLUMN);
    if (link < delays) for (let trial = 0; trial < BLOCK; trial++) doubles[column + trial] *= doubles[from + trial];
    else for (let trial = 0; trial < BLOCK; trial++) doubles[column + trial] += doubles[from + trial];
  }
  for (let at = column; at < column + BLOCK; at++) if (doubles[at] < 0) doubles[at] = 0;
}

function longest({ ints, doubles }: Memory, node: number): void {
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const [first, end] = [firstLink(ints, node), linksEnd(ints, node)];
  for (let trial = 0; trial < BLOCK; trial++) {
    let [most, least] = [0, 0];
    for (let link = first; link < end; link += LINK_SIZE) {
      const days = doubles[columnAt(ints, link + LINK_COLUMN) + trial];
      if (days > most) most = days;
      if (days < least) least = days;
    }
    doubles[column + trial] = most > 0 ? most : least;
  }
}

function sum({ ints, doubles }: Memory, node: number): void {
  const column = columnAt(ints, node + L.NODE_COLUMN);
  doubles.fill(doubles[(node + L.NODE_FLOOR) >> 3], column, column + BLOCK);
  for (let link = firstLink(ints, node), end = linksEnd(ints, node); link < end; link += LINK_SIZE) {
    const from = columnAt(ints, link + LINK_COLUMN);
    const weight = doubles[(link + LINK_LAG) >> 3];
    for (let trial = 0; trial < BLOCK; trial++) doubles[column + trial] += doubles[from + trial] * weight;
  }
}

function weather({ ints, doubles }: Memory, node: number, loses: boolean): void {
  const link = firstLink(ints, node);
  const times = columnAt(ints, link + LINK_COLUMN);
  const lag = doubles[(link + LINK_LAG) >> 3];
  const gate = columnAt(ints, link + LINK_SIZE + LINK_COLUMN);
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const detail = ints[(node + L.NODE_DETAIL) >> 2];
  const record = ints[L.WEATHER_AT >> 2] + ints[(node + L.NODE_OPERAND) >> 2];
  const perDay = doubles[(record + L.WEATHER_TICKS) >> 3];
  const perTick = 1 / perDay;
  const low = doubles[(record + L.WEATHER_LOW) >> 3];
  const size = ints[(record + L.WEATHER_LEDGER_SIZE) >> 2] >> 3;
  const end = ints[(record + L.WEATHER_END) >> 2] >> 3;
  const ledgers = ints[(record + L.WEATHER_LEDGERS) >> 2] >> 3;
  const fair = ledgers + BLOCK * size;
  for (let trial = 0; trial < BLOCK; trial++) {
    const own = doubles[gate + trial] === 0 ? fair : ledgers + trial * size;
    const from = loses ? fair : own;
    const to = loses ? own : fair;
    let ticks = Math.floor((doubles[times + trial] + lag) * perDay + 0.5) - low;
    const place = ticks - detail;
    if (place >= doubles[from + end]) ticks += doubles[to + end] - doubles[from + end];
    else if (place >= 0) {
      let day = ints[2 * (from + end + 1) + ((place * perTick) | 0)] >> 3;
      while (doubles[from + day + 1] <= place) day++;
      ticks = Math.min(ticks + doubles[to + day] - doubles[from + day], doubles[to + day + 1]);
    }
    doubles[column + trial] = (ticks + low) / perDay;
  }
}

function convert({ ints, doubles }: Memory, node: number): void {
  const link = firstLink(ints, node);
  const from = columnAt(ints, link + L.LINK_COLUMN);
  const lag = doubles[(link + L.LINK_LAG) >> 3];
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const number = ints[(node + L.NODE_OPERAND) >> 2];
  const timetable = ints[L.TIMETABLES_AT >> 2] + number * L.TIMETABLE_SIZE;
  const ticksIn = doubles[(timetable + L.TIMETABLE_TICKS_IN) >> 3];
  const ticksOut = doubles[(timetable + L.TIMETABLE_TICKS_OUT) >> 3];
  const low = doubles[(timetable + L.TIMETABLE_LOW) >> 3] + ints[(node + L.NODE_DETAIL) >> 2];
  const span = doubles[(timetable + L.TIMETABLE_SPAN) >> 3];
  const bucketsPerTick = doubles[(timetable + L.TIMETABLE_BUCKETS_PER_TICK) >> 3];
  const buckets = ints[(timetable + L.TIMETABLE_BUCKETS) >> 2] >> 2;
  for (let trial = 0; trial < BLOCK; trial++) {
    const time = doubles[from + trial] + lag;
    const ticks = Math.floor(time * ticksIn + 0.5);
    const place = ticks - low;
    if (!(place >= 0 && place < span)) {
      if (ints[L.STRAY_TIMETABLE >> 2]) return;
      ints[L.STRAY_TIMETABLE >> 2] = place < 0 ? -number - 1 : number + 1;
      doubles[L.STRAY_TIME >> 3] = time;
      return;
    }
    let piece = ints[buckets + ((place * bucketsPerTick) | 0)];
    while (place >= doubles[(piece + L.PIECE_END) >> 3]) piece += L.PIECE_SIZE;
    const base = doubles[(piece + L.PIECE_BASE) >> 3];
    doubles[column + trial] = (base + doubles[(piece + L.PIECE_SLOPE) >> 3] * ticks) / ticksOut;
  }
}

function wait({ ints, doubles }: Memory, node: number): void {
  const link = firstLink(ints, node) + L.LINK_COLUMN;
  const stops = columnAt(ints, link);
  const resumes = columnAt(ints, link + L.LINK_SIZE);
  const demands = columnAt(ints, link + 2 * L.LINK_SIZE);
  const durations = columnAt(ints, node + L.NODE_OPERAND);
  const column = columnAt(ints, node + L.NODE_COLUMN);
  const margin = doubles[(node + L.NODE_FLOOR) >> 3];
  for (let trial = 0; trial < BLOCK; trial++) {
    const waits = doubles[demands + trial] > doubles[stops + trial] + margin || doubles[durations + trial] === 0;
    doubles[column + trial] = doubles[(waits ? resumes : stops) + trial];
  }
}
