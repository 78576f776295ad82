import type { Calendar } from "../../calendar/calendar";
import * as L from "../layout";
import { paced } from "../pace";
import { Bounds } from "./bounds";
import { readsOperand } from "./nodes";
import type { Program } from "./program";

/** Any number below this, plus `added`, is below `sum`, however it rounds. */
const less = (sum: number, added: number) => sum - added - 1e-9 * (Math.abs(sum) + Math.abs(added));

/**
 * Drops the links that can set the finish in no trial. A backward pass finds the least value at which each column
 * matters: from there on it stays exact, and below that it may only come out lower. An unknown bound drops nothing.
 */
export async function prune(program: Program, calendars: Calendar[]): Promise<void> {
  const { endNode } = program;
  const bounds = await Bounds.of(program, calendars);
  const { low, high, nodes, links } = bounds;
  const matters = new Float64Array(low.length).fill(Infinity);
  matters[bounds.columnOf(endNode)] = -Infinity;
  await paced(endNode + 1, (back) => {
    const node = endNode - back;
    const kind = bounds.field(node, L.NODE_KIND);
    const operand = bounds.columnOf(node, L.NODE_OPERAND);
    const wanted = matters[bounds.columnOf(node)];
    if (wanted === Infinity) return;
    let least = kind === L.CONVERT ? bounds.convert(bounds.field(node, L.NODE_OPERAND) ^ 1, wanted, -1) : -Infinity;
    if (readsOperand(kind)) matters[operand] = -Infinity;
    if (kind <= L.SUBTRACT) {
      least = Math.max(bounds.latest(node, low), less(wanted, kind === L.ADD ? high[operand] : -low[operand]));
      // One link is always left, so that the time stays finite.
      least = Math.min(least, bounds.latest(node, high));
    }
    let kept = bounds.field(node, L.NODE_LINKS);
    for (let link = kept; link < bounds.field(node, L.NODE_LINKS_END); link += L.LINK_SIZE) {
      const source = bounds.source(link);
      const lag = bounds.lag(link);
      if (kind <= L.SUBTRACT && high[source] + lag < least) continue;
      matters[source] = Math.min(matters[source], less(least, lag));
      if (kept < link) links.ints.copyWithin(kept >> 2, link >> 2, (link + L.LINK_SIZE) >> 2);
      kept += L.LINK_SIZE;
    }
    nodes.ints[(node * L.NODE_SIZE + L.NODE_LINKS_END) >> 2] = kept;
  });
}
