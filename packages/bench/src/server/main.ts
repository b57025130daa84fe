// A venue that does as little as it can: it checks each request, and answers from pages built once.

import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, createServer as createTcpServer, type Server } from "node:net";
import { WebSocketServer } from "ws";
import { answer, type ServerApi, type Tally } from "../contract.js";
import { USUAL_MARKETS } from "../scenario.js";
import { pace } from "./books.js";
import { futuresOpenApiRoutes } from "./futuresopenapi.js";
import { limitHeaders, serveSocket } from "./sockets.js";
import { v5Routes } from "./v5.js";

const HOST = "127.0.0.1";
/** A client's connection must outlast the other clients' turns. */
const KEEP_ALIVE_MS = 600_000;
const USUAL_STOCK = { markets: USUAL_MARKETS, orders: 0, fills: 0 };
const NOTHING_SEEN: Tally = { requests: 0, connections: 0, fault: undefined };

const stock = { ...USUAL_STOCK };
const tally = { ...NOTHING_SEEN };
const routes = { ...v5Routes(stock), ...futuresOpenApiRoutes() };

function respond(
  { method = "", url = "", headers }: IncomingMessage,
  body: string,
  to: ServerResponse,
): void {
  const [path = "", query = ""] = url.split("?");
  tally.requests++;
  try {
    const route = routes[`${method} ${path}`];
    if (!route) throw new Error("There is no such route.");
    const reply = route({ method, path, query, headers, body });
    to.writeHead(200, {
      "Content-Type": "application/json; charset=utf-8",
      "Content-Length": reply.length,
      ...(path.startsWith("/v5/") && limitHeaders()),
    });
    to.end(reply);
  } catch (error) {
    tally.fault ??= `${method} ${url}: ${error}`;
    to.writeHead(400).end(tally.fault);
  }
}

const http = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
  let body = "";
  request.on("data", (chunk) => {
    body += chunk;
  });
  request.on("end", () => respond(request, body, response));
});
http.on("connection", () => tally.connections++);
new WebSocketServer({ server: http }).on("connection", (socket, request) =>
  serveSocket(socket, request.socket, tally),
);

async function portOf(server: Server): Promise<number> {
  await once(server.listen(0, HOST), "listening");
  return (server.address() as AddressInfo).port;
}

answer({
  async listen() {
    const port = await portOf(http);
    const pacerPort = await portOf(createTcpServer(pace));
    return { baseUrl: `http://${HOST}:${port}`, streamUrl: `ws://${HOST}:${port}`, pacerPort };
  },
  stock(sizes) {
    Object.assign(stock, USUAL_STOCK, sizes);
  },
  tally() {
    const seen = { ...tally };
    Object.assign(tally, NOTHING_SEEN);
    return seen;
  },
} satisfies ServerApi);
