import type { Analysis, Outlook } from "../results/analysis";
import { CHARTS_KEY, scaleOver, type ChartData, type Drawing } from "./chart-data";
import { topDrivers } from "./findings";
import { CHANCE_FORMAT, COLORS, spanFormat, timeCell, timeFormat, unitOf } from "./look";
import type { Series } from "./report";
import { METHOD_NAMES, activityText, answer, deadlineText, inline, levelText, timeText } from "./wording";

const HEIGHT = 225;
const BARS = 10;
const heightFor = (bars: number) => Math.min(HEIGHT, 75 + 18 * bars);

type Line = Omit<Series, "x" | "y"> & { outlook?: Outlook };

export function sCurve(analysis: Analysis, data: ChartData): Drawing {
  const { simulation, fest, mcp, classic } = analysis;
  // The estimates often coincide, so the dashed ones go on top.
  return curves(analysis, data, "Chance of finishing", 8, [
    { name: METHOD_NAMES.simulation, outlook: simulation, color: COLORS.blue, weight: 3 },
    { name: "FEST", outlook: fest, color: COLORS.green, weight: 1 },
    { name: "MCP", outlook: mcp, color: COLORS.orange, weight: 2, dashed: true },
    { name: METHOD_NAMES.classic, outlook: classic, color: COLORS.quiet, weight: 1, dashed: true },
  ]);
}

export function mitigationCurve(analysis: Analysis, data: ChartData): Drawing | undefined {
  const { simulation, mitigated } = analysis;
  if (!mitigated) return undefined;
  const [before, after] = [simulation, mitigated].map(({ p80 }) => timeText(analysis, p80));
  const drawing = curves(analysis, data, "Before and after mitigation", 4, [
    { name: "Before", outlook: simulation, color: COLORS.blue, weight: 3 },
    { name: "After", outlook: mitigated, color: COLORS.green, weight: 2, dashed: true },
  ]);
  const note = `With every risk at its mitigated probability, P80 is ${after}; without, ${before}.`;
  return { ...drawing, chart: { ...drawing.chart, description: note }, note: [note, drawing.note].join(" ").trim() };
}

function curves(analysis: Analysis, data: ChartData, title: string, ticks: number, lines: Line[]): Drawing {
  const { dated, deadlineGiven } = analysis;
  const times = analysis.times.map((time) => timeCell(analysis, time));
  const deadline = timeCell(analysis, analysis.deadline);
  const x = data.add("Finish", times, timeFormat(analysis));
  const series = lines.flatMap(({ outlook, ...line }): Series[] =>
    outlook ? [{ ...line, x, y: data.add(line.name, outlook.curve, CHANCE_FORMAT) }] : [],
  );

  // A far deadline would squeeze the curves into a corner.
  let [low, high] = [times[0], times[times.length - 1]];
  const inSight = deadline >= low - 2 * (high - low) && deadline <= high + 2 * (high - low);
  const name = deadlineGiven ? "Deadline" : "Schedule";
  if (inSight) {
    const room = (high - low) / 50;
    [low, high] = [Math.min(low, Math.max(0, deadline - room), deadline), Math.max(high, deadline + room)];
    series.push({
      name: `${name} ${deadlineText(analysis)}`,
      x: data.add(name, [deadline, deadline], timeFormat(analysis)),
      y: data.add("Line", [0, 1], "0"),
      color: COLORS.red,
      weight: 2,
    });
  }
  const side = deadline < low ? "left" : "right";
  return {
    height: HEIGHT,
    note: inSight
      ? undefined
      : `The ${name.toLowerCase()}, ${deadlineText(analysis)}, is off the scale to the ${side}.`,
    chart: {
      kind: "scatter",
      title: title + (ticks > 4 ? (dated ? " by each date" : " by each time") : ""),
      description: `S-curves of the chance of each finish. ${answer(analysis).headline}`,
      dataSheet: CHARTS_KEY,
      series,
      xAxis: scaleOver(low, high, ticks + 2, dated),
      yAxis: { min: 0, max: 1, majorUnit: 0.2, numberFormat: "0%" },
      legend: true,
    },
  };
}

