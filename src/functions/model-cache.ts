import { readInputs } from "../plan/read-inputs";
import type { Inputs, Reading } from "../plan/reading";
import { Model } from "../results/model";

interface Entry {
  inputs: Inputs;
  cells: number;
  reading: Reading;
  model?: Model;
}

const MOST_ENTRIES = 16;
const MOST_CELLS = 1_000_000;

/** The most recently used last. Excel sends a fresh copy of the table to every cell that asks about it. */
const entries: Entry[] = [];

function entryFor(inputs: Inputs): Entry {
  const known = entries.findIndex((entry) => same(entry.inputs, inputs));
  const cells = inputs.table.length * (inputs.table[0]?.length ?? 0);
  const entry = known < 0 ? { inputs: copy(inputs), cells, reading: readInputs(inputs) } : entries.splice(known, 1)[0];
  entries.push(entry);
  const tooLarge = () =>
    entries.length > MOST_ENTRIES || entries.reduce((sum, { cells }) => sum + cells, 0) > MOST_CELLS;
  while (entries.length > 1 && tooLarge()) entries.shift();
  return entry;
}

export const readingFor = (inputs: Inputs): Reading => entryFor(inputs).reading;

export function modelFor(inputs: Inputs): Model {
  const entry = entryFor(inputs);
  return (entry.model ??= new Model(entry.reading));
}

export function forgetModels(): void {
  entries.length = 0;
}

/** The caller may go on to change its own arrays. */
function copy(inputs: Inputs): Inputs {
  const rows = <T>(cells: T) => (Array.isArray(cells) ? (cells.map((row) => row.slice()) as T) : cells);
  const { table, options, calendars, risks } = inputs;
  return { ...inputs, table: rows(table), options: rows(options), calendars: rows(calendars), risks: rows(risks) };
}

/** Equality by content, which unlike a hash cannot mistake one plan for another. */
function same(a: unknown, b: unknown): boolean {
  if (a === b || (a == null && b == null)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !same(a[i], b[i])) return false;
    return true;
  }
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
}
