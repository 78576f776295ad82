// The SIMD kernel. ../plain does the same arithmetic in the same order, so change the two together.
export { draw } from "./draw";
export { advance } from "./advance";
export { trace } from "./trace";
export { tally, count } from "./review";
