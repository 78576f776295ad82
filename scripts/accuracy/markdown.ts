export const row = (...cells: unknown[]): string => `| ${cells.join(" | ")} |`;

/** The first `texts` columns stand to the left, and the figures to the right. */
export const table = (header: string[], rows: string[], texts = 0): string =>
  [row(...header), row(...header.map((_, k) => (k < texts ? "---" : "--:"))), ...rows].join("\n");
