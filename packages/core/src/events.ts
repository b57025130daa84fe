import type { Decimal } from "./decimal.js";
import type { ErrorKind } from "./errors.js";
import type { PositionSide } from "./model/position.js";
import type { Clock } from "./time/clock.js";
import { shield } from "./util/shield.js";

/** One attempt at a request has ended. */
export interface RequestEvent {
  /** Marks the end of one attempt at a request. */
  readonly type: "request";
  /** The HTTP method, or `WS` for a request on a trade socket. */
  readonly method: string;
  /** Without the query, which can hold a signature. */
  readonly path: string;
  /** The HTTP status, if there was a reply. */
  readonly status: number | undefined;
  /** How long the attempt took, in milliseconds, without any wait for the rate budget. */
  readonly durationMs: number;
  /** Counted from 1. */
  readonly attempt: number;
  /** Why the attempt failed. Absent on success. */
  readonly error: ErrorKind | undefined;
}

/** A request that is safe to repeat is about to be sent again. */
export interface RetryEvent {
  /** Marks a request that will be sent again. */
  readonly type: "retry";
  /** The request's path, without its query. */
  readonly path: string;
  /** The attempt that failed. */
  readonly attempt: number;
  /** Milliseconds until the next attempt. */
  readonly delayMs: number;
  /** Why the attempt failed. */
  readonly error: ErrorKind;
}

/** Requests are being held back, or the source of the rate budget has changed. */
export interface ThrottleEvent {
  /** Marks news of the rate budget. */
  readonly type: "throttle";
  /**
   * `budget`: a request waited for its turn. `venue`: the venue refused one. `ban`: the client is silent.
   * `store_lost` and `store_restored`: the shared budget gave way to a local one, and came back.
   */
  readonly reason: "budget" | "venue" | "ban" | "store_lost" | "store_restored";
  /** How long the wait or the ban lasts, in milliseconds, where that is known. */
  readonly waitMs: number | undefined;
  /** What happened, in words for a log. */
  readonly message: string;
}

/** The venue's clock has been read. */
export interface ClockEvent {
  /** Marks a reading of the venue's clock. */
  readonly type: "clock";
  /** The venue's time minus this machine's. */
  readonly offsetMs: number;
  /** How long the reading took, in milliseconds. `offsetMs` reads low by up to this much. */
  readonly roundTripMs: number;
}

/** A step in settling a write whose outcome was unknown. */
export interface RecoveryEvent {
  /** Marks a step in settling a write. */
  readonly type: "recovery";
  /** The kind of write whose outcome was unknown. */
  readonly operation: "place" | "amend" | "cancel";
  /**
   * `settled` means that the outcome is known, not that the write succeeded. After `gave_up` the call fails
   * as `outcome_unknown`.
   */
  readonly step: "started" | "resent" | "settled" | "gave_up";
  /** The order's market. */
  readonly symbol: string;
  /** The venue's id for the order, where it is known. */
  readonly orderId: string | undefined;
  /** The order's client id, where it is known. */
  readonly clientOrderId: string | undefined;
}

/** A socket has changed state, or one of its subscriptions is being renewed. */
export interface ConnectionEvent {
  /** Marks a change in a socket. */
  readonly type: "connection";
  /** Which socket, such as `private`. */
  readonly name: string;
  /**
   * `open` comes after any login. After `lost` the socket connects again by itself, and after `closed` it
   * does not. `resubscribing` concerns one topic.
   */
  readonly state: "connecting" | "open" | "lost" | "resubscribing" | "closed";
  /** Why the state changed, where there is a reason to give. */
  readonly reason: string | undefined;
}

/** A row of the venue's market list could not be used. */
export interface MarketSkippedEvent {
  /** Marks a contract that was left out of the market list. */
  readonly type: "market_skipped";
  /** What was wrong with the row. */
  readonly reason: string;
}

/** A stream, `getTickers` or `getFundingRates` has gone on without a row that could not be read. */
export interface RowSkippedEvent {
  /** Marks a row that was left out. */
  readonly type: "row_skipped";
  /** What was wrong with the row. */
  readonly reason: string;
}

/** News of a bracket's stop that perpkit holds, on a venue that takes none with an order. */
export interface ClientStopEvent {
  /** Marks news of a stop that perpkit holds. */
  readonly type: "client_stop";
  /** After `failed` perpkit keeps trying, and after `abandoned` the stop is the program's to see to. */
  readonly step: "set" | "removed" | "failed" | "abandoned";
  /** The position's market. */
  readonly symbol: string;
  /** The leg that the stop guards. */
  readonly side: PositionSide;
  /** Which of the bracket's two stops this is. */
  readonly stop: "stop_loss" | "take_profit";
  /** Absent once the position has ended. */
  readonly price: Decimal | undefined;
  /** The position's size. Absent unless the entry is known to have filled, and once the position has ended. */
  readonly quantity: Decimal | undefined;
  /** The entry's. Absent if `setStops` gave the stop its price. */
  readonly clientOrderId: string | undefined;
  /** The kind of the failure, if there was one. Alert on it, as the position may be unguarded. */
  readonly error: ErrorKind | undefined;
  /** What happened, in words for a log. */
  readonly message: string;
}

/** The dead man's switch of `cancelAfterMs` has changed state. */
export interface DeadManSwitchEvent {
  /** Marks a change in the dead man's switch. */
  readonly type: "dead_man_switch";
  /** `lapsed`: the venue may have canceled the open orders. `lost`: it no longer keeps the switch as it was set. */
  readonly state: "armed" | "lapsed" | "lost";
  /** Why the switch lapsed or was lost. */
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
export type ExchangeEvent = EventBody & {
  /** The name of the venue that the event concerns. */
  readonly venue: string;
  /** When it happened, in epoch milliseconds, by this machine's clock or the config's `clock`. */
  readonly time: number;
};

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
