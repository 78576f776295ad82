import type { Axis, Chart, Series } from "../report/report";
import { below, beyond, cellAt, rangeAt } from "./area";
import type { Context } from "./run";

/** Tells our charts from those that a user added. */
export const CHART_PREFIX = "PERT chart ";

const TYPES = {
  scatter: "XYScatterLinesNoMarkers",
  column: "ColumnClustered",
  bar: "BarClustered",
  stackedBar: "BarStacked",
} as const;
const GRID_COLOR = "#E1E1E1";

/** A chart has no apostrophe to keep text from being a formula, so an invisible character goes first. */
const label = (text: string) => (/^[=+\-@]/.test(text) ? `\u200b${text}` : text).slice(0, 255);

export async function writeChart(
  context: Context,
  sheet: Excel.Worksheet,
  data: Excel.Worksheet,
  chart: Chart,
  name: string,
) {
  const native = sheet.charts.add(TYPES[chart.kind], rangeAt(data, chart.series[0].y), "Columns");
  native.name = name;
  // Excel guesses series from the data; ours replace them, however many it made.
  const guessed = native.series.getCount();
  await context.sync();
  for (const series of chart.series) addSeries(native, data, chart, series);
  for (let count = guessed.value; count > 0; count--) native.series.getItemAt(0).delete();

  const { area } = chart;
  native.setPosition(
    rangeAt(sheet, cellAt(area.row, area.column)),
    rangeAt(sheet, cellAt(below(area) - 1, beyond(area) - 1)),
  );
  native.plotVisibleOnly = false;
  native.title.text = label(chart.title);
  native.title.format.font.set({ size: 11, bold: true });
  native.legend.visible = chart.legend;
  if (chart.legend) native.legend.position = "Bottom";

  const { categoryAxis, valueAxis } = native.axes;
  setAxis(categoryAxis, chart.xAxis, chart.kind === "scatter");
  setAxis(valueAxis, chart.yAxis, true);
  valueAxis.majorGridlines.format.line.color = GRID_COLOR;
  if (chart.kind !== "scatter") categoryAxis.set({ categoryType: "TextAxis", tickLabelPosition: "Low" });
  // Bars read from the top down, each with its name, and the scale stays at the foot.
  if (chart.kind === "bar" || chart.kind === "stackedBar") {
    categoryAxis.set({ reversePlotOrder: true, position: "Maximum", tickLabelSpacing: 1 });
  }
}

function addSeries(
  native: Excel.Chart,
  data: Excel.Worksheet,
  chart: Chart,
  { name, x, y, color, dashed, weight }: Series,
) {
  const series = native.series.add(label(name));
  series.setValues(rangeAt(data, y));
  series.setXAxisValues(rangeAt(data, x));
  if (chart.kind === "scatter") {
    const { line } = series.format;
    if (color) line.set({ color, weight: Math.max(1, Math.round(weight ?? 2)) });
    line.lineStyle = !color ? "None" : dashed ? "Dash" : "Continuous";
    return;
  }
  if (color) series.format.fill.setSolidColor(color);
  else series.format.fill.clear();
  series.invertIfNegative = false;
  if (chart.gapWidth !== undefined) series.gapWidth = Math.round(chart.gapWidth);
}

function setAxis(native: Excel.ChartAxis, axis: Axis, hasScale: boolean) {
  if (axis.title) native.title.text = label(axis.title);
  if (axis.numberFormat) native.numberFormat = axis.numberFormat;
  if (!hasScale) return;
  if (axis.min !== undefined) native.minimum = axis.min;
  if (axis.max !== undefined) native.maximum = axis.max;
  if (axis.majorUnit !== undefined) native.majorUnit = axis.majorUnit;
}
