import type { Graph } from "./graph";

/** From the virtual start to the virtual end. Mean and variance are in the graph's ticks. */
export interface Path {
  arcs: number[];
  mean: number;
  variance: number;
}

export function pathAlong(graph: Graph, arcs: number[]): Path {
  let [mean, variance] = [0, 0];
  for (const arc of arcs) {
    mean += graph.mean[arc];
    variance += graph.variance[arc];
  }
  return { arcs, mean, variance };
}

/** A mean and a variance in ticks, as a mean and an SD in units of time. */
export function inUnits(graph: Graph, mean: number, variance: number): { mean: number; sd: number } {
  return { mean: mean / graph.meanScale, sd: Math.sqrt(variance / graph.varianceScale) };
}
