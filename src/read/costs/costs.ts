import { planned } from "../../plan/duration";
import type { Cost } from "../../plan/plan";
import type { ActivityReader } from "../activities/activities";
import type { Layout } from "../columns/layout";
import { COST_ROLES } from "../reading";
import type { Table } from "../table";
import { parseMoney } from "../values/money";
import { convert, type Pace } from "../values/units";
import { assignCostColumns, rateUnitIn, type CostColumns } from "./cost-columns";
import type { Ledger } from "./ledger";

/** Sums of rounded amounts may be this far apart. */
export const isAbout = (a: number, b: number): boolean => Math.abs(a - b) <= 0.005 * Math.max(Math.abs(a), Math.abs(b));

/** Reads the money in a row of the activity table. Its table reports to the ledger. */
export class CostReader {
  readonly table: Table;
  private readonly columns: CostColumns;
  private readonly fixed: ReturnType<Ledger["costs"]>;
  private readonly rate: (row: number) => number;
  private readonly actual: (row: number) => number;
  private readonly total: (row: number) => number;
  private readonly rateUnit: ReturnType<typeof rateUnitIn>;

  constructor(
    layout: Layout,
    private readonly reader: ActivityReader,
    ledger: Ledger,
  ) {
    this.columns = assignCostColumns(layout);
    const table = (this.table = layout.table.view(ledger.problems));
    const parts = this.columns.parts.map((column) => ledger.column(table, column));
    this.fixed = ledger.costs(table, (row) => parts.reduce((sum, part) => sum + part(row), 0));
    this.rate = ledger.column(table, table.columns.get("Cost per day"));
    this.actual = ledger.column(table, table.columns.get("Actual cost"));
    const { total = -1 } = this.columns;
    this.total = (row) => (total < 0 ? 0 : Number(parseMoney(table.at(row, total))));
    this.rateUnit = rateUnitIn(table.headerOf("Cost per day"));
  }

  get isIdle(): boolean {
    return !this.table.firstOf(COST_ROLES);
  }

  /** `length` is the planned duration, if the row has one of its own. */
  read(row: number, pace: Pace, length = 0): Cost | undefined {
    let [fixed, perDay] = [this.fixed(row), this.rate(row)];
    const actual = this.actual(row);
    if (this.columns.variable === undefined) perDay *= this.ratesInUnit(pace);
    else if (length) perDay /= length;
    else if (perDay) [fixed, perDay] = [{ kind: "fixed", value: perDay + (fixed ? planned(fixed) : 0) }, 0];
    if (this.isTotalAlone && actual && fixed?.kind === "fixed")
      fixed = { ...fixed, value: Math.max(0, fixed.value - actual) };
    return fixed || perDay || actual
      ? { ...(fixed && { fixed }), ...(perDay && { perDay }), ...(actual && { actual }) }
      : undefined;
  }

  /** Gives each activity its cost, and doubts those that may count twice or fall short. */
  readActivities(): void {
    const { table, reader } = this;
    const [short, rated, twice, underWay]: number[][] = [[], [], [], []];
    let holdsBudgets = false;
    reader.activities.forEach((activity, i) => {
      const { row, actualStart, actualFinish } = activity;
      const length = planned(activity.duration);
      const cost = this.read(row, reader.calendarOf(i).pace, length);
      if (cost) activity.cost = cost;
      const [fixed, running] = [cost?.fixed ? planned(cost.fixed) : 0, (cost?.perDay ?? 0) * length];
      if (running) rated.push(row);
      if (running && isAbout(fixed, running)) twice.push(row);
      if (this.isTotalAlone) return;
      const total = (actualStart ?? actualFinish ?? cost?.actual) === undefined ? this.total(row) : 0;
      if (total > 0 && !isAbout(total, fixed + running)) short.push(row);
      if (fixed && cost?.actual && actualFinish === undefined) underWay.push(row);
      else if (fixed && cost?.actual) holdsBudgets = true;
    });
    const doubt = table.reportRows.bind(table, "Doubt");
    const [column, asTotal] = [table.columns.get("Cost"), 'If it is the whole, head it "Total cost".'];
    doubt(short, this.columns.total, "the costs that are read do not add up to this", 'To use it, head it "Cost".');
    if (holdsBudgets) doubt(underWay, column, "this is read as still to pay, on top of the actual cost", asTotal);
    if (twice.length > 1 && twice.length === rated.length)
      doubt(twice, column, "this is just what the rate comes to, and both are paid", asTotal);
    const hasProgress = reader.activities.some((one) => (one.actualStart ?? one.actualFinish) !== undefined);
    if (hasProgress && table.has("Cost per day") && !table.has("Actual cost")) {
      const text = 'the days already worked are not paid for. Enter what they cost in a column "Actual cost".';
      table.reportHeader("Doubt", "Cost per day", text);
    }
    const unit = reader.scale.unit.slice(0, -1);
    if (rated.length && this.rateUnit === "days" && unit !== "day") {
      const text = `the durations are in ${unit}s, so this is paid for each ${unit}. If so, head it "Cost per ${unit}".`;
      table.reportHeader("Doubt", "Cost per day", text);
    }
  }

  private get isTotalAlone(): boolean {
    return this.columns.total !== undefined && this.columns.total === this.columns.parts[0];
  }

  /** How many of the rate's units make one of the plan's. Our own header stands for the plan's unit, whichever it is. */
  private ratesInUnit(pace: Pace): number {
    return !this.rateUnit || this.rateUnit === "days" ? 1 : convert(1, this.reader.scale.unit, this.rateUnit, pace);
  }
}
