import { request } from "node:http";
import { serveSandbox } from "../../sandbox/server";
import { caseTable, expected } from "../support/cases";
import { launchBrowser } from "./launch";
import { screenshot, watchedPage } from "./watched-page";

declare const host; // In the page.

// What npm start gives without Excel, used as a person would. The tests follow on from each other in one page.
const paper = expected["paper-example-2.csv"];
let browser, server, watched, page;

const values = (sheet, address) => page.evaluate(([s, a]) => host.workbook.sheet(s).values(a), [sheet, address]);
const inAddin = (action, argument?) => page.frames()[1].evaluate(action, argument);

/** Retries `check` until it passes, as results arrive when they are ready. */
async function eventually(check) {
  for (const end = Date.now() + 30_000; Date.now() < end; await page.waitForTimeout(100)) {
    if (
      await check().then(
        () => true,
        () => false,
      )
    )
      return;
  }
  await check();
}

async function goTo(address) {
  const nameBox = page.locator("[data-u-comp=defined-name] input");
  await nameBox.fill(address);
  await nameBox.press("Enter");
}

async function typeIn(address, text) {
  await goTo(address);
  await page.keyboard.type(text, { delay: 10 });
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
});

test("typing =PERT.MCP(...) on a sheet that the user added spills the paper's answer", async () => {
  await page.locator("[data-u-comp=sheet-bar-append-button]").first().click();
  await page.evaluate((cells) => void host.workbook.selection.sheet.put("A1", cells), caseTable("paper-example-2.csv"));
  await typeIn("F2", `=PERT.MCP(A1:D20,${paper.deadlines[0]})`);
  const [path, mean, sd] = paper.mcp[0][0];
  await eventually(async () =>
    expect(await values("Sheet1", "F2:H3")).toEqual([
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
