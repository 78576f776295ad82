import { fail, invalid } from "../errors";
import type { Recorded } from "../sheet-cells";
import type { Place, Sheet, Workbook } from "../workbook";

/**
 * An object of the Excel API, with its members named as on the wire. Only documented members are listed, of
 * ExcelApi 1.12 or below unless marked, and whatever is not listed fails.
 */
export interface ApiObject {
  type: string;
  /** Lets a later batch find the object again. */
  identity?: Record<string, string>;
  /** Only for a range. */
  place?: Place;
  get?: Record<string, () => unknown>;
  set?: Record<string, (value: never) => unknown>;
  /** A method returns a value, an ApiObject, or null for a null object. */
  call?: Record<string, (...args: never[]) => unknown>;
  child?: Record<string, () => ApiObject>;
  item?: (key: string) => ApiObject;
  items?: () => ApiObject[];
}

export type Check = (value: unknown) => void;

const check =
  (expected: string, passes: (value: unknown) => boolean): Check =>
  (value) => {
    if (!passes(value)) invalid(`Expected ${expected}, not ${JSON.stringify(value)?.slice(0, 80)}.`);
  };

export const boolean = check("true or false", (value) => typeof value === "boolean");
export const text = (most = 255) => check(`text up to ${most} long`, (v) => typeof v === "string" && v.length <= most);
export const between = (low: number, high: number) =>
  check(`a number from ${low} to ${high}`, (value) => typeof value === "number" && value >= low && value <= high);
export const oneOf = (names: string) => check(`one of ${names}`, (value) => names.split(" ").includes(value as string));
export const color = check("#RRGGBB", (value) => /^#[\dA-F]{6}$/i.test(String(value)));

export const found = <T>(thing: T | null | undefined, what = "The item"): T =>
  thing ?? fail("ItemNotFound", `${what} does not exist.`);

export const placeOf = (range: ApiObject | null): Place => range?.place ?? invalid("Expected a range.");

export function collection(
  type: string,
  items: () => ApiObject[],
  find: (key: string) => ApiObject | undefined,
  call: ApiObject["call"] = {},
): ApiObject {
  const item = (key: string) => found(find(key), key);
  const common = {
    GetCount: () => items().length,
    GetItem: item,
    GetItemOrNullObject: (key: string) => find(key) ?? null,
  };
  return { type, items, item, call: { ...common, ...call } };
}

export function mayEditWorkbook(workbook: Workbook) {
  if (workbook.readOnly) fail("AccessDenied", "The workbook is read-only.");
}

export function mayEditStructure(workbook: Workbook) {
  mayEditWorkbook(workbook);
  if (workbook.structureProtected) fail("AccessDenied", "The workbook's structure is protected.");
}

export function mayEdit(sheet: Sheet) {
  mayEditWorkbook(sheet.workbook);
  found(sheet.workbook.findSheet(sheet.id), "The sheet");
  if (sheet.protected) fail("AccessDenied", "The sheet is protected.");
}

/** Properties with their checks, methods (a name ending in "()") with the check of their argument, and children. */
export interface Schema {
  [member: string]: Check | Schema;
}

export const camel = (name: string) => name[0].toLowerCase() + name.slice(1);

/** An object that checks what is set on it and writes it down. */
export function recorder(type: string, schema: Schema, sheet: Sheet, record: Recorded, path = "") {
  const object = { type, get: {}, set: {}, call: {}, child: {} } as ApiObject &
    Required<Pick<ApiObject, "get" | "set" | "call" | "child">>;
  for (const [member, rule] of Object.entries(schema)) {
    const name = member.replace("()", "");
    const key = path + camel(name);
    if (typeof rule !== "function") {
      object.child[name] = () => recorder(`${type}.${camel(name)}`, rule, sheet, record, `${key}.`);
      continue;
    }
    if (name === member) object.get[name] = () => record[key] ?? null;
    object[name === member ? "set" : "call"][name] = (value: unknown) => {
      mayEdit(sheet);
      rule(value);
      record[key] = value ?? true;
    };
  }
  return object;
}

/** The objects that lead to one another in a ring. Each is given this, so that none imports the others. */
export interface Api {
  range(place: Place): ApiObject;
  worksheet(sheet: Sheet): ApiObject;
  tables(workbook: Workbook, list: () => Workbook["tables"]): ApiObject;
}

export const counted = (sheet: Sheet, kind: keyof Sheet["objects"]): ApiObject => ({
  type: kind,
  call: { GetCount: () => sheet.objects[kind] },
});

export const autoFilterApi = (sheet: Sheet, owner: { filtered?: boolean }): ApiObject => ({
  type: "AutoFilter",
  get: { IsDataFiltered: () => owner.filtered ?? false },
  call: {
    ClearCriteria() {
      mayEdit(sheet);
      owner.filtered = false;
    },
  },
});
