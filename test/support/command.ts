import { spawnSync } from "node:child_process";
import path from "node:path";

/** Runs the built command. */
export function pert(args, env = {}) {
  const program = path.join(__dirname, "../../dist/cli/pert.js");
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], {
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return { code: status, out: stdout, error: stderr };
}
