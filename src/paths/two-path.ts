import { labelNodes, offerAlong } from "./labels";
import { provenMcp } from "./most-critical";
import { mcpEstimate, type Estimate } from "./one-path";
import { inUnits, type Path } from "./path";
import type { Paths } from "./paths";
import type { Deadline } from "./score";

export type Strategy = 1 | 2;

/** The MCP's bound M and the two-path estimate S at one time. */
interface Point {
  bound: number;
  estimate: number;
}

/** (14 to 21): the paper's recursion along an ascending grid. */
export function twoPathPoints(paths: Paths, grid: number[], strategy: Strategy): Point[] {
  const points: Point[] = [];
  for (const time of grid) {
    const deadline = paths.deadline(time);
    const mcp = provenMcp(paths, deadline);
    const bound = deadline.chance(mcp.mean, mcp.variance);
    const last = points.at(-1);
    let second = 1;
    if (last && last.bound > 0) {
      // (21)
      const [above, atMost] = [last.estimate / bound, last.estimate / last.bound];
      const chance = secondPathChance(paths, deadline, mcp, atMost, strategy);
      if (chance > above) second = chance;
    }
    // (17)
    points.push({ bound, estimate: bound * second });
  }
  return points;
}

/** The largest chance, up to `atMost`, among the paths that leave the MCP at its last merge; 0 if there is none. */
function secondPathChance(paths: Paths, deadline: Deadline, mcp: Path, atMost: number, strategy: Strategy): number {
  const { into, tail, mean, variance } = paths.graph;
  const labels = labelNodes(paths, deadline, mcp);
  const bestOtherOffer = (node: number, restMean: number, restVariance: number) => {
    let best = { arc: -1, chance: 0 };
    for (const arc of into.items.subarray(into.first[node], into.first[node + 1])) {
      if (arc === labels.arc[node]) continue;
      const [offerMean, offerVariance] = offerAlong(paths, labels, arc);
      const chance = deadline.chance(offerMean + restMean, offerVariance + restVariance);
      if (chance <= atMost && chance > best.chance) best = { arc, chance };
    }
    return best;
  };
  let merge = paths.end;
  while (into.first[merge + 1] - into.first[merge] === 1) merge = tail[labels.arc[merge]];
  const [restMean, restVariance] = [mcp.mean - labels.mean[merge], mcp.variance - labels.variance[merge]];
  const { arc, chance } = bestOtherOffer(merge, restMean, restVariance);
  if (strategy === 1 || arc < 0) return chance;
  return Math.max(chance, bestOtherOffer(tail[arc], restMean + mean[arc], restVariance + variance[arc]).chance);
}

/** The estimate as a function of time alone: S interpolated against M, from a grid that the plan itself sets. */
export function twoPathEstimate(paths: Paths, strategy: Strategy): Estimate {
  const { graph, longest, widest, end } = paths;
  const { mean, sd } = inUnits(graph, longest.mean[end], longest.variance[end] || widest.variance[end]);
  const grid = sd > 0 ? Array.from({ length: 15 }, (_, k) => mean + ((k - 6) * sd) / 2) : [];
  const inner = twoPathPoints(paths, grid, strategy).filter(({ bound }) => bound > 0 && bound < 1);
  const points = [{ bound: 0, estimate: 0 }, ...inner, { bound: 1, estimate: 1 }];
  const interpolate = (from: keyof Point, to: keyof Point, value: number) => {
    const next = points.findIndex((point) => point[from] >= value);
    const [low, high] = [points[next - 1], points[next]];
    if (high[from] === value) return high[to];
    return low[to] + ((value - low[from]) / (high[from] - low[from])) * (high[to] - low[to]);
  };
  const mcp = mcpEstimate(paths);
  return {
    chance(time) {
      const bound = mcp.chance(time);
      return Math.min(bound, interpolate("bound", "estimate", bound));
    },
    finish: (confidence) => mcp.finish(interpolate("estimate", "bound", confidence)),
  };
}
