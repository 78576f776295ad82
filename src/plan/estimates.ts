import { isBlank, isNone, quote, type Cell } from "./cells";
import { isoDate } from "./date-text";
import { distributionNamed, DISTRIBUTIONS, type Distribution } from "./distributions";
import type { Duration } from "./duration";
import { looksDiscrete, splitOutcomes, splitPoints } from "./estimate-text";
import { looksLikeDate } from "./link-text";
import { parseShare, Refusal } from "./numbers";
import type { Options } from "./reading";
import type { Table } from "./table";
import { ESTIMATE_ROLES, type Timescale } from "./timescale";
import type { Pace } from "./units";
import { listed, suggest } from "./wording";

type Role = (typeof ESTIMATE_ROLES)[number];
type Points = [optimistic: number, likely: number, pessimistic: number];

/** How cells become figures: lengths of time for durations and delays, multipliers for factors. */
type Scale = Pick<Timescale, "stated" | "bare" | "read"> & { parse(cell: Cell): unknown };

const fixed = (value: number): Duration => ({ kind: "fixed", value });
const UNREAD = fixed(0);

export const isMilestoneWord = (cell: Cell): boolean =>
  typeof cell === "string" && /^(start |finish )?milestone$/i.test(cell);

/** Reads a row's duration: three points first, then a mean with its spread, then a single figure. */
export class EstimateReader {
  /** Whether any row made use of the option. */
  readonly used = { distribution: false, uncertainty: false };
  /** Rows whose optimistic point is 0, or else was left out. */
  readonly fromZero: number[] = [];
  private row = 0;
  private pace!: Pace;
  private typicalLength?: number;

  constructor(
    private readonly table: Table<string>,
    private readonly scale: Scale,
    private readonly options: Pick<Options, "distribution" | "uncertainty">,
  ) {}

  /** A row with an error gets a duration of 0, so that the rest can still be checked. */
  read(row: number, pace: Pace): Duration {
    this.row = row;
    this.pace = pace;
    const errors = this.table.problems.errors;
    const duration = this.estimate(this.shape());
    return this.table.problems.errors > errors ? UNREAD : duration;
  }

  private given(role: string): Cell {
    if (!this.table.has(role)) return "";
    const cell = this.table.read(this.row, role);
    return isNone(cell) ? "" : cell;
  }

  private length(role: Role | "SD" | "Variance", cell: Cell): number {
    if (looksLikeDate(cell) && role !== "Variance" && cell > 100 * this.typical(role)) {
      const mend = `Format the column as text and type it again, or write "${cell} ${this.scale.stated ?? "days"}" if it is meant.`;
      this.table.error(
        this.row,
        role,
        `${cell} looks like an entry that Excel turned into the date ${isoDate(cell)}. ${mend}`,
      );
    }
    return isMilestoneWord(cell) ? 0 : this.scale.read(this.row, role, cell, this.pace);
  }

  /** The largest figure in the column that could not be a date; 0 if there is none. */
  private typical(role: string): number {
    if (this.typicalLength === undefined) {
      const numbers = this.table
        .filledRows()
        .map((row) => this.table.peek(row, role))
        .filter((cell): cell is number => typeof cell === "number" && cell > 0 && !looksLikeDate(cell));
      this.typicalLength = numbers.reduce((most, number) => Math.max(most, number), 0);
    }
    return this.typicalLength;
  }

  private shape(): Distribution | undefined {
    const cell = this.given("Distribution");
    const shape = cell === "" ? undefined : distributionNamed(cell);
    if (cell === "" || shape || /^default$/i.test(String(cell))) return shape;
    const mend = suggest(cell, DISTRIBUTIONS, `Use one of ${listed(DISTRIBUTIONS, String, Infinity)}.`);
    return this.table.error(this.row, "Distribution", `${quote(cell)} is not a distribution. ${mend}`);
  }

