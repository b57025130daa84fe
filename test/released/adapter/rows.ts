// Acme's rows and their mappers. Sizes are whole lots, so a market's `quantityStep` is the size of one lot.

import {
  type Balance,
  type BookLevel,
  type Decimal,
  type Fill,
  Market,
  type Order,
  type OrderBook,
  type OrderStatus,
  type Position,
  type Side,
  type Ticker,
  type TimeInForce,
} from "perpkit";
import { type Codec, codec, type Row } from "perpkit/adapter";

const { decimal, id, optional, positive, size, time } = codec;
const side = codec.oneOf({ BID: "buy", ASK: "sell" });

const toQuantity = (lots: Decimal, market: Market): Decimal => lots.mul(market.quantityStep);

/** Exact, as core has already checked that the quantity is on the market's grid. */
export const toLots = (quantity: Decimal, market: Market): Decimal => quantity.div(market.quantityStep);

export type ProductRow = Row & {
  product: string;
  asset: string;
  cash: string;
  live: boolean;
  tick: Decimal;
  lot: Decimal;
};
export const ProductRow: Codec<ProductRow> = codec.row({
  product: id,
  asset: id,
  cash: id,
  live: codec.boolean,
  tick: positive,
  lot: positive,
});

export function toMarket({ product, asset, cash, live, tick, lot, raw }: ProductRow): Market {
  return new Market({
    id: product,
    base: asset,
    quote: cash,
    settle: cash,
    kind: "linear",
    active: live,
    tickSize: tick,
    quantityStep: lot,
    raw,
  });
}

export type QuoteRow = Row & { last: Decimal; bid?: Decimal; ask?: Decimal; mark: Decimal; at: number };
export const QuoteRow: Codec<QuoteRow> = codec.row({
  last: positive,
  bid: optional(positive),
  ask: optional(positive),
  mark: positive,
  at: time,
});

export function toTicker({ last, bid, ask, mark, at, raw }: QuoteRow, { symbol }: Market): Ticker {
  const untold = { indexPrice: undefined, high: undefined, low: undefined, volume: undefined };
  return { symbol, last, bid, ask, markPrice: mark, time: at, raw, ...untold };
}

type Rung = [price: Decimal, lots: Decimal];
const rungs = codec.list(codec.tuple<Rung>(positive, positive));
export type LadderRow = Row & { bids: Rung[]; asks: Rung[]; at: number };
export const LadderRow: Codec<LadderRow> = codec.row({ bids: rungs, asks: rungs, at: time });

export function toBook({ bids, asks, at }: LadderRow, market: Market): OrderBook {
  const toLevel = ([price, lots]: Rung): BookLevel => ({ price, quantity: toQuantity(lots, market) });
  return { symbol: market.symbol, bids: bids.map(toLevel), asks: asks.map(toLevel), time: at };
}

export type TicketRow = Row & {
  ticket: string;
  tag?: string;
  product: string;
  side: Side;
  state: OrderStatus;
  life: TimeInForce;
  closing: boolean;
  lots: Decimal;
  done: Decimal;
  limit?: Decimal;
  average?: Decimal;
  born: number;
  touched: number;
};
export const TicketRow: Codec<TicketRow> = codec.row({
  ticket: id,
  tag: optional(id),
  product: id,
  side,
  state: codec.lookup({ WORKING: "open", DONE: "filled", PULLED: "canceled" }, "unknown"),
  life: codec.oneOf({ STAY: "gtc", NOW: "ioc", WHOLE: "fok", PASSIVE: "post_only" }),
  closing: codec.boolean,
  lots: positive,
  done: size,
  limit: optional(positive),
  average: optional(positive),
  born: time,
  touched: time,
});

export function toOrder(row: TicketRow, market: Market): Order {
  return {
    id: row.ticket,
    clientOrderId: row.tag,
    symbol: market.symbol,
    side: row.side,
    type: row.limit ? "limit" : "market",
    status: row.state === "open" && row.done.isPositive() ? "partially_filled" : row.state,
    quantity: toQuantity(row.lots, market),
    filled: toQuantity(row.done, market),
    price: row.limit,
    averagePrice: row.average,
    timeInForce: row.life,
    reduceOnly: row.closing,
    trigger: undefined,
    positionStop: undefined,
    createdAt: row.born,
    updatedAt: row.touched,
    raw: row.raw,
  };
}

/** `rebate` is negative for a fee that was paid. */
export type DealRow = Row & {
  deal: string;
  ticket: string;
  product: string;
  side: Side;
  price: Decimal;
  lots: Decimal;
  rebate: Decimal;
  passive: boolean;
  at: number;
};
export const DealRow: Codec<DealRow> = codec.row({
  deal: id,
  ticket: id,
  product: id,
  side,
  price: positive,
  lots: positive,
  rebate: decimal,
  passive: codec.boolean,
  at: time,
});

export function toFill(row: DealRow, market: Market): Fill {
  return {
    id: row.deal,
    orderId: row.ticket,
    symbol: market.symbol,
    side: row.side,
    price: row.price,
    quantity: toQuantity(row.lots, market),
    fee: row.rebate.neg(),
    feeCurrency: market.settle,
    liquidity: row.passive ? "maker" : "taker",
    time: row.at,
    raw: row.raw,
  };
}

/** `lots` is negative on a short. */
export type HoldingRow = Row & {
  product: string;
  lots: Decimal;
  entry: Decimal;
  mark: Decimal;
  gain: Decimal;
};
export const HoldingRow: Codec<HoldingRow> = codec.row({
  product: id,
  lots: decimal,
  entry: positive,
  mark: positive,
  gain: decimal,
});

export function toPosition({ lots, entry, mark, gain, raw }: HoldingRow, market: Market): Position {
  const untold = {
    liquidationPrice: undefined,
    leverage: undefined,
    marginMode: undefined,
    margin: undefined,
  };
  return {
    symbol: market.symbol,
    side: lots.isNegative() ? "short" : "long",
    quantity: toQuantity(lots.abs(), market),
    entryPrice: entry,
    markPrice: mark,
    unrealizedPnl: gain,
    raw,
    ...untold,
  };
}

export type PurseRow = Row & { coin: string; held: Decimal; free: Decimal };
export const PurseRow: Codec<PurseRow> = codec.row({ coin: id, held: decimal, free: decimal });

export function toBalance({ coin, held, free, raw }: PurseRow): Balance {
  return { currency: coin, total: held, available: free, equity: undefined, unrealizedPnl: undefined, raw };
}
