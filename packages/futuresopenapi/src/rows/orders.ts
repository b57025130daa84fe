import type { Decimal, OrderStatus, OrderType, Side, TimeInForce } from "@perpkit/core";
import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";

const {
  boolean,
  decimal,
  id,
  integer,
  lookup,
  mapped,
  oneOf,
  optional,
  positive,
  positiveOrAbsent,
  row,
  size,
  time,
} = codec;

export const side: Codec<Side> = oneOf({ BUY: "buy", SELL: "sell", buy: "buy", sell: "sell" });

/** An id that counts up, and so can be paged by. */
export const serial: Codec<string> = codec.scalar("a numeric id", (input) =>
  typeof input === "string" && /^\d{1,30}$/.test(input) ? input : undefined,
);

const action = oneOf({ OPEN: "OPEN", CLOSE: "CLOSE" });
const clientId = mapped(optional(id), (value) => (value === "0" ? undefined : value));

/** History gives numbers, other calls give names, and the documents spell those in more than one way. */
const status = lookup(
  {
    0: "pending",
    INIT: "pending",
    1: "open",
    NEW: "open",
    2: "filled",
    FILLED: "filled",
    3: "partially_filled",
    PART_FILLED: "partially_filled",
    PARTIALLY_FILLED: "partially_filled",
    4: "canceled",
    CANCELED: "canceled",
    CANCELLED: "canceled",
    5: "canceling",
    PENDING_CANCEL: "canceling",
    6: "rejected",
    EXPIRED: "rejected",
    REJECTED: "rejected",
    7: "canceled",
    PART_FILLED_CANCELED: "canceled",
  },
  "unknown",
);

/** The numeric type mixes the order's type with its time in force. */
const orderType = oneOf({
  LIMIT: "limit",
  MARKET: "market",
  IOC: "limit",
  FOK: "limit",
  POST_ONLY: "limit",
  1: "limit",
  2: "market",
  3: "limit",
  4: "limit",
  5: "limit",
});
const TIMES_IN_FORCE = {
  1: "gtc",
  2: "ioc",
  3: "ioc",
  4: "fok",
  5: "post_only",
  GTC: "gtc",
  IOC: "ioc",
  FOK: "fok",
  POST_ONLY: "post_only",
} as const;
const timeInForce = lookup(TIMES_IN_FORCE, undefined);

/** Quantities are contracts, and enums are in their unified spelling. */
export interface OrderRow extends Row {
  readonly orderId: string;
  readonly clientOrderId: string | undefined;
  readonly contractName: string | undefined;
  readonly side: Side;
  readonly action: "OPEN" | "CLOSE";
  readonly type: OrderType;
  readonly timeInForce: TimeInForce | undefined;
  readonly status: OrderStatus;
  readonly origQty: Decimal;
  readonly executedQty: Decimal;
  readonly price: Decimal | undefined;
  readonly avgPrice: Decimal | undefined;
  readonly transactTime: number;
}

export const OrderRow: Codec<OrderRow> = row({
  orderId: id,
  clientOrderId: clientId,
  contractName: optional(id),
  side,
  action,
  type: orderType,
  timeInForce,
  status,
  origQty: size,
  executedQty: size,
  price: positiveOrAbsent,
  avgPrice: positiveOrAbsent,
  transactTime: time,
});

export interface HistoryRow extends Row {
  readonly orderId: string;
  readonly clientId: string | undefined;
  readonly side: Side;
  readonly openOrClose: "OPEN" | "CLOSE";
  /** Absent if it is a number that the documents do not list. */
  readonly type: { readonly type: OrderType; readonly timeInForce: TimeInForce } | undefined;
  readonly status: OrderStatus;
  readonly volume: Decimal;
  readonly dealVolume: Decimal;
  readonly price: Decimal | undefined;
  readonly avgPrice: Decimal | undefined;
  readonly ctimeMs: number;
}

