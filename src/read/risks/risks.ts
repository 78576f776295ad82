import { moments, planned, type Duration } from "../../plan/duration";
import type { Options } from "../../plan/options";
import type { Risk } from "../../plan/plan";
import { fold, quote, type Cell } from "../../plan/text";
import type { ActivityReader } from "../activities/activities";
import type { Ledger } from "../costs/ledger";
import { ESTIMATE_ROLES } from "../estimates/timescale";
import type { Selectors } from "../selectors/selectors";
import { unknownName } from "../slips";
import type { Table } from "../table";
import { isBlank, isNone, isUnset, words } from "../values/cells";
import { parseShare } from "../values/numbers";
import { NO_DELAY, type Branches } from "./branches";
import { Impacts } from "./impacts";
import { APPLIED, KINDS, OPPORTUNITY, PARALLEL } from "./risk-columns";
import { RISK_COSTS, riskCostReader } from "./risk-costs";
import { isOver, reportUnreadRisks } from "./risk-status";

interface Context {
  reader: ActivityReader;
  selectors: Selectors;
  branches: Branches;
  ledger: Ledger;
  options: Options;
}

/** The risk table's open risks, with the plan's branches tied to them. */
export function readRisks(table: Table<string>, { reader, selectors, branches, ledger, options }: Context): Risk[] {
  const rows = aboveLegend(table, branches);
  const impacts = new Impacts(table, rows, reader, options);
  const mitigated = new Impacts(afterMitigation(table), rows, reader, options, impacts.scale);
  const addCosts = riskCostReader(table, ledger);
  const inHundreds = chancesInHundreds(table, rows);
  const names = new Map<string, number>();
  const risks: Risk[] = [];
  const closed: Cell[] = [];
  for (const row of rows.filter((row) => isRisk(table, row))) {
    if (isOver(table, row)) {
      closed.push(...labelsOf(table, row));
      continue;
    }
    const name = readName(table, row, names);
    const risk: Risk = { name, probability: 0, kind: readKind(table, row), impact: NO_DELAY, activities: [], row };
    if (table.fills(row, ...ESTIMATE_ROLES) || !actsOtherwise(table, row, branches)) {
      const impact = impacts.read(row, risk.kind);
      if (impact) checkDelay(impacts, row, risk.kind, impact);
      risk.impact = impact ?? NO_DELAY;
      risk.activities = selectors.read(table, row, "Activities");
      if (mitigated.table.fills(row, ...ESTIMATE_ROLES)) risk.mitigatedImpact = mitigated.read(row, risk.kind);
    } else {
      risk.kind = "delay";
      if (table.fills(row, "Activities")) risk.activities = selectors.read(table, row, "Activities");
    }
    readChances(table, row, risk, inHundreds);
    const [applied, owner] = [readChoice(table, row, "Applied", APPLIED), table.peek(row, "Owner")];
    const parallel = readChoice(table, row, "Parallel", PARALLEL) === "yes";
    Object.assign(risk, applied && { applied }, parallel && { parallel }, !isUnset(owner) && { owner: String(owner) });
    addCosts(risk, row);
    risks.push(risk);
  }
  reportUnreadRisks(table, risks);
  impacts.finish();
  mitigated.finish();
  branches.tie(risks, { idOf: ({ row }) => table.peek(row!, "Risk ID"), closed });
  return risks;
}

/** The table with its impacts after mitigation in the place of those before. */
function afterMitigation(table: Table<string>): Table<string> {
  const columns = [...table.columns].flatMap(([role, column]): [string, number][] =>
    /^(Mitigated [A-Z]|Unit|Distribution)/.test(role) ? [[role.replace("Mitigated ", ""), column]] : [],
  );
  return table.view(table.problems, columns);
}

const labelsOf = (table: Table<string>, row: number) =>
  ["Risk", "Description", "Risk ID"].map((role) => table.peek(row, role) || "");

/** Whether it costs money or opens a branch, and so needs no delay. */
const actsOtherwise = (table: Table<string>, row: number, branches: Branches) =>
  table.fills(row, ...RISK_COSTS) || branches.name(labelsOf(table, row));

function isRisk(table: Table<string>, row: number): boolean {
  const label = table.peek(row, "Risk") || table.peek(row, "Risk ID");
  const isBare =
    !table.fills(row, "Activities") &&
    (!table.fills(row, "Probability", ...ESTIMATE_ROLES) || /^totals?$/.test(words(label)));
  const isHeader = !isBlank(label) && fold(table.peek(row, "Probability")) === fold(table.headerOf("Probability"));
  if (!isBare && !isHeader) return true;
  table.report("Note", row, undefined, "this row is not a risk. It is taken for a heading, a total or a note.");
  return false;
}

function readName(table: Table<string>, row: number, rows: Map<string, number>): string {
  const name = String(
    table.read(row, "Risk") || table.read(row, "Description") || table.read(row, "Risk ID") || "",
  ).normalize();
  const earlier = rows.get(fold(name));
  const mend = "Give each risk its own, or list all its activities in one row.";
  if (!name) table.error(row, "Risk", "the risk has no name. Give it one.");
  else if (earlier === undefined) rows.set(fold(name), row);
  else table.error(row, "Risk", `${quote(name)} is the name of both ${table.nameRows([earlier, row])}. ${mend}`);
  return name;
}

