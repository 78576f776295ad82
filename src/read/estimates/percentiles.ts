import { trigenTriangle, type Duration, type ThreePoints } from "../../plan/duration";
import { quote } from "../../plan/text";
import { percentilesIn } from "../headers/header-words";
import type { Table } from "../table";
import type { Distribution } from "./distributions";

/** The standard normal's 90th percentile. */
const Z90 = 1.2815515655446004;

/** Three points whose headers call the outer two percentiles, so that some outcomes lie beyond them. */
export class Percentiles {
  /** Rows whose P50 lies far from the median of their triangle. */
  private readonly skewed: { row: number; typed: number; median: number }[] = [];
  private isUsed = false;

  private constructor(
    private readonly table: Table<string>,
    private readonly named: ReturnType<typeof percentilesIn>,
  ) {}

  static of(table: Table<string>): Percentiles | undefined {
    const named = percentilesIn(table);
    return (named.low ?? named.high) ? new Percentiles(table, named) : undefined;
  }

  /** Undefined for a distribution that cannot be fitted to percentiles. */
  fit(points: ThreePoints, kind: Distribution, row: number): Duration | undefined {
    const { optimistic, likely, pessimistic } = points;
    this.isUsed = true;
    if (kind === "normal")
      return { kind, mean: (optimistic + pessimistic) / 2, sd: (pessimistic - optimistic) / (2 * Z90) };
    if (kind === "lognormal" && optimistic > 0) {
      const variance = (Math.log(pessimistic / optimistic) / (2 * Z90)) ** 2;
      const mean = Math.sqrt(optimistic * pessimistic) * Math.exp(variance / 2);
      return { kind, mean, sd: mean * Math.sqrt(Math.expm1(variance)) };
    }
    if (kind !== "trigen" && kind !== "triangular") return undefined;
    const median = this.named.middle === 50 ? medianOf(trigenTriangle(points)) : likely;
    if (Math.abs(median - likely) > 0.05 * (pessimistic - optimistic)) this.skewed.push({ row, typed: likely, median });
    return { kind: "trigen", ...points };
  }

  finish(): void {
    const { table, skewed } = this;
    if (!this.isUsed) return;
    const isExact = this.named.low === 10 && this.named.high === 90;
    const text = "the outer points are read as the 10th and 90th percentiles (trigen)";
    const mend =
      ', though the headers name others. Give P10 and P90; for limits, head them "Optimistic" and "Pessimistic".';
    table.reportHeader(isExact ? "Note" : "Doubt", "Pessimistic", text + (isExact ? ", not as limits." : mend));
    if (!skewed.length) return;
    const [{ row, typed, median }] = skewed;
    const rows = table.nameRows(skewed.map(({ row }) => row));
    const moved = `${quote(typed)} is the peak of a triangle whose median is ${quote(Number(median.toPrecision(3)))}`;
    table.report(
      "Doubt",
      row,
      "Most likely",
      `trigen keeps P10 and P90 but not P50 (${rows}): ${moved}. To accept that, head the column "Most likely".`,
    );
  }
}

function medianOf({ optimistic: low, likely, pessimistic: high }: ThreePoints): number {
  const half = (high - low) / 2;
  return likely - low >= half ? low + Math.sqrt(half * (likely - low)) : high - Math.sqrt(half * (high - likely));
}
