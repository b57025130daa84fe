import type { Socket } from "node:net";
import type { WebSocket } from "ws";
import { BOOK_TIME, deltaAt, type Sides, snapshot } from "../scenario.js";

/** One subscription to a book. */
interface Feed {
  readonly socket: WebSocket;
  /** The connection under `socket`, which is corked so that a burst leaves in one write. */
  readonly wire: Socket;
  readonly topic: string;
  update: number;
}

let unclaimed: Feed[] = [];

function send({ socket, topic, update }: Feed, type: string, { bids, asks }: Sides): void {
  const ts = BOOK_TIME + update;
  const data = { s: topic.split(".")[2], b: bids, a: asks, u: update, seq: 90_000_000_000 + update * 3 };
  socket.send(JSON.stringify({ topic, type, ts, data, cts: ts - 2 }));
}

export function subscribe(socket: WebSocket, wire: Socket, topic: string): void {
  const feed = { socket, wire, topic, update: 1 };
  unclaimed.push(feed);
  send(feed, "snapshot", snapshot());
}

/** A pacer takes over the books subscribed since the last one connected, so clients prepare one at a time. */
export function pace(pacer: Socket): void {
  const feeds = unclaimed;
  unclaimed = [];
  pacer.on("data", (counts) => {
    for (const count of counts) for (const feed of feeds) advance(feed, count);
  });
  // A client that exits with a write in flight resets the connection.
  pacer.on("error", () => pacer.destroy());
}

function advance(feed: Feed, count: number): void {
  feed.wire.cork();
  for (let sent = 0; sent < count; sent++) send(feed, "delta", deltaAt(++feed.update));
  feed.wire.uncork();
}
