import { partOf, type Job } from "./job";
import type { Effect, Peeling } from "./simulator";
import { mitigation, removal, Variations } from "./variations";

/** The most risks times trials that are varied at once. */
const MOST_VARIED = 4_000_000;

/** Each risk alone. `finishes` is by trial, and absent for an experiment with costs. */
export async function varyEach(job: Job, confidence: number, finishes?: Float64Array): Promise<Effect[]> {
  const { risks, trials } = job.experiment;
  const varied = new Variations(job, confidence, finishes);
  const effects: Effect[] = [];
  while (effects.length < risks.length) {
    const round = [...risks.keys()].slice(effects.length, effects.length + Math.ceil(MOST_VARIED / trials));
    const part = partOf(job, effects.length / risks.length, (effects.length + round.length) / risks.length);
    await varied.follow(
      partOf(part, 0, 0.5),
      round.flatMap((risk) => [removal(risk), mitigation(risk)]),
    );
    const levels = await varied.levels(partOf(part, 0.5, 1));
    round.forEach((risk, k) =>
      effects.push({ risk, finish: varied.level, removed: levels[2 * k], mitigated: levels[2 * k + 1] }),
    );
  }
  job.onProgress(1);
  return effects;
}

/** Removes the worst risk, leaves it out and repeats. */
export async function peel(job: Job, confidence: number, steps: number, finishes: Float64Array): Promise<Peeling> {
  const { risks } = job.experiment;
  const varied = new Variations(job, confidence, finishes);
  const { level: all, dust } = varied;
  let parts = 0;
  const nextPart = () => partOf(job, parts / (2 * steps + 2), ++parts / (2 * steps + 2));
  const leastOf = <T>(some: T[], figures: number[]) => {
    const least = figures.reduce((a, b) => Math.min(a, b));
    return some.filter((_, k) => figures[k] <= least + dust);
  };
  const effects: Effect[] = [];
  let left = [...risks.keys()].sort((a, b) => (risks[a].name < risks[b].name ? -1 : 1)).map(removal);
  await varied.follow(nextPart(), left);
  while (effects.length < steps) {
    const [finish, last] = [varied.level, effects.at(-1)];
    // The last delay is a fair guess at the next.
    const tied = leastOf(left, await varied.levels(nextPart(), last && Math.abs(last.finish - last.removed)));
    const [worst] = tied.length > 1 ? leastOf(tied, await varied.meanShifts(tied)) : tied;
    left = left.filter((other) => other !== worst);
    const mitigated = await varied.takeOut(nextPart(), worst);
    effects.push({ risk: worst.risk, finish, removed: varied.level, mitigated });
  }
  const none = left.length > 0 ? await varied.takeOutAll(nextPart()) : varied.level;
  job.onProgress(1);
  return { effects, all, none };
}
