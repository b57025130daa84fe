// The words that replies and pushes share.

import {
  ExchangeError,
  type OrderStatus,
  type OrderType,
  type Side,
  type TimeInForce,
  type TriggerSource,
} from "@perpkit/core";
import { type Codec, codec } from "@perpkit/core/adapter";

/** A row as `codec.separately` gives it. */
export type Separate<Row> = Row | ExchangeError;

export function isReadable<Row>(row: Separate<Row>): row is Row {
  return !(row instanceof ExchangeError);
}

/** `BOTH` is the one position of a one-way account. */
export type Leg = "BOTH" | "LONG" | "SHORT";

export type AlgoType = "STOP" | "STOP_MARKET" | "TAKE_PROFIT" | "TAKE_PROFIT_MARKET" | "TRAILING_STOP_MARKET";

export type AlgoStatus = "waiting" | "fired" | "finished" | "canceled" | "rejected" | "unknown";

export const side: Codec<Side> = codec.oneOf({ BUY: "buy", SELL: "sell" });

export const leg: Codec<Leg> = codec.oneOf({ BOTH: "BOTH", LONG: "LONG", SHORT: "SHORT" });

export const orderType: Codec<OrderType> = codec.oneOf({
  LIMIT: "limit",
  MARKET: "market",
  STOP: "limit",
  TAKE_PROFIT: "limit",
  STOP_MARKET: "market",
  TAKE_PROFIT_MARKET: "market",
  TRAILING_STOP_MARKET: "market",
  LIQUIDATION: "market",
});

export const algoType: Codec<AlgoType> = codec.oneOf({
  STOP: "STOP",
  STOP_MARKET: "STOP_MARKET",
  TAKE_PROFIT: "TAKE_PROFIT",
  TAKE_PROFIT_MARKET: "TAKE_PROFIT_MARKET",
  TRAILING_STOP_MARKET: "TRAILING_STOP_MARKET",
});

export const orderStatus: Codec<OrderStatus> = codec.lookup(
  {
    NEW: "open",
    PARTIALLY_FILLED: "partially_filled",
    FILLED: "filled",
    CANCELED: "canceled",
    EXPIRED: "canceled",
    EXPIRED_IN_MATCH: "canceled",
    REJECTED: "rejected",
  },
  "unknown",
);

export const algoStatus: Codec<AlgoStatus> = codec.lookup(
  {
    NEW: "waiting",
    TRIGGERING: "fired",
    TRIGGERED: "fired",
    FINISHED: "finished",
    CANCELED: "canceled",
    EXPIRED: "canceled",
    REJECTED: "rejected",
  },
  "unknown",
);

export const timeInForce: Codec<TimeInForce | undefined> = codec.lookup(
  { GTC: "gtc", GTD: "gtc", GTE_GTC: "gtc", IOC: "ioc", FOK: "fok", GTX: "post_only", RPI: "post_only" },
  undefined,
);

export const workingType: Codec<TriggerSource | undefined> = codec.lookup(
  { CONTRACT_PRICE: "last", MARK_PRICE: "mark" },
  undefined,
);

/** An id for which the empty text and zero both mean "none". */
export const idOrAbsent: Codec<string | undefined> = codec.mapped(codec.optional(codec.id), (id) =>
  id === "0" ? undefined : id,
);

/** A list, or the one object that USDⓈ-M gives in its place when a symbol is named. */
export function oneOrMany<A>(item: Codec<A>): Codec<A[]> {
  return codec.prepared((body) => (Array.isArray(body) ? body : [body]), codec.list(item));
}
