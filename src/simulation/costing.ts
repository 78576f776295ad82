import { meanAndSd } from "./forecast";
import { runAll, stretchesOf, type Job } from "./job";
import type { Costing } from "./simulator";
import { ascending } from "./statistics";

export async function costingOf(job: Job, itemized: boolean): Promise<Costing> {
  const { experiment, program } = job;
  const { trials } = experiment;
  const { constants, items, weights } = program.costs!;
  const [finishes, costs, sums] = [trials, trials, 3 * items.length].map((size) => new Float64Array(size));
  if (!itemized)
    job = { ...job, program: { ...program, sections: { ...program.sections, tallies: new Int32Array() } } };
  await runAll(job, { kind: "cost" } as const, stretchesOf(experiment), (outcome, { first }) => {
    finishes.set(outcome.finishes, first);
    costs.set(outcome.costs, first);
    for (let k = 0; k < outcome.sums.length; k++) sums[k] += outcome.sums[k];
  });

  const { mean, sd } = meanAndSd(costs);
  const totals = { finishes, costs, ascending: ascending(costs), mean };
  if (!itemized) return { ...totals, means: new Float64Array(), shares: new Float64Array() };
  const [means, shares] = [constants.slice(), new Float64Array(constants.length)];
  items.forEach((item, k) => {
    const own = sums[3 * k] / trials;
    means[item] += weights[k] * own;
    // A smaller spread than this is only rounding.
    if (sd > 1e-7 * Math.abs(mean)) shares[item] += (weights[k] * (sums[3 * k + 2] / trials - own * mean)) / (sd * sd);
  });
  return { ...totals, means, shares };
}