  private estimate(shape?: Distribution): Duration {
    const { table } = this;
    const [low, high] = [this.given("Optimistic"), this.given("Pessimistic")];
    // A cell that three points make needless is not read, so that a formula's error in it does no harm.
    const bySpread = shape === "normal" || shape === "lognormal" || shape === "exponential";
    const spreadGiven = () =>
      shape === "exponential" || !isNone(table.peek(this.row, "SD")) || !isNone(table.peek(this.row, "Variance"));
    const byPoints =
      (!isZero(low) || !isZero(high)) &&
      shape !== "discrete" &&
      !(bySpread && this.given("Mean") !== "" && spreadGiven());
    const order: Role[] =
      !byPoints && spreadGiven() ? ["Mean", "Duration", "Most likely"] : ["Most likely", "Duration", "Mean"];
    const role = order.find((role) => this.given(role) !== "") ?? order.find((role) => table.has(role)) ?? order[0];
    const middle = this.given(role);

    if (byPoints) {
      if (middle === "" && (shape ?? this.options.distribution) !== "uniform" && (low !== high || isZero(low))) {
        if (!isZero(low) || !table.has(role)) {
          table.error(
            this.row,
            role,
            `there is no most likely duration between ${quote(low || 0)} and ${quote(high || 0)}. Enter one, or name the uniform distribution.`,
          );
          return UNREAD;
        }
      }
      const [o, p] = [this.length("Optimistic", low), this.length("Pessimistic", high)];
      const m =
        middle !== ""
          ? this.length(role, middle)
          : isZero(low) && (shape ?? this.options.distribution) !== "uniform"
            ? 0
            : (o + p) / 2;
      if (isBlank(low) && m > 0) this.fromZero.push(this.row);
      return this.fromPoints(
        [o, m, p],
        [low, middle, high],
        shape,
        m > p || isZero(high) ? "Pessimistic" : "Optimistic",
      );
    }
    if (typeof middle === "string" && middle !== "") {
      if (shape === "discrete" ? middle.includes(":") : looksDiscrete(middle))
        return this.fromOutcomes(role, middle, shape);
      const cells = this.scale.parse(middle) === undefined ? splitPoints(middle) : undefined;
      if (cells) return this.fromPoints(cells.map((cell) => this.length(role, cell)) as Points, cells, shape, role);
    }
    const value = this.length(role, middle);
    if (shape === "exponential") return this.fromSpread(value, value, shape, role);
    const sd = this.spread(value);
    return sd ? this.fromSpread(value, sd, shape, role) : this.fromSingle(value, shape);
  }

  private spread(mean: number): number {
    const sdCell = this.given("SD");
    const share = typeof sdCell === "string" && sdCell.endsWith("%") ? parseShare(sdCell) : undefined;
    const sd = share !== undefined && share >= 0 ? share * mean : sdCell === "" ? 0 : this.length("SD", sdCell);
    const varianceCell = this.given("Variance");
    if (varianceCell === "") return sd;
    // A variance is in the square of its column's unit, so it is converted twice.
    const root = Math.sqrt(this.scale.bare(this.length("Variance", varianceCell), "Variance", this.pace));
    if (sd && Math.abs(sd - root) > 0.05 * Math.max(sd, root) + 0.06) {
      this.table.error(
        this.row,
        "Variance",
        `${quote(varianceCell)} is not the square of the SD, ${quote(sdCell)}. Mend one, or clear it.`,
      );
    }
    return sd || root;
  }

