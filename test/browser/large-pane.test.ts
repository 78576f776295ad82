import { xer } from "../files/schedules/files";
import { eventually, example, hostWith, panes } from "./pane-user";

const open = panes();

/** Text that only the reader of a table has, only the search for the most critical path, and only the importer. */
const MARKS = { reads: /daysPerUnit:1,/, searches: /\["late","level","early"\]/, imports: /no project with the key/ };

/** What the page's own thread has done since coverage was started, by the engine's count of calls. */
async function doneOnPage(page) {
  const scripts = await page.coverage.stopJSCoverage();
  const ran = (mark) => {
    const { source, functions } = scripts.find(({ source }) => mark.test(source)) ?? {};
    if (!source) return false;
    const at = source.search(mark);
    const around = functions.map(({ ranges }) => ranges[0]).filter((it) => it.startOffset <= at && at < it.endOffset);
    return around.sort((a, b) => b.startOffset - a.startOffset)[0].count > 0;
  };
  return Object.keys(MARKS).filter((work) => ran(MARKS[work]));
}

/** Spare rows make an Excel table large, and change no answer. */
function hostOf(rows) {
  const table = example("paper-reconstructed");
  const host = hostWith(table);
  host.workbook.sheet("Plan").addTable(`A1:${String.fromCharCode(64 + table[0].length)}${rows}`);
  return host;
}

async function visitEveryTab(rows) {
  const user = await open({ host: hostOf(rows), prepare: (page) => page.coverage.startJSCoverage() });
  const seen = [];
  const look = async (words) => {
    await user.sees(words);
    await eventually(async () => expect(await user.page.locator("[aria-busy=true]").count()).toBe(0));
    seen.push(await user.text());
  };
  await user.analyze("32");
  await user.tab("Paths");
  await user.page.getByRole("slider").fill("38");
  await look(/Most critical path changed/);
  await user.tab("Network");
  await look(/All 10 events/);
  await user.tab("Drivers");
  await user.press("Add ranges and risks");
  await user.page.getByLabel("Choose activities by").selectOption({ label: "The selected rows" });
  user.sheet().select("A2:B3");
  await look(/Matches 2 activities/);
  await user.tab("Tools");
  await user.press("Write labels beside the table");
  seen.push(user.sheet().values("A1:Z20"), user.sheet("PERT Schedule").values());
  return { seen: JSON.stringify(seen).replaceAll(String(rows), "N"), done: await doneOnPage(user.page) };
}

test("the page's thread neither reads nor searches a large plan, and shows what it would for a small one", async () => {
  const [small, large] = [await visitEveryTab(1234), await visitEveryTab(20_002)];
  expect([small.done, large.done]).toEqual([["reads", "searches"], []]);
  expect(large.seen).toBe(small.seen);
});

test("the page answers if the worker cannot fetch what the pane asks for", async () => {
  const user = await open({
    host: hostOf(20_002),
    prepare: (page) => page.route(/questions/, (route) => route.abort()),
  });
  await user.analyze("32");
  await user.sees("The report is on the sheet");
  expect(user.page.workers().some((worker) => worker.url().includes("call-worker"))).toBe(true);
});

test.each([
  ["small", 1, true],
  ["large", 11e6, false],
])("the page's thread imports a file only if it is small: a %s one", async (_, bytes, isOnPage) => {
  const user = await open({ prepare: (page) => page.coverage.startJSCoverage() });
  const text = xer({ tasks: [["A", 40]], TASKMEMO: [{ task_memo: "x".repeat(bytes) }] });
  await user.importFile({ name: "plan.xer", mimeType: "text/plain", buffer: Buffer.from(text) });
  await user.sees("The plan is on the sheet");
  expect((await doneOnPage(user.page)).includes("imports")).toBe(isOnPage);
});
