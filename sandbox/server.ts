import { OFFICE_CDN } from "../scripts/urls";
import { serveFiles, type FileServer } from "./files";
import { built, OFFICE_JS } from "./folders";

/** The grid at /, and the built add-in, changed only in where it gets office.js and its host from. */
export function serveSandbox(port?: number): Promise<FileServer> {
  const fromCdn = `<script src="${OFFICE_CDN}office.js">`;
  const fromHere = `<script src="/attach.js"></script><script src="/office-js/office.js">`;
  return serveFiles({
    port,
    folders: { "/addin/": built("addin"), "/office-js/": OFFICE_JS, "/": built("sandbox") },
    edits: { "/addin/taskpane.html": (page) => page.replace(fromCdn, fromHere) },
  });
}
