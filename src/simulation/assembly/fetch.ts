import * as L from "../layout";

/** In records: more than a page of columns, at whose end the processor stops looking ahead by itself. */
const AHEAD: usize = 12;
const SINK_AT = L.CONSTANTS + 64;

/** Has the column of a later record on its way from memory, as WebAssembly has no instruction for that. */
export function fetchAhead(record: usize, end: usize, size: usize, field: usize): void {
  store<i32>(SINK_AT, load<i32>(load<usize>(min(record + AHEAD * size, end - size) + field)));
}
