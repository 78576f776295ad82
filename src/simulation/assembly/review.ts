import * as L from "../layout";
import { ROUNDING_AT } from "./convert";
import { fetchAhead } from "./fetch";

const EVEN_BITS = u64.MAX_VALUE / 3;
/** Adding this to a small whole number leaves that number in the low half of the sum's bits. */
const TWO_TO_THE_52: f64 = 4503599627370496;

/** Passes each node's marks back along the links that drive it, last node first. */
export function trace(first: usize, end: usize, tolerance: f64): void {
  const nodes = load<usize>(L.NODES_AT);
  const links = load<usize>(L.LINKS_AT);
  for (let node = end - L.NODE_SIZE; node >= first; node -= L.NODE_SIZE) {
    const marks = load<u64>(node, L.NODE_MARKS);
    if (!marks) continue;
    store<i32>(node, load<i32>(node, L.NODE_HITS) + <i32>popcnt<u64>(marks), L.NODE_HITS);
    const firstLink = links + load<usize>(node, L.NODE_LINKS);
    const linksEnd = links + load<usize>(node, L.NODE_LINKS_END);
    if (load<i32>(node, L.NODE_KIND) > L.SUBTRACT) {
      mark(nodes, firstLink, marks);
      continue;
    }
    // Few trials pass through most nodes, so only the pairs that hold a mark are visited.
    const pairs = (marks | (marks >> 1)) & EVEN_BITS;
    const floor = v128.load64_splat(node, L.NODE_FLOOR);
    // Links are taken three at a time, the last standing in for any that are missing. Most nodes need one round.
    const last = linksEnd - L.LINK_SIZE;
    for (let one = firstLink; one < linksEnd; one += 3 * L.LINK_SIZE) {
      const two = min(one + L.LINK_SIZE, last);
      const three = min(two + L.LINK_SIZE, last);
      // prettier-ignore
      let drives1: u64 = 0, drives2: u64 = 0, drives3: u64 = 0;
      for (let rest = pairs; rest; rest &= rest - 1) {
        const trial = ctz<u64>(rest);
        const at = (<usize>trial) << 3;
        // prettier-ignore
        const t1 = bound(one, at), t2 = bound(two, at), t3 = bound(three, at);
        if (one == firstLink) {
          let latest = f64x2.pmax(f64x2.pmax(floor, t1), f64x2.pmax(t2, t3));
          for (let link = three; link < last;) latest = f64x2.pmax(latest, bound((link += L.LINK_SIZE), at));
          v128.store(at, f64x2.sub(latest, f64x2.splat(tolerance)), L.SPARE);
        }
        const least = v128.load(at, L.SPARE);
        drives1 |= (<u64>i64x2.bitmask(f64x2.ge(t1, least))) << trial;
        drives2 |= (<u64>i64x2.bitmask(f64x2.ge(t2, least))) << trial;
        drives3 |= (<u64>i64x2.bitmask(f64x2.ge(t3, least))) << trial;
      }
      mark(nodes, one, marks & drives1);
      mark(nodes, two, marks & drives2);
      mark(nodes, three, marks & drives3);
    }
  }
}

function bound(link: usize, at: usize): v128 {
  return f64x2.add(v128.load(load<usize>(link, L.LINK_COLUMN) + at), v128.load64_splat(link, L.LINK_LAG));
}

function mark(nodes: usize, link: usize, marks: u64): void {
  const node = nodes + load<usize>(link, L.LINK_NODE);
  store<u64>(node, load<u64>(node, L.NODE_MARKS) | marks, L.NODE_MARKS);
}

/** Adds the block to the running sums. SPREAD holds each trial's finish, less `pivot`. */
export function tally(first: usize, end: usize, pivot: f64): void {
  for (let record = first; record < end; record += L.TALLY_SIZE) {
    const column = load<usize>(record, L.TALLY_COLUMN);
    fetchAhead(record, end, L.TALLY_SIZE, L.TALLY_COLUMN);
    const centre = v128.load64_splat(record, L.TALLY_CENTRE);
    const zero = f64x2.splat(0);
    // prettier-ignore
    let sum0 = zero, sum1 = zero, squares0 = zero, squares1 = zero, products0 = zero, products1 = zero;
    for (let at: usize = 0; at < <usize>L.COLUMN_SIZE; at += 32) {
      const d0 = f64x2.sub(v128.load(column + at), centre);
      const d1 = f64x2.sub(v128.load(column + at, 16), centre);
      sum0 = f64x2.add(sum0, d0);
      sum1 = f64x2.add(sum1, d1);
      squares0 = f64x2.add(squares0, f64x2.mul(d0, d0));
      squares1 = f64x2.add(squares1, f64x2.mul(d1, d1));
      products0 = f64x2.add(products0, f64x2.mul(d0, v128.load(at, L.SPREAD)));
      products1 = f64x2.add(products1, f64x2.mul(d1, v128.load(at, L.SPREAD + 16)));
    }
    const sum = total(sum0, sum1);
    addTo(record + L.TALLY_SUM, sum);
    addTo(record + L.TALLY_SQUARES, total(squares0, squares1));
    addTo(record + L.TALLY_PRODUCTS, total(products0, products1) + pivot * sum);
  }
}

/** Adds the block to the watches' bins. */
export function count(first: usize, end: usize): void {
  store<f64>(ROUNDING_AT, 0);
  store<f64>(ROUNDING_AT, TWO_TO_THE_52, 8);
  const zero = v128.load64_splat(ROUNDING_AT);
  const shifter = v128.load64_splat(ROUNDING_AT, 8);
  for (let watch = first; watch < end; watch += L.WATCH_SIZE) {
    const column = load<usize>(watch, L.WATCH_COLUMN);
    const low = v128.load64_splat(watch, L.WATCH_LOW);
    const scale = v128.load64_splat(watch, L.WATCH_SCALE);
    const last = v128.load64_splat(watch, L.WATCH_LAST);
    const limit = v128.load64_splat(watch, L.WATCH_LIMIT);
    let inTime = zero;
    for (let at: usize = 0; at < <usize>L.COLUMN_SIZE; at += 16) {
      const time = v128.load(column + at);
      const bin = f64x2.pmin(f64x2.pmax(f64x2.ceil(f64x2.mul(f64x2.sub(time, low), scale)), zero), last);
      v128.store(at, f64x2.add(bin, shifter), L.SPARE);
      inTime = i64x2.sub(inTime, f64x2.le(time, limit));
    }
    const sum = i32x4.extract_lane(inTime, 0) + i32x4.extract_lane(inTime, 2);
    store<i32>(watch, load<i32>(watch, L.WATCH_IN_TIME) + sum, L.WATCH_IN_TIME);
    const bins = load<usize>(L.BINS_AT) + load<usize>(watch, L.WATCH_BINS);
    for (let at: usize = 0; at < <usize>L.COLUMN_SIZE; at += 32) {
      increment(bins + (load<usize>(at, L.SPARE) << 1));
      increment(bins + (load<usize>(at, L.SPARE + 8) << 1));
      increment(bins + (load<usize>(at, L.SPARE + 16) << 1));
      increment(bins + (load<usize>(at, L.SPARE + 24) << 1));
    }
  }
}

function increment(bin: usize): void {
  store<u16>(bin, load<u16>(bin) + 1);
}

function total(a: v128, b: v128): f64 {
  const pair = f64x2.add(a, b);
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}
