import { graphlib, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Diagram, DiagramEdge, DiagramNode } from "./near-critical";

interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Points are centres, in pixels. */
export interface Layout extends Size {
  /** From the top down, which is also the order for the keyboard. */
  nodes: (DiagramNode & Point & Size)[];
  edges: (DiagramEdge & { line: string; label: Point })[];
}

/** What takes up room in a rank: a box, or an edge that passes. Odd ranks are the gaps between rows of boxes. */
interface Slot {
  owner: string;
  rank: number;
  order: number;
  width: number;
  x: number;
}

const GAP = 7;

/**
 * dagre ranks and orders the nodes. Its own placing is far too wide for a pane, so each rank is packed from the left,
 * with the path first: it runs straight down, in view without scrolling.
 */
export function layOut({ nodes, edges }: Diagram, size: Size): Layout {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ ranksep: 28, marginy: GAP });
  // dagre keeps nodes as properties of plain objects, where an ID such as "constructor" would not be safe.
  const names = new Map(nodes.map(({ key }, index) => [key, `n${index}`]));
  const ends = edges.map(({ from, to }, index) => ({ v: names.get(from)!, w: names.get(to)!, name: `e${index}` }));
  for (const name of names.values()) graph.setNode(name, { ...size });
  edges.forEach(({ activity, text }, index) => {
    const width = activity !== undefined ? 28 : Math.min(size.width, 6 * (text?.length ?? 0));
    graph.setEdge(ends[index], width ? { width, height: text ? 12 : 20, labelpos: "c" } : {});
  });
  let slots: Slot[] = [];
  layout(graph, {
    customOrder(ranked, order) {
      order(ranked);
      slots = ranked.nodes().map((name) => slotOf(name, ranked.node(name)));
    },
  });

  const spine = new Set([
    ...nodes.filter(({ critical }) => critical).map(({ key }) => names.get(key)),
    ...ends.filter((_, index) => edges[index].critical).map(({ name }) => name),
  ]);
  slots.sort((a, b) => a.rank - b.rank || Number(spine.has(b.owner)) - Number(spine.has(a.owner)) || a.order - b.order);
  const [ranks, owned] = [grouped(slots, ({ rank }) => rank), grouped(slots, ({ owner }) => owner)];
  const routes = ends.map(({ v, name, w }) => [v, name, w].flatMap((owner) => owned.get(owner)!));
  packRows([...ranks.values()], (slot) => spine.has(slot.owner), size);
  packGaps([...ranks.values()], routes);

  const boxAt = (key: string) => ({ x: owned.get(names.get(key)!)![0].x, y: graph.node(names.get(key)!).y! });
  return {
    width: GAP + slots.reduce((right, { x, width }) => Math.max(right, x + width / 2), 0),
    height: graph.graph().height ?? 0,
    nodes: nodes.map((node) => ({ ...node, ...size, ...boxAt(node.key) })).sort((a, b) => a.y - b.y || a.x - b.x),
    edges: edges.map((edge, index) => {
      const { points } = graph.edge(ends[index]);
      const between = routes[index].slice(1, -1).map((slot, k) => ({ ...slot, y: points[k + 1].y as number }));
      const { x, y } = between.find(({ width }) => width > 0) ?? between[0];
      return { ...edge, line: lineThrough(boxAt(edge.from), between, boxAt(edge.to), size), label: { x, y } };
    }),
  };
}

const slotOf = (name: string, { edgeObj, rank = 0, order = 0, width }: NodeLabel): Slot => ({
  owner: edgeObj?.name ?? name,
  rank,
  order,
  width,
  x: 0,
});

function grouped<Key>(slots: Slot[], keyOf: (slot: Slot) => Key): Map<Key, Slot[]> {
  const groups = new Map<Key, Slot[]>();
  for (const slot of slots) {
    const key = keyOf(slot);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(slot);
  }
  return groups;
}

function packRows(ranks: Slot[][], isOnSpine: (slot: Slot) => boolean, box: Size): void {
  const lanes = new Map<string, number>();
  for (const rank of ranks.filter(([{ rank }]) => rank % 2 === 0)) {
    let left = isOnSpine(rank[0]) ? GAP : 2 * GAP + box.width;
    rank.forEach((slot, place) => {
      const room = isOnSpine(slot) ? box.width : slot.width;
      // A passing edge keeps to its lane, where that pushes no box aside.
      const isFree = rank.slice(place).every(({ width }) => width < box.width);
      slot.x = Math.max(left + room / 2, (isFree && lanes.get(slot.owner)) || 0);
      lanes.set(slot.owner, slot.x);
      left = slot.x + room / 2 + GAP;
    });
  }
}

/** An edge crosses a gap half way between its ends, unless its text would then cover another's. */
function packGaps(ranks: Slot[][], routes: Slot[][]): void {
  for (const route of routes) {
    for (let k = 1; k < route.length; k += 2) route[k].x = (route[k - 1].x + route[k + 1].x) / 2;
  }
  for (const rank of ranks.filter(([{ rank }]) => rank % 2 === 1)) {
    let left = 0;
    for (const slot of rank.filter(({ width }) => width > 0).sort((a, b) => a.x - b.x)) {
      slot.x = Math.max(slot.x, left + slot.width / 2);
      left = slot.x + slot.width / 2 + 2;
    }
  }
}

/** An SVG path from the foot of one box to the head of another. It bends only in the gaps. */
function lineThrough(from: Point, between: (Slot & Point)[], to: Point, { width, height }: Size): string {
  const port = (box: Point, toward: Point, side: number) => ({
    x: box.x + Math.max(-0.35 * width, Math.min(0.35 * width, (toward.x - box.x) / 2)),
    y: box.y + (side * height) / 2,
  });
  const passing = between.flatMap(({ x, y, rank }) =>
    rank % 2 ? [] : [-1, 1].map((side) => ({ x, y: y + (side * height) / 2 })),
  );
  const [start, end] = [port(from, between[0], 1), port(to, between.at(-1)!, -1)];
  const points = [start, ...passing, { x: end.x, y: end.y - 6 }];
  const curves = points.slice(1).map(({ x, y }, k) => {
    const halfway = (points[k].y + y) / 2;
    return `C${points[k].x} ${halfway} ${x} ${halfway} ${x} ${y}`;
  });
  return `M${start.x} ${start.y}${curves.join("")}V${end.y}`;
}
