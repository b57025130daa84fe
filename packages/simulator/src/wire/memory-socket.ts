import { EventEmitter } from "node:events";
import type { RawSocket } from "@perpkit/core";
import type { Gateway } from "./gateway.js";
import { type Hop, inOrder, type Network } from "./network.js";
import { Peer, type VenueSocket } from "./peer.js";
import { Timers } from "./timers.js";

const [CONNECTING, OPEN, CLOSED] = [0, 1, 3];

/** The close code of a connection that was cut. */
const ABNORMAL = 1006;

/** One end of a connection. What it sent before it closed still arrives. */
class End extends EventEmitter implements RawSocket, VenueSocket {
  readonly OPEN: number = OPEN;
  readyState: number = CONNECTING;
  other: End | undefined;
  readonly #outward: Hop;

  constructor(outward: Hop) {
    super();
    this.#outward = outward;
  }

  send(frame: string | Buffer): void {
    const { other } = this;
    if (this.readyState !== OPEN || !other) return;
    this.#outward(() => other.readyState === OPEN && other.emit("message", Buffer.from(frame)));
  }

  /** The other end answers by itself, as a `WebSocket` does. */
  ping(): void {
    const { other } = this;
    if (this.readyState !== OPEN || !other) return;
    this.#outward(() => {
      if (other.readyState !== OPEN) return;
      other.emit("ping", Buffer.alloc(0));
      other.#outward(() => this.readyState === OPEN && this.emit("pong", Buffer.alloc(0)));
    });
  }

  close(code: number): void {
    if (this.readyState === CLOSED) return;
    this.end(code);
    this.#outward(() => this.other?.end(code));
  }

  terminate(): void {
    this.close(ABNORMAL);
  }

  /** Closes this end alone. Listeners hear of it later, as with a real socket, and not inside their own call. */
  end(code: number): void {
    if (this.readyState === CLOSED) return;
    this.readyState = CLOSED;
    queueMicrotask(() => this.emit("close", code));
  }
}

/** Connects to a front's socket without a network. The host in the URL does not matter. */
export function openMemorySocket(gateway: Gateway, network: Network, url: string): RawSocket {
  const { pathname: path, search } = new URL(url);
  const [toVenue, toClient] = [inOrder(network.toVenue), inOrder(network.toClient)];
  const client = new End(toVenue);

  const refuse = (status: number): void =>
    toClient(() => {
      if (client.readyState === CLOSED) return;
      client.end(ABNORMAL);
      client.emit("error", new Error(`Unexpected server response: ${status}`));
    });

  toVenue(() => {
    const answer = gateway.handshake({ method: "GET", path, query: search.slice(1), body: "", headers: {} });
    if (typeof answer === "number") return refuse(answer);
    const venue = Object.assign(new End(toClient), { other: client, readyState: OPEN });
    client.other = venue;
    toClient(() => {
      if (client.readyState === CLOSED) return;
      client.readyState = OPEN;
      client.emit("open");
    });
    new Peer(venue, answer.request, gateway, new Timers(gateway.timing)).run(answer.session);
  });
  return client;
}
