import type { Program } from "./compile/program";
import { runAll, stretchesOf, type Job } from "./job";
import { paced } from "./pace";
import { dust } from "./run/machine";
import type { Criticality, Forecast } from "./simulator";
import { ascending } from "./statistics";

/** Batches come in order, so the sums keep their last bits. */
export function addUp(totals: Float64Array, batch: Float64Array | Int32Array): void {
  for (let k = 0; k < batch.length; k++) totals[k] += batch[k];
}

/** Cruciality and SSI are found for the steps that the job's program tallies. */
export async function forecastOf(job: Job): Promise<Forecast> {
  const { program, experiment } = job;
  const { trials } = experiment;
  const byTrial = new Float64Array(trials);
  let lengths = byTrial;
  const [hits, crossings, cruciality, ssi] = [0, 1, 2, 3].map(() => new Float64Array(program.stepNodes.length));
  const sums = new Float64Array(3 * program.talliedSteps.length);
  await runAll(job, { kind: "forecast" } as const, stretchesOf(experiment), (outcome, { first }) => {
    byTrial.set(outcome.finishes, first);
    if (outcome.lengths.length > 0 && first === 0) lengths = new Float64Array(trials);
    lengths.set(outcome.lengths, first);
    addUp(hits, outcome.hits);
    addUp(crossings, outcome.crossings);
    addUp(sums, outcome.sums);
  });
  const finishes = ascending(byTrial);
  const { mean, sd } = meanAndSd(finishes);
  const varies = finishes[trials - 1] - finishes[0] > dust(program, Math.abs(mean));
  const [criticality, crossing] = [hits, crossings].map((counts) => counts.map((count) => count / trials));
  const forecast = { finishes, byTrial, lengths, mean, sd: varies ? sd : 0, criticality, crossing, cruciality, ssi };
  await addSensitivities(forecast, program, sums);
  return forecast;
}

/** A weekend in a finish is no part of any duration, so durations are set against this. */
export const lengthOf = (forecast: Criticality): { mean: number; sd: number } =>
  forecast.lengths === forecast.byTrial || forecast.sd === 0 ? forecast : meanAndSd(forecast.lengths);

/** Fills in the cruciality and SSI of the steps that the program tallied. */
export async function addSensitivities(forecast: Forecast, program: Program, sums: Float64Array): Promise<void> {
  const { cruciality, ssi, crossing } = forecast;
  const trials = forecast.finishes.length;
  const length = lengthOf(forecast);
  await paced(length.sd > 0 ? program.talliedSteps.length : 0, (k) => {
    const step = program.talliedSteps[k];
    const shift = sums[3 * k] / trials;
    const variance = sums[3 * k + 1] / trials - shift * shift;
    // A duration that came out the same in every trial leaves only rounding here.
    if (variance <= 1e-12 * shift * shift) return;
    const covariance = sums[3 * k + 2] / trials - shift * length.mean;
    cruciality[step] = Math.max(-1, Math.min(1, covariance / Math.sqrt(variance) / length.sd));
    ssi[step] = (crossing[step] * Math.sqrt(variance) * program.talliedDays[k]) / length.sd;
  });
}

/** Measured from the middle one, so that equal finishes have exactly their value as their mean. */
export function meanAndSd(times: Float64Array): { mean: number; sd: number } {
  const middle = times[times.length >> 1];
  let [sum, squares] = [0, 0];
  for (let k = 0; k < times.length; k++) {
    const distance = times[k] - middle;
    sum += distance;
    squares += distance * distance;
  }
  const shift = sum / times.length;
  return { mean: middle + shift, sd: Math.sqrt(squares / times.length - shift * shift) };
}
