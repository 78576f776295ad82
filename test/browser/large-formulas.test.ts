import { Host } from "../../sandbox/host";
import { caseTable } from "../support/cases";
import { launchBrowser } from "./launch";
import { openPane } from "./pane";

const table = caseTable("hillier-reliable.csv");
const broken = table.map((row, k) => (k === 2 ? [...row.slice(0, -1), { type: "Error", basicValue: "#REF!" }] : row));
/** Spare rows make a table large, and change no answer. */
const large = (rows) => [...rows, ...Array(20_001).fill(rows[0].map(() => null))];
let browser;

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

test.each([
  ["a worker answers", async () => {}, true],
  ["the page answers if there are no workers", (page) => page.addInitScript("delete window.Worker"), false],
  ["the page answers if the worker fails", (page) => page.route(/call-worker/, (route) => route.abort()), false],
])("for a large table %s, as for a small one", async (_, prepare, isApart) => {
  const host = new Host();
  const pane = await openPane(browser, { host, hidden: true, prepare });
  try {
    for (const [name, rows, ...rest] of [
      ["PERT.PROB", table, [[44, 47]]],
      ["PERT.LABELS", table, 47],
      ["PERT.SCHEDULE", broken],
    ]) {
      const small = await host.functions.call(name, rows, ...rest);
      expect(JSON.stringify(small).includes("#REF!")).toBe(rows === broken);
      expect(await host.functions.call(name, large(rows), ...rest)).toEqual(small);
    }
    expect(pane.page.workers().some((worker) => worker.url().includes("call-worker"))).toBe(isApart);
  } finally {
    await pane.close();
  }
});
