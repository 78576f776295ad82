import type { Area } from "../report/report";
import { Anchors, type Anchored } from "./anchors";
import { beyond, overlap, type Place } from "./area";
import { EMPTY_SEAL } from "./fingerprint";
import { readPlace } from "./read-cells";
import type { Context } from "./run";
import { UNFINISHED, sealOfWritten } from "./write-cells";

/** What has become of a block of labels. The comment of its anchor holds its seals. */
export async function stateOf(context: Context, anchors: Anchors, id: number, place: Place) {
  const name = anchors.item(id).load("comment");
  const seal = sealOfWritten("loose", await readPlace(context, place, "formulas"));
  return seal === EMPTY_SEAL ? "cleared" : name.comment.split(" ").includes(seal) ? "unedited" : "edited";
}

/** A block's anchor outlives its labels when the user clears them or types other columns over them. */
async function holdsLabels(context: Context, anchors: Anchors, id: number, place: Place): Promise<boolean> {
  const [header] = await readPlace(context, { ...place, area: { ...place.area, rows: 1 } }, "values");
  if (header.some((cell) => cell === "Node" || cell === "On MCP" || cell === UNFINISHED)) return true;
  return (await stateOf(context, anchors, id, place)) === "unedited";
}

/**
 * Labels that we wrote beside a table have columns called Mean and SD, and must never be read as part of one. Gives
 * the part of the area that `column` lies in; nothing if it lies in labels.
 */
export async function withoutLabels(context: Context, found: Anchored, column: number): Promise<Area | undefined> {
  const anchors = await Anchors.load(context, "labels");
  let [first, end] = [found.area.column, beyond(found.area)];
  for (const [id, { sheetId, area }] of await anchors.locate(anchors.formulas.keys())) {
    if (sheetId !== found.sheetId || !overlap(area, found.area)) continue;
    if (!(await holdsLabels(context, anchors, id, { sheet: context.workbook.worksheets.getItem(sheetId), area })))
      continue;
    if (area.column > column) end = Math.min(end, area.column);
    else if (beyond(area) <= column) first = Math.max(first, beyond(area));
    else return undefined;
  }
  return { ...found.area, column: first, columns: end - first };
}
