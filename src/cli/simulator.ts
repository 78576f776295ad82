import { availableParallelism } from "node:os";
// Webpack bundles a worker only if the import has this spelling.
import { Worker } from "worker_threads";
import { createSimulator } from "../simulation/create-simulator";
import type { StartWorker } from "../simulation/run/pool";
import type { Simulator } from "../simulation/simulator";

declare const __webpack_require__: unknown;

const MOST_WORKERS = 8;

/** A thread cannot load TypeScript, so only the bundled command has workers. */
export function nodeSimulator(): Simulator {
  if (typeof __webpack_require__ !== "function") return createSimulator();
  const startWorker = inThreads(
    () => new Worker(/* webpackChunkName: "simulation-worker" */ new URL("./simulation-worker.ts", import.meta.url)),
  );
  return createSimulator({ startWorker, workers: Math.min(MOST_WORKERS, availableParallelism()) });
}

export function inThreads(startThread: () => Worker): StartWorker {
  return (onReply, onFailure) => {
    const worker = startThread();
    worker.on("message", onReply).on("messageerror", onFailure).on("error", onFailure).on("exit", onFailure);
    // While a worker is busy its watchdog keeps the process alive; an idle one must not.
    worker.unref();
    return { post: (request) => worker.postMessage(request), stop: () => void worker.terminate() };
  };
}
