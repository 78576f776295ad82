// npm start and npm stop: desktop Excel where there is one, the sandbox elsewhere.
import { spawnSync } from "node:child_process";
import { hasDesktopExcel, scriptFor } from "./desktop-excel";

const script = scriptFor(process.argv[2] === "stop" ? "stop" : "start", hasDesktopExcel());
if (script === "sandbox") console.log("Desktop Excel was not found, so this starts the sandbox.");
// npm is a batch file on Windows, which only a shell runs.
if (script) process.exitCode = spawnSync(`npm run ${script}`, { shell: true, stdio: "inherit" }).status ?? 0;
else console.log("Nothing runs in the background here. Ctrl+C stops the sandbox.");
