import type { Graph } from "./graph";
import { continuations, prefixes, type Tree } from "./longest";
import { pathAlong, type Path } from "./path";
import { Deadline } from "./score";

/** A search asks for about a dozen. */
const MOST_WEIGHTED = 16;

/** A graph with the passes over it that hold for every deadline. */
export class Paths {
  readonly end: number;
  readonly continuations: Tree;
  readonly longest: Tree;
  readonly steadiest: Tree;
  readonly widest: Tree;
  /** By weight, the last used last. */
  private readonly trees = new Map<number, Tree>();

  constructor(readonly graph: Graph) {
    this.end = graph.nodes - 1;
    this.continuations = continuations(graph);
    this.longest = prefixes(graph, 0);
    this.steadiest = prefixes(graph, -Infinity);
    this.widest = prefixes(graph, Infinity);
  }

  /** `prefixes`. Searches at neighbouring deadlines begin with the same weights. */
  weighted(weight: number): Tree {
    const { trees } = this;
    const tree = trees.get(weight) ?? prefixes(this.graph, weight);
    if (!trees.delete(weight) && trees.size === MOST_WEIGHTED) trees.delete(trees.keys().next().value!);
    trees.set(weight, tree);
    return tree;
  }

  /** Classical PERT's path: the largest mean and, of tied paths, the largest variance. */
  classical(): Path {
    const arcs = [];
    for (let node = 0; node !== this.end; node = this.graph.head[this.continuations.arc[node]]) {
      arcs.push(this.continuations.arc[node]);
    }
    return pathAlong(this.graph, arcs);
  }

  deadline(time: number): Deadline {
    const ticks = Math.round(Math.max(-1e100, Math.min(1e100, time * this.graph.meanScale)));
    // Elevenths are not whole ticks, yet eleven of them must fit in 1.
    const lengths = [this.longest.mean[this.end], this.steadiest.mean[this.end]];
    const near = lengths.find((mean) => Math.abs(mean - ticks) <= 1e-11 * Math.abs(mean));
    return new Deadline(this.graph, near ?? ticks);
  }
}