function readChances(table: Table<string>, row: number, risk: Risk, inHundreds: string[]): void {
  risk.probability = readChance(table, row, "Probability", inHundreds) ?? 0;
  const cell = table.peek(row, "Probability");
  if (isNone(cell)) {
    const text = "it is blank or 0, so the risk never occurs. Enter 100% for one that is certain.";
    table.report(cell === 0 ? "Warning" : "Doubt", row, "Probability", text);
  }
  const mitigated = readChance(table, row, "Mitigated probability", inHundreds);
  if (mitigated === undefined) return;
  risk.mitigatedProbability = mitigated;
  // To make more of an opportunity is to make it likelier.
  if (mitigated <= risk.probability || planned(risk.impact) < 0) return;
  const text = `${quote(mitigated)} is above the probability before mitigation, ${quote(risk.probability)}. Check both.`;
  table.report("Warning", row, "Mitigated probability", text);
}

function readChoice<Choice extends string>(
  table: Table<string>,
  row: number,
  role: string,
  choices: Record<Choice, RegExp>,
) {
  const cell = table.given(row, role);
  const names = Object.keys(choices) as Choice[];
  if (!cell) return undefined;
  const refuse = () =>
    unknownName(cell, `is neither ${names.join(" nor ")}`, names, "Enter one of them, or rename the column.");
  return names.find((name) => choices[name].test(words(cell))) ?? table.error(row, role, refuse());
}

function readKind(table: Table<string>, row: number): Risk["kind"] {
  if (OPPORTUNITY.test(words(table.peek(row, "Kind")))) return "delay";
  return readChoice(table, row, "Kind", KINDS) ?? (words(table.headerOf("Duration")) === "factor" ? "factor" : "delay");
}

function checkDelay({ table, role }: Impacts, row: number, kind: Risk["kind"], impact: Duration): void {
  if (kind !== "delay") return;
  const gain = ["Kind", "Direction"].find((role) => OPPORTUNITY.test(words(table.peek(row, role))));
  if (impact.kind === "fixed" && !impact.value) {
    const text = "the impact is blank or 0, so the risk changes nothing. Enter its delay.";
    table.report(table.peek(row, role!) === 0 ? "Warning" : "Doubt", row, role, text);
  } else if (gain && moments(impact).mean > 0)
    table.error(row, gain, "an opportunity would count as a delay. Write the time that it saves with a minus, as -5.");
}

/** The filled rows, without any that follow a blank row and hold too little to be risks, as a key to ratings does. */
function aboveLegend(table: Table<string>, branches: Branches): number[] {
  const rows = table.filledRows();
  const isFull = (row: number) =>
    Number(table.fills(row, "Activities") || actsOtherwise(table, row, branches)) +
      Number(table.fills(row, "Probability")) +
      Number(table.fills(row, ...ESTIMATE_ROLES)) >
    1;
  let end = rows.length;
  for (let i = end - 1; i > 0 && !isFull(rows[i]); i--) if (rows[i] > rows[i - 1] + 1) end = i;
  if (end < rows.length)
    table.report("Note", rows[end], undefined, "this row and those below it are not risks, and are not read.");
  return rows.slice(0, end);
}

/** Under "Probability (%)", 30 is a percentage but 0.3 is one that Excel formats so. One figure above 1 settles all. */
function chancesInHundreds(table: Table<string>, rows: number[]): string[] {
  const bare = (cell: Cell) => (String(cell).endsWith("%") ? 0 : (parseShare(cell) ?? 0));
  const [before, after] = ["Probability", "Mitigated probability"].map((role) => ({
    role,
    says: /%|percent/i.test(table.headerOf(role)),
    most: rows.reduce((most, row) => Math.max(most, bare(table.peek(row, role))), 0),
  }));
  const leads = before.says && before.most > 1;
  // Beside 30, a 10 under a bare "Mitigated" is a percentage too, but a 0.1 is a tenth.
  const follows = after.says ? leads || after.most > 1 : leads && after.most >= 1;
  return [leads ? before.role : "", follows ? after.role : ""];
}

/** A blank or 0 is not given; the text "0%" is a chance of nothing. */
function readChance(table: Table<string>, row: number, role: string, inHundreds: string[]): number | undefined {
  const cell = table.read(row, role);
  if (cell === "0" || (isNone(cell) && !/^(none|nil)$/i.test(String(cell)))) return undefined;
  const share = isNone(cell) ? 0 : (parseShare(cell) ?? NaN);
  const chance = inHundreds.includes(role) && !String(cell).endsWith("%") ? share / 100 : share;
  if (chance >= 0 && chance <= 1) return chance;
  const meant = chance > 1 && chance <= 100 ? `${quote(chance)}% or ${quote(chance / 100)}` : "30% or 0.3";
  const score = /^[2-5]$/.test(String(cell)) ? " If it is a score, enter the chance that it stands for." : "";
  return table.error(row, role, `${quote(cell)} is not a probability. Write it as ${meant}.${score}`);
}
