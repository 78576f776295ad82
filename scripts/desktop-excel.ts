import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";

export interface Machine {
  platform: string;
  hasFile(path: string): boolean;
  hasRegistryKey(key: string): boolean;
}

const thisMachine: Machine = {
  platform: process.platform,
  hasFile: existsSync,
  hasRegistryKey: (key) => spawnSync("reg", ["query", key]).status === 0,
};

export function hasDesktopExcel({ platform, hasFile, hasRegistryKey }: Machine = thisMachine): boolean {
  if (platform === "darwin") return ["", homedir()].some((root) => hasFile(`${root}/Applications/Microsoft Excel.app`));
  if (platform !== "win32") return false;
  // Where Windows itself looks up excel.exe, for the machine and for the user.
  return ["HKLM", "HKCU"].some((hive) =>
    hasRegistryKey(`${hive}\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths\\excel.exe`),
  );
}

/** The package script that does the job, if there is a job to do. */
export function scriptFor(job: "start" | "stop", excel: boolean): string | undefined {
  if (excel) return `${job}:desktop`;
  return job === "start" ? "sandbox" : undefined;
}
