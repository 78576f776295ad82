import { chromium, type Browser } from "playwright-core";
import { findBrowser } from "./find-browser";

// Playwright cannot intercept the browser's own background traffic, so the browser is given no name to resolve.
const ARGS = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

export async function launchBrowser(): Promise<Browser> {
  const executablePath = await findBrowser();
  if (!executablePath) {
    throw new Error("The browser tests need Chrome, Edge or Chromium. Install one, or set PERT_BROWSER to its path.");
  }
  return chromium.launch({ executablePath, args: ARGS, env: process.env });
}
