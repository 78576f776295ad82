import { addUp, meanAndSd } from "./forecast";
import { runAll, stretchesOf, type Job } from "./job";
import type { Costing } from "./simulator";
import { ascending } from "./statistics";

/** Only a program with tallies can be itemized. */
export async function costingOf(job: Job, itemized: boolean): Promise<Costing> {
  const { experiment, program } = job;
  const { trials } = experiment;
  const { constants, items, weights } = program.costs!;
  const [finishes, costs, sums] = [trials, trials, 3 * items.length].map((size) => new Float64Array(size));
  await runAll(job, { kind: "cost" } as const, stretchesOf(experiment), (outcome, { first }) => {
    finishes.set(outcome.finishes, first);
    costs.set(outcome.costs, first);
    addUp(sums, outcome.sums);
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
