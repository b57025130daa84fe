import { once } from "node:events";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { AddressInfo, Server } from "node:net";
import { gzipSync } from "node:zlib";
import type { Tally } from "../contract.js";
import { limitHeaders } from "./sockets.js";
import type { Routes } from "./venue.js";

export const HOST = "127.0.0.1";

export interface Site {
  readonly routes: Routes;
  readonly tally: Tally;
  /** Whether a client that asks for gzip gets it. */
  readonly compresses: boolean;
}

const gzippedPages = new WeakMap<Buffer, Buffer>();

/** At the fastest level, which saves the least. A page that is built once is compressed once. */
function gzipped(reply: string | Buffer): Buffer {
  const page = typeof reply === "string" ? Buffer.from(reply) : reply;
  const packed = gzippedPages.get(page) ?? gzipSync(page, { level: 1 });
  gzippedPages.set(page, packed);
  return packed;
}

function respond(
  { routes, tally, compresses }: Site,
  from: IncomingMessage,
  body: string,
  to: ServerResponse,
): void {
  const { method = "", url = "", headers } = from;
  const [path = "", query = ""] = url.split("?");
  tally.requests++;
  if (path.endsWith("/time")) tally.pings++;
  try {
    const route = routes[`${method} ${path}`];
    if (!route) throw new Error("There is no such route.");
    const plain = route({ method, path, query, headers, body });
    const isGzipped = compresses && /\bgzip\b/.test(String(headers["accept-encoding"]));
    const reply = isGzipped ? gzipped(plain) : plain;
    to.writeHead(200, {
      "Content-Type": "application/json; charset=utf-8",
      "Content-Length": reply.length,
      ...(isGzipped && { "Content-Encoding": "gzip" }),
      ...(path.startsWith("/v5/") && limitHeaders()),
    });
    to.end(reply);
  } catch (error) {
    tally.fault ??= `${method} ${url}: ${error}`;
    to.writeHead(400).end(tally.fault);
  }
}

export function listenerOf(site: Site): RequestListener {
  return (request, response) => {
    let body = "";
    request.on("data", (chunk) => {
      body += chunk;
    });
    request.on("end", () => respond(site, request, body, response));
  };
}

export async function portOf(server: Server): Promise<number> {
  await once(server.listen(0, HOST), "listening");
  return (server.address() as AddressInfo).port;
}
