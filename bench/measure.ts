/** The least of several timings, in seconds: other work on the machine can only add to one. */
export function seconds(work: () => unknown, repeats = 5): number {
  let least = Infinity;
  for (let run = 0; run < repeats; run++) {
    globalThis.gc?.();
    const began = performance.now();
    work();
    least = Math.min(least, performance.now() - began);
  }
  return least / 1000;
}

export type Target = { atMost: number } | { atLeast: number };

export function report(name: string, value: number, target?: Target): void {
  let verdict = "";
  if (target && "atMost" in target) verdict = `at most ${target.atMost}: ${value <= target.atMost ? "met" : "MISSED"}`;
  else if (target) verdict = `at least ${target.atLeast}: ${value >= target.atLeast ? "met" : "MISSED"}`;
  console.log(
    `  ${name.padEnd(72)} ${Number(value.toPrecision(3)).toLocaleString("en").padStart(9)}  ${verdict}`.trimEnd(),
  );
}
