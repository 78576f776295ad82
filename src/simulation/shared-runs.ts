import type { Control } from "./simulator";

interface Caller<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
  onProgress?: Control["onProgress"];
}

interface Run<T> {
  callers: Set<Caller<T>>;
  controller: AbortController;
}

export type Start<T> = (control: Required<Control>) => Promise<T>;

/** Runs whose results hold all that these would give, and more. */
export interface Fuller<T> {
  lend(key: string, caller: Caller<T>): (() => void) | undefined;
}

export const cancelled = () => Object.assign(new Error("The simulation was cancelled."), { name: "AbortError" });

/** Gives all who ask for one key one run, and keeps the results last used, up to a size. */
export class SharedRuns<T> {
  private readonly callers = new Set<Caller<T>>();
  private readonly running = new Map<string, Run<T>>();
  /** Least recently used first. */
  private readonly kept = new Map<string, T>();
  private bytes = 0;

  constructor(
    private readonly capacity: number,
    private readonly sizeOf: (value: T) => number,
    private readonly fuller?: Fuller<T>,
  ) {}

  ask(key: Promise<string>, start: Start<T>, { signal, onProgress }: Control): Promise<T> {
    return new Promise((resolve, reject) => {
      let leave = () => {};
      const settle =
        <V>(finish: (value: V) => void) =>
        (value: V) => {
          signal?.removeEventListener("abort", abort);
          this.callers.delete(caller);
          leave();
          finish(value);
        };
      const caller: Caller<T> = { resolve: settle(resolve), reject: settle(reject), onProgress };
      const abort = () => caller.reject(cancelled());
      this.callers.add(caller);
      signal?.addEventListener("abort", abort);
      if (signal?.aborted) abort();
      key.then((key) => {
        if (!this.callers.has(caller)) return;
        leave = this.lend(key, caller) ?? this.join(key, this.begin(key, start), caller);
      }, caller.reject);
    });
  }

  /** Gives the caller the result that is kept or on its way, if there is one. Returns the way to leave. */
  lend(key: string, caller: Caller<T>): (() => void) | undefined {
    const run = this.running.get(key);
    if (!this.kept.has(key)) return run ? this.join(key, run, caller) : this.fuller?.lend(key, caller);
    caller.resolve(this.keep(key, this.kept.get(key)!));
    return () => {};
  }

  cancelAll(): void {
    for (const caller of this.callers) caller.reject(cancelled());
  }

  /** Returns the way to leave the run, which stops when its last caller has left. */
  private join(key: string, run: Run<T>, caller: Caller<T>): () => void {
    run.callers.add(caller);
    return () => {
      if (!run.callers.delete(caller) || run.callers.size > 0) return;
      this.running.delete(key);
      run.controller.abort();
    };
  }

  private begin(key: string, start: Start<T>): Run<T> {
    const run: Run<T> = { callers: new Set(), controller: new AbortController() };
    const onProgress = (share: number) => {
      for (const caller of run.callers) {
        try {
          caller.onProgress?.(share);
        } catch (error) {
          caller.reject(error);
        }
      }
    };
    this.running.set(key, run);
    start({ signal: run.controller.signal, onProgress }).then(
      (value) => {
        this.keep(key, value);
        for (const caller of run.callers) caller.resolve(value);
      },
      (error) => run.callers.forEach((caller) => caller.reject(error)),
    );
    return run;
  }

  private keep(key: string, value: T): T {
    if (!this.kept.delete(key)) this.bytes += this.sizeOf(value);
    this.kept.set(key, value);
    for (const [oldest, dropped] of this.kept) {
      if (this.bytes <= this.capacity) break;
      this.kept.delete(oldest);
      this.bytes -= this.sizeOf(dropped);
    }
    return value;
  }
}
