import { existsSync } from "node:fs";
import path from "node:path";

const ROOT = path.join(__dirname, "..");
const OUTPUT = { addin: "dist/addin", cli: "dist/cli", sandbox: "build/sandbox" };

/** Microsoft's licence lets us test with these files where they lie, but not copy them into a build. */
export const OFFICE_JS = path.join(ROOT, "node_modules/@microsoft/office-js/dist");

/** The folder of a target of webpack.config.js. */
export function built(target: keyof typeof OUTPUT): string {
  const folder = path.join(ROOT, OUTPUT[target]);
  if (!existsSync(folder))
    throw new Error(`${OUTPUT[target]} is missing. Run: npm run build -- --config-name ${target}`);
  return folder;
}
