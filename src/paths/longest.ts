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
  const { nodes } = graph;
  const { first, items } = forwards ? graph.into : graph.outOf;
  const other = forwards ? graph.tail : graph.head;
  const [onMean, onVariance] = Number.isFinite(weight) ? [1, weight] : [0, Math.sign(weight)];
  const tree = {
    mean: new Float64Array(nodes),
    variance: new Float64Array(nodes),
    arc: new Int32Array(nodes).fill(-1),
  };
  for (let done = 1; done < nodes; done++) {
    const node = forwards ? done : nodes - 1 - done;
    let mean = -Infinity;
    let variance = 0;
    for (let k = first[node]; k < first[node + 1]; k++) {
      const arc = items[k];
      const m = tree.mean[other[arc]] + graph.mean[arc];
      const v = tree.variance[other[arc]] + graph.variance[arc];
      if (m === -Infinity) continue;
      const gain = mean === -Infinity ? 1 : onMean * (m - mean) + onVariance * (v - variance);
      if (gain < 0 || (gain === 0 && (v - variance || m - mean) <= 0)) continue;
      mean = m;
      variance = v;
      tree.arc[node] = arc;
    }
    tree.mean[node] = mean;
    tree.variance[node] = variance;
  }
  return tree;
}
