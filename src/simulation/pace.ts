/** Lets long work share its thread: `if (pace.due()) await pace.rest()`. */
export interface Pace {
  due(): boolean;
  rest(): Promise<void>;
}

export function paceEvery(milliseconds: number, rest: () => Promise<void> | void): Pace {
  let rested = Date.now();
  return {
    // The absolute value allows for a clock that is set back.
    due: () => Math.abs(Date.now() - rested) >= milliseconds,
    async rest() {
      await rest();
      rested = Date.now();
    },
  };
}

/** Browsers slow the timers of a hidden page, and Excel's is hidden while the pane is closed. Messages keep coming. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") setImmediate(resolve);
    else if (typeof MessageChannel !== "function") setTimeout(resolve);
    else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(null);
    }
  });
}

/** The pace of all work on the caller's thread. */
export const sharedPace = paceEvery(10, nextTask);

/** Visits 0 up to `count`, resting when that is due. */
export async function paced(count: number, visit: (index: number) => void, signal?: AbortSignal): Promise<void> {
  const visitRange = (first: number, end: number) => {
    for (let index = first; index < end; index++) visit(index);
  };
  for (let first = 0; first < count; first += 256) {
    visitRange(first, Math.min(count, first + 256));
    if (sharedPace.due()) await sharedPace.rest();
    if (signal?.aborted) throw signal.reason;
  }
}
