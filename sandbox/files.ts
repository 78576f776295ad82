import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";

const LOOPBACK = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".xml": "application/xml",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface FileServer {
  /** With its closing slash. */
  url: string;
  /** The files sent so far. */
  served: Set<string>;
  close(): Promise<void>;
}

export interface Serving {
  /** Folders by the path they are served at; the first that matches is used. */
  folders: Record<string, string>;
  /** Changes to text files, by the path they are served at. */
  edits?: Record<string, (text: string) => string>;
  /** Any free port if omitted. */
  port?: number;
}

/** Serves static files to this machine alone. */
export async function serveFiles({ folders, edits = {}, port = 0 }: Serving): Promise<FileServer> {
  const served = new Set<string>();
  async function read(address: string) {
    const wanted = decodeURIComponent(new URL(address, "http://host").pathname).replace(/\/$/, "/index.html");
    const prefix = Object.keys(folders).find((prefix) => wanted.startsWith(prefix));
    if (prefix === undefined) return undefined;
    const file = path.join(folders[prefix], wanted.slice(prefix.length));
    if (path.relative(folders[prefix], file).startsWith("..")) return undefined;
    const bytes = await readFile(file);
    served.add(file);
    return { body: edits[wanted]?.(bytes.toString()) ?? bytes, type: TYPES[path.extname(file)] };
  }

  const server = createServer(async (request, response) => {
    // A page elsewhere can point a name of its own at loopback; the Host header gives it away.
    const local = /^(localhost|127\.0\.0\.1):\d+$/.test(request.headers.host ?? "");
    const found = local ? await read(request.url ?? "/").catch(() => undefined) : undefined;
    if (!found) return response.writeHead(local ? 404 : 403).end();
    const type = found.type ?? "application/octet-stream";
    return response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(found.body);
  });
  await new Promise<void>((listening, failed) => server.once("error", failed).listen(port, LOOPBACK, listening));
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    served,
    close: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
}
