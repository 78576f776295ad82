import { MAX_COLUMNS, MAX_ROWS, bottom } from "../address";
import { invalid } from "../errors";
import type { CellStyle } from "../grid";
import type { Place } from "../workbook";
import { between, boolean, color, mayEdit, oneOf, type ApiObject, type Check } from "./object";

export function formatApi({ sheet, area }: Place): ApiObject {
  const setter =
    (property: keyof CellStyle, check: Check, target = area) =>
    (value: unknown) => {
      mayEdit(sheet);
      check(value);
      sheet.format(target, { [property]: value });
    };
  const lastRow = { ...area, row: bottom(area) - 1, rows: 1 };
  const border = (edge: string): ApiObject => {
    if (edge !== "EdgeBottom") invalid(`The host has only the border EdgeBottom, not ${edge}.`);
    const set = {
      Color: setter("borderColor", color, lastRow),
      Style: setter("borderStyle", oneOf("None Continuous Dash DashDot DashDotDot Dot Double SlantDashDot"), lastRow),
    };
    return { type: "RangeBorder", set };
  };
  const font = {
    Bold: setter("bold", boolean),
    Italic: setter("italic", boolean),
    Size: setter("size", between(1, 409)),
    Color: setter("color", color),
  };
  return {
    type: "RangeFormat",
    set: {
      ColumnWidth: setter("columnWidth", between(0, 1342.5), { ...area, row: 0, rows: MAX_ROWS }),
      RowHeight: setter("rowHeight", between(0, 409.5), { ...area, column: 0, columns: MAX_COLUMNS }),
      HorizontalAlignment: setter(
        "horizontalAlignment",
        oneOf("General Left Center Right Fill Justify CenterAcrossSelection Distributed"),
      ),
      VerticalAlignment: setter("verticalAlignment", oneOf("Top Center Bottom Justify Distributed")),
      IndentLevel: setter("indentLevel", between(0, 250)),
      WrapText: setter("wrapText", boolean),
    },
    call: { AutofitRows: () => setter("rowHeight", () => {}, { ...area, column: 0, columns: MAX_COLUMNS })(undefined) },
    child: {
      Font: () => ({ type: "RangeFont", set: font }),
      Fill: () => ({ type: "RangeFill", set: { Color: setter("fill", color) } }),
      Borders: () => ({ type: "RangeBorderCollection", item: border }),
    },
  };
}
