import type { Decimal } from "./decimal.js";
import type { ErrorKind } from "./errors.js";
import type { PositionSide } from "./model/position.js";
import type { Clock } from "./time/clock.js";
import { shield } from "./util/shield.js";

/** One attempt at a request has ended. */
export interface RequestEvent {
  readonly type: "request";
  readonly method: string;
  /** Without the query, which can hold a signature. */
  readonly path: string;
  /** The HTTP status, if there was a reply. */
  readonly status: number | undefined;
  readonly durationMs: number;
  /** Counted from 1. */
  readonly attempt: number;
  readonly error: ErrorKind | undefined;
}

/** A request that is safe to repeat is about to be sent again. */
export interface RetryEvent {
  readonly type: "retry";
  readonly path: string;
  /** The attempt that failed. */
  readonly attempt: number;
  readonly delayMs: number;
  readonly error: ErrorKind;
}

/** Requests are being held back, or the source of the rate budget has changed. */
export interface ThrottleEvent {
  readonly type: "throttle";
  /**
   * `budget`: a request waited for its turn. `venue`: the venue refused one. `ban`: the client is silent.
   * `store_lost` and `store_restored`: the shared budget gave way to a local one, and came back.
   */
  readonly reason: "budget" | "venue" | "ban" | "store_lost" | "store_restored";
  readonly waitMs: number | undefined;
  readonly message: string;
}

/** The venue's clock has been read. */
export interface ClockEvent {
  readonly type: "clock";
  /** The venue's time minus this machine's. */
  readonly offsetMs: number;
  readonly roundTripMs: number;
}

/** A step in settling a write whose outcome was unknown. */
export interface RecoveryEvent {
  readonly type: "recovery";
  readonly operation: "place" | "amend" | "cancel";
  readonly step: "started" | "resent" | "settled" | "gave_up";
  readonly symbol: string;
  readonly orderId: string | undefined;
  readonly clientOrderId: string | undefined;
}

/** A socket has changed state, or one of its subscriptions is being renewed. */
export interface ConnectionEvent {
  readonly type: "connection";
  /** Which socket, such as `private`. */
  readonly name: string;
  readonly state: "connecting" | "open" | "lost" | "resubscribing" | "closed";
  readonly reason: string | undefined;
}

/** A row of the venue's market list could not be used. */
export interface MarketSkippedEvent {
  readonly type: "market_skipped";
  readonly reason: string;
}

/** A stream, `getTickers` or `getFundingRates` has gone on without a row that could not be read. */
export interface RowSkippedEvent {
  readonly type: "row_skipped";
  readonly reason: string;
}

/** News of a bracket's stop that perpkit holds, on a venue that takes none with an order. */
export interface ClientStopEvent {
  readonly type: "client_stop";
  /** After `failed` perpkit keeps trying, and after `abandoned` the stop is the program's to see to. */
  readonly step: "set" | "removed" | "failed" | "abandoned";
  readonly symbol: string;
  readonly side: PositionSide;
  readonly stop: "stop_loss" | "take_profit";
  /** Absent once the position has ended. */
  readonly price: Decimal | undefined;
  /** The position's size. Absent unless the entry is known to have filled, and once the position has ended. */
  readonly quantity: Decimal | undefined;
  /** The entry's. Absent if `setStops` gave the stop its price. */
  readonly clientOrderId: string | undefined;
  readonly error: ErrorKind | undefined;
  readonly message: string;
}

/** The dead man's switch of `cancelAfterMs` has changed state. */
export interface DeadManSwitchEvent {
  readonly type: "dead_man_switch";
  /** `lapsed`: the venue may have canceled the open orders. `lost`: it no longer keeps the switch as it was set. */
  readonly state: "armed" | "lapsed" | "lost";
  readonly reason: string | undefined;
}

/** An event before it is stamped with its venue and time. */
export type EventBody =
  | RequestEvent
  | RetryEvent
  | ThrottleEvent
  | ClockEvent
  | RecoveryEvent
  | ClientStopEvent
  | ConnectionEvent
  | DeadManSwitchEvent
  | MarketSkippedEvent
  | RowSkippedEvent;

/** What `onEvent` receives. `time` is this machine's, in epoch milliseconds. */
export type ExchangeEvent = EventBody & { readonly venue: string; readonly time: number };

/** Reports an event. It never throws. */
export type Emit = (event: EventBody) => void;

/** Wraps the user's listener, so that a fault in it cannot break a call that is moving money. */
export function createEmitter(
  venue: string,
  listener: ((event: ExchangeEvent) => void) | undefined,
  clock: Clock,
): Emit {
  if (!listener) return () => {};
  return (event) => shield("The onEvent listener", () => listener({ ...event, venue, time: clock.wall() }));
}
