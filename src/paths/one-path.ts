import { provenMcp } from "./most-critical";
import { inUnits } from "./path";
import type { Paths } from "./paths";
import { normalQuantile } from "./score";

/** A way to estimate the distribution of the finish. */
export interface Estimate {
  chance(time: number): number;
  finish(confidence: number): number;
}

/** Classical PERT: the normal distribution of the longest path. */
export function classicalEstimate(paths: Paths): Estimate {
  const ticks = [paths.longest.mean[paths.end], paths.longest.variance[paths.end]] as const;
  const { mean, sd } = inUnits(paths.graph, ...ticks);
  return {
    chance: (time) => paths.deadline(time).chance(...ticks),
    finish: (confidence) => mean + normalQuantile(confidence) * sd,
  };
}

/** (4): the least upper bound that one path gives. */
export function mcpEstimate(paths: Paths): Estimate {
  return {
    chance(time) {
      const deadline = paths.deadline(time);
      const { mean, variance } = provenMcp(paths, deadline);
      return deadline.chance(mean, variance);
    },
    /** The largest mean + z x SD of any path. Each MCP needs a later time until none does: Dinkelbach's iteration. */
    finish(confidence) {
      const z = normalQuantile(confidence);
      for (let time = classicalEstimate(paths).finish(confidence); ;) {
        const path = provenMcp(paths, paths.deadline(time));
        const { mean, sd } = inUnits(paths.graph, path.mean, path.variance);
        if (mean + z * sd <= time) return time;
        time = mean + z * sd;
      }
    },
  };
}
