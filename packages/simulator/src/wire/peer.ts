import { inBackground, type Timing } from "../time/timing.js";
import { type Fault, FRAME_FAULTS, type SimulatedRequest } from "./faults.js";
import type { Responder } from "./front.js";
import type { Gateway } from "./gateway.js";
import { Timers } from "./timers.js";

/** The venue's end of a connection. A `WebSocket` of the `ws` package is one. */
export interface VenueSocket {
  readonly OPEN: number;
  readonly readyState: number;
  on(event: "message" | "error" | "close" | "pong", listener: (data: unknown) => void): unknown;
  send(frame: string | Buffer): void;
  ping(): void;
  close(code: number): void;
  terminate(): void;
}

/** What a front does with one socket. */
export interface SocketHandler {
  message(text: string): void;
  closed?(): void;
}

export type SocketSession = (peer: Peer) => SocketHandler;

/** One client's socket as a front sees it, with the socket faults built in. */
export class Peer {
  readonly timers: Timers;
  /** For what must happen after the socket has closed, which stops its own timers. */
  readonly afterlife: Timing;
  readonly id: string;
  /** The handshake. */
  readonly request: SimulatedRequest;
  readonly #socket: VenueSocket;
  readonly #gateway: Gateway;
  readonly #serverTimers: Timers;
  readonly #silenced = new Set<string>();
  #handler: SocketHandler | undefined;

  constructor(socket: VenueSocket, request: SimulatedRequest, gateway: Gateway, serverTimers: Timers) {
    this.id = `sim-${++gateway.counters.connections}`;
    this.timers = new Timers(gateway.timing);
    this.afterlife = inBackground(gateway.timing);
    this.request = request;
    this.#socket = socket;
    this.#gateway = gateway;
    this.#serverTimers = serverTimers;
  }

  /** Runs a session until the socket closes. */
  run(session: SocketSession): void {
    const { counters, faults } = this.#gateway;
    const cut = (): void => this.#socket.terminate();
    this.#handler = session(this);
    counters.openSockets++;
    faults.sockets.add(cut);
    this.#socket.on("error", cut);
    this.#socket.on("message", (data) => {
      if (this.#isOpen()) this.#handler?.message(String(data));
    });
    this.#socket.on("close", () => {
      counters.openSockets--;
      faults.sockets.delete(cut);
      this.#finish();
    });
  }

  /** Closes the socket once the client has sent nothing for a while. */
  closeWhenIdle(ms: number): void {
    const { timing } = this.#gateway;
    let heardAt = timing.monotonic();
    const check = (): void => {
      const leftMs = heardAt + ms - timing.monotonic();
      if (leftMs > 0) this.timers.after(leftMs, check);
      else this.close();
    };
    this.timers.after(ms, check);
    this.#socket.on("message", () => {
      heardAt = timing.monotonic();
    });
  }

  /** Sends the protocol's own pings, and closes the socket once one has gone unanswered for `patienceMs`. */
  pingEvery(ms: number, patienceMs: number): void {
    let pongs = 0;
    this.#socket.on("pong", () => pongs++);
    this.timers.every(ms, () => {
      const before = pongs;
      this.timers.after(patienceMs, () => pongs === before && this.close());
      if (this.#isOpen()) this.#socket.ping();
    });
  }

  /** Sends a control frame, which no fault strikes. */
  send(frame: string | Buffer): void {
    if (this.#isOpen()) this.#socket.send(frame);
  }

  /** Sends a data frame. */
  push(topic: string, frame: string | Buffer): void {
    if (!this.#isOpen() || this.#silenced.has(topic)) return;
    const kind = this.#gateway.faults.draw({ ...this.request, topic }, FRAME_FAULTS)?.kind;
    if (kind === "drop_connection") this.#socket.terminate();
    else if (kind === "silence_topic") this.#silenced.add(topic);
    else if (kind !== "lose_frame") this.send(frame);
    if (kind === "repeat_frame") this.send(frame);
  }

  /** Whether a request to subscribe is heard. */
  hears(topics: readonly string[]): boolean {
    return !this.#gateway.faults.draw({ ...this.request, topic: topics.join(" ") }, ["ignore_subscribe"]);
  }

  /** Ends the silence of a topic that has been subscribed to anew. */
  revive(topic: string): void {
    this.#silenced.delete(topic);
  }

  loginFault(): Fault<"refuse_login" | "delay_login"> | undefined {
    return this.#gateway.faults.draw({ ...this.request, topic: "auth" }, ["refuse_login", "delay_login"]);
  }

  /** Serves a request that came over the socket. A late one outlives the connection. */
  serve(topic: string, body: string, responder: Responder): void {
    this.#gateway.serve(
      { ...this.request, topic, body },
      {
        timers: this.#serverTimers,
        reply: (reply) => this.send(reply.body),
        stall: () => undefined,
        reset: () => this.#socket.terminate(),
      },
      responder,
    );
  }

  close(): void {
    this.#socket.close(1000);
    // The venue does not wait for a client that is frozen to agree.
    this.#finish();
  }

  #finish(): void {
    const handler = this.#handler;
    this.#handler = undefined;
    this.timers.stop();
    handler?.closed?.();
  }

  #isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }
}