export function histogram(analysis: Analysis, data: ChartData): Drawing {
  const { histogram: bins, dated, simulation } = analysis;
  const withinAYear = bins[bins.length - 1].to - bins[0].to < 365;
  const format = dated ? (withinAYear ? "d mmm" : "d mmm yy") : "General";
  const ends = bins.map(({ to }) => timeCell(analysis, to));
  const shares = bins.map(({ share }) => share);
  const x = data.add("Finish up to", ends, dated ? timeFormat(analysis) : format);
  const y = data.add("Share of trials", shares, "0.0%");
  return {
    height: HEIGHT,
    note: "Each bar holds the trials that finish after the bar before and by its label. The outer bars take in the rest.",
    chart: {
      kind: "column",
      title: "When the trials finished",
      description: `A histogram of the simulated finishes. Half are by ${timeText(analysis, simulation.p50)}.`,
      dataSheet: CHARTS_KEY,
      series: [{ name: "Share of trials", x, y, color: COLORS.blue }],
      xAxis: { numberFormat: format },
      yAxis: { min: 0, numberFormat: "0%" },
      legend: false,
      gapWidth: 10,
    },
  };
}

/** `letters` is the room for a bar's label. */
export function driverTornado(analysis: Analysis, data: ChartData, letters: number): Drawing | undefined {
  const drivers = topDrivers(analysis, BARS);
  if (drivers.length === 0) return undefined;
  const names = drivers.map((driver) => activityText(driver, letters));
  const indexes = drivers.map(({ ssi }) => ssi);
  return {
    height: heightFor(drivers.length),
    note: "SSI is how often an activity is critical, times its SD over the finish's. Firm up the longest bars first.",
    chart: {
      kind: "bar",
      title: "Activities that drive the finish (SSI)",
      description: `A tornado of the schedule sensitivity index. The greatest is that of ${names[0]}.`,
      dataSheet: CHARTS_KEY,
      series: [{ name: "SSI", x: data.add("Driver", names), y: data.add("SSI", indexes, "0.00"), color: COLORS.blue }],
      xAxis: {},
      yAxis: scaleOver(0, indexes[0], 6, false),
      legend: false,
      gapWidth: 50,
    },
  };
}

export function riskTornado(analysis: Analysis, data: ChartData, letters: number): Drawing | undefined {
  const risks = analysis.risks.slice(0, BARS);
  if (risks.length === 0) return undefined;
  const names = risks.map(({ name }) => inline(name, letters));
  const x = data.add("Risk", names);
  const bars = (name: string, color: string, delays: number[]): Series => ({
    name,
    color,
    x,
    y: data.add(name, delays, spanFormat(analysis)),
  });
  const delays = risks.map(({ delay }) => delay);
  const eased = risks.map(({ delay, delayIfMitigated }) => delayIfMitigated ?? delay);
  const series = [bars("Delay", COLORS.blue, delays)];
  if (analysis.mitigated) series.push(bars("Delay if mitigated", COLORS.paleBlue, eased));
  const level = levelText(analysis.options.confidence);
  return {
    height: heightFor(2 * risks.length),
    note: `How much sooner ${level} would be without each risk alone, in ${unitOf(analysis)}. The bars do not add up.`,
    chart: {
      kind: "bar",
      title: `Delay to ${level} by risk${analysis.dated ? " (working days)" : ""}`,
      description: `A tornado of the delay that each risk causes. The greatest is that of ${names[0]}.`,
      dataSheet: CHARTS_KEY,
      series,
      xAxis: {},
      yAxis: { numberFormat: "General", ...([...delays, ...eased].every((delay) => delay >= 0) && { min: 0 }) },
      legend: series.length > 1,
      gapWidth: 50,
    },
  };
}
