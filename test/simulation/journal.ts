// What the client asked and was told, in one order of events with all that the engine did.

import { createHash } from "node:crypto";
import {
  type ClientStopEvent,
  type ErrorKind,
  ExchangeError,
  type Order,
  type OrderRequest,
  type PositionSide,
} from "perpkit";
import type { VirtualTime } from "perpkit/simulator";

/** `tick` tells what came first within one millisecond. `ms` is the venue's time since the episode began. */
export interface Moment {
  readonly tick: number;
  readonly ms: number;
}

export const NEVER: Moment = { tick: Infinity, ms: Infinity };

/** `crashed` is a rejection with anything but an ExchangeError. */
export type Outcome = "ok" | "crashed" | ErrorKind;

export interface Call {
  readonly number: number;
  readonly name: string;
  /** Absent if it covers the account. */
  readonly symbol: string | undefined;
  readonly began: Moment;
  ended: Moment;
  /** Absent while it runs. */
  outcome?: Outcome;
  value?: any;
  /** The order that it names. */
  readonly story?: Story;
  /** The changes, the target or the stops. */
  readonly wanted?: any;
  /** The leg that it names, on a hedge account. */
  readonly leg?: PositionSide | undefined;
}

/** One order that the strategy wanted. */
export interface Story {
  readonly request: OrderRequest;
  /** Every client id under which it was sent. */
  readonly clientOrderIds: Set<string>;
  call?: Call;
  outcome?: Outcome;
  order?: Order;
}

export function outcomeOf(error: unknown): Outcome {
  return error instanceof ExchangeError ? error.kind : "crashed";
}

export class Journal {
  readonly calls: Call[] = [];
  readonly stories: Story[] = [];
  readonly lines: string[] = [];
  readonly stopNews: { readonly at: Moment; readonly event: ClientStopEvent }[] = [];
  /** The last moment before the Exchange was closed. */
  closedAt = NEVER;
  /** Each line's moment, with the time for which the client's machine had been awake. */
  readonly #moments: (Moment & { readonly awakeMs: number })[] = [];
  readonly #time: VirtualTime;
  readonly #start: number;
  readonly #running: Promise<unknown>[] = [];

  constructor(time: VirtualTime) {
    this.#time = time;
    this.#start = time.venueClock.wall();
  }

  /** Adds a line to the trace. */
  note(text: string): Moment {
    const ms = this.#time.venueClock.wall() - this.#start;
    const tick = this.lines.push(`${(ms / 1000).toFixed(3).padStart(9)} ${text}`);
    this.#moments.push({ tick, ms, awakeMs: this.#time.clock.monotonic() });
    return { tick, ms };
  }

  /** The last moment within some waking time of another, and no later than the closing. */
  after({ tick }: Moment, ms: number): Moment {
    const limit = this.#moments[tick - 1]!.awakeMs + ms;
    const last = this.#moments.findLast(({ awakeMs }) => awakeMs <= limit)!;
    return last.tick < this.closedAt.tick ? last : this.closedAt;
  }

  /** Starts a call, and notes its answer when that comes. */
  start(
    about: Pick<Call, "name" | "symbol" | "story" | "wanted" | "leg">,
    detail: string,
    run: () => Promise<unknown>,
  ): Call {
    const number = this.calls.length + 1;
    const label = `#${number} ${about.name}`;
    const call: Call = { ...about, number, began: this.note(`call   ${label} ${detail}`), ended: NEVER };
    this.calls.push(call);
    const end = (outcome: Outcome, value: unknown): void => {
      const ended = this.note(`answer ${label} ${outcome === "ok" ? "ok " : ""}${describe(value)}`);
      Object.assign(call, { outcome, value, ended });
    };
    this.#running.push(
      run().then(
        (value) => end("ok", value),
        (error) => end(outcomeOf(error), error),
      ),
    );
    return call;
  }

  async lastAnswered(): Promise<void> {
    await this.#running.at(-1);
  }

  allAnswered(): Promise<unknown> {
    return Promise.all(this.#running);
  }

  named(...names: string[]): Call[] {
    return this.calls.filter(({ name }) => names.includes(name));
  }

  digest(): string {
    return createHash("sha256").update(this.lines.join("\n")).digest("hex");
  }
}

export function describeTerms(order: OrderRequest | Order): string {
  const { symbol, side, quantity, price, timeInForce, reduceOnly, trigger, clientOrderId } = order;
  const words = [
    clientOrderId,
    `${side} ${quantity} ${symbol.slice(0, 3)} at ${price ?? "market"}`,
    price && timeInForce !== "gtc" && timeInForce,
    reduceOnly && "reduce-only",
    trigger && `if ${trigger.direction ?? "at"} ${trigger.price}`,
    "positionStop" in order && order.positionStop,
    "stopLoss" in order && order.stopLoss && `stop-loss ${order.stopLoss}`,
    "takeProfit" in order && order.takeProfit && `take-profit ${order.takeProfit}`,
  ];
  return words.filter(Boolean).join(" ");
}

export function describe(value: any): string {
  if (value === undefined) return "";
  if (Array.isArray(value)) return `[${value.map(describe).join("; ")}]`;
  if (value instanceof ExchangeError)
    return `${value.kind}${value.clientOrderId ? ` (${value.clientOrderId})` : ""}: ${value.message}`;
  if (value instanceof Error) return `crashed: ${value.stack}`;
  if ("ok" in value) return describe(value.ok ? value.order : value.error);
  return `${value.id} ${describeTerms(value)}, ${value.status} ${value.filled}`;
}
