import { InputError } from "../plan/problem";
import { plain } from "../read/values/cells";
import { cancelled } from "../simulation/shared-runs";
import type { Control } from "../simulation/simulator";
import { connect, type Reply, type Request } from "./call-messages";
import type { Call } from "./calls";

const MOST_MS_TO_START = 10_000;

type Post = (request: Request) => void;

/** By call. Each is told of its replies, and with none that the worker is lost. */
const listeners = new Map<number, (reply?: Reply) => void>();
let started: Promise<Post | undefined> | undefined;
let calls = 0;
/** The subject that the worker has. */
let held = new WeakSet<object>();

function start(): Promise<Post | undefined> {
  return new Promise<Post | undefined>((resolve) => {
    const worker = new Worker(/* webpackChunkName: "call-worker" */ new URL("./call-worker.ts", import.meta.url));
    const lose = (event?: Event) => {
      event?.preventDefault();
      worker.terminate();
      started = Promise.resolve(undefined);
      for (const listener of listeners.values()) listener();
    };
    const send = connect<Request, Reply>(worker, (reply) => listeners.get(reply.id)?.(reply));
    const timer = setTimeout(lose, MOST_MS_TO_START);
    listeners.set(0, (reply) => {
      clearTimeout(timer);
      // After a call that did not arrive, the worker would take the next to be about an earlier subject.
      resolve(reply && ((request) => void send(request).catch(() => lose())));
    });
    worker.onerror = worker.onmessageerror = lose;
  }).catch(() => undefined);
}

const isObject = (cell: unknown) => typeof cell === "object" && cell !== null;

/** An error cell would lose its code on the way to another thread, so a range's objects go as the reader takes them. */
function copyable(range: unknown): unknown {
  if (!Array.isArray(range)) return range;
  return range.map((row) =>
    Array.isArray(row) && row.some(isObject) ? row.map((cell) => (isObject(cell) ? plain(cell) : cell)) : row,
  );
}

function unlessHeld(subject: object): object | undefined {
  if (held.has(subject)) return undefined;
  held = new WeakSet([subject]);
  return Object.fromEntries(Object.entries(subject).map(([name, range]) => [name, copyable(range)]));
}

/** Has the one worker of the formulas and the pane answer. Gives nothing if none can be had, or it is lost on the way. */
export async function callApart(
  { name, subject, args }: Call,
  { signal, onProgress }: Control,
): Promise<{ value: unknown } | undefined> {
  const post = await (started ??= start());
  if (!post) return undefined;
  if (signal?.aborted) throw cancelled();
  const id = ++calls;
  let cancel = () => {};
  return new Promise<{ value: unknown } | undefined>((resolve, reject) => {
    listeners.set(id, (reply) => {
      if (!reply || "value" in reply) resolve(reply);
      else if ("share" in reply) onProgress?.(reply.share);
      else if (reply.error.name === "InputError") reject(new InputError(reply.error.message));
      // The worker could not fetch a script, which the page may have.
      else if (reply.error.name === "NetworkError") resolve(undefined);
      else reject(Object.assign(new Error(), reply.error));
    });
    // The worker may be in the middle of a pass, and is not waited for.
    cancel = () => {
      post({ id, cancel: true });
      reject(cancelled());
    };
    signal?.addEventListener("abort", cancel);
    post({ id, name, subject: unlessHeld(subject), args: args.map(copyable) });
  }).finally(() => {
    listeners.delete(id);
    signal?.removeEventListener("abort", cancel);
  });
}
