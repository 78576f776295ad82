import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { built } from "../sandbox/folders";
import { DEVELOPMENT_URL } from "./urls";

/** The only files that hold the add-in's own address. Everything else links relatively. */
const ADDRESSED = ["manifest.xml", "functions.json"];

/** The address of the folder that will hold the site, with its closing slash. */
export function baseUrl(typed: string): string {
  const refuse = (why: string) => new Error(`${why} Example: npm run site -- https://example.com/pert`);
  if (!typed) throw refuse("Give the address that the add-in will be served from.");
  if (!URL.canParse(typed)) throw refuse(`"${typed}" is not a full address.`);
  const url = new URL(typed);
  if (url.protocol !== "https:") throw refuse("Excel loads add-ins over HTTPS only.");
  if (url.search || url.hash || url.username || url.password || /\.(html?|xml)$/i.test(url.pathname)) {
    throw refuse("Give a folder's address, with no file name, query, fragment or user name.");
  }
  if (/(^|\.)localhost$|^127\.[\d.]+$|^\[::1\]$/.test(url.hostname)) {
    throw refuse(`Other people cannot reach ${url.hostname}; on this machine, use npm start.`);
  }
  // A URL may hold a bare &, which XML may not.
  return (url.origin + url.pathname).replaceAll("&", "%26").replace(/\/*$/, "/");
}

/** Replaces `folder` with a copy of the built add-in that is addressed to `base`. */
export function writeSite(base: string, folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length && !existsSync(path.join(folder, "manifest.xml"))) {
    throw new Error(`${folder} holds something other than an earlier site. Move it away first.`);
  }
  rmSync(folder, { recursive: true, force: true });
  cpSync(built("addin"), folder, { recursive: true });
  for (const name of ADDRESSED) {
    const file = path.join(folder, name);
    writeFileSync(file, readFileSync(file, "utf8").split(DEVELOPMENT_URL).join(base));
  }
}
