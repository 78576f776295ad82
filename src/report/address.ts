/** Column 0 is "A". */
export function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

/** "C4", or "$C$4" with that mark. */
export const cellName = (row: number, column: number, mark = ""): string =>
  mark + columnName(column) + mark + (row + 1);

export const sheetPrefix = (sheetName: string): string => `'${sheetName.replaceAll("'", "''")}'!`;
