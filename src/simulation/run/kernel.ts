import { KERNEL_BASE64 } from "../kernel.generated";
import { view, type Memory } from "../memory";
import { advance } from "../plain/advance";
import { draw } from "../plain/draw";
import { count, tally, trace } from "../plain/review";

/** A pass over the records from one address up to another, for one block of trials. */
export type Pass = (first: number, end: number, argument: number) => void;

export interface Kernel {
  simd: boolean;
  memory: Memory;
  draw: Pass;
  advance: Pass;
  /** Its argument is the tolerance within which two times tie. */
  trace: Pass;
  /** Its argument is the pivot of the finishes. */
  tally: Pass;
  count: Pass;
  /** A kernel to take this one's place, on its memory where it can, since new memory is slow. It holds any old bytes. */
  withRoom(bytes: number): Kernel;
}

const PAGE = 65_536;
let compiled: Promise<WebAssembly.Module> | undefined;

/** Asked for ahead of need, it compiles while the program does. */
export async function simdModule(): Promise<WebAssembly.Module> {
  return (compiled ??= WebAssembly.compile(bytesOf(atob(KERNEL_BASE64))));
}

/** `Uint8Array.from` would take a twentieth of a cold run. */
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** A kernel with at least that much memory: the SIMD one if it is wanted and this engine will run it. */
export async function createKernel(bytes: number, simd: boolean): Promise<Kernel> {
  return simd ? simdKernel(bytes).catch(() => plainKernel(bytes)) : plainKernel(bytes);
}

async function simdKernel(bytes: number): Promise<Kernel> {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
  const { exports } = await WebAssembly.instantiate(await simdModule(), { env: { memory } });
  const withRoom = (bytes: number): Kernel => {
    if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE));
    return { ...(exports as unknown as Kernel), simd: true, memory: view(memory.buffer), withRoom };
  };
  return withRoom(bytes);
}

function plainKernel(bytes: number): Kernel {
  const memory = view(new ArrayBuffer(bytes));
  const kernel: Kernel = {
    simd: false,
    memory,
    withRoom: (wanted) => (wanted <= bytes ? kernel : plainKernel(wanted)),
    draw: (first, end) => draw(memory, first, end),
    advance: (first, end) => advance(memory, first, end),
    trace: (first, end, tolerance) => trace(memory, first, end, tolerance),
    tally: (first, end, pivot) => tally(memory, first, end, pivot),
    count: (first, end) => count(memory, first, end),
  };
  return kernel;
}
