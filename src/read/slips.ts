import { nearest } from "../plan/phrases";
import type { Fix } from "../plan/problem";
import { quote, westernize, type Cell } from "../plan/text";
import { plain } from "./values/cells";
import { Refusal, type Slip } from "./values/numbers";

/** Each suggestion scans every name, so only the first few mistakes get one. */
export const MOST_SUGGESTIONS = 20;

/** Refuses a name that is none of those known, and offers the nearest. `is` goes on from the name: "is not an ID". */
export function unknownName(typed: Cell, is: string, names: Iterable<Cell>, otherwise: string): Refusal {
  const meant = nearest(typed, names);
  if (meant === undefined) return new Refusal(`${quote(typed)} ${is}. ${otherwise}`);
  return didYouMean(typed, is, meant);
}

export function didYouMean(typed: Cell, is: string, meant: Cell): Refusal {
  return new Refusal(`${quote(typed)} ${is}. Did you mean ${quote(meant)}?`, { typed, meant });
}

export const labelFor = ({ typed, meant }: Slip): string => `Change ${quote(typed)} to ${quote(meant)}`;

/** The cell with its slip mended, and the rest of any list as it was. */
export function fixInCell(was: unknown, slip: Slip): Fix | undefined {
  if (typeof was !== "string" && typeof was !== "number") return undefined;
  const [label, text, typed] = [labelFor(slip), String(plain(was)), String(slip.typed)];
  if (westernize(text) === westernize(typed)) return { label, was, cell: slip.meant };
  // A whole name, which a link's type may touch. After a sign, the same figure would be a lag.
  const name = typed.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const whole = new RegExp(
    `(?<![\\p{L}\\p{N}.]|(?:FS|SS|FF|SF) ?[-+] ?)${name}(?=FS|SS|FF|SF|[^\\p{L}\\p{N}.]|$)`,
    "u",
  );
  const source = [text, westernize(text)].find((spelling) => whole.test(spelling));
  return source === undefined ? undefined : { label, was, cell: source.replace(whole, () => String(slip.meant)) };
}
