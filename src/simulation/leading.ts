import { Bounds } from "./compile/bounds";
import { compile } from "./compile/compile";
import { addSensitivities, addUp, lengthOf } from "./forecast";
import { runAll, stretchesOf, type Job } from "./job";
import { COLUMN_SIZE, TALLY_COLUMN, TALLY_SIZE } from "./layout";
import type { Criticality, Forecast } from "./simulator";

/** Half the range of a beta or a triangle is under this many SDs, so one round is as a rule enough. */
const SDS_IN_REACH = 4;

/** Draws again the few durations whose SSI could be among the highest, on the trials that gave the criticality. */
export async function withLeaders(job: Job, known: Criticality, count: number): Promise<Forecast> {
  const { experiment, program, signal } = job;
  const [cruciality, ssi] = [0, 1].map(() => new Float64Array(known.crossing.length));
  const forecast = { ...known, cruciality, ssi };
  const stretches = stretchesOf(experiment).map(({ first, count }) => ({
    first,
    count,
    lengths: known.lengths.slice(first, first + count),
  }));
  const most = await mostSsi(job, known);
  const last = (values: Float64Array) =>
    values
      .filter((value) => value > 0 && value < Infinity)
      .sort()
      .at(-count) ?? 0;
  let waiting = Array.from(program.talliedSteps.filter((step) => most[step] > 0));
  // First by a guess at the last leader's SSI; then by the SSI that so many have been found to reach.
  for (const bar of [() => last(most) / SDS_IN_REACH, () => last(ssi)]) {
    const least = bar();
    const steps = waiting.filter((step) => most[step] >= least);
    if (steps.length === 0) continue;
    waiting = waiting.filter((step) => most[step] < least);
    const drawing = await compile(experiment, signal, steps);
    const sums = new Float64Array(3 * steps.length);
    await runAll({ ...job, program: drawing }, { kind: "tally" } as const, stretches, (part) => addUp(sums, part.sums));
    await addSensitivities(forecast, drawing, sums);
  }
  return forecast;
}

/** By step. No draws have an SD above half their range (Popoviciu's inequality); 1% more allows for rounding. */
async function mostSsi({ program }: Job, known: Criticality): Promise<Float64Array> {
  const { low, high } = await Bounds.of(program);
  const { sd } = lengthOf(known);
  const most = new Float64Array(known.crossing.length);
  program.talliedSteps.forEach((step, k) => {
    if (known.crossing[step] === 0 || sd === 0) return;
    const column = program.sections.tallies[(k * TALLY_SIZE + TALLY_COLUMN) >> 2] / COLUMN_SIZE;
    const range = high[column] - low[column];
    most[step] = range >= 0 ? (known.crossing[step] * 0.505 * range * program.talliedDays[k]) / sd : Infinity;
  });
  return most;
}
