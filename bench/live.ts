import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import Papa from "papaparse";
import { built } from "../sandbox/folders";
import { blocks, followingEdits } from "./live-browser";
import { report } from "./measure";
import { layeredTable } from "./networks";
import { releaseFolder } from "./release";
import { FOLDER } from "./tables";

const TURNS = 5;

function build(target: "cli" | "addin"): string {
  const command = [require.resolve("webpack/bin/webpack.js"), "--config-name", target];
  execFileSync(process.execPath, command, { cwd: path.join(__dirname, "..") });
  return built(target);
}

function saved(name: string, table: unknown[][]): string {
  const file = path.join(FOLDER, `${name}.csv`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, Papa.unparse(table));
  return file;
}

/** Has the command's own thread tell what the whole process used. */
const TELL_USAGE = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

type Run = [folder: string, ...args: string[]];

/** The least time on the clock and on the processor, and the least memory. They take turns. */
function analyzing(...runs: Run[]) {
  const least = runs.map(() => ({ waited: Infinity, seconds: Infinity, megabytes: Infinity }));
  for (let turn = 0; turn < TURNS; turn++) {
    runs.forEach(([folder, ...args], k) => {
      const command = ["--import", TELL_USAGE, path.join(folder, "pert.js"), "analyze", ...args];
      const began = performance.now();
      const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: Infinity });
      least[k].waited = Math.min(least[k].waited, (performance.now() - began) / 1000);
      if (status !== 0) throw new Error(stderr);
      const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trimEnd().split("\n").at(-1)!);
      least[k].seconds = Math.min(least[k].seconds, (usage.userCPUTime + usage.systemCPUTime) / 1e6);
      least[k].megabytes = Math.min(least[k].megabytes, usage.maxRSS / 1024);
    });
  }
  return least;
}

function largePlans(release: string): void {
  console.log("pert analyze");
  const [today, released] = [build("cli"), path.join(release, "dist/cli")];
  for (const [count, width] of [
    [30_000, 100],
    [100_000, 300],
  ]) {
    const file = saved(`layered-${count}`, layeredTable(count, width));
    const [old, text, json] = analyzing([released, file], [today, file], [today, file, "--json"]);
    report(`${count.toLocaleString("en")} activities, seconds`, text.waited);
    report("  times the release's speed", old.waited / text.waited, { atLeast: 2 });
    report("  the same in time on the processor", old.seconds / text.seconds, { atLeast: 2 });
    report("  with --json, on the clock", old.waited / json.waited, { atLeast: 2 });
    report("  times the release's memory", text.megabytes / old.megabytes, { atMost: 1 });
    if (count > 30_000) continue;
    const writing = (folder: string, name: string): Run => [folder, file, "--out", path.join(FOLDER, name)];
    const [oldReport, newReport] = analyzing(writing(released, "released.xlsx"), writing(today, "today.xlsx"));
    report("  with --out, times the speed of the release's", oldReport.waited / newReport.waited, { atLeast: 2 });
    report("  and times its memory", newReport.megabytes / oldReport.megabytes, { atMost: 1 });
  }
}

/** Each child of the second summary follows each child of the first. */
function linkedSummaries(children: number): string {
  const summary = (id: string, after: string) => [
    [id, 1, after, "", "", ""],
    ...Array.from({ length: children }, (_, k) => [`${id}${k}`, 2, "", 4, 5, 8]),
  ];
  const header = ["ID", "Outline level", "Predecessors", "Optimistic", "Most likely", "Pessimistic"];
  return saved(`ties-${children}`, [header, ...summary("A", ""), ...summary("B", "A")]);
}

function denseTies(): void {
  console.log("pert analyze on two linked summaries of 500 equal children, and of 1,000");
  const today = build("cli");
  const [few, many] = [500, 1000].map(linkedSummaries);
  for (const [name, ...flags] of [["The summary"], ["With a report", "--out", path.join(FOLDER, "ties.xlsx")]]) {
    const [small, large] = analyzing([today, few, ...flags], [today, many, ...flags]);
    report(`${name}: a million links, seconds on the processor`, large.seconds);
    report("  times a quarter of the links", large.seconds / small.seconds, { atMost: 5 });
  }
}

const part = (work: () => unknown) => ({ run: async () => void (await work()) });
const againstRelease = (work: (release: string) => unknown) =>
  part(() => {
    const release = releaseFolder();
    return release && work(release);
  });

export const PARTS = {
  edits: againstRelease((release) => followingEdits(build("addin"), path.join(release, "dist/addin"))),
  analyze: againstRelease(largePlans),
  ties: part(denseTies),
  blocks: part(() => blocks(build("addin"))),
};
