import * as layout from "../layout";
import type { Memory } from "../memory";
import { firstLink, later, linksEnd } from "./advance";

const L = { ...layout };
const { BLOCK } = L;
const { clz32 } = Math;
const SPREAD = L.SPREAD >> 3;

/** The trials that the node being traced is marked for, and the node's time in each. */
const marked = new Int32Array(BLOCK);
const latest = new Float64Array(BLOCK);

export function trace(memory: Memory, first: number, end: number, tolerance: number): void {
  const { ints } = memory;
  for (let node = end - L.NODE_SIZE; node >= first; node -= L.NODE_SIZE) {
    let count = 0;
    for (let half = 0; half < BLOCK / 32; half++) {
      const at = ((node + L.NODE_MARKS) >> 2) + half;
      for (let marks = ints[at]; marks !== 0; marks &= marks - 1)
        marked[count++] = 32 * half + 31 - clz32(marks & -marks);
    }
    if (count > 0) traceNode(memory, node, count, tolerance);
  }
}

const marksAt = (ints: Int32Array, link: number) =>
  (ints[L.NODES_AT >> 2] + ints[(link + L.LINK_NODE) >> 2] + L.NODE_MARKS) >> 2;

function traceNode({ ints, doubles }: Memory, node: number, count: number, tolerance: number): void {
  ints[(node + L.NODE_HITS) >> 2] += count;
  const first = firstLink(ints, node);
  const end = linksEnd(ints, node);
  const floor = doubles[(node + L.NODE_FLOOR) >> 3];
  if (ints[(node + L.NODE_KIND) >> 2] > L.SUBTRACT || (floor === -Infinity && first + L.LINK_SIZE === end)) {
    const marks = marksAt(ints, first);
    for (let half = 0; half < BLOCK / 32; half++) ints[marks + half] |= ints[((node + L.NODE_MARKS) >> 2) + half];
    return;
  }
  for (let k = 0; k < count; k++) latest[k] = floor;
  for (let link = first; link < end; link += L.LINK_SIZE) {
    const from = ints[(link + L.LINK_COLUMN) >> 2] >> 3;
    const lag = doubles[(link + L.LINK_LAG) >> 3];
    for (let k = 0; k < count; k++) latest[k] = later(latest[k], doubles[from + marked[k]] + lag);
  }
  for (let link = first; link < end; link += L.LINK_SIZE) {
    const from = ints[(link + L.LINK_COLUMN) >> 2] >> 3;
    const lag = doubles[(link + L.LINK_LAG) >> 3];
    const marks = marksAt(ints, link);
    for (let k = 0; k < count; k++) {
      const trial = marked[k];
      ints[marks + (trial >> 5)] |= +(doubles[from + trial] + lag >= latest[k] - tolerance) << (trial & 31);
    }
  }
}

/** Sums every fourth trial apart, and then the four, in the order of the SIMD lanes. */
export function tally({ ints, doubles }: Memory, first: number, end: number, pivot: number): void {
  for (let record = first; record < end; record += L.TALLY_SIZE) {
    const column = ints[(record + L.TALLY_COLUMN) >> 2] >> 3;
    const centre = doubles[(record + L.TALLY_CENTRE) >> 3];
    // prettier-ignore
    let sum = 0, squares = 0, products = 0;
    for (let lane = 0; lane < 2; lane++) {
      // prettier-ignore
      let sum0 = 0, sum1 = 0, squares0 = 0, squares1 = 0, products0 = 0, products1 = 0;
      for (let trial = lane; trial < BLOCK; trial += 4) {
        const d0 = doubles[column + trial] - centre;
        const d1 = doubles[column + trial + 2] - centre;
        sum0 += d0;
        sum1 += d1;
        squares0 += d0 * d0;
        squares1 += d1 * d1;
        products0 += d0 * doubles[SPREAD + trial];
        products1 += d1 * doubles[SPREAD + trial + 2];
      }
      sum += sum0 + sum1;
      squares += squares0 + squares1;
      products += products0 + products1;
    }
    doubles[(record + L.TALLY_SUM) >> 3] += sum;
    doubles[(record + L.TALLY_SQUARES) >> 3] += squares;
    doubles[(record + L.TALLY_PRODUCTS) >> 3] += products + pivot * sum;
  }
}

export function count({ ints, shorts, doubles }: Memory, first: number, end: number): void {
  for (let watch = first; watch < end; watch += L.WATCH_SIZE) {
    const column = ints[(watch + L.WATCH_COLUMN) >> 2] >> 3;
    const bins = (ints[L.BINS_AT >> 2] + ints[(watch + L.WATCH_BINS) >> 2]) >> 1;
    const low = doubles[(watch + L.WATCH_LOW) >> 3];
    const scale = doubles[(watch + L.WATCH_SCALE) >> 3];
    const last = doubles[(watch + L.WATCH_LAST) >> 3];
    const limit = doubles[(watch + L.WATCH_LIMIT) >> 3];
    let inTime = 0;
    for (let trial = 0; trial < BLOCK; trial++) {
      const time = doubles[column + trial];
      shorts[bins + Math.min(Math.max(Math.ceil((time - low) * scale), 0), last)]++;
      inTime += Number(time <= limit);
    }
    ints[(watch + L.WATCH_IN_TIME) >> 2] += inTime;
  }
}
