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

const MARGIN = 6;

/** A pane is narrow and tall, so the path runs straight down its left side, where it is in view without scrolling. */
export function layOut({ nodes, edges }: Diagram, size: Size): Layout {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ align: "UL", nodesep: 8, edgesep: 6, ranksep: 24, marginx: MARGIN, marginy: MARGIN });
  // dagre keeps nodes as properties of plain objects, where an ID such as "constructor" would not be safe.
  const names = new Map(nodes.map(({ key }, index) => [key, `n${index}`]));
  const ends = edges.map(({ from, to }, index) => ({ v: names.get(from)!, w: names.get(to)!, name: `e${index}` }));
  const spine = new Set<string>();
  for (const { key, critical } of nodes) {
    graph.setNode(names.get(key)!, { ...size });
    if (critical) spine.add(names.get(key)!);
  }
  edges.forEach(({ activity, text, critical }, index) => {
    const width = activity !== undefined ? 32 : Math.min(size.width, 6 * (text?.length ?? 0));
    graph.setEdge(ends[index], width ? { width, height: text ? 12 : 20, labelpos: "c" } : {});
    if (critical) spine.add(ends[index].name);
  });
  layout(graph, {
    customOrder(ranked, order) {
      order(ranked);
      putFirst(ranked.nodes().map((name) => [ranked.node(name), spine.has(ranked.node(name).edgeObj?.name ?? name)]));
    },
  });

  const centre = ({ x = 0, y = 0 }: Partial<Point>, critical: boolean) => ({
    x: critical ? MARGIN + size.width / 2 : x,
    y,
  });
  const placed = new Map(nodes.map(({ key, critical }) => [key, centre(graph.node(names.get(key)!), critical)]));
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    nodes: nodes.map((node) => ({ ...node, ...size, ...placed.get(node.key)! })).sort((a, b) => a.y - b.y || a.x - b.x),
    edges: edges.map((edge, index) => {
      const { points, ...label } = graph.edge(ends[index]);
      const between = (points as Point[]).slice(1, -1).map((point) => centre(point, edge.critical));
      const line = lineThrough(placed.get(edge.from)!, between, placed.get(edge.to)!, size);
      return { ...edge, line, label: centre(label, edge.critical) };
    }),
  };
}

/** Moves the marked nodes to the front of their ranks, keeping the order of the rest. */
function putFirst(nodes: [NodeLabel, boolean][]): void {
  const filled = new Map<number | undefined, number>();
  nodes.sort(([a, aFirst], [b, bFirst]) => Number(bFirst) - Number(aFirst) || a.order! - b.order!);
  for (const [node] of nodes) {
    node.order = filled.get(node.rank) ?? 0;
    filled.set(node.rank, node.order + 1);
  }
}

/** An SVG path from the foot of one box to the head of another. It bends only in the gaps between ranks. */
function lineThrough(from: Point, between: Point[], to: Point, { width, height }: Size): string {
  const port = (box: Point, toward: Point, side: number) => ({
    x: box.x + Math.max(-0.4 * width, Math.min(0.4 * width, toward.x - box.x)),
    y: box.y + (side * height) / 2,
  });
  // dagre's points fall by turns in a gap and level with a rank of boxes.
  const passing = between.flatMap(({ x, y }, k) =>
    k % 2 ? [-1, 1].map((side) => ({ x, y: y + (side * height) / 2 })) : [],
  );
  const middle = between.length === 1 ? between : passing;
  const end = port(to, middle.at(-1)!, -1);
  const points = [port(from, middle[0], 1), ...middle, { x: end.x, y: end.y - 6 }];
  const curves = points.slice(1).map(({ x, y }, k) => {
    const halfway = (points[k].y + y) / 2;
    return `C${points[k].x} ${halfway} ${x} ${halfway} ${x} ${y}`;
  });
  return `M${points[0].x} ${points[0].y}${curves.join("")}V${end.y}`;
}
