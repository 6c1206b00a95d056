import { once } from "node:events";
import type { Stats } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, resolve } from "node:path";
import send from "send";
import { GbxError } from "../../errors.js";
import { checkArchive } from "./check-archive.js";
import { pageFiles } from "./page-files.js";

export interface ViewerOptions {
  /** By default any free one. */
  readonly port?: number;
}

export interface Viewer {
  readonly url: string;
  close(): Promise<void>;
}

/** Any other name is a web site that has pointed its own DNS here. Any port will do, since a tunnel may change it. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = new Map([
  ["Content-Security-Policy", "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'"],
  ["Cross-Origin-Resource-Policy", "same-origin"],
  ["X-Content-Type-Options", "nosniff"],
  ["Cache-Control", "no-store"],
]);

/** Serves an archive on loopback, with a page that draws it and needs no network. */
export async function serveArchive(path: string, { port = 0 }: ViewerOptions = {}): Promise<Viewer> {
  await checkArchive(path);
  const files = pageFiles().set("/archive.pmtiles", resolve(path));
  const about = JSON.stringify({ fileName: basename(path) });

  const server = createServer((request, response) => {
    response.setHeaders(HEADERS);
    const route = request.url?.split("?")[0] ?? "";
    const file = files.get(route);
    if (!LOOPBACK_HOST.test(request.headers.host ?? "")) refuse(response, 403, "Open this page as 127.0.0.1.");
    else if (request.method !== "GET" && request.method !== "HEAD") refuse(response, 405, "The viewer only reads.");
    else if (route === "/about.json") response.setHeader("Content-Type", "application/json").end(about);
    else if (file) sendFile(request, response, file);
    else refuse(response, 404, "Not found.");
  });
  await listen(server, port);

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { "Content-Type": "text/plain", Allow: "GET, HEAD" }).end(message);
}

function sendFile(request: IncomingMessage, response: ServerResponse, file: string): void {
  send(request, encodeURIComponent(basename(file)), { root: dirname(file), dotfiles: "allow", index: false })
    // The page's reader notices a replaced archive only by a strong tag, and `send` makes weak ones.
    .on("headers", (_response, _path, { size, mtimeMs }: Stats) => response.setHeader("ETag", `"${size}-${mtimeMs}"`))
    .pipe(response);
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    throw new GbxError(`Cannot serve on port ${port}: ${reason}. Pick another, or none for any free one.`, { cause });
  }
}
