import { EXACT, withoutBrackets, type Match } from "../headers/header-match";
import { words } from "../values/cells";
import { withoutCurrency } from "../values/money";

const THOUSANDS = /\b(k|keur|kusd|kgbp|(1 ?)?000 ?s?|thousands?)\b/g;
const MILLIONS = /\b(m|mm|mn|meur|musd|mgbp|millions?)\b/g;
/** As a database writes them: `actualcost`, `costperday`. Not "costs", nor the word in another language. */
const RUN_TOGETHER = /^([a-z]*)cost(?:(per)?([a-z]{3,}))?$/;

/** What a header says once its currency and its multiple are gone: "Cost (in $000)" is "cost". */
export const moneyHeader = (header: string): string =>
  words(withoutCurrency(header))
    .replace(RUN_TOGETHER, "$1 cost $2 $3")
    .replace(THOUSANDS, "")
    .replace(MILLIONS, "")
    .replace(/\b(in|of|usd|eur|gbp)\b/g, "")
    .replace(/ +/g, " ")
    .trim();

export function multipleIn(header: string): string {
  const name = words(withoutCurrency(header));
  return name.match(MILLIONS) ? "millions" : name.match(THOUSANDS) ? "thousands" : "units";
}

const COST_WORDS = [
  ["Cost optimistic", /^(optimistic|opt|min|minimum|low|best( case)?)$/],
  ["Cost pessimistic", /^(pessimistic|pess|max|maximum|high|worst( case)?)$/],
] as const;

/** "Cost optimistic" or "Max cost (EUR)", in any table. */
export function costPointIn(header: string): Match<(typeof COST_WORDS)[number][0]> | undefined {
  const name = moneyHeader(header).replace(/\b(impact|estimated?)\b|%/g, "");
  const point = (text: string) => text.replace(/\bcosts?\b/, "").trim();
  const spellings = /\bcosts?\b/.test(name) ? [name, withoutBrackets(header)].map(point) : [];
  const found = COST_WORDS.find(([, pattern]) => spellings.some((text) => pattern.test(text)));
  return found && { kind: found[0], rank: EXACT };
}