  private fromPoints(points: Points, cells: Cell[], named: Distribution | undefined, role: Role): Duration {
    const [optimistic, likely, pessimistic] = points;
    // Formulas leave dust: 0.1 + 0.2 is not above 0.3.
    const dust = 1e-12 * likely;
    if (optimistic > likely + dust || likely > pessimistic + dust) {
      const [o, m, p] = cells.map((cell) => (cell === "" ? "blank or 0" : quote(cell)));
      const typed = `optimistic ${o}, ${cells[1] === "" ? "" : `most likely ${m}, `}pessimistic ${p}`;
      this.table.error(
        this.row,
        role,
        `the points are out of order (${typed}). Each must be at least the one before it.`,
      );
      return UNREAD;
    }
    if (!named) this.used.distribution = true;
    const kind = named ?? this.options.distribution;
    if (pessimistic - optimistic <= dust || kind === "fixed") return fixed(likely);
    if (kind === "uniform") return { kind, optimistic, pessimistic };
    if (kind === "normal" || kind === "lognormal") {
      return { kind, mean: (optimistic + 4 * likely + pessimistic) / 6, sd: (pessimistic - optimistic) / 6 };
    }
    if (kind === "exponential" || kind === "discrete")
      return this.lacks(kind, kind === "discrete" ? OUTCOMES : "a Mean, not three points");
    return { kind, optimistic, likely: Math.min(Math.max(likely, optimistic), pessimistic), pessimistic };
  }

  private fromSpread(mean: number, sd: number, shape: Distribution | undefined, role: Role): Duration {
    const kind = shape ?? "normal";
    if (kind === "fixed" || (kind === "exponential" && !mean)) return fixed(mean);
    if (kind === "exponential") {
      const stated = this.spread(mean);
      if (stated && Math.abs(stated - mean) > 0.01 * mean) {
        this.table.report(
          "Warning",
          this.row,
          "Distribution",
          `an exponential's SD is its mean, so the SD of ${quote(stated)} is not used.`,
        );
      }
      return { kind, mean };
    }
    if (mean === 0) {
      this.table.error(
        this.row,
        role,
        `the duration is blank or 0, yet it has an SD of ${quote(sd)}. Enter the mean, or clear the spread.`,
      );
    }
    if (kind === "normal" || kind === "lognormal") return { kind, mean, sd };
    return this.lacks(kind, kind === "discrete" ? OUTCOMES : "Optimistic and Pessimistic points, not an SD");
  }

  private fromSingle(value: number, shape?: Distribution): Duration {
    const band = this.options.uncertainty;
    if (band && value > 0 && shape !== "fixed" && shape !== "discrete") {
      this.used.uncertainty = true;
      return this.fromPoints([value * (1 + band.low), value, value * (1 + band.high)], [], shape, "Duration");
    }
    if (shape && shape !== "fixed" && value > 0) {
      this.table.report(
        "Warning",
        this.row,
        "Distribution",
        `the row gives no spread, so it is fixed at ${quote(value)} rather than ${shape}.`,
      );
    }
    return fixed(value);
  }

  private fromOutcomes(role: Role, cell: Cell, shape?: Distribution): Duration {
    if (shape && shape !== "discrete") return this.lacks(shape, "figures, not a list of chances");
    const outcomes = splitOutcomes(cell);
    if (outcomes instanceof Refusal) return this.table.error(this.row, role, outcomes.reason) ?? UNREAD;
    const chanceOf = new Map<number, number>();
    outcomes.values.forEach((text, i) => {
      const value = this.length(role, text);
      if (outcomes.chances[i] > 0) chanceOf.set(value, (chanceOf.get(value) ?? 0) + outcomes.chances[i]);
    });
    const values = [...chanceOf.keys()].sort((a, b) => a - b);
    return values.length === 1
      ? fixed(values[0])
      : { kind: "discrete", values, chances: values.map((value) => chanceOf.get(value)!) };
  }

  private lacks(shape: Distribution, needs: string): Duration {
    this.table.error(this.row, "Distribution", `"${shape}" needs ${needs}. Enter that, or name another distribution.`);
    return UNREAD;
  }
}

const OUTCOMES = 'a Duration such as "1:20%; 2:80%"';

/** A zero stored as text is as empty as the number. */
const isZero = (cell: Cell): boolean => cell === "" || (typeof cell === "string" && /^0([.,]0+)?$/.test(cell));
