import { compile } from "./compile/compile";
import { copyOf, type Program } from "./compile/program";
import { prune } from "./compile/prune";
import { recycle } from "./compile/recycle";
import { costingOf } from "./costing";
import { datesOf } from "./dates";
import { experimentKey, keyOf } from "./digest";
import { peel, varyEach } from "./effects";
import { forecastOf } from "./forecast";
import { partOf, runAll, stretchesOf, type Job } from "./job";
import { withLeaders } from "./leading";
import { Pool, type PoolOptions } from "./run/pool";
import { SharedRuns, type Fuller } from "./shared-runs";
import type {
  Control,
  Costing,
  Criticality,
  Dates,
  Effect,
  Experiment,
  Finishes,
  Forecast,
  Peeling,
  Simulator,
} from "./simulator";
import { ascending } from "./statistics";
import { costOf } from "./variations";

export interface SimulatorOptions extends PoolOptions {
  /** How much of past forecasts to keep. */
  cacheBytes?: number;
  /** Steps times trials below which a forecast is not worth starting workers for. */
  workersFrom?: number;
}

/** What a cached result costs beside its numbers. */
const ENTRY_BYTES = 1000;
/** The least memory that a step takes as a rule, unless its columns are recycled. */
const STEP_BYTES = 1200;
/** With fewer trials, finding the bounds takes as long as they save. */
const PRUNED_FROM = 20_000;
/** Of the progress of a ranking, what goes to the forecast. */
const BASE_SHARE = 0.1;

export function createSimulator({ cacheBytes = 64e6, workersFrom = 0, ...options }: SimulatorOptions = {}): Simulator {
  const [workers, here] = [new Pool(options), new Pool({ simd: options.simd })];
  const cache = <T extends object>(share: number, fuller?: Fuller<T>) =>
    new SharedRuns<T>(share * cacheBytes, (value) => ENTRY_BYTES + bytesIn(value), fuller);
  const forecasts = cache<Forecast>(1);
  const criticalities = cache<Criticality>(1 / 2, forecasts);
  const runs = {
    forecasts,
    criticalities,
    leaders: cache<Forecast>(1 / 2),
    finishes: cache<Finishes>(1 / 2, criticalities),
    costings: cache<Costing>(1 / 2),
    varied: cache<Effect[]>(1 / 64),
    peeled: cache<Peeling>(1 / 64),
    dates: cache<Dates>(1 / 8),
    traces: cache<Int32Array[]>(1 / 8),
  };
  /** An analysis asks several things of one experiment, and a worker that holds its program need not load it again. */
  const programs = new WeakMap<Experiment, Program>();
  /** The same without tallies, where `criticality` has run. */
  const traced = new WeakMap<Experiment, Program>();

  /** `cost` is that of a trial, in plain trials. `asked` is whatever else the result depends on. */
  function ask<T>(
    shared: SharedRuns<T>,
    experiment: Experiment,
    control: Control = {},
    work: (job: Job) => Promise<T>,
    { cost = 1, asked = [], stepBytes = STEP_BYTES }: { cost?: number; asked?: number[][]; stepBytes?: number } = {},
  ): Promise<T> {
    const start = async (control: Required<Control>) => {
      const pool = cost * experiment.network.size * experiment.trials < workersFrom ? here : workers;
      pool.warm(stretchesOf(experiment).length, stepBytes * experiment.network.size);
      const program = programs.get(experiment) ?? (await compile(experiment, control.signal));
      programs.set(experiment, program);
      return work({ ...control, pool, experiment, program });
    };
    return shared.ask(asked.length > 0 ? keyOf(experiment, asked) : experimentKey(experiment), start, control);
  }

  const askFinishes: Simulator["finishes"] = (experiment, control) =>
    ask(runs.finishes, experiment, control, finishes, { stepBytes: 0 });

  const askCriticality: Simulator["criticality"] = (experiment, control) =>
    ask(runs.criticalities, experiment, control, criticality, { stepBytes: STEP_BYTES / 2 });

  async function criticality(job: Job): Promise<Criticality> {
    const program = copyOf(job.program);
    await recycle(program, true);
    traced.set(job.experiment, program);
    return forecastOf({ ...job, program });
  }

  /** Risks are varied from the forecast's own trials, which as a rule are known already. */
  const byTrial = async (job: Job) => (await askFinishes(job.experiment, partOf(job, 0, BASE_SHARE))).byTrial;

  return {
    run: (experiment, control) => ask(runs.forecasts, experiment, control, forecastOf),
    criticality: askCriticality,
    finishes: askFinishes,
    leading: (experiment, count, control) =>
      ask(
        runs.leaders,
        experiment,
        control,
        async (job) => withLeaders(partOf(job, 1, 1), await askCriticality(experiment, job), count),
        { asked: [[count]], stepBytes: STEP_BYTES / 2 },
      ),
    cost: (experiment, control, itemized = false) =>
      ask(runs.costings, experiment, control, (job) => costingOf(job, itemized), { asked: [[Number(itemized)]] }),
    trace: (experiment, trials, control) =>
      ask(
        runs.traces,
        experiment,
        control,
        (job) => trace({ ...job, program: traced.get(experiment) ?? job.program }, trials),
        { asked: [[trials]] },
      ),
    vary: (experiment, confidence, control) =>
      ask(
        runs.varied,
        experiment,
        control,
        async (job) =>
          varyEach(partOf(job, BASE_SHARE, 1), confidence, experiment.costs ? undefined : await byTrial(job)),
        {
          cost: costOf(2 * experiment.risks.length),
          asked: [[confidence]],
        },
      ),
    peel: (experiment, confidence, steps, control) =>
      ask(
        runs.peeled,
        experiment,
        control,
        async (job) => peel(partOf(job, BASE_SHARE, 1), confidence, steps, await byTrial(job)),
        {
          cost: costOf(experiment.risks.length) * (1 + steps / 3),
          asked: [[confidence, steps]],
        },
      ),
    dates: (experiment, deadlines, confidences, control) =>
      ask(runs.dates, experiment, control, (job) => datesOf(job, deadlines, confidences), {
        asked: [deadlines, confidences],
      }),
    close() {
      for (const shared of Object.values(runs)) shared.cancelAll();
      workers.close();
      here.close();
    },
  };
}

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 16;
  return [...new Set(Object.values(value))].reduce((bytes: number, part) => bytes + bytesIn(part), 0);
}

async function finishes(job: Job): Promise<Finishes> {
  const { experiment } = job;
  const [program, byTrial] = [copyOf(job.program), new Float64Array(experiment.trials)];
  if (experiment.trials >= PRUNED_FROM) await prune(program, experiment.network.calendars);
  await recycle(program);
  await runAll({ ...job, program }, { kind: "finishes" } as const, stretchesOf(experiment), ({ finishes }, { first }) =>
    byTrial.set(finishes, first),
  );
  return { finishes: ascending(byTrial), byTrial };
}

async function trace(job: Job, trials: number): Promise<Int32Array[]> {
  const lists: Int32Array[] = [];
  await runAll(job, { kind: "trace" } as const, stretchesOf({ ...job.experiment, trials }), ({ drives }) =>
    lists.push(drives),
  );
  return lists;
}