export const HistoryRow: Codec<HistoryRow> = row({
  orderId: id,
  clientId,
  side,
  openOrClose: action,
  type: lookup(
    {
      1: { type: "limit", timeInForce: "gtc" },
      2: { type: "market", timeInForce: "ioc" },
      3: { type: "limit", timeInForce: "ioc" },
      4: { type: "limit", timeInForce: "fok" },
      5: { type: "limit", timeInForce: "post_only" },
    },
    undefined,
  ),
  status,
  volume: size,
  dealVolume: size,
  price: positiveOrAbsent,
  avgPrice: positiveOrAbsent,
  ctimeMs: time,
});

export interface OrderAck extends Row {
  readonly orderId: string;
}

/** One form of the reply lists the id under `ids`. */
export const OrderAck: Codec<OrderAck> = codec.prepared(
  (input) =>
    isRecord(input) && !("orderId" in input) && Array.isArray(input.ids)
      ? { ...input, orderId: input.ids[0] }
      : input,
  row({ orderId: id }),
);

export interface TriggerAck extends Row {
  /** Trigger ids are not order ids. There is at least one. */
  readonly triggerIds: string[];
}

/** The documents show `{ orderId }`, which no recording does. */
export const TriggerAck: Codec<TriggerAck> = codec.prepared(
  (input) =>
    isRecord(input) && !("triggerIds" in input) && "orderId" in input
      ? { ...input, triggerIds: [input.orderId] }
      : input,
  codec.demand(row<TriggerAck>({ triggerIds: codec.list(id) }), ({ triggerIds }) =>
    triggerIds.length > 0 ? undefined : ["triggerIds", "at least one id"],
  ),
);

/** A trigger order that is waiting. */
export interface TriggerRow extends Row {
  readonly triggerOrderId: string;
  readonly clientId: string | undefined;
  /** 1 is a stop-loss and 2 a take-profit; 3 waits for a rise and 4 for a fall. */
  readonly triggerType: 1 | 2 | 3 | 4;
  readonly triggerPrice: Decimal;
  readonly side: Side;
  readonly open: "OPEN" | "CLOSE";
  /** Absent on a market order. */
  readonly price: Decimal | undefined;
  readonly volume: Decimal;
  readonly ctime: number;
}

export const TriggerRow: Codec<TriggerRow> = codec.prepared(
  (input) =>
    isRecord(input) && !("triggerOrderId" in input) ? { ...input, triggerOrderId: input.id } : input,
  row({
    triggerOrderId: id,
    clientId,
    triggerType: oneOf({ 1: 1, 2: 2, 3: 3, 4: 4 }),
    triggerPrice: positive,
    side,
    open: action,
    price: positiveOrAbsent,
    volume: size,
    ctime: time,
  }),
);

export interface TriggerPage<A = TriggerRow> extends Row {
  readonly trigOrderList: A[];
  readonly count: number | undefined;
}

export function triggerPage<A>(item: Codec<A>): Codec<TriggerPage<A>> {
  return row<TriggerPage<A>>({ trigOrderList: codec.list(item), count: optional(integer) });
}

export interface TradeRow extends Row {
  readonly tradeId: string;
  readonly bidId: string;
  readonly askId: string;
  readonly isBuyer: boolean;
  readonly isMaker: boolean;
  readonly price: Decimal;
  /** Contracts. */
  readonly qty: Decimal;
  readonly fee: Decimal;
  readonly time: number;
}

/** One document calls the id `id`. */
export const TradeRow: Codec<TradeRow> = codec.prepared(
  (input) => (isRecord(input) && !("tradeId" in input) ? { ...input, tradeId: input.id } : input),
  row({
    tradeId: serial,
    bidId: id,
    askId: id,
    isBuyer: boolean,
    isMaker: boolean,
    price: positive,
    qty: size,
    fee: decimal,
    time,
  }),
);
