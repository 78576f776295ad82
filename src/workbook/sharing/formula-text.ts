/** A piece of a formula that points somewhere: cells, a defined name, a table, or a function. */
export interface Pointer {
  start: number;
  end: number;
  /** With its quotes and "!", as written; "" if it has none. */
  sheet: string;
  /** Such as $A1:B2, A:A or 3:3. */
  cells?: string;
  /** A1# */
  spill: boolean;
  /** A name, or a table with what follows it in brackets. */
  name?: string;
  isCall: boolean;
}

const WORD = String.raw`[\p{L}\p{M}\p{N}_.\\?]`;
/** Inside brackets, an apostrophe escapes the next character. */
const INNER = String.raw`(?:'.|[^[\]'])`;
const BRACKETS = String.raw`\[(?:${INNER}|\[${INNER}*\])*\]`;
const SHEET = String.raw`(?:'(?:[^']|'')+'|(?:\[[^[\]]+\])?${WORD}+(?::${WORD}+)?)!`;
const CELL = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const CELLS = String.raw`${CELL}(?::${CELL})?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+`;
const TOKEN = new RegExp(
  [
    String.raw`"(?:[^"]|"")*"|(?:${SHEET})?#REF!(?:${CELLS})?|#N/A|#[A-Z/0]+[!?]`,
    String.raw`(${SHEET})?(?:(${CELLS})(?!${WORD}|[([!])|(${WORD}+(?:${BRACKETS})?))(#)?(\()?`,
    BRACKETS,
  ].join("|"),
  "giu",
);

export function pointersIn(formula: string): Pointer[] {
  return [...formula.matchAll(TOKEN)].flatMap(
    ({ 1: sheet = "", 2: cells, 3: name, 4: spill, 5: call, index: start }) => {
      if (!cells && (!name || /^[\d.]/.test(name))) return [];
      return {
        start,
        end: start + sheet.length + (cells ?? name).length,
        sheet,
        cells,
        spill: !!spill,
        name,
        isCall: !!call,
      };
    },
  );
}

/** Without the add-in, Excel spells PERT.MCP as _xldudf_PERT_MCP. */
export const callsPert = ({ name = "", isCall }: Pointer) => isCall && /^(_xldudf_PERT[._]|PERT\.)/i.test(name);

/** Typed as _xldudf_PERT_MCP, a formula would not find its function. */
export const withPlainNames = (formula: string) =>
  splice(
    formula,
    pointersIn(formula)
      .filter(callsPert)
      .map(({ start, end, name }) => [start, end, name!.replace(/^_xldudf_PERT[._]/i, "PERT.")]),
  );

/** Replaces spans, given in order, with new text. */
export const splice = (formula: string, spans: [start: number, end: number, text: string][]) =>
  spans.reduceRight((result, [start, end, text]) => result.slice(0, start) + text + result.slice(end), formula);

export const sheetNameOf = (sheet: string) => sheet.replace(/^'|'?!$/g, "").replaceAll("''", "'");

const PARTS = /\$?([A-Z]+|\d+)/gi;

export const absolute = (cells: string) => cells.replace(PARTS, "$$$1");

/** `cells` with dollar signs where `model` has them. */
export function withDollarsOf(model: string, cells: string): string {
  const parts = model.match(PARTS) ?? [];
  let index = 0;
  return cells.replace(PARTS, (_, part) => (parts[index++]?.startsWith("$") ? "$" : "") + part);
}
