import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { pageReply, type WireReply, type WireRequest } from "./front.js";
import type { Gateway } from "./gateway.js";
import { Peer } from "./peer.js";
import { Timers } from "./timers.js";

const MAX_BODY_BYTES = 1 << 20;

export interface Listening {
  readonly url: string;
  close(): Promise<void>;
}

function wireOf(
  { method = "GET", url = "/", headers }: IncomingMessage,
  body: string,
  mount: string,
): WireRequest {
  // A request that came through a proxy may name the host too.
  const target = url.replace(/^https?:\/\/[^/]*/, "");
  const mark = target.includes("?") ? target.indexOf("?") : target.length;
  // Only `set-cookie` is ever a list, and it is no request header.
  return {
    method,
    path: mount + target.slice(0, mark),
    query: target.slice(mark + 1),
    body,
    headers: headers as Record<string, string>,
  };
}

function serveHttp(
  gateway: Gateway,
  timers: Timers,
  mount: string,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const reply = ({ status, headers, body }: WireReply): void => {
    response.writeHead(status, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
  };
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  });
  request.on("end", () => {
    if (size > MAX_BODY_BYTES) return reply(pageReply(413, "Content Too Large"));
    gateway.serve(wireOf(request, Buffer.concat(chunks).toString(), mount), {
      timers,
      reply,
      stall: ({ status, headers, body }) => void response.writeHead(status, headers).write(body),
      reset: () => void request.socket.resetAndDestroy(),
    });
  });
}

/** Serves REST and sockets on one loopback port. With a front's `mount`, it serves that front alone, at the root. */
export async function listen(gateway: Gateway, port: number, mount = ""): Promise<Listening> {
  const timers = new Timers(gateway.timing);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_BODY_BYTES });
  const server = createServer((request, response) => serveHttp(gateway, timers, mount, request, response));
  // An idle connection stays open: closing it could race with a request, and look like a fault.
  server.keepAliveTimeout = 0;
  server.on("upgrade", (incoming, stream, head) => {
    stream.on("error", () => stream.destroy());
    const refuse = (status: string): void => {
      stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () =>
        stream.destroy(),
      );
    };
    const answer = gateway.handshake(wireOf(incoming, "", mount));
    if (typeof answer === "number") return refuse(`${answer} ${STATUS_CODES[answer]}`);
    sockets.handleUpgrade(incoming, stream, head, (socket) =>
      new Peer(socket, answer.request, gateway, timers).run(answer.session),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  const shutDown = async (): Promise<void> => {
    const closed = [server, ...sockets.clients].map(
      (each) => new Promise((done) => each.once("close", done)),
    );
    timers.stop();
    server.close();
    server.closeAllConnections();
    for (const socket of sockets.clients) socket.terminate();
    await Promise.all(closed);
  };
  let closing: Promise<void> | undefined;
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => {
      closing ??= shutDown();
      return closing;
    },
  };
}
