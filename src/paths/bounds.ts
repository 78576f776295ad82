import type { Tree } from "./longest";
import type { Paths } from "./paths";
import type { Deadline } from "./score";

/** No path to a node has a larger mean + weight x variance than the tree's. */
interface Support {
  weight: number;
  tree: Tree;
}

const REFINEMENTS = 8;

/** Ticks of mean granted to every bound, to cover rounding in the weighted sums: 1e-10 of the longest path at most. */
const SLACK = 2 ** 17;

/**
 * Remark 2, carried through: a few weighted longest-path passes fence in the (mean, variance) of every path from the
 * start to a node, and so bound the score of every way to complete a partial path that ends the project from there.
 */
export class Bounds {
  /** The tree whose whole path scores least: real completions, to set the score to beat. */
  readonly best: Tree;
  /** By distance of their weights from 0. */
  private readonly supports: Support[];
  private corners: [mean: number, variance: number][] = [];
  private cornersAt = -1;

  /** `late` bounds the paths whose mean is past the deadline; otherwise, those within it. */
  constructor(
    private readonly paths: Paths,
    private readonly deadline: Deadline,
    private readonly late: boolean,
  ) {
    this.supports = [
      { weight: 0, tree: paths.longest },
      late ? { weight: -Infinity, tree: paths.steadiest } : { weight: Infinity, tree: paths.widest },
    ];
    for (let pass = 0; pass < REFINEMENTS && this.refine(); pass++);
    for (let pass = 0; pass < REFINEMENTS && this.support(this.tangent()); pass++);
    // The fence must be tight around the best path, where the close rivals are.
    const tangent = this.tangent();
    for (const factor of late ? [0.5, 0.9, 0.99, 1.01, 1.1, 2] : [0.5, 2]) this.support(factor * tangent);
    this.best = this.leastScoring();
  }

  /** No completion of a partial path with this mean and variance, from that node to the end, scores less. */
  least(node: number, mean: number, variance: number): number {
    return this.late ? this.leastLate(node, mean, variance) : this.leastEarly(node, mean, variance);
  }

  /** Below 0, z has convex upper level sets, so its least over the fence is at a corner. */
  private leastLate(node: number, mean: number, variance: number): number {
    if (this.cornersAt !== node) this.corners = this.supports.slice(1).map((_, i) => this.corner(i, node));
    this.cornersAt = node;
    let least = Infinity;
    for (const corner of this.corners) {
      least = Math.min(least, this.deadline.score(mean + corner[0] + SLACK, variance + corner[1]));
    }
    return least;
  }

  /** With mean + w x variance at most c, z is at least (t - c + w x variance) / SD, so at least 2 sqrt(w (t - c)). */
  private leastEarly(node: number, mean: number, variance: number): number {
    const { supports, paths } = this;
    const time = this.deadline.ticks - mean;
    const room = time - paths.longest.mean[node];
    let least = room > 0 ? room / Math.sqrt(variance + paths.widest.variance[node]) : -Infinity;
    for (let i = 1; i < supports.length - 1; i++) {
      const { weight, tree } = supports[i];
      const spare = time - tree.mean[node] - weight * (variance + tree.variance[node]) - SLACK;
      if (spare > 0) least = Math.max(least, 2 * Math.sqrt(weight * spare));
    }
    return least;
  }

  /** Where the fence lines of supports i and i + 1 cross at a node. */
  private corner(i: number, node: number): [mean: number, variance: number] {
    const a = this.supports[i];
    const b = this.supports[i + 1];
    const mean = a.tree.mean[node];
    const variance = a.tree.variance[node];
    const span = b.tree.variance[node] - variance;
    if (span === 0) return [Math.max(mean, b.tree.mean[node]), variance];
    const crossing = (b.tree.mean[node] - mean + b.weight * span) / (b.weight - a.weight);
    const share = Number.isFinite(b.weight) ? Math.max(0, Math.min(1, crossing / span)) : 1;
    return [mean - a.weight * share * span, variance + share * span];
  }

  /** Adds the pass that cuts off the most promising corner at the end, if any corner promises a better path. */
  private refine(): boolean {
    const { end } = this.paths;
    const toBeat = this.scoreOf(this.leastScoring());
    const corners = this.supports
      .slice(1)
      .map((_, i) => ({ i, score: this.deadline.score(...this.corner(i, end)) }))
      .filter(({ score }) => score < toBeat)
      .sort((a, b) => a.score - b.score);
    return corners.some(({ i }) => {
      const [a, b] = [this.supports[i].tree, this.supports[i + 1].tree];
      return this.support((a.mean[end] - b.mean[end]) / (b.variance[end] - a.variance[end]));
    });
  }

  /** The weight whose line touches the level curve of z through the best path so far. */
  private tangent(): number {
    const best = this.leastScoring();
    const weight = Math.abs(this.scoreOf(best)) / (2 * Math.sqrt(best.variance[this.paths.end]));
    return this.late ? -weight : weight;
  }

  /** Weights closer than 0.1% add nothing, and their lines would cross unreliably. */
  private support(weight: number): boolean {
    if (!Number.isFinite(weight) || !(this.late ? weight < 0 : weight > 0)) return false;
    if (this.supports.some((known) => Math.abs(known.weight - weight) < 0.001 * Math.abs(weight))) return false;
    this.supports.push({ weight, tree: this.paths.weighted(weight) });
    this.supports.sort((a, b) => Math.abs(a.weight) - Math.abs(b.weight));
    return true;
  }

  private leastScoring(): Tree {
    return this.supports.map(({ tree }) => tree).reduce((a, b) => (this.scoreOf(b) < this.scoreOf(a) ? b : a));
  }

  private scoreOf(tree: Tree): number {
    return this.deadline.score(tree.mean[this.paths.end], tree.variance[this.paths.end]);
  }
}
