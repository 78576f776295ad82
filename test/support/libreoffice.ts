import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const installed = !spawnSync("soffice", ["--version"]).error;

export function describeWithLibreOffice(name, tests) {
  if (installed) return describe(name, tests);
  process.stderr.write(`Skipped "${name}": LibreOffice is not installed.\n`);
  return describe.skip(name, tests);
}

/** Opens a file's content in LibreOffice and gives it back saved in another format, such as "csv" or "pdf". */
export function convert(content, from, to) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "pert-"));
  try {
    fs.writeFileSync(path.join(folder, `book.${from}`), content);
    const profile = `-env:UserInstallation=${pathToFileURL(path.join(folder, "profile"))}`;
    execFileSync("soffice", [profile, "--headless", "--convert-to", to, "--outdir", "out", `book.${from}`], {
      cwd: folder,
      stdio: "ignore",
    });
    return fs.readFileSync(path.join(folder, "out", `book.${to.split(":")[0]}`));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
