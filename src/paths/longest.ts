import type { Graph } from "./graph";

/** The best path between each node and one end of the graph, in ticks. A mean of -Infinity says there is none. */
export interface Tree {
  mean: Float64Array;
  variance: Float64Array;
  /** The path's arc at that node. */
  arc: Int32Array;
}

/**
 * From the start to each node, the path with the largest mean + weight x variance, the larger variance on ties.
 * An infinite weight ranks by variance alone, then by mean.
 */
export function prefixes(graph: Graph, weight: number): Tree {
  return longest(graph, weight, true);
}

/** From each node to the end, the longest mean and of those the largest variance: the paper's continuations. */
export function continuations(graph: Graph): Tree {
  return longest(graph, 0, false);
}

function longest(graph: Graph, weight: number, forwards: boolean): Tree {
  const { nodes, mean: arcMeans, variance: arcVariances } = graph;
  const { first, items } = forwards ? graph.into : graph.outOf;
  const other = forwards ? graph.tail : graph.head;
  const onMean = Number(Number.isFinite(weight));
  const onVariance = onMean ? weight : Math.sign(weight);
  const [means, variances, arcs] = [new Float64Array(nodes), new Float64Array(nodes), new Int32Array(nodes)];
  arcs[forwards ? 0 : nodes - 1] = -1;
  for (let done = 1; done < nodes; done++) {
    const node = forwards ? done : nodes - 1 - done;
    let mean = -Infinity;
    let variance = 0;
    let best = -1;
    for (let k = first[node], end = first[node + 1]; k < end; k++) {
      const arc = items[k];
      const m = means[other[arc]] + arcMeans[arc];
      const v = variances[other[arc]] + arcVariances[arc];
      if (m === -Infinity) continue;
      const gain = best < 0 ? 1 : onMean * (m - mean) + onVariance * (v - variance);
      if (gain < 0 || (gain === 0 && (v - variance || m - mean) <= 0)) continue;
      mean = m;
      variance = v;
      best = arc;
    }
    means[node] = mean;
    variances[node] = variance;
    arcs[node] = best;
  }
  return { mean: means, variance: variances, arc: arcs };
}
