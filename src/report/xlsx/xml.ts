import { cellName } from "../address";
import type { Area } from "../report";

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = "http://schemas.openxmlformats.org";
export const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
export const DRAWING = `${SCHEMAS}/drawingml/2006`;

/** What XML cannot hold, or would not give back as it was. */
const UNWRITABLE = /[^\t\n\P{Cc}]|[\p{Cs}\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export const escapeXml = (text: string): string =>
  text.replace(UNWRITABLE, " ").replace(/[&<>"]/g, (mark) => ENTITIES[mark]);

/** A cell's text, exactly (ECMA-376 part 1, 22.9.2.19): `_xHHHH_` stands for a character, so a typed one is escaped. */
export function escapeCellText(text: string): string {
  const coded = (letter: string) => `_x${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return escapeXml(text.replace(/_(?=x[\da-f]{4})/gi, coded).replace(UNWRITABLE, coded));
}

type Attributes = Record<string, string | number | boolean | undefined>;
type Content = string | false | undefined;

/** Attributes and children that are undefined or false are left out. Children are XML already. */
export function element(name: string, attributes: Attributes = {}, ...children: (Content | Content[])[]): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => ` ${key}="${escapeXml(String(value === true ? 1 : value))}"`);
  const content = children.flat().filter(Boolean).join("");
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** "A1:C4", or "$A$1:$C$4" with that mark. */
export function addressOf({ row, column, rows, columns }: Area, mark = ""): string {
  return `${cellName(row, column, mark)}:${cellName(row + rows - 1, column + columns - 1, mark)}`;
}

/** The targets get the IDs rId1, rId2 and so on. */
export const relationships = (targets: [type: string, target: string][]): string =>
  element(
    "Relationships",
    { xmlns: `${SCHEMAS}/package/2006/relationships` },
    targets.map(([type, Target], k) =>
      element("Relationship", { Id: `rId${k + 1}`, Type: `${RELATIONSHIPS}/${type}`, Target }),
    ),
  );
