// What Bybit's two APIs spell alike.

import { createHmac } from "node:crypto";
import {
  Decimal,
  ExchangeError,
  type FillCause,
  type Interval,
  type Market,
  type Position,
  type PositionStop,
  type Side,
  type TriggerSource,
} from "@perpkit/core";
import {
  type Codec,
  type Counting,
  codec,
  decode,
  isLeft,
  type Lateness,
  type Traits,
} from "@perpkit/core/adapter";

export type WireSide = "Buy" | "Sell";
export type WireOrderType = "Limit" | "Market";
export type WireTriggerSource = "LastPrice" | "MarkPrice" | "IndexPrice";
export type WireInterval =
  "1" | "3" | "5" | "15" | "30" | "60" | "120" | "240" | "360" | "720" | "D" | "W" | "M";

export const SIDES: Readonly<Record<Side, WireSide>> = { buy: "Buy", sell: "Sell" };

export const TRIGGER_SOURCES: Readonly<Record<TriggerSource, WireTriggerSource>> = {
  last: "LastPrice",
  mark: "MarkPrice",
  index: "IndexPrice",
};

export const INTERVALS: Readonly<Record<Interval, WireInterval>> = {
  "1m": "1",
  "3m": "3",
  "5m": "5",
  "15m": "15",
  "30m": "30",
  "1h": "60",
  "2h": "120",
  "4h": "240",
  "6h": "360",
  "12h": "720",
  "1d": "D",
  "1w": "W",
  "1M": "M",
};

export const side: Codec<Side> = codec.oneOf({ Buy: "buy", Sell: "sell" });

export const orderType: Codec<"limit" | "market"> = codec.oneOf({
  Limit: "limit",
  Market: "market",
  "Block trade-Limit": "limit",
  // These are booked by Bybit, and never rest at a price.
  "Block trade Roll Back": "market",
  UNKNOWN: "market",
});

export const triggerSource: Codec<TriggerSource | undefined> = codec.lookup(
  { LastPrice: "last", MarkPrice: "mark", IndexPrice: "index" },
  undefined,
);

export const positionStop: Codec<PositionStop | undefined> = codec.lookup(
  {
    TakeProfit: "take_profit",
    PartialTakeProfit: "take_profit",
    StopLoss: "stop_loss",
    PartialStopLoss: "stop_loss",
    // Closes the position at a margin rate.
    MmRateClose: "stop_loss",
    TrailingStop: "trailing_stop",
    TrailingProfit: "trailing_stop",
  },
  undefined,
);

/** Funding and a session's settlement move money but no position. Every other execution is a fill. */
export function isFill(executionType: string): boolean {
  return executionType !== "Funding" && executionType !== "SessionSettlePnL";
}

const CAUSES_BY_EXECUTION = new Map<string, FillCause>([
  ["Trade", "order"],
  ["BlockTrade", "order"],
  ["FutureSpread", "order"],
  ["BustTrade", "liquidation"],
  ["AdlTrade", "deleveraging"],
  ["Delivery", "settlement"],
  ["Settle", "settlement"],
]);

const CAUSES_BY_CREATION = new Map<string | undefined, FillCause | undefined>([
  ["CreateByLiq", "liquidation"],
  ["CreateByTakeOver_PassThrough", "liquidation"],
  ["CreateByAdl_PassThrough", "deleveraging"],
  ["CreateBySettle", "settlement"],
  // Bybit closed the position, and does not say why.
  ["CreateByAdminClosing", undefined],
]);

/** A partial liquidation goes through the book like any order, so what created the order counts first. */
export function fillCause(executionType: string, createType?: string): FillCause | undefined {
  return CAUSES_BY_CREATION.has(createType)
    ? CAUSES_BY_CREATION.get(createType)
    : CAUSES_BY_EXECUTION.get(executionType);
}

/** The error codes from `first` to `last`, both included. */
export function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** A row as `codec.separately` gives it. */
export type Separate<Row> = Row | ExchangeError;

/** Counts the rows that could be read. `keyOf` gives nothing for one that is not wanted. */
export function counting<Row>(
  timeOf: (row: Row) => number | undefined,
  keyOf: (row: Row) => string | undefined,
): Counting<Separate<Row>> {
  return {
    timeOf: (row) => (row instanceof ExchangeError ? undefined : timeOf(row)),
    keyOf: (row) => (row instanceof ExchangeError ? undefined : keyOf(row)),
  };
}

/** An address that breaks its limit is barred for at least this long. */
export const BAN_MS: number = 10 * 60_000;

/** Assumed: Bybit says that an acknowledgement only means "queued", and gives no bound. */
export const LATENESS: Lateness = { ordersMs: 5000, positionsMs: 5000 };

export const SHARED_TRAITS: Pick<
  Traits,
  | "inverse"
  | "candleIntervals"
  | "triggerSources"
  | "finishedTriggers"
  | "uniqueClientOrderIds"
  | "trailingStops"
  | "clientOrderId"
  | "lateness"
> = {
  inverse: true,
  candleIntervals: Object.keys(INTERVALS) as Interval[],
  triggerSources: ["last", "mark", "index"],
  finishedTriggers: true,
  uniqueClientOrderIds: true,
  trailingStops: true,
  clientOrderId: { pattern: /^[\w-]{1,36}$/, rule: "up to 36 letters, digits, hyphens and underscores" },
  lateness: LATENESS,
};

export function hmacHex(secret: string, text: string): string {
  return createHmac("sha256", secret).update(text).digest("hex");
}

/** Both APIs clear a stop when they are given zero for it. */
export function stopValue(value: { toString(): string } | null | undefined): string | undefined {
  return value === null ? "0" : value?.toString();
}

/** Stands for a flat row, whose time of change tells core that a close has been booked. */
export function flatLeg({ symbol }: Market, raw: unknown): Position {
  const absent = {
    markPrice: undefined,
    liquidationPrice: undefined,
    unrealizedPnl: undefined,
    margin: undefined,
  };
  const settings = { leverage: undefined, marginMode: undefined };
  return {
    symbol,
    side: "long",
    quantity: Decimal.ZERO,
    entryPrice: Decimal.ZERO,
    ...absent,
    ...settings,
    raw,
  };
}

/** The funding interval in a market's own row, where a field gives it in minutes. */
export function listedIntervalMs({ raw }: Market, field: string): number | undefined {
  const minutes = decode(codec.field(field, codec.integer), raw);
  return isLeft(minutes) || minutes.right <= 0 ? undefined : minutes.right * 60_000;
}
