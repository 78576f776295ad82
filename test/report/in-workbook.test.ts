import { writeReport } from "../../src/workbook";
import { useExcel } from "../workbook/excel";
import { awkward, reportOf, withRisks } from "./reports";

const host = useExcel();

test("real reports pass the strict host cell for cell, the second over the first", async () => {
  for (const analysis of [withRisks, awkward]) {
    const report = reportOf(await analysis());
    expect(await writeReport(report)).toEqual({ sheets: report.sheets.map(({ name }) => name), notes: [] });
    for (const { name, values, charts } of report.sheets) {
      const filled = (rows) => rows.flat().filter((cell) => cell !== "");
      expect(filled(host.workbook.sheet(name).values())).toEqual(filled(values));
      expect(host.workbook.sheet(name).charts).toHaveLength(charts.length);
    }
  }
});
