import type { Calendar } from "../../calendar/calendar";
import { MINUTES_IN_A_DAY } from "../../plan/shifts";
import * as L from "../layout";
import { view, type Memory } from "../memory";
import { paced } from "../pace";
import { isToInstants, type Program } from "./program";

/** In days: far more than a timetable rounds by. */
const MARGIN = 0.01;
/** In days. Past this, a bound is not worth the search of a calendar. */
const FURTHEST = 20_000;

/** The least and the most that a program's columns can hold, by their numbers. An unknown bound is infinite or NaN. */
export class Bounds {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly nodes: Memory;
  readonly links: Memory;

  private constructor(
    private readonly program: Program,
    private readonly calendars?: Calendar[],
  ) {
    const { columnsEnd, sections } = program;
    [this.nodes, this.links] = [sections.nodes, sections.links].map(({ buffer }) => view(buffer));
    [this.low, this.high] = [-Infinity, Infinity].map((end) => new Float64Array(columnsEnd / L.COLUMN_SIZE).fill(end));
  }

  /** Without calendars, only durations are bounded, and no times. */
  static async of(program: Program, calendars?: Calendar[]): Promise<Bounds> {
    const bounds = new Bounds(program, calendars);
    const { low, high } = bounds;
    await bounds.boundDraws();
    await paced(program.endNode, (node) => {
      if (!calendars && bounds.field(node, L.NODE_KIND) <= L.SUBTRACT) return;
      low[bounds.columnOf(node)] = bounds.boundOf(node, -1, low, high);
      high[bounds.columnOf(node)] = bounds.boundOf(node, 1, high, low);
    });
    return bounds;
  }

  field(node: number, offset: number): number {
    return this.nodes.ints[(node * L.NODE_SIZE + offset) >> 2];
  }

  columnOf(node: number, offset = L.NODE_COLUMN): number {
    return this.field(node, offset) / L.COLUMN_SIZE;
  }

  source(link: number): number {
    return this.links.ints[(link + L.LINK_COLUMN) >> 2] / L.COLUMN_SIZE;
  }

  lag(link: number): number {
    return this.links.doubles[(link + L.LINK_LAG) >> 3];
  }

  /** A bound on a time's conversion: from below if `side` is -1, and from above if it is 1. */
  convert(timetable: number, time: number, side: number): number {
    const calendar = this.calendars?.[timetable >> 1];
    const { origin } = this.program;
    time += side * MARGIN;
    try {
      if (calendar && Math.abs(time) < FURTHEST) {
        const days = isToInstants(timetable)
          ? (calendar.startAt(time) - origin) / MINUTES_IN_A_DAY
          : calendar.workAt(origin + time * MINUTES_IN_A_DAY);
        return days + side * MARGIN;
      }
    } catch {
      // The calendar's work runs out first.
    }
    return side * Infinity;
  }

  latest(node: number, bounds: Float64Array): number {
    let time = this.nodes.doubles[(node * L.NODE_SIZE + L.NODE_FLOOR) >> 3];
    for (let link = this.field(node, L.NODE_LINKS); link < this.field(node, L.NODE_LINKS_END); link += L.LINK_SIZE) {
      time = Math.max(time, bounds[this.source(link)] + this.lag(link));
    }
    return time;
  }

  private async boundDraws(): Promise<void> {
    const { low, high } = this;
    const { constants, risks, sections } = this.program;
    const { ints, floats, doubles } = view(sections.draws.buffer);
    for (const [value, column] of constants) low[column / L.COLUMN_SIZE] = high[column / L.COLUMN_SIZE] = value;
    await paced(sections.draws.byteLength / L.DRAW_SIZE, (number) => {
      const draw = number * L.DRAW_SIZE;
      const column = ints[(draw + L.DRAW_COLUMN) >> 2] / L.COLUMN_SIZE;
      const reach = doubles[(draw + L.DRAW_SCALE) >> 3] * floats[(draw + L.DRAW_MOST) >> 2];
      low[column] = doubles[(draw + L.DRAW_LEAST) >> 3];
      if (ints[(draw + L.DRAW_KIND) >> 2] === L.DISCRETE) return;
      high[column] = Math.max(low[column], doubles[(draw + L.DRAW_OFFSET) >> 3] + reach);
    });
    for (const { column, sources } of risks.flatMap(({ effects }) => effects)) {
      low[column / L.COLUMN_SIZE] = Math.min(...sources.map((from) => low[from / L.COLUMN_SIZE]));
      high[column / L.COLUMN_SIZE] = Math.max(...sources.map((from) => high[from / L.COLUMN_SIZE]));
    }
  }

  private boundOf(node: number, side: number, bounds: Float64Array, opposite: Float64Array): number {
    const kind = this.field(node, L.NODE_KIND);
    const operand = this.columnOf(node, L.NODE_OPERAND);
    const first = this.field(node, L.NODE_LINKS);
    if (kind === L.ADD) return this.latest(node, bounds) + bounds[operand];
    if (kind === L.SUBTRACT) return this.latest(node, bounds) - opposite[operand];
    const linked = bounds[this.source(first)];
    if (kind === L.CONVERT) return this.convert(this.field(node, L.NODE_OPERAND), linked + this.lag(first), side);
    if (kind === L.WAIT) return side * Math.max(side * linked, side * bounds[this.source(first + L.LINK_SIZE)]);
    if (kind !== L.RISK) return side * Infinity;
    let days = bounds[operand];
    for (let link = first, k = 0; link < this.field(node, L.NODE_LINKS_END); link += L.LINK_SIZE, k++) {
      const impact = bounds[this.source(link)];
      days = k < this.field(node, L.NODE_DETAIL) ? days * impact : days + impact;
    }
    return Math.max(0, days);
  }
}
