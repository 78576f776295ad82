import type { Program } from "./compile/program";
import { paced } from "./pace";
import type { OutcomeOf } from "./run/batch";
import { dust } from "./run/machine";
import type { Forecast } from "./simulator";
import { ascending } from "./statistics";

/** Gathers the outcomes of batches, which must come in order if the sums are to keep their last bits. */
export class Totals {
  private readonly byTrial: Float64Array;
  private lengths?: Float64Array;
  private readonly hits: Float64Array;
  private readonly crossings: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly program: Program,
    trials: number,
  ) {
    this.byTrial = new Float64Array(trials);
    this.hits = new Float64Array(program.stepNodes.length);
    this.crossings = new Float64Array(program.stepNodes.length);
    this.sums = new Float64Array(3 * program.talliedSteps.length);
  }

  add({ finishes, lengths, hits, crossings, sums }: OutcomeOf<"forecast">, first: number): void {
    this.byTrial.set(finishes, first);
    if (lengths.length > 0) (this.lengths ??= new Float64Array(this.byTrial.length)).set(lengths, first);
    for (let k = 0; k < hits.length; k++) this.hits[k] += hits[k];
    for (let k = 0; k < crossings.length; k++) this.crossings[k] += crossings[k];
    for (let k = 0; k < sums.length; k++) this.sums[k] += sums[k];
  }

  async forecast(): Promise<Forecast> {
    const { program, sums, byTrial } = this;
    const finishes = ascending(byTrial);
    const trials = finishes.length;
    const { mean, sd } = meanAndSd(finishes);
    const varies = finishes[trials - 1] - finishes[0] > dust(program, Math.abs(mean));
    const criticality = this.hits.map((hits) => hits / trials);
    const [cruciality, ssi] = [new Float64Array(criticality.length), new Float64Array(criticality.length)];
    // A weekend in a finish is no part of any duration.
    const length = this.lengths ? meanAndSd(this.lengths) : { mean, sd };
    await paced(varies && length.sd > 0 ? program.talliedSteps.length : 0, (k) => {
      const step = program.talliedSteps[k];
      const shift = sums[3 * k] / trials;
      const variance = sums[3 * k + 1] / trials - shift * shift;
      // A duration that came out the same in every trial leaves only rounding here.
      if (variance <= 1e-12 * shift * shift) return;
      const covariance = sums[3 * k + 2] / trials - shift * length.mean;
      cruciality[step] = Math.max(-1, Math.min(1, covariance / Math.sqrt(variance) / length.sd));
      ssi[step] = ((this.crossings[step] / trials) * Math.sqrt(variance) * program.talliedDays[k]) / length.sd;
    });
    return { finishes, byTrial, mean, sd: varies ? sd : 0, criticality, cruciality, ssi };
  }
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
