/**
 * Loops in a directed graph, each as its nodes in order, no two sharing a node. A depth-first search with its own
 * stack, in time linear in the arcs. They come in the order of the arcs that close them.
 */
export function findLoops(size: number, tails: ArrayLike<number>, heads: ArrayLike<number>) {
  const nextArc = new Int32Array(tails.length);
  const firstArc = new Int32Array(size).fill(-1);
  for (let arc = tails.length - 1; arc >= 0; arc--) {
    nextArc[arc] = firstArc[tails[arc]];
    firstArc[tails[arc]] = arc;
  }
  const [UNSEEN, DONE] = [-1, -2];
  const depthOf = new Int32Array(size).fill(UNSEEN);
  const loops: { nodes: number[]; arc: number }[] = [];
  const path: number[] = [];
  for (let root = 0; root < size; root++) {
    if (depthOf[root] === UNSEEN) depthOf[root] = path.push(root) - 1;
    while (path.length) {
      const node = path[path.length - 1];
      const arc = firstArc[node];
      if (arc < 0) {
        depthOf[path.pop()!] = DONE;
        continue;
      }
      firstArc[node] = nextArc[arc];
      const head = heads[arc];
      if (depthOf[head] === UNSEEN) depthOf[head] = path.push(head) - 1;
      else if (depthOf[head] !== DONE) {
        const loop = path.splice(depthOf[head]);
        for (const member of loop) depthOf[member] = DONE;
        loops.push({ nodes: loop, arc });
      }
    }
  }
  return loops.sort((a, b) => a.arc - b.arc);
}

/** `A → B → C → A`. A long loop loses its middle. */
export function spellLoop(loop: readonly number[], nameOf: (node: number) => string): string {
  const names = (nodes: readonly number[]) => nodes.map((node) => nameOf(node).slice(0, 40));
  const shown =
    loop.length <= 12
      ? names(loop)
      : [...names(loop.slice(0, 6)), `… ${loop.length - 10} more …`, ...names(loop.slice(-4))];
  return [...shown, shown[0]].join(" → ");
}
