import type { Id, Plan } from "../../plan/plan";
import type { PathRow } from "../../results/critical-paths";
import type { LabelRow } from "../../results/labels";
import type { ScheduleRow } from "../../results/schedule";

/** A box in the diagram: an activity, an arrow table's event, or a folded stretch of a long path. */
export interface DiagramNode {
  key: string;
  critical: boolean;
  /** How many nodes it stands for, if it is a fold. */
  folded?: number;
}

export interface Edge {
  from: string;
  to: string;
  /** In an arrow table, the index of the activity that it is. */
  activity?: number;
  /** In a node table, the link's type and lag, unless it is a plain finish-start. */
  text?: string;
}

export type DiagramEdge = Edge & { critical: boolean };

type Path = Pick<PathRow, "nodes" | "activities">;

export interface Diagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
  /** Links among the nodes shown that were left out, to keep the picture readable. */
  hiddenEdges: number;
}

const MOST_ON_PATH = 120;
const FOLD = "\0fold";

export const keyOf = (id: Id): string => String(id);

/** Every link of a node table, or every activity of an arrow table. */
export function edgesOf({ form, activities, links }: Plan): Edge[] {
  if (form === "arrow") {
    return activities.map(({ arrow }, activity) => ({ from: keyOf(arrow!.from), to: keyOf(arrow!.to), activity }));
  }
  return links.map(({ predecessor, successor, type, lag }) => ({
    from: keyOf(activities[predecessor].id),
    to: keyOf(activities[successor].id),
    text: type === "FS" && !lag ? undefined : type + (lag ? (lag > 0 ? "+" : "") + Number(lag.toFixed(1)) : ""),
  }));
}

/** The nodes, those whose own most critical path is least likely to fit first. Finished work comes last. */
export function byCriticality(labels: LabelRow[], schedule: ScheduleRow[]): LabelRow[] {
  const floatOf = ({ activity }: LabelRow) =>
    activity === undefined ? 0 : (schedule[activity].late?.totalFloat ?? Number.MAX_VALUE);
  const isOpen = (label: LabelRow) => Number(floatOf(label) < Number.MAX_VALUE);
  // Far from the deadline every chance rounds to 0 or 1, and only float tells the nodes apart.
  const chanceOf = ({ probability = 2 }: LabelRow) => Math.round(probability * 1e6);
  return labels
    .filter(({ node, activity }) => activity !== undefined || node !== "(end)")
    .sort((a, b) => isOpen(b) - isOpen(a) || chanceOf(a) - chanceOf(b) || floatOf(a) - floatOf(b));
}

/** The part of a network worth drawing: a path, and the `others` most critical nodes that are not on it. */
export function nearCritical(edges: Edge[], ranked: LabelRow[], path: Path, others: number): Diagram {
  const onPath = [...new Set(path.nodes.map(keyOf))];
  const critical = new Set(onPath);
  const hidden = onPath.length > MOST_ON_PATH ? onPath.slice(MOST_ON_PATH / 2, -MOST_ON_PATH / 2) : [];
  const labels = new Map(ranked.map((label) => [keyOf(label.node), label]));
  // What runs beside a folded stretch would hang in the air, so it is folded away too.
  const [foldBegins = Infinity, foldEnds = Infinity] = [hidden[0], hidden.at(-1)].map((key) => labels.get(key!)?.mean);
  const isFolded = ({ mean = 0 }: LabelRow) => mean >= foldBegins && mean <= foldEnds;
  const beside = ranked.filter((label) => !critical.has(keyOf(label.node)) && !isFolded(label)).slice(0, others);
  const shown = new Set([...onPath, ...beside.map(({ node }) => keyOf(node))]);
  for (const key of hidden) shown.delete(key);

  const isStep = stepsOf(path);
  const among = mergeParallel(edges.filter(({ from, to }) => shown.has(from) && shown.has(to))).map((edge) => ({
    ...edge,
    critical: isStep(edge),
  }));
  // A dense network keeps the links that its labels came by.

  const matters = ({ from, to, critical }: DiagramEdge) =>
    critical || [labels.get(to)?.from, labels.get(to)?.runnerUp].some((id) => id !== undefined && keyOf(id) === from);
  const kept = among.length > 2 * shown.size ? among.filter(matters) : among;
  const hiddenEdges = among.length - kept.length;

  const nodes: DiagramNode[] = [...shown].map((key) => ({ key, critical: critical.has(key) }));
  if (hidden.length) {
    nodes.push({ key: FOLD, critical: true, folded: hidden.length });
    kept.push(
      { from: onPath[MOST_ON_PATH / 2 - 1], to: FOLD, critical: true },
      { critical: true, from: FOLD, to: onPath.at(-MOST_ON_PATH / 2)! },
    );
  }
  return { nodes, edges: kept, hiddenEdges };
}

/** Two links between the same activities, such as SS and FF, share one line. Parallel arrows stay apart. */
function mergeParallel(edges: Edge[]): Edge[] {
  const merged = new Map<string, Edge>();
  for (const edge of edges) {
    const key = JSON.stringify([edge.from, edge.to, edge.activity]);
    const earlier = merged.get(key);
    merged.set(key, earlier ? { ...edge, text: `${earlier.text ?? "FS"}, ${edge.text ?? "FS"}` } : edge);
  }
  return [...merged.values()];
}

/** Tells whether an edge is a step of the path. */
function stepsOf({ nodes, activities }: Path) {
  const next = new Map(nodes.slice(1).map((id, place) => [keyOf(nodes[place]), keyOf(id)]));
  const arrows = new Set(activities);
  return ({ from, to, activity }: Edge) => (activity === undefined ? next.get(from) === to : arrows.has(activity));
}
