import { inflateRawSync } from "node:zlib";
import { MOST_BYTES } from "../../plan/limits";
import { MOST_CELLS, tooLarge, tooManyCells } from "./bytes";

/**
 * The files in a zip archive. The sizes that it declares can lie, and the zip libraries trust them, so the directory
 * is walked here (APPNOTE.TXT 4.3.7, 4.3.12, 4.3.16) and zlib stops at the limit. A damaged archive throws.
 */
export function unpack(bytes: Uint8Array, path: string): Record<string, Uint8Array> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  const files: Record<string, Uint8Array> = {};
  let room = MOST_BYTES;
  let entry = zip.readUInt32LE(end + 16);
  if (entry === 0xffffffff) entry = Number(zip.readBigUInt64LE(zip.lastIndexOf("PK\x06\x06", end, "latin1") + 48));
  for (let count = 0; zip.readUInt32LE(entry) === 0x02014b50 && count < 0xffff; count++) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => zip.readUInt16LE(entry + field));
    const name = zip.toString("utf8", entry + 46, entry + 46 + nameLength);
    // A zip64 entry keeps in its extra field, in this order, whichever figures did not fit.
    let wide = entry + 46 + nameLength - 4;
    const [, packedSize, header] = [24, 20, 42].map((field) => {
      const figure = zip.readUInt32LE(entry + field);
      return figure === 0xffffffff ? Number(zip.readBigUInt64LE((wide += 8))) : figure;
    });
    const from = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(from, from + packedSize);
    try {
      files[name] = zip.readUInt16LE(entry + 10) ? inflateRawSync(packed, { maxOutputLength: room + 1 }) : packed;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(path, " when unpacked") : error;
    }
    if ((room -= Math.max(files[name].length, packed.length)) < 0) throw tooLarge(path, " when unpacked");
    entry += 46 + nameLength + extraLength + commentLength;
  }
  return files;
}

/** Counts the cells of an .xlsx before the library makes an object of each. */
export function checkCells(sheets: Uint8Array[], path: string): void {
  let cells = 0;
  for (const xml of sheets) {
    // "<c" or ":c", then a space or ">". Where names have a prefix, closing tags count too.
    for (let i = 1; i < xml.length; i++) {
      if (xml[i] === 99 && (xml[i - 1] === 60 || xml[i - 1] === 58) && (xml[i + 1] <= 32 || xml[i + 1] === 62)) cells++;
    }
  }
  if (cells > MOST_CELLS.workbook) throw tooManyCells(path, "workbook");
}

/** OpenDocument can ask in a few bytes for a cell or a space to be repeated any number of times. */
export function checkRepeats(content: Uint8Array, path: string): void {
  const xml = Buffer.from(content.buffer, content.byteOffset, content.length).toString("latin1");
  let [rows, cells] = [1, 0];
  for (const [tag, name] of xml.matchAll(/<(?:\w+:)?(table-row|(?:covered-)?table-cell|s)\b[^<>]*>/g)) {
    const times = Number(/(?:-repeated|:c)\s*=\s*["'](\d+)/.exec(tag)?.[1] ?? 1);
    if (name === "table-row") rows = times;
    else if (name === "s" || !tag.endsWith("/>") || tag.includes("value")) cells += rows * times;
    if (cells > MOST_CELLS.workbook) throw tooManyCells(path, "workbook");
  }
}
