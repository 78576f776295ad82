// Renders assets/icon.svg at the sizes that manifest.xml names: npx tsx scripts/icons.ts
import { readFileSync } from "node:fs";
import path from "node:path";
import { launchBrowser } from "../test/browser/launch";

const ASSETS = path.join(__dirname, "../assets");

async function main() {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.setContent(`<body style="margin:0">${readFileSync(path.join(ASSETS, "icon.svg"), "utf8")}</body>`);
  for (const size of [16, 32, 64, 80]) {
    await page.setViewportSize({ width: size, height: size });
    await page.screenshot({ path: path.join(ASSETS, `icon-${size}.png`), omitBackground: true });
  }
  await browser.close();
}

void main();
