import { spawn } from "node:child_process";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { ExchangeError, ExchangeEvent, OrderBook } from "perpkit";
import type { SimulatorOptions } from "perpkit/simulator";
import { onTestFinished, vi } from "vitest";
import { type WebSocket, WebSocketServer } from "ws";
import { INVERSE, open, type VenueName } from "../support.js";

export const SOCKET_VENUES = ["bybit", "futuresopenapi"] as const;

/** An hour, for an interval that must not come round during a test. */
export const NEVER = 3_600_000;

/** Waits until a check stops throwing. */
export function until<A>(check: () => A): Promise<A> {
  return vi.waitFor(check, { timeout: 30_000, interval: 5 });
}

/** Reads a stream in the background. */
export function collect<A>(stream: AsyncIterable<A>) {
  const seen = { values: [] as A[], error: undefined as ExchangeError | undefined, ended: false };
  void (async () => {
    for await (const value of stream) seen.values.push(value);
  })()
    .catch((error) => {
      seen.error = error;
    })
    .finally(() => {
      seen.ended = true;
    });
  return seen;
}

/** `open`, with quick polls and a record of events. */
export async function openWatched(
  venue: VenueName,
  { streams, ...config }: Record<string, any> = {},
  simulator: SimulatorOptions = {},
) {
  const events: ExchangeEvent[] = [];
  const onEvent = (event: ExchangeEvent) => events.push(event);
  const opened = await open(venue, {
    simulator,
    config: { onEvent, streams: { pollMs: 20, ...streams }, ...config },
  });
  const connections = () => events.filter((event) => event.type === "connection");
  const states = () => connections().map(({ state }) => state);
  const replies = (path: string) =>
    events.filter((event) => event.type === "request" && event.path.includes(path)).length;
  return { ...opened, events, connections, states, replies };
}

/** An inverse order, for the engine or an Exchange. With a price it rests, and without one it fills. */
export function buy(price?: string, quantity = "100") {
  const order = { symbol: INVERSE, side: "buy", quantity } as const;
  return price ? ({ ...order, type: "limit", price } as const) : ({ ...order, type: "market" } as const);
}

/** A book for the engine, with one level for each price. */
export function bookOf(bids: string[], asks: string[]) {
  const levels = (prices: string[]) => prices.map((price) => ({ price, quantity: "100" }));
  return { bids: levels(bids), asks: levels(asks) };
}

/** A book as `bids | asks`, by price. */
export function pricesOf(book: OrderBook | undefined): string {
  return [book?.bids, book?.asks].map((side) => side?.map(({ price }) => price).join(" ")).join(" | ");
}

/** A socket server that records what it is sent, and says only what the test tells it to. */
export async function scriptedSocket(onMessage: (frame: any, socket: WebSocket) => void = () => {}) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const received: any[] = [];
  server.on("connection", (socket) => {
    socket.on("error", () => socket.terminate());
    socket.on("message", (data) => {
      received.push(JSON.parse(String(data)));
      onMessage(received.at(-1), socket);
    });
  });
  onTestFinished(() => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  });
  const send = (frame: object | string | Buffer) => {
    const data = typeof frame === "string" || Buffer.isBuffer(frame) ? frame : JSON.stringify(frame);
    for (const socket of server.clients) socket.send(data);
  };
  return { streamUrl: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, received, send };
}

/** Runs a TypeScript file, named from the repository's root, in a process of its own. */
export function runScript(file: string, ...args: string[]) {
  const cwd = join(import.meta.dirname, "../..");
  const child = spawn(process.execPath, ["--import", "tsx", file, ...args], { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
    });
  }
  return { child, exited: once(child, "close").then(([code]) => ({ code, output })) };
}
