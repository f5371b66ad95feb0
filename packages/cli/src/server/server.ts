import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { extname, join, sep } from "node:path";
import { formatError } from "@morphogen/core";
import { givenModel } from "./given-model.js";

const TEXT = "text/plain; charset=utf-8";
const TYPES: Readonly<Record<string, string | undefined>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".png": "image/png",
  ".txt": TEXT,
};

/** The page carries the rest of its policy itself, so that it holds on any host. */
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Any other name could be a site that has pointed itself at this machine. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

interface Answer {
  readonly status: number;
  readonly type?: string;
  readonly body: string | Uint8Array;
}

/**
 * Serves the files of `site`, with the model written into the page. A request only picks from that fixed list, and
 * never becomes a path.
 */
export function studioServer(site: string, model?: string): Server {
  const files = new Map(
    readdirSync(site, { recursive: true, encoding: "utf8" })
      .filter((file) => TYPES[extname(file)])
      .map((file) => [`/${file.replaceAll(sep, "/")}`, join(site, file)]),
  );

  async function answer({ headers, method, url = "" }: IncomingMessage): Promise<Answer> {
    if (!LOOPBACK_HOST.test(headers.host ?? ""))
      return { status: 403, body: "The studio answers only to localhost." };
    if (method !== "GET" && method !== "HEAD") return { status: 405, body: "The studio can only be read." };
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const file = files.get(path);
    if (!file) return { status: 404, body: "There is no such page." };
    const found = { status: 200, type: TYPES[extname(file)], body: await readFile(file) };
    if (path !== "/index.html" || model === undefined) return found;
    // It is read each time, so reloading the page takes up changes on the disk.
    const given = await givenModel(model);
    return { ...found, body: found.body.toString().replace("</body>", (end) => given + end) };
  }

  return createServer((request, response) => {
    void answer(request)
      .catch((error: unknown): Answer => ({ status: 500, body: formatError(error) }))
      .then(({ status, type = TEXT, body }) =>
        response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body),
      );
  });
}
