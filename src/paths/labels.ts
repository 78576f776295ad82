import type { Tree } from "./longest";
import type { Path } from "./path";
import type { Paths } from "./paths";
import { compareScores, type Deadline } from "./score";

/** By node: a path from the start in ticks, the arc by which it arrives, and the best other arc (-1 for none). */
export interface Labels extends Tree {
  runnerUp: Int32Array;
  onMcp: Uint8Array;
}

/**
 * (12, 13): each node takes the offer with the least z once its continuation is appended. Nodes on the exact MCP
 * take its prefix instead, so that walking back from the end gives the MCP (Remark 5).
 */
export function labelNodes(paths: Paths, deadline: Deadline, mcp: Path): Labels {
  const { graph, continuations } = paths;
  const { nodes, into, tail, step } = graph;
  const labels: Labels = {
    mean: new Float64Array(nodes),
    variance: new Float64Array(nodes),
    arc: new Int32Array(nodes).fill(-1),
    runnerUp: new Int32Array(nodes).fill(-1),
    onMcp: new Uint8Array(nodes),
  };
  const bestOffer = (node: number, except: number) => {
    let best = -1;
    let bestScore = 0;
    let bestMean = 0;
    for (let k = into.first[node]; k < into.first[node + 1]; k++) {
      const arc = into.items[k];
      if (arc === except) continue;
      const mean = labels.mean[tail[arc]] + graph.mean[arc] + continuations.mean[node];
      const score = deadline.score(
        mean,
        labels.variance[tail[arc]] + graph.variance[arc] + continuations.variance[node],
      );
      if (best >= 0 && (compareScores(score, bestScore) || bestMean - mean) >= 0) continue;
      best = arc;
      bestScore = score;
      bestMean = mean;
    }
    return best;
  };
  for (const arc of mcp.arcs) {
    labels.arc[graph.head[arc]] = arc;
    labels.onMcp[graph.head[arc]] = 1;
  }
  for (let node = 1; node < nodes; node++) {
    // An activity has one row, for its finish. Where only its start matters, that row follows the start's link.
    const deadEnd = continuations.mean[node] === -Infinity;
    if (step[node] >= 0 && step[node - 1] === step[node] && (labels.onMcp[node - 1] || deadEnd)) {
      // A link's arc to the finish is laid just before its arc to the start.
      labels.arc[node] = labels.arc[node - 1] - 1;
      labels.onMcp[node] = labels.onMcp[node - 1];
    }
    if (labels.arc[node] < 0) labels.arc[node] = bestOffer(node, -1);
    if (!deadEnd) labels.runnerUp[node] = bestOffer(node, labels.arc[node]);
    // `offerAlong`, without a pair made for every node.
    const arc = labels.arc[node];
    labels.mean[node] = labels.mean[tail[arc]] + graph.mean[arc];
    labels.variance[node] = labels.variance[tail[arc]] + graph.variance[arc];
  }
  return labels;
}

/** (12): the label of the arc's tail, extended by the arc. */
export function offerAlong({ graph }: Paths, labels: Labels, arc: number): [mean: number, variance: number] {
  const tail = graph.tail[arc];
  return [labels.mean[tail] + graph.mean[arc], labels.variance[tail] + graph.variance[arc]];
}

/** (7): the remaining mean, in ticks, at which a node's label and its runner-up change places; none for equal SDs. */
export function threshold(paths: Paths, labels: Labels, deadline: Deadline, node: number): number | undefined {
  if (labels.runnerUp[node] < 0) return undefined;
  const [otherMean, otherVariance] = offerAlong(paths, labels, labels.runnerUp[node]);
  if (otherVariance === labels.variance[node]) return undefined;
  const sd = Math.sqrt(labels.variance[node] + paths.continuations.variance[node]);
  const otherSd = Math.sqrt(otherVariance + paths.continuations.variance[node]);
  // Rearranged so that close SDs are not subtracted.
  const lead = ((labels.mean[node] - otherMean) * sd * (sd + otherSd)) / (labels.variance[node] - otherVariance);
  return deadline.ticks - labels.mean[node] + lead;
}
