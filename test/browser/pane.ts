import { readFileSync } from "node:fs";
import path from "node:path";
import { transformFileSync } from "@swc/core";
import type { Browser, Page } from "playwright-core";
import { serveFiles } from "../../sandbox/files";
import { built } from "../../sandbox/folders";
import { Host, type Theme } from "../../sandbox/host";
import type { Message } from "../../sandbox/host/custom-functions";
import { watchedPage, type WatchedPage } from "./watched-page";

export const THEMES = ["light", "dark", "contrast"] as const;

export interface PaneOptions {
  /** Fill its workbook first to open the pane on a plan. */
  host?: Host;
  width?: number;
  height?: number;
  /** Starts the page as a recalculation does, with the pane closed. */
  hidden?: boolean;
  /** The files to serve, if not the built add-in. */
  folder?: string;
  /** Runs before the page loads. */
  prepare?(page: Page): Promise<unknown>;
}

export interface Pane extends WatchedPage {
  host: Host;
  /** The address of the add-in's folder. */
  url: string;
  /** The files that it has loaded from there. */
  served: Set<string>;
  /** The user opens a pane that was hidden. */
  show(): void;
  setTheme(theme: (typeof THEMES)[number]): Promise<void>;
  close(): Promise<void>;
}

const DARK: Theme = {
  bodyBackgroundColor: "#262626",
  bodyForegroundColor: "#FFFFFF",
  controlBackgroundColor: "#1F1F1F",
  controlForegroundColor: "#FFFFFF",
};
// office.js's numbers for how a shared runtime starts, and for the event that the pane was opened.
const [HIDDEN, SHOWN] = [1, 2];
const [EVENT, VISIBILITY_CHANGED] = [65_536, 65_539];

/** Puts the bridge in the page, before office.js. The rest of the host stays in Node, where a test can see it. */
function bridgeScript(hidden: boolean): string {
  const source = path.join(__dirname, "../../sandbox/host/bridge.ts");
  const { code } = transformFileSync(source, { jsc: { target: "es2022" }, module: { type: "commonjs" } });
  return `(() => {
    const exports = {};
    ${code}
    window.bridge = new exports.Bridge((...batch) => executeBatch(...batch));
    bridge.install(window);
    window.ahead = [];
    external.GetContext().GetInitialDisplayMode = () => ${hidden ? HIDDEN : SHOWN};
  })()`;
}

const CHARACTERS_AT_ONCE = 200_000;

/**
 * office.js is handed the messages whole and at once, as by Excel. Their JSON goes ahead in pieces, because Playwright
 * would hold the page's thread over a long text for twice as long as office.js does.
 */
async function push(page: Page, messages: Message[]): Promise<void> {
  const ahead = messages.map((message) => (message[3].length > CHARACTERS_AT_ONCE ? message[3] : ""));
  for (const [index, text] of ahead.entries()) {
    for (let at = 0; at < text.length; at += CHARACTERS_AT_ONCE) {
      const piece = JSON.stringify(text.slice(at, at + CHARACTERS_AT_ONCE));
      await page.evaluate(`void (ahead[${index}] ??= []).push(${piece})`);
    }
  }
  const rest = messages.map((message, index) => message.map((field) => (field === ahead[index] ? "" : field)));
  await page.evaluate(`{
    const messages = ${JSON.stringify(rest)};
    ahead.splice(0).forEach((pieces, index) => (messages[index][3] = pieces.join("")));
    bridge.push(messages);
  }`);
}

/** Opens the built add-in, unchanged, under Microsoft's office.js and on the strict in-memory workbook. */
export async function openPane(browser: Browser, options: PaneOptions = {}): Promise<Pane> {
  const { host = new Host(), width = 350, height = 800, hidden = false } = options;
  const folder = options.folder ?? built("addin");
  host.functions.metadata = JSON.parse(readFileSync(path.join(folder, "functions.json"), "utf8"));
  // Below the root, as most deployments are, so that a wrongly absolute address shows.
  const server = await serveFiles({ folders: { "/pert/": folder } });
  const url = `${server.url}pert/`;
  const watched = await watchedPage(browser, server.url, {
    viewport: { width, height },
    // Playwright waits for a control to stop moving before each click.
    reducedMotion: "reduce",
  });
  const { page } = watched;
  let pushed = Promise.resolve();
  // A message that finds the page closed or reloading is lost, as it would be in Excel.
  host.push = (messages) => void (pushed = pushed.then(() => push(page, messages)).catch(() => {}));
  await page.exposeFunction("executeBatch", (body: string, flags: number) => host.execute(body, flags));
  await page.addInitScript(bridgeScript(hidden));
  await options.prepare?.(page);
  await page.goto(`${url}taskpane.html`);
  await page.evaluate("Office.onReady()");
  // Turns on office.js's own check of each member against the host's requirement sets.
  await page.evaluate("OfficeExtension.CommonUtility._doApiNotSupportedCheck = true");
  return {
    ...watched,
    host,
    url,
    served: server.served,
    show() {
      host.push([[EVENT, VISIBILITY_CHANGED, "", '{"visibility":"Visible"}', "", false]]);
    },
    async setTheme(theme) {
      // Office's dark theme must do without the system's, which high contrast alone goes by.
      const contrast = theme === "contrast";
      await page.emulateMedia({ forcedColors: contrast ? "active" : "none", colorScheme: contrast ? "dark" : "light" });
      const colors = JSON.stringify(theme === "dark" ? DARK : host.bridge.theme);
      // office.js would give the old theme for five seconds more.
      const forget = "window._osfOfficeTheme = null";
      await page.evaluate(`bridge.theme = ${colors}; ${forget}; dispatchEvent(new Event("focus"))`);
      await page.locator(`#root > .pane${theme === "light" ? ":not(.dark)" : ".dark"}`).waitFor();
    },
    async close() {
      await page.context().close();
      await server.close();
    },
  };
}
