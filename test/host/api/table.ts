import { formatArea, intersect } from "../address";
import { fail } from "../errors";
import type { Sheet, Table } from "../sheet";
import { sameName, type Workbook } from "../workbook";
import { checkName } from "./names";
import { collection, mayEdit, placeOf, text, type ApiObject } from "./object";
import { rangeApi } from "./range";
import { autoFilterApi, worksheetApi } from "./worksheet";

function tableApi({ sheet, table }: { sheet: Sheet; table: Table }): ApiObject {
  return {
    type: "Table",
    identity: { Id: table.id },
    get: {
      Id: () => table.id,
      Name: () => table.name,
      ShowHeaders: () => table.showHeaders,
      ShowTotals: () => table.showTotals,
    },
    set: {
      Name(name: string) {
        mayEdit(sheet);
        checkName(sheet.workbook, name);
        table.name = name;
      },
      Style(style: string) {
        mayEdit(sheet);
        text()(style);
        table.style = style;
      },
    },
    child: { AutoFilter: () => autoFilterApi(sheet, table), Worksheet: () => worksheetApi(sheet) },
    call: { GetRange: () => rangeApi({ sheet, area: table.area }) },
  };
}

export function tablesApi(workbook: Workbook, list: () => Workbook["tables"]): ApiObject {
  const find = (key: string) => list().find(({ table }) => table.id === key || sameName(table.name, key));
  return collection(
    "TableCollection",
    () => list().map(tableApi),
    (key) => find(key) && tableApi(find(key)!),
    {
      Add(range: ApiObject, hasHeaders: boolean) {
        const { sheet, area } = placeOf(range);
        mayEdit(sheet);
        if (hasHeaders !== true) fail("NotImplemented", "The host makes only tables that have headers.");
        if (sheet.tables.some((other) => intersect(other.area, area)))
          fail("InvalidOperation", "Tables cannot overlap.");
        return tableApi({ sheet, table: sheet.addTable(formatArea(area), `Table${workbook.tables.length + 1}`) });
      },
    },
  );
}
