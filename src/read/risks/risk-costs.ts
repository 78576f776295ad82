import type { Risk } from "../../plan/plan";
import type { Cell } from "../../plan/text";
import type { Ledger } from "../costs/ledger";
import { costPointIn, moneyHeader } from "../costs/money-headers";
import { namesMoney } from "../headers/header-names";
import { COST_POINTS } from "../reading";
import type { Table } from "../table";
import { words } from "../values/cells";
import { currencyIn, parseMoney } from "../values/money";
import { DERIVED, isAfter, plainly, SCORE } from "./risk-words";

const COST =
  /^((risk|estimated|potential|(most )?likely) )?(cost|cost impact|impact cost|financial impact|cost consequence)( (most )?likely| ml| if it occurs)?$/;
const RESPONSE = /\b(mitigation|response|treatment)\b/;

export const RISK_COSTS = ["Cost", ...COST_POINTS];

function roleOf(header: string): string | undefined {
  const name = moneyHeader(plainly(header));
  if (isAfter(header) || SCORE.test(name) || header.includes("%")) return undefined;
  if (/^(risk )?(\S+ cost|cost \S+)$/.test(name) && RESPONSE.test(name)) return "Mitigation cost";
  if (COST.test(name) || (/^(impact|(most )?likely)$/.test(name) && currencyIn(header))) return "Cost";
  return costPointIn(currencyIn(header) && !/cost/.test(name) ? `cost ${name}` : plainly(header))?.kind;
}

export const namesCost = (header: string): boolean => RISK_COSTS.includes(roleOf(header)!);

const isRating = (cell: Cell) => /^[1-5]$/.test(String(cell));

const amountsIn = (table: Table<string>, column: number) =>
  table.cellsIn(column).filter((cell) => typeof parseMoney(cell) === "number");

/** Many registers rate cost in words, or from 1 to 5. Only columns of amounts get a role. */
export function assignRiskCosts(table: Table<string>): void {
  const taken = table.roles();
  table.headers.forEach((header, column) => {
    const role = roleOf(header);
    if (!role || taken.has(column) || table.has(role)) return;
    const amounts = amountsIn(table, column);
    const isMoney = currencyIn(header) ? amounts.length > 0 : !amounts.every(isRating);
    const hasFigures = table.cellsIn(column).some((cell) => /\d|^#/.test(String(cell)));
    if (words(header) === role.toLowerCase() ? hasFigures : isMoney) table.columns.set(role, column);
  });
}

/** A function that gives a risk its money. */
export function riskCostReader(register: Table<string>, ledger: Ledger): (risk: Risk, row: number) => void {
  const table = register.view(ledger.problems);
  const costOf = ledger.costs(table, ledger.column(table, table.columns.get("Cost")));
  const mitigationOf = ledger.column(table, table.columns.get("Mitigation cost"));
  doubtColumns(table);
  return (risk, row) => {
    const [cost, mitigationCost] = [costOf(row), mitigationOf(row)];
    Object.assign(risk, cost && { cost }, mitigationCost && { mitigationCost });
  };
}

function doubtColumns(table: Table<string>): void {
  const names = table.headers.map((header) => words(plainly(header)));
  const doubt = (column: number, text: string) => table.reportHeader("Doubt", column, text);
  const isImpact = (header: string, column: number) =>
    (namesMoney(names[column]) || currencyIn(header)) &&
    !isAfter(header) &&
    ![DERIVED, SCORE, RESPONSE].some((other) => other.test(names[column])) &&
    !amountsIn(table, column).every(isRating);
  const unread = table.firstOf(RISK_COSTS) ? -1 : table.headers.findIndex(isImpact);
  if (unread >= 0) doubt(unread, 'this column is not read. If it is what each risk would cost, head it "Cost".');
  // A bare "Cost" just after the response may be the response's.
  const column = table.columns.get("Cost") ?? 0;
  const followsResponse = RESPONSE.test(names[column - 1] ?? "") && !table.roles().has(column - 1);
  if (followsResponse && moneyHeader(table.headers[column]) === "cost" && !table.has("Mitigation cost"))
    doubt(column, 'this is paid if the risk occurs. If so, head it "Cost impact"; if not, "Mitigation cost".');
}
