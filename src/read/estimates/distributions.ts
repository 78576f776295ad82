import type { Duration } from "../../plan/duration";
import { listed } from "../../plan/phrases";
import type { Cell } from "../../plan/text";
import { unknownName } from "../slips";
import type { Table } from "../table";
import { bySpelling, words } from "../values/cells";

export type Distribution = Duration["kind"];

const SPELLINGS: Record<Distribution, string> = {
  pert: "beta betapert pertbeta",
  riskpert: "",
  triangular: "triangle triang tri triangulaire triangolare dreieck risktriang",
  trigen: "risktrigen",
  uniform: "uniforme rectangular flat riskuniform",
  normal: "norm gaussian gauss normale risknormal",
  lognormal: "lognorm lognormale risklognorm",
  exponential: "exp expon exponencial exponentielle riskexpon",
  discrete: "discreta diskret riskdiscrete",
  fixed: "constant deterministic certain",
};

export const DISTRIBUTIONS = Object.keys(SPELLINGS) as Distribution[];

const BY_SPELLING = bySpelling(SPELLINGS);

export function distributionNamed(cell: Cell): Distribution | undefined {
  return BY_SPELLING.get(String(cell)) ?? BY_SPELLING.get(words(cell).replace(/ |distribution$/g, ""));
}

/** The distribution that a row names, if it is among those allowed. `kind` says what they are. */
export function readDistribution(table: Table<string>, row: number, allowed = DISTRIBUTIONS, kind = "a distribution") {
  const cell = table.given(row, "Distribution");
  if (!cell || /^default$/i.test(String(cell))) return undefined;
  const named = distributionNamed(cell);
  if (named && allowed.includes(named)) return named;
  const mend = `Use one of ${listed(allowed, String, Infinity)}.`;
  return table.error(row, "Distribution", unknownName(cell, `is not ${kind}`, allowed, mend));
}
