import { sharedPace } from "../simulation/pace";
import { cancelled } from "../simulation/shared-runs";
import type { Control } from "../simulation/simulator";

/** For between passes over a whole plan: Excel restarts an add-in that holds its thread for five seconds. */
export async function breathe({ signal }: Control = {}): Promise<void> {
  if (sharedPace.due()) await sharedPace.rest();
  if (signal?.aborted) throw cancelled();
}

/** Starts a run, and waits only until it has trials to show, so that this thread can work beside the workers. */
export function underWay(run: (control: Control) => Promise<unknown>, { signal, onProgress }: Control): Promise<void> {
  return new Promise((resolve, reject) => {
    const progress = (share: number) => {
      onProgress?.(share);
      resolve();
    };
    run({ signal, onProgress: progress }).then(() => resolve(), reject);
  });
}
