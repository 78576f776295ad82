import type { FWorksheet } from "@univerjs/preset-sheets-core";
import { BorderStyleTypes, HorizontalAlign, VerticalAlign, type IStyleData } from "@univerjs/presets";
import type { Area, CellStyle } from "../../test/host";

const PIXELS_PER_POINT = 96 / 72;
const HORIZONTAL: Record<string, HorizontalAlign> = {
  Left: HorizontalAlign.LEFT,
  Center: HorizontalAlign.CENTER,
  Right: HorizontalAlign.RIGHT,
};
const VERTICAL: Record<string, VerticalAlign> = { Top: VerticalAlign.TOP, Center: VerticalAlign.MIDDLE };

/** The part of a format that Univer keeps in cells, if it has one. */
export function cellStyle(style: CellStyle): IStyleData | undefined {
  const { numberFormat, bold, italic, size, color, fill, horizontalAlignment, verticalAlignment, borderColor } = style;
  const result: IStyleData = {};
  if (numberFormat) result.n = numberFormat === "General" ? null : { pattern: numberFormat };
  if (bold !== undefined) result.bl = bold ? 1 : 0;
  if (italic !== undefined) result.it = italic ? 1 : 0;
  if (size) result.fs = size;
  if (color) result.cl = { rgb: color };
  if (fill) result.bg = { rgb: fill };
  if (horizontalAlignment) result.ht = HORIZONTAL[horizontalAlignment] ?? HorizontalAlign.UNSPECIFIED;
  if (verticalAlignment) result.vt = VERTICAL[verticalAlignment] ?? VerticalAlign.BOTTOM;
  if (borderColor) result.bd = { b: { s: BorderStyleTypes.THIN, cl: { rgb: borderColor } } };
  return Object.keys(result).length ? result : undefined;
}

/** The part of a format that changes the sheet's layout. */
export function applyLayout(sheet: FWorksheet, { row, column, rows, columns }: Area, style: CellStyle) {
  const range = sheet.getRange(row, column, rows, columns);
  if (style.columnWidth !== undefined)
    sheet.setColumnWidths(column, columns, Math.round(style.columnWidth * PIXELS_PER_POINT));
  if (style.rowHeight !== undefined)
    sheet.setRowHeightsForced(row, rows, Math.round(style.rowHeight * PIXELS_PER_POINT));
  else if ("rowHeight" in style) sheet.setRowAutoHeight(row, rows);
  if (style.wrapText !== undefined) range.setWrap(style.wrapText);
  if (style.merged !== undefined && range.isPartOfMerge()) range.breakApart();
  if (style.merged) range.merge();
}
