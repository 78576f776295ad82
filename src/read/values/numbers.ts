import type { Fix } from "../../plan/problem";
import { quote, westernize, type Cell } from "../../plan/text";

export type DecimalMark = "." | ",";

/** A name as it was typed, and the known one that is nearest. */
export interface Slip {
  typed: Cell;
  meant: Cell;
}

/** Why a value cannot be read: a sentence that quotes it, and the mend. */
export class Refusal {
  /** A mend other than that of a slip. */
  declare readonly fix?: Fix;

  constructor(
    readonly reason: string,
    readonly slip?: Slip,
  ) {}
}

/** 1,234 and 1.234 are each a thousand and more in one country, and little more than one in another. */
export const hasDoubtfulMark = (text: string): boolean => /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);

/** The decimal mark that a number, with or without a unit, is sure to use. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  const match = /^[-+]?((?:\d[\d.,' ]{0,20})?([.,])\d+) ?[\p{L}%]*$/u.exec(westernize(text));
  if (!match || hasDoubtfulMark(match[1])) return undefined;
  const mark = match[2] as DecimalMark;
  return match[1].indexOf(mark) === match[1].lastIndexOf(mark) ? mark : undefined;
}

/** The mark of some numbers, if any is sure and none has the other. */
export function commonMark(marks: (DecimalMark | undefined)[]): DecimalMark | undefined {
  return marks.includes(".") === marks.includes(",") ? undefined : marks.includes(".") ? "." : ",";
}

/** Neither a number nor a length of time begins with a letter. */
export const isWord = (text: string): boolean => /^[a-z]/i.test(text);

/** A number, however it is spelt. `mark` is asked only where the text alone leaves a doubt. */
export function parseNumber(cell: Cell, mark?: () => DecimalMark | undefined): number | Refusal | undefined {
  if (typeof cell === "number") return cell;
  if (cell.length > 40 || isWord(cell)) return undefined;
  const text = westernize(cell)
    .replace(/^'/, "")
    .replace(/^([-+]) /, "$1");
  if (hasDoubtfulMark(text)) {
    const [whole, decimal] = [Number(text.replace(/[.,]/, "")), Number(text.replace(",", "."))];
    const known = mark?.();
    if (known) return text.includes(known) ? decimal : whole;
    return new Refusal(`${quote(cell)} could be ${decimal} or ${whole}. Write ${whole}, or ${text}0 for the decimal.`);
  }
  if (/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?$/i.test(text)) return Number(text.replace(",", "."));
  const parts = /^([-+]?\d{1,3}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(text);
  if (parts) return Number(`${parts[1].replace(/[., ']/g, "")}.${parts[3] ?? 0}`);
  const fraction = /^(?:(\d+) )?(\d)\/([2348])$/.exec(text);
  if (fraction && fraction[2] < fraction[3])
    return Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]);
  return undefined;
}

/** A number or a percentage: 0.8 and "80%" are the same. A share is never in the thousands, so a mark is decimal. */
export function parseShare(cell: Cell): number | undefined {
  if (typeof cell === "number") return cell;
  const text = westernize(cell);
  const digits = text.replace(/ ?%$/, "");
  const value = parseNumber(digits, () => (digits.includes(",") ? "," : "."));
  if (typeof value !== "number") return undefined;
  return digits === text ? value : value / 100;
}
