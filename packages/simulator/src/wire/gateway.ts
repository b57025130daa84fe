import type { Timing } from "../time/timing.js";
import {
  type Fault,
  type FaultPlan,
  REQUEST_FAULTS,
  type RequestFault,
  type SimulatedRequest,
} from "./faults.js";
import { type Front, pageReply, type Responder, type WireReply, type WireRequest } from "./front.js";
import type { Limiter } from "./limits.js";
import type { SocketSession } from "./peer.js";
import type { Timers } from "./timers.js";

/** Running totals. */
export interface Stats {
  /** HTTP requests and trade-socket requests. */
  readonly requests: number;
  /** Requests and batch items refused by a rate limit or a ban. The `throttle` fault is not counted. */
  readonly throttled: number;
  /** Faults injected. */
  readonly faults: number;
  /** Sockets accepted so far. */
  readonly connections: number;
  /** Sockets that are open now. */
  readonly openSockets: number;
}

export type Counters = { -readonly [K in keyof Stats]: number };

/** The way back to a client. A client that is left hanging hears nothing through it. */
export interface Channel {
  readonly timers: Timers;
  reply(reply: WireReply): void;
  /** Sends the start of a reply and never the rest. */
  stall(start: WireReply): void;
  reset(): void;
}

const KEPT_REQUESTS = 1000;

/** A read has no id to lose. */
const READ_FAULTS = REQUEST_FAULTS.filter((kind) => kind !== "no_id");

function half(reply: WireReply): WireReply {
  return { ...reply, body: reply.body.slice(0, reply.body.length >> 1) };
}

function withoutIds(reply: WireReply, responder: Responder): WireReply {
  return { ...reply, body: responder.withoutIds(reply.body) };
}

export interface GatewayParts {
  readonly fronts: readonly Front[];
  readonly faults: FaultPlan;
  readonly limiter: Limiter;
  readonly counters: Counters;
  readonly timing: Timing;
  /** Called just before a front serves a request. */
  catchUp(): void;
}

/** A socket that the venue accepts. */
export interface Handshake {
  readonly request: SimulatedRequest;
  readonly session: SocketSession;
}

/** Every request passes through here: it is logged, may meet a fault, and goes to its front. */
export class Gateway {
  /** The latest requests, oldest first. */
  readonly requests: SimulatedRequest[] = [];
  readonly faults: FaultPlan;
  readonly counters: Counters;
  readonly timing: Timing;
  readonly #catchUp: () => void;
  readonly #fronts: readonly Front[];
  readonly #limiter: Limiter;

  constructor({ fronts, faults, limiter, counters, timing, catchUp }: GatewayParts) {
    this.timing = timing;
    this.#catchUp = catchUp;
    this.#fronts = fronts;
    this.faults = faults;
    this.#limiter = limiter;
    this.counters = counters;
  }

  /** The front that a request is for, and the request as that front sees it. */
  #route(wire: WireRequest): { readonly front: Front | undefined; readonly wire: WireRequest } {
    const mounted = this.#fronts.find(({ mount }) => mount && wire.path.startsWith(`${mount}/`));
    if (!mounted) return { front: this.#fronts.find((front) => !front.mount && front.owns(wire.path)), wire };
    const path = wire.path.slice(mounted.mount?.length);
    return { front: mounted.owns(path) ? mounted : undefined, wire: { ...wire, path } };
  }

  /** Accepts a socket, or gives the HTTP status that refuses it. */
  handshake(arrived: WireRequest): Handshake | 404 | 503 {
    const { front, wire } = this.#route(arrived);
    const session = front?.socket?.(wire.path);
    if (!front || !session) return 404;
    const request = { ...wire, method: "WS", venue: front.venue };
    return this.faults.refusesConnection(request) ? 503 : { request, session };
  }

  /** `given` answers a request that came over a socket. Any other goes by its path. */
  serve(arrived: WireRequest, channel: Channel, given?: Responder): void {
    const { front: responder, wire } = given ? { front: given, wire: arrived } : this.#route(arrived);
    this.counters.requests++;
    if (!responder) {
      channel.reply(pageReply(404, "Not Found"));
      return;
    }
    const request = { ...wire, venue: responder.venue };
    if (this.requests.push(request) > KEPT_REQUESTS) this.requests.shift();
    const fault = this.faults.draw(request, request.method === "GET" ? READ_FAULTS : REQUEST_FAULTS);
    if (fault) this.#misbehave(fault, request, responder, channel);
    else channel.reply(this.#execute(request, responder));
  }

  #execute(request: SimulatedRequest, responder: Responder): WireReply {
    this.#catchUp();
    const reply = responder.handle(request);
    if (reply.reason) Object.assign(request, { refusal: reply.reason });
    return reply;
  }

  #misbehave(
    fault: Fault<RequestFault>,
    request: SimulatedRequest,
    responder: Responder,
    channel: Channel,
  ): void {
    const { kind, delayMs } = fault;
    const execute = (): WireReply => this.#execute(request, responder);
    if (kind === "ban") this.#limiter.ban(responder.venue, delayMs);
    if (kind.endsWith("_after")) execute();
    if (kind.startsWith("late_")) channel.timers.after(delayMs, execute);

    if (kind.includes("reset")) channel.reset();
    else if (kind.startsWith("error_")) channel.reply(responder.broken?.() ?? pageReply(502, "Bad Gateway"));
    else if (kind === "delay") channel.timers.after(delayMs, () => channel.reply(execute()));
    else if (kind === "garbled") channel.reply(half(execute()));
    else if (kind === "stalled") channel.stall(half(execute()));
    else if (kind === "no_id") channel.reply(withoutIds(execute(), responder));
    else if (kind === "throttle") channel.reply(responder.throttled());
    else if (kind === "ban") channel.reply(execute());
  }
}
