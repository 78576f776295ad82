import { jStat } from "jstat";
import { TERM_COUNT } from "../layout";
import { tukey } from "./tables";

/**
 * A PERT beta's quantile on [0, 1] is close to a polynomial in Tukey's variate, and the polynomial's terms change
 * smoothly with the place of the mode. So one fit in both serves a whole family, and a shape costs a few products.
 */
type Family = "pert" | "riskpert";

const LEAN_TERMS = 12;
/** The fit spans the draws that come up at least this often. */
const LEAST_TAIL = 1e-8;

/** By power of the variate, then by power of the lean. */
const fits: Partial<Record<Family, number[][]>> = {};

/** Writes the polynomial's terms, lowest power first, for a mode at that share of the range. */
export function betaTerms(family: Family, mode: number, terms: Float64Array): void {
  const fit = (fits[family] ??= fitFamily(family));
  // The fit covers modes in the lower half. The others are mirror images: 1 - quantile(-variate).
  const mirrored = mode > 0.5;
  const lean = 4 * (mirrored ? 1 - mode : mode) - 1;
  for (let power = 0; power < TERM_COUNT; power++) {
    const row = fit[power];
    let term = 0;
    for (let k = LEAN_TERMS - 1; k >= 0; k--) term = term * lean + row[k];
    terms[power] = mirrored && power % 2 === 0 ? -term : term;
  }
  if (mirrored) terms[0] += 1;
}

function fitFamily(family: Family): number[][] {
  const variates = chebyshevNodes(TERM_COUNT).map((node) => node * tukey(LEAST_TAIL));
  const tails = variates.map((variate) => tailAt(Math.abs(variate)));
  const leans = chebyshevNodes(LEAN_TERMS);
  const byLean = leans.map((lean) => {
    const mean = (2 + lean) / 6;
    const sum = family === "pert" ? 36 * mean * (1 - mean) - 1 : 6;
    const [alpha, beta] = [mean * sum, (1 - mean) * sum];
    const quantile = (tail: number, i: number) =>
      variates[i] < 0 ? jStat.beta.inv(tail, alpha, beta) : 1 - jStat.beta.inv(tail, beta, alpha);
    return interpolate(variates, tails.map(quantile).map(coarse));
  });
  return variates.map((_, power) =>
    interpolate(
      leans,
      byLean.map((terms) => terms[power]),
    ),
  );
}

/** Drops the last bits, in which engines differ; all that follows is plain arithmetic. */
const coarse = (x: number) => Math.round(x * 16_777_216) / 16_777_216;

function chebyshevNodes(count: number): number[] {
  return Array.from({ length: count }, (_, k) => coarse(Math.cos((Math.PI * (k + 0.5)) / count)));
}

function tailAt(variate: number): number {
  let [low, high] = [0, 0.5];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (tukey(middle) > variate) low = middle;
    else high = middle;
  }
  return low;
}

/** The terms of the polynomial through the points: Newton's divided differences, multiplied out. */
function interpolate(xs: number[], ys: number[]): number[] {
  const terms = [...ys];
  const last = xs.length - 1;
  for (let k = 0; k < last; k++) {
    for (let i = last; i > k; i--) terms[i] = (terms[i] - terms[i - 1]) / (xs[i] - xs[i - k - 1]);
  }
  for (let k = last - 1; k >= 0; k--) for (let i = k; i < last; i++) terms[i] -= xs[k] * terms[i + 1];
  return terms;
}
