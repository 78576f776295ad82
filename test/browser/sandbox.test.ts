import { request } from "node:http";
import { serveSandbox } from "../../sandbox/server";
import { caseTable, expected, records } from "../support/cases";
import { launchBrowser } from "./launch";
import { eventually } from "./pane-user";
import { screenshot, watchedPage } from "./watched-page";

declare const host; // In the page.

// What npm start gives without Excel, used as a person would. The tests follow on from each other in one page.
const paper = expected["paper-example-2.csv"];
const hillier = expected["hillier-reliable.csv"];
let browser, server, watched, page;

const values = (sheet, address?) => page.evaluate(([s, a]) => host.workbook.sheet(s).values(a), [sheet, address]);
const inAddin = (action, argument?) => page.frames()[1].evaluate(action, argument);

async function goTo(address) {
  const nameBox = page.locator("[data-u-comp=defined-name] input");
  await nameBox.fill(address);
  await nameBox.press("Enter");
}

async function typeIn(address, text) {
  await goTo(address);
  await page.keyboard.type(text, { delay: 10 });
  // Univer closes its list of suggestions on a timer, and until then Enter would pick from the list.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 500)));
  await page.keyboard.press("Enter");
}

beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), serveSandbox()]);
  watched = await watchedPage(browser, server.url, { viewport: { width: 1400, height: 860 } });
  page = watched.page;
  await page.goto(server.url);
  await page.waitForFunction(() => window.host);
  await page.evaluate(() => host.functions.ready);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test("it opens on an example whose formulas are live", async () => {
  await eventually(async () =>
    expect(await values("Plan", "C4:C5")).toEqual([[expect.any(Number)], [expect.any(Number)]]),
  );
  await screenshot(page, "sandbox-start");
  await typeIn("C3", "9999");
  await eventually(async () => expect(await values("Plan", "C4")).toEqual([[1]]));
  await typeIn("C3", "47");
});

test("Analyze finds the table from the selection and writes the labels, with the textbook's path marked", async () => {
  const pane = page.frameLocator("#pane");
  await goTo("B12");
  await pane.getByLabel("Deadline", { exact: true }).fill("47");
  await pane.getByRole("button", { name: "Analyze" }).click();
  await pane.getByText("The report is on").waitFor();
  await screenshot(page, "sandbox-report");

  const rows = await values("PERT Labels");
  const labels = records(rows.slice(rows.findIndex(([first]) => first === "Node")));
  const marked = labels.filter((label) => label["On MCP"] === "Yes").map((label) => label.Node);
  expect(marked.join(" → ")).toBe(`${hillier["classic path"]} → (end)`);
  expect(labels.at(-1).Mean).toBeCloseTo(hillier.finish);
  await page.getByText("PERT Labels", { exact: true }).click();
  await screenshot(page, "sandbox-labels");
  await page.getByText("Plan", { exact: true }).click();
  await screenshot(page, "sandbox");
});

test("the pane hears of an edit in the grid", async () => {
  await typeIn("F13", "30");
  await page
    .frameLocator("#pane")
    .getByText(/changed since/)
    .first()
    .waitFor();
});

test("typing =PERT.MCP(...) on a sheet that the user added spills the paper's answer", async () => {
  await page.locator("[data-u-comp=sheet-bar-append-button]").first().click();
  const added = await page.evaluate(
    (cells) => host.workbook.selection.sheet.put("A1", cells).name,
    caseTable("paper-example-2.csv"),
  );
  await typeIn("F2", `=PERT.MCP(A1:D20,${paper.deadlines[0]})`);
  const [path, mean, sd] = paper.mcp[0][0];
  await eventually(async () =>
    expect(await values(added, "F2:H3")).toEqual([
      ["Path", "Mean", "SD"],
      [path, mean, expect.closeTo(sd, 5)],
    ]),
  );
  await screenshot(page, "sandbox-formula");
});

test("an error's message is shown when its cell is selected", async () => {
  await typeIn("F6", '=PERT.MCP(A1:D20,32,"tpo=3")');
  await goTo("F6");
  await page.locator("#note", { hasText: /F6: .*tpo.*top/ }).waitFor();
});

test("text stays text, on its way into cells and back from a formula", async () => {
  const ids = ["001", "1-2", "=1+1", "TRUE", "5%"];
  await inAddin(
    (ids) =>
      Excel.run(async (context) => {
        const sheet = context.workbook.worksheets.add("Text");
        sheet.getRange("A1:C6").values = [["ID", "Predecessors", "Duration"], ...ids.map((id) => [`'${id}`, "", 1])];
        sheet.getRange("E1").formulas = [["=PERT.SCHEDULE(A1:C6)"]];
        await context.sync();
      }),
    ids,
  );
  await eventually(async () => expect((await values("Text", "E2:E6")).flat()).toEqual(ids));
  expect((await values("Text", "A2:A6")).flat()).toEqual(ids);
  expect(await values("Text", "O2")).toEqual([[true]]);
});

test("it met no error, and asked for nothing but its own files", () => {
  expect(watched.errors).toEqual([]);
  expect(watched.requests.filter((url) => !url.startsWith(server.url))).toEqual([]);
});

test("the server is on loopback, and gives only its own folders to only its own name", async () => {
  const { hostname, port } = new URL(server.url);
  const status = (path, host = `localhost:${port}`) =>
    new Promise((resolve) =>
      request({ hostname, port, path, headers: { host } }, (reply) => resolve(reply.resume().statusCode)).end(),
    );
  expect(hostname).toBe("127.0.0.1");
  expect(await status("/addin/functions.json")).toBe(200);
  expect(await status("/addin/..%2F..%2Fpackage.json")).toBe(404);
  expect(await status("/addin/functions.json", `example.com:${port}`)).toBe(403);
});
