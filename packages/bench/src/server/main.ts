// A venue that does as little as it can: it checks each request, and answers from pages built once.

import { createServer } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { answer, type ServerApi } from "../contract.js";
import { USUAL_MARKETS } from "../scenario.js";
import { pace, subscribe } from "./books.js";
import { selfSigned } from "./certificate.js";
import { type DistantVenue, openDistant } from "./distant.js";
import { futuresOpenApiRoutes } from "./futuresopenapi.js";
import { HOST, listenerOf, portOf } from "./http.js";
import { serveSockets } from "./sockets.js";
import { v5Routes } from "./v5.js";
import { nothingSeen, take } from "./venue.js";

/** A client's connection must outlast the other clients' turns. */
const KEEP_ALIVE_MS = 600_000;
const USUAL_STOCK = { markets: USUAL_MARKETS, orders: 0, fills: 0 };

const stock = { ...USUAL_STOCK };
const tally = nothingSeen();
const routes = { ...v5Routes(stock), ...futuresOpenApiRoutes() };
const identity = selfSigned(HOST);
const distantVenues = new Map<string, DistantVenue>();

const http = createServer(
  { keepAliveTimeout: KEEP_ALIVE_MS },
  listenerOf({ routes, tally, compresses: false }),
);
http.on("connection", () => tally.connections++);
serveSockets(http, tally, subscribe);

answer({
  async listen() {
    const port = await portOf(http);
    const pacerPort = await portOf(createTcpServer(pace));
    return { baseUrl: `http://${HOST}:${port}`, streamUrl: `ws://${HOST}:${port}`, pacerPort };
  },
  stock(sizes) {
    Object.assign(stock, USUAL_STOCK, sizes);
  },
  tally: () => take(tally, nothingSeen()),
  certificate: () => identity.cert,
  async openLink(distance) {
    const venue = await openDistant(routes, identity, distance);
    const baseUrl = `https://${HOST}:${venue.port}`;
    distantVenues.set(baseUrl, venue);
    return { baseUrl, streamUrl: `wss://${HOST}:${venue.port}` };
  },
  traffic(baseUrl) {
    const venue = distantVenues.get(baseUrl);
    if (!venue) throw new Error(`There is no link at ${baseUrl}.`);
    return venue.traffic();
  },
} satisfies ServerApi);
