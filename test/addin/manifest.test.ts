import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { JSDOM } from "jsdom";
import { version } from "../../package.json";
import { built } from "../../sandbox/folders";
import { DEVELOPMENT_URL } from "../../scripts/urls";

// The rules and limits are those of Microsoft's manifest reference and of its page on naming custom functions.
const read = (file) => readFileSync(path.join(built("addin"), file));
const manifest = new JSDOM(read("manifest.xml"), { contentType: "application/xml" }).window.document;
const metadata = JSON.parse(read("functions.json").toString());
const all = (selector) => [...manifest.querySelectorAll(selector)];
const resources = new Map(all("Resources [id]").map((element) => [element.id, element]));
const resource = (element) => resources.get(element.getAttribute("resid"));
const valueOf = (selector) => resource(manifest.querySelector(selector)).getAttribute("DefaultValue");
const fileAt = (url) => (url.startsWith(DEVELOPMENT_URL) ? url.slice(DEVELOPMENT_URL.length) : `not ours: ${url}`);
const isBuilt = (file) => existsSync(path.join(built("addin"), file));
const pngSize = (url) => [16, 20].map((offset) => read(fileAt(url)).readUInt32BE(offset));

describe("manifest.xml", () => {
  test("every resource id is defined once, used, and of the kind that its place takes", () => {
    const ids = all("Resources [id]").map(({ id }) => id);
    expect(ids.sort()).toEqual([...new Set(all("[resid]").map((element) => element.getAttribute("resid")))].sort());
    const kinds = {
      Image: "Images",
      Description: "LongStrings",
      Label: "ShortStrings",
      Title: "ShortStrings",
      Namespace: "ShortStrings",
    };
    for (const element of all("[resid]")) {
      expect([element.localName, resource(element).parentNode.localName]).toEqual([
        element.localName,
        kinds[element.localName] ?? "Urls",
      ]);
    }
  });

  test("ids and texts are within Office's limits", () => {
    for (const [id, element] of resources) {
      expect(id.length).toBeLessThanOrEqual(32);
      expect(element.getAttribute("DefaultValue").length).toBeLessThanOrEqual(
        element.parentNode.localName === "ShortStrings" ? 125 : 250,
      );
    }
    expect(manifest.querySelector("Id").textContent).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  });

  test("its version follows the package's, as Office ignores a changed manifest with an old version", () => {
    expect(manifest.querySelector("Version").textContent).toBe(`${version}.0`);
  });

  test("every URL is a built file", () => {
    const urls = all("[DefaultValue]")
      .map((element) => element.getAttribute("DefaultValue"))
      .filter((value) => value.includes("://"));
    expect(urls.length).toBeGreaterThan(8);
    expect(urls.map(fileAt).filter((file) => !isBuilt(file))).toEqual([]);
  });

  test("icons have the sizes that it states", () => {
    const stated = [
      ...all("Icon > *").map((image) => [resource(image), Number(image.getAttribute("size"))]),
      [manifest.querySelector("IconUrl"), 32],
      [manifest.querySelector("HighResolutionIconUrl"), 64],
    ];
    for (const [icon, size] of stated) expect(pngSize(icon.getAttribute("DefaultValue"))).toEqual([size, size]);
  });

  test("the formulas and the pane share one long-lived page, which loads the formulas' script", () => {
    expect(manifest.querySelector("Set[Name=SharedRuntime]")).not.toBeNull();
    expect(manifest.querySelector("VersionOverrides Host").firstElementChild.localName).toBe("Runtimes");
    expect(manifest.querySelector("Runtime").getAttribute("lifetime")).toBe("long");
    const page = valueOf("Runtime");
    expect(["Page > *", "FunctionFile", "Action > SourceLocation"].map(valueOf)).toEqual([page, page, page]);
    expect(read(fileAt(page)).toString()).toContain(`src="${fileAt(valueOf("Script > *"))}`);
    expect(valueOf("Namespace")).toBe("PERT");
  });
});

describe("functions.json", () => {
  test("it lists every function of the source; the generator skips some kinds in silence", () => {
    const source = readFileSync(path.join(__dirname, "../../src/functions/functions.ts"), "utf8");
    expect(metadata.functions).toHaveLength(source.match(/^\s*\*\s*@customfunction/gm).length);
  });

  test("error cells and rich values reach the formulas", () => {
    expect(metadata).toMatchObject({ allowErrorForDataTypeAny: true, allowCustomDataForDataTypeAny: true });
  });

  test.each(metadata.functions)("$id has a legal name, help, and plain parameters", (formula) => {
    expect(formula.name).toBe(formula.id);
    expect(formula.id).toMatch(/^[A-Z][A-Z\d_.]{2,127}$/);
    expect(formula.id).not.toMatch(/^([A-Z]{1,3}\d+|R\d*C\d*)$/);
    expect(formula.description).toMatch(/\w+ \w+/);
    expect(read(fileAt(formula.helpUrl)).toString()).toContain(`<title>PERT.${formula.name} `);
    for (const parameter of formula.parameters) {
      expect(parameter.description).toMatch(/\w+ \w+/);
      expect(parameter.repeating).toBeFalsy();
    }
    const optional = formula.parameters.map((parameter) => Boolean(parameter.optional));
    expect(optional).toEqual([...optional].sort());
  });
});
