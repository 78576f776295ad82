import * as layout from "../layout";
import type { Memory } from "../memory";
import { firstLink, linksEnd } from "./advance";

const L = { ...layout };
const { BLOCK } = L;
const SPREAD = L.SPREAD >> 3;

export function trace(memory: Memory, first: number, end: number, tolerance: number): void {
  const { ints } = memory;
  for (let node = end - L.NODE_SIZE; node >= first; node -= L.NODE_SIZE) {
    for (let half = 0; half < BLOCK / 32; half++) {
      const at = ((node + L.NODE_MARKS) >> 2) + half;
      for (let marks = ints[at]; marks !== 0; marks &= marks - 1) {
        traceTrial(memory, node, 32 * half + 31 - Math.clz32(marks & -marks), tolerance);
      }
      ints[at] = 0;
    }
  }
}

function traceTrial(memory: Memory, node: number, trial: number, tolerance: number): void {
  const { ints, doubles } = memory;
  ints[(node + L.NODE_HITS) >> 2]++;
  const first = firstLink(ints, node);
  if (ints[(node + L.NODE_KIND) >> 2] > L.SUBTRACT) return mark(ints, first, trial);
  const end = linksEnd(ints, node);
  let latest = doubles[(node + L.NODE_FLOOR) >> 3];
  for (let link = first; link < end; link += L.LINK_SIZE) latest = Math.max(latest, bound(memory, link, trial));
  for (let link = first; link < end; link += L.LINK_SIZE) {
    if (bound(memory, link, trial) >= latest - tolerance) mark(ints, link, trial);
  }
}

function bound({ ints, doubles }: Memory, link: number, trial: number): number {
  return doubles[(ints[(link + L.LINK_COLUMN) >> 2] >> 3) + trial] + doubles[(link + L.LINK_LAG) >> 3];
}

function mark(ints: Int32Array, link: number, trial: number): void {
  const node = ints[L.NODES_AT >> 2] + ints[(link + L.LINK_NODE) >> 2];
  ints[((node + L.NODE_MARKS) >> 2) + (trial >> 5)] |= 1 << (trial & 31);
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
