import {
  type Fault,
  type FaultPlan,
  REQUEST_FAULTS,
  type RequestFault,
  type SimulatedRequest,
} from "./faults.js";
import { type Front, pageReply, type Responder, type WireReply, type WireRequest } from "./front.js";
import type { Limiter } from "./limits.js";
import type { Timers } from "./timers.js";

/** Running totals. */
export interface Stats {
  /** HTTP requests and trade-socket requests. */
  readonly requests: number;
  /** Requests and batch items refused by a rate limit or a ban. The `throttle` fault is not counted. */
  readonly throttled: number;
  /** Faults injected. */
  readonly faults: number;
  /** Sockets accepted, and those open now. */
  readonly connections: number;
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

function withoutIds(reply: WireReply): WireReply {
  const body = reply.body
    .replace(/"(orderId|order_id|stop_order_id)":"?\d+"?/g, '"$1":""')
    .replace(/"triggerIds":\[[^\]]*\]/, '"triggerIds":[]');
  return { ...reply, body };
}

/** Every request passes through here: it is logged, may meet a fault, and goes to its front. */
export class Gateway {
  /** The latest requests, oldest first. */
  readonly requests: SimulatedRequest[] = [];
  readonly faults: FaultPlan;
  readonly counters: Counters;
  readonly #fronts: readonly Front[];
  readonly #limiter: Limiter;

  constructor(fronts: readonly Front[], faults: FaultPlan, limiter: Limiter, counters: Counters) {
    this.#fronts = fronts;
    this.faults = faults;
    this.#limiter = limiter;
    this.counters = counters;
  }

  frontFor(path: string): Front | undefined {
    return this.#fronts.find((front) => front.owns(path));
  }

  serve(
    wire: WireRequest,
    channel: Channel,
    responder: Responder | undefined = this.frontFor(wire.path),
  ): void {
    this.counters.requests++;
    if (!responder) {
      channel.reply(pageReply(404, "Not Found"));
      return;
    }
    const request = { ...wire, venue: responder.venue };
    if (this.requests.push(request) > KEPT_REQUESTS) this.requests.shift();
    const fault = this.faults.draw(request, request.method === "GET" ? READ_FAULTS : REQUEST_FAULTS);
    if (fault) this.#misbehave(fault, request, responder, channel);
    else channel.reply(responder.handle(request));
  }

  #misbehave(
    fault: Fault<RequestFault>,
    request: SimulatedRequest,
    responder: Responder,
    channel: Channel,
  ): void {
    const { kind, delayMs } = fault;
    const execute = (): WireReply => responder.handle(request);
    if (kind === "ban") this.#limiter.ban(responder.venue, delayMs);
    if (kind.endsWith("_after")) execute();
    if (kind.startsWith("late_")) channel.timers.after(delayMs, execute);

    if (kind.includes("reset")) channel.reset();
    else if (kind.startsWith("error_")) channel.reply(responder.broken?.() ?? pageReply(502, "Bad Gateway"));
    else if (kind === "delay") channel.timers.after(delayMs, () => channel.reply(execute()));
    else if (kind === "garbled") channel.reply(half(execute()));
    else if (kind === "stalled") channel.stall(half(execute()));
    else if (kind === "no_id") channel.reply(withoutIds(execute()));
    else if (kind === "throttle") channel.reply(responder.throttled());
    else if (kind === "ban") channel.reply(execute());
  }
}
