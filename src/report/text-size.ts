// No font can be measured here, and Excel does not fit a row to a merged cell, so sizes are estimated, on the wide side.

const DEFAULT_SIZE = 11;
const NARROW = " .,:;'|!()[]-·fijlrtI";
const BROAD = "mwMW%@&…";

function letterWidth(letter: string): number {
  if (NARROW.includes(letter)) return 0.65;
  if (BROAD.includes(letter)) return 1.7;
  if (letter >= "\u1100") return letter === "\u200e" ? 0 : 2.1;
  return letter > "~" || (letter >= "A" && letter <= "Z") ? 1.25 : 1.06;
}

/** In the unit of column widths, a digit of the default font. */
export function textWidth(text: string, { size = DEFAULT_SIZE, bold = false } = {}): number {
  let width = 0;
  for (const letter of text) width += letterWidth(letter);
  return (width * size * (bold ? 1.05 : 1)) / DEFAULT_SIZE;
}

/** In points, of text wrapped in a cell of this width. */
export function textHeight(text: string, width: number, font: { size?: number; bold?: boolean } = {}): number {
  const space = textWidth(" ", font);
  let lines = 0;
  for (const paragraph of text.split("\n")) {
    let used = Infinity;
    for (const word of paragraph.split(" ")) {
      const length = textWidth(word, font);
      if (used + space + length <= width) used += space + length;
      else {
        const taken = Math.max(1, Math.ceil(length / width));
        lines += taken;
        used = length - (taken - 1) * width;
      }
    }
  }
  return Math.ceil(lines * (font.size ?? DEFAULT_SIZE) * 1.3 + 2);
}
