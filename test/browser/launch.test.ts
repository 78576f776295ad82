import { launchBrowser } from "./launch";

const onLinux = process.platform === "linux" && process.arch === "x64" ? test : test.skip;

onLinux("the Chromium that npm carries launches and draws text, for machines that have no browser", async () => {
  process.env.PERT_BROWSER = "npm";
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.setContent("<span>Critical path</span>");
    expect((await page.locator("span").boundingBox()).width).toBeGreaterThan(50);
  } finally {
    await browser.close();
  }
});
