import type { Area, Sheet } from "../report/report";
import { cellAt, enclose, rangeAt } from "./area";
import { CALL_BYTES, type Batch } from "./batch";
import { WORKING_NAME, hasWorkingName, isUntouched, queueMark, queueUnmark } from "./own-sheets";
import type { Existing, Mark, SheetNames } from "./own-sheets";
import { optionally, type Context } from "./run";
import { BlockWriter, sizeOf, writeFormats, type Formula } from "./write-cells";
import { CHART_PREFIX, writeChart } from "./write-chart";

export interface Target {
  description: Sheet;
  /** An untouched sheet of ours to write over; without one, a sheet is added. */
  reuse?: Existing;
  /** It becomes the user's own: we never write to it again. */
  handOver?: boolean;
  formulas?: Formula[];
}

export interface Written {
  sheet: Excel.Worksheet;
  name: string;
}

interface Job extends Target, Written {
  mark: Mark;
  cells: BlockWriter;
}

/** A character of the default font is 7 pixels, a cell has 5 of padding, and a pixel is 0.75 points. */
const points = (characters: number) => (characters > 0 ? (Math.min(characters, 255) * 7 + 5) * 0.75 : 0);
const FROM_A1 = cellAt(0, 0);
const drawn = ({ charts }: Sheet) =>
  charts.filter(({ series }) => series.length && series.every(({ y }) => y.rows > 0));

/**
 * Writes sheets so that a failure at any point leaves each either as it was, or with a warning in A1, or whole.
 * The first sheet loses its warning last.
 */
export async function writeSheets(batch: Batch, targets: Target[], names: SheetNames): Promise<Written[]> {
  const { context } = batch;
  const oldCharts = targets.map(({ reuse }) => reuse?.sheet.charts.getCount());
  const filters = targets.flatMap(({ reuse }) => reuse?.sheet.autoFilter.load("isDataFiltered") ?? []);
  if (filters.length) await context.sync();
  // A filter would keep rows from being cleared, and then hide rows of the new report.
  for (const filter of filters) if (filter.isDataFiltered) filter.clearCriteria();
  const jobs = targets.map((target, index) => begin(context, target, names, oldCharts[index]?.value ?? 0));
  await batch.sync();

  const cellCount = ({ description }: Target) => 1 + description.values.length * (description.values[0]?.length ?? 0);
  const total = jobs.reduce((sum, job) => sum + cellCount(job), 0);
  for (const job of jobs) {
    await job.cells.writeBody(batch, (0.8 * cellCount(job)) / total);
    await writeFormats(batch, { sheet: job.sheet, area: FROM_A1 }, job.description.formats);
    await layOut(batch, job);
  }
  await batch.sync();
  for (const job of jobs) {
    for (const [index, chart] of drawn(job.description).entries()) {
      const data = jobs.find(({ description }) => description.key === chart.dataSheet) ?? job;
      await writeChart(context, job.sheet, data.sheet, chart, CHART_PREFIX + (index + 1));
    }
    batch.advance(0.2 / jobs.length);
  }
  await batch.sync();

  for (const job of jobs) if (hasWorkingName(job.name)) job.sheet.name = job.name = names.claim(job.description.name);
  for (const job of [...jobs].reverse()) finish(job);
  await context.sync();
  await optionally(context, () => jobs[0]?.sheet.activate());
  if (jobs.some(({ description }) => description.charts.length))
    await optionally(context, () => jobs.forEach(describeCharts));
  return jobs;
}

function begin(context: Context, target: Target, names: SheetNames, oldCharts: number): Job {
  const { description, reuse, handOver } = target;
  const name = reuse?.name ?? names.claim(WORKING_NAME);
  const sheet = reuse?.sheet ?? context.workbook.worksheets.add(name).load("id");
  if (reuse?.mark) {
    queueMark(sheet, { ...reuse.mark, state: "writing" });
    const { rows, columns } = reuse.mark;
    // Contents and formats, not All: that would take a user's notes, which ExcelApi 1.12 cannot see.
    sheet.getRange().clear("Contents");
    for (let count = oldCharts; count > 0; count--) sheet.charts.getItemAt(0).delete();
    sheet.getRange().unmerge();
    sheet.getRange().clear("Formats");
    if (rows && columns) rangeAt(sheet, { ...FROM_A1, rows, columns }).format.autofitRows();
  }
  const size = sizeOf(description.values);
  const mark: Mark = {
    state: "writing",
    ...(!handOver && { key: description.key }),
    name,
    seals: [],
    ...size,
    charts: drawn(description).length,
    reads: [...new Set(description.charts.map((chart) => chart.dataSheet))].filter((key) => key !== description.key),
  };
  queueMark(sheet, mark);
  const place = { sheet, area: { ...FROM_A1, ...size } };
  const cells = new BlockWriter(place, description.values, "exact", (seals) => queueMark(sheet, { ...mark, seals }));
  cells.begin();
  return { ...target, sheet, name, mark, cells };
}

async function layOut(batch: Batch, { sheet, description, reuse }: Job) {
  const { columnWidths, rowHeights = {}, frozenRows, gridlines, print, values, charts } = description;
  columnWidths.forEach((width, column) => (rangeAt(sheet, cellAt(0, column)).format.columnWidth = points(width)));
  for (const [row, height] of Object.entries(rowHeights)) {
    rangeAt(sheet, cellAt(Number(row), 0)).format.rowHeight = Math.min(height, 409);
    await batch.queued(3 * CALL_BYTES);
  }
  sheet.showGridlines = gridlines;
  sheet.freezePanes.unfreeze();
  if (frozenRows) sheet.freezePanes.freezeRows(frozenRows);

  const { pageLayout } = sheet;
  pageLayout.orientation = print.landscape ? "Landscape" : "Portrait";
  pageLayout.zoom = { horizontalFitToPages: 1, ...(print.onePage && { verticalFitToPages: 1 }) };
  // A print area cannot be unset, so a reused sheet always gets one.
  const everything = charts
    .map(({ area }) => area)
    .reduce<Area>(enclose, enclose(FROM_A1, { ...FROM_A1, ...sizeOf(values) }));
  if (print.area || reuse) pageLayout.setPrintArea(rangeAt(sheet, print.area ?? everything));
  if (print.titleRows) pageLayout.setPrintTitleRows(`1:${print.titleRows}`);
  await batch.queued((3 * columnWidths.length + 10) * CALL_BYTES);
}

function finish({ sheet, name, mark, cells, description, handOver, formulas }: Job) {
  const seal = cells.finish(description.formats, formulas);
  if (handOver) queueUnmark(sheet);
  else queueMark(sheet, { ...mark, name, state: "done", seals: [seal] });
}

/** A chart has no alternative text of its own; the docs do not promise that it is among the shapes, which do. */
function describeCharts({ sheet, description }: Job) {
  drawn(description).forEach((chart, index) => {
    sheet.shapes.getItem(CHART_PREFIX + (index + 1)).altTextDescription = chart.description;
  });
}

/** Deletes the untouched remains of an interrupted write that no report will reuse. Gives the sheets that are left. */
export async function sweep(context: Context, sheets: Existing[]): Promise<Existing[]> {
  const left = new Set(sheets);
  for (const existing of sheets) {
    const { mark, name, sheet, isProtected } = existing;
    const abandoned = mark ? mark.state === "writing" && !mark.key : hasWorkingName(name);
    const lastVisible = ![...left].some((other) => other !== existing && other.visible);
    if (!abandoned || isProtected || lastVisible || !(await isUntouched(context, existing))) continue;
    sheet.delete();
    left.delete(existing);
  }
  return [...left];
}
