import { bound } from "../address";
import { invalid } from "../errors";
import type { Chart, Place, Series, Sheet } from "../workbook";
import {
  between,
  boolean,
  collection,
  color,
  found,
  mayEdit,
  oneOf,
  placeOf,
  recorder,
  text,
  type ApiObject,
  type Check,
  type Schema,
} from "./object";

const number = between(-Infinity, Infinity);
const numberOrAutomatic: Check = (value) => value === "" || number(value);

/** Excel's own dialogs take a leading = in a title or series name as a reference; the docs do not say the API won't. */
const label: Check = (value) => {
  text()(value);
  if (String(value).startsWith("=")) invalid(`Excel may take ${value} for a formula.`);
};

const FONT: Schema = { Bold: boolean, Italic: boolean, Size: between(1, 409), Color: color };
// Release 1.0 clears fills, and the benchmarks run it on this host.
const FILL: Schema = { "SetSolidColor()": color, "Clear()": () => {} };
const LINE: Schema = {
  Color: color,
  Weight: between(0, 1584),
  LineStyle: oneOf("None Continuous Dash DashDot DashDotDot Dot Grey25 Grey50 Grey75 Automatic RoundDot"),
};
const TITLE: Schema = { Text: label, Visible: boolean, Format: { Font: FONT } };
const AXIS: Schema = {
  Title: TITLE,
  Minimum: numberOrAutomatic,
  Maximum: numberOrAutomatic,
  MajorUnit: between(Number.MIN_VALUE, Infinity),
  NumberFormat: text(),
  ReversePlotOrder: boolean,
  Visible: boolean,
  TickLabelSpacing: between(1, 31_999),
  TickLabelPosition: oneOf("NextToAxis High Low None"),
  Position: oneOf("Automatic Maximum Minimum Custom"),
  CategoryType: oneOf("Automatic TextAxis DateAxis"),
  MajorGridlines: { Visible: boolean, Format: { Line: LINE } },
  Format: { Font: FONT, Line: LINE },
};
const CHART: Schema = {
  Name: text(),
  PlotVisibleOnly: boolean,
  Title: TITLE,
  Axes: { CategoryAxis: AXIS, ValueAxis: AXIS },
  Legend: { Visible: boolean, Position: oneOf("Top Bottom Left Right Corner Custom"), Format: { Font: FONT } },
  Format: { Font: FONT, Fill: FILL, Border: LINE },
};
const TYPES = oneOf(
  "ColumnClustered ColumnStacked BarClustered BarStacked XYScatter XYScatterLines XYScatterLinesNoMarkers",
);
const SERIES: Schema = {
  Name: label,
  GapWidth: between(0, 500),
  InvertIfNegative: boolean,
  MarkerStyle: oneOf("Automatic None Square Diamond Triangle X Star Dot Dash Circle Plus"),
  MarkerSize: between(2, 72),
  MarkerBackgroundColor: color,
  MarkerForegroundColor: color,
  Format: { Fill: FILL, Line: LINE },
};

function vector(range: ApiObject): Place {
  const place = placeOf(range);
  return place.area.rows === 1 || place.area.columns === 1 ? place : invalid("A series takes one row or column.");
}

function seriesApi(sheet: Sheet, chart: Chart, series: Series): ApiObject {
  const api = recorder("ChartSeries", SERIES, sheet, series.properties);
  const edit = (change: (range: ApiObject) => unknown) => (range: ApiObject) => {
    mayEdit(sheet);
    change(range);
  };
  api.call.SetValues = edit((range) => (series.y = vector(range)));
  api.call.SetXAxisValues = edit((range) => (series.x = vector(range)));
  api.call.Delete = edit(() => (chart.series = chart.series.filter((other) => other !== series)));
  return api;
}

function chartApi(sheet: Sheet, chart: Chart): ApiObject {
  const api = recorder("Chart", CHART, sheet, chart.properties);
  api.identity = { Id: chart.id };
  api.get.Id = () => chart.id;
  api.call.Delete = () => {
    mayEdit(sheet);
    sheet.charts = sheet.charts.filter((other) => other !== chart);
  };
  api.call.SetPosition = (start: ApiObject, end?: ApiObject) => {
    mayEdit(sheet);
    if (placeOf(start).sheet !== sheet) invalid("A chart is placed by cells of its own sheet.");
    chart.area = bound(placeOf(start).area, placeOf(end ?? start).area);
  };
  const items = () => chart.series.map((series) => seriesApi(sheet, chart, series));
  api.child.Series = () => ({
    type: "ChartSeriesCollection",
    items,
    get: { Count: () => chart.series.length },
    call: {
      GetCount: () => chart.series.length,
      GetItemAt: (index: number) => found(items()[index]),
      Add(name?: string) {
        mayEdit(sheet);
        label(name ?? "");
        if (chart.series.push({ properties: { name } }) > 255) invalid("A chart has at most 255 series.");
        return items().at(-1);
      },
    },
  });
  return api;
}

export function chartsApi(sheet: Sheet): ApiObject {
  return collection(
    "ChartCollection",
    () => sheet.charts.map((chart) => chartApi(sheet, chart)),
    (key) => {
      const chart = sheet.charts.find(({ id, properties }) => id === key || properties.name === key);
      return chart && chartApi(sheet, chart);
    },
    {
      GetItemAt: (index: number) => chartApi(sheet, found(sheet.charts[index])),
      Add(type: string, source: ApiObject, seriesBy?: string) {
        mayEdit(sheet);
        TYPES(type);
        // "Auto" differs by platform.
        oneOf("Columns")(seriesBy);
        const { sheet: data, area } = placeOf(source);
        const series = Array.from({ length: area.columns }, (_, c) => ({
          y: { sheet: data, area: { ...area, column: area.column + c, columns: 1 } },
          properties: { name: `Series${c + 1}` },
        }));
        const chart = {
          id: sheet.workbook.newId(),
          type,
          series,
          properties: { name: `Chart ${sheet.charts.length + 1}` },
        };
        sheet.charts.push(chart);
        return chartApi(sheet, chart);
      },
    },
  );
}

/** Where a chart is among the shapes, which the docs leave open, that is where its alternative text lives. */
export function shapesApi(sheet: Sheet): ApiObject {
  const schema = { Name: text(), AltTextDescription: text(32_767), AltTextTitle: text() };
  const charts = sheet.workbook.chartsAreShapes ? sheet.charts.map((chart) => chart.properties) : [];
  const drawings = Array.from({ length: sheet.objects.shapes }, (_, index) => ({ name: `Shape ${index + 1}` }));
  const shapes = [...charts, ...drawings].map((properties) => recorder("Shape", schema, sheet, properties));
  return collection(
    "ShapeCollection",
    () => shapes,
    (name) => shapes.find((shape) => shape.get.Name() === name),
  );
}
