// The market streams. Each feed remembers what one subscriber has been sent.

import { type BookLevel, type Candle, Decimal, type Interval } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { candleStart } from "../../engine/tape.js";
import { LONGEST_MS } from "../../time/timing.js";
import type { Feed } from "../../wire/feed-set.js";
import type { Timers } from "../../wire/timers.js";
import { ID_STEP, levelRows, type NumberedBook, sameLevels } from "./books.js";
import { type Binance, pairOf, toWire } from "./context.js";
import { INTERVALS } from "./market-data.js";
import { aggregated, bestRow, dayRow, premiumRow, worth } from "./market-rows.js";

export type Send = (data: object) => void;

export interface Stream {
  /** The USDⓈ-M path that carries it. */
  readonly route: "public" | "market";
  /** `timers` stop with the subscription. */
  open(binance: Binance, market: EngineMarket, send: Send, timers: Timers): Feed;
}

/** What every frame starts with. */
export function headOf({ engine, catalog }: Binance, { symbol, kind }: EngineMarket, e: string): object {
  return { e, E: engine.now(), s: catalog.name(symbol), st: kind === "linear" ? 1 : 2 };
}

/** Levels that are new or have another size, and those that have gone, with size 0. */
function changes(before: readonly BookLevel[], after: readonly BookLevel[]): BookLevel[] {
  const old = new Map(before.map(({ price, quantity }) => [String(price), quantity]));
  const kept = new Set(after.map(({ price }) => String(price)));
  const gone = before.filter(({ price }) => !kept.has(String(price)));
  return [
    ...after.filter(({ price, quantity }) => !old.get(String(price))?.eq(quantity)),
    ...gone.map(({ price }) => ({ price, quantity: Decimal.ZERO })),
  ].sort((a, b) => a.price.cmp(b.price));
}

function depthFrame(
  binance: Binance,
  market: EngineMarket,
  pu: number,
  { id, bids, asks }: NumberedBook,
): object {
  return {
    ...headOf(binance, market, "depthUpdate"),
    T: binance.engine.now(),
    ps: pairOf(market),
    U: pu + 3,
    u: id,
    pu,
    b: levelRows(market, bids),
    a: levelRows(market, asks),
  };
}

function diffFeed(binance: Binance, market: EngineMarket, send: Send): Feed {
  let book = binance.books.read(market.symbol);
  return {
    update({ type }) {
      if (type !== "book") return;
      const last = book;
      book = binance.books.read(market.symbol);
      if (book.id === last.id) return;
      const [bids, asks] = [changes(last.bids, book.bids), changes(last.asks, book.asks)];
      send(depthFrame(binance, market, last.id, { id: book.id, bids, asks }));
    },
  };
}

/** Calls `report` with the top levels whenever they change. */
function topFeed(
  { books }: Binance,
  { symbol }: EngineMarket,
  depth: number,
  report: (top: NumberedBook, previousId: number) => void,
): Required<Omit<Feed, "start">> {
  const read = (): NumberedBook => {
    const { id, bids, asks } = books.read(symbol);
    return { id, bids: bids.slice(0, depth), asks: asks.slice(0, depth) };
  };
  let top = read();
  let sentId: number | undefined;
  const push = (): void => {
    report(top, sentId ?? top.id - ID_STEP);
    sentId = top.id;
  };
  return {
    repeat: () => (sentId === undefined ? push() : undefined),
    update({ type }) {
      if (type !== "book") return;
      const last = top;
      top = read();
      if (!sameLevels(last.bids, top.bids) || !sameLevels(last.asks, top.asks)) push();
    },
  };
}

function bestFeed(binance: Binance, market: EngineMarket, send: Send): Feed {
  const { update } = topFeed(binance, market, 1, ({ id }) => {
    const { bidPrice: b, bidQty: B, askPrice: a, askQty: A, time: T } = bestRow(binance, market);
    send({ ...headOf(binance, market, "bookTicker"), u: id, ps: pairOf(market), b, B, a, A, T });
  });
  return { update };
}

const TICKER_FIELDS = Object.entries({
  p: "priceChange",
  P: "priceChangePercent",
  w: "weightedAvgPrice",
  c: "lastPrice",
  Q: "lastQty",
  o: "openPrice",
  h: "highPrice",
  l: "lowPrice",
  v: "volume",
  O: "openTime",
  C: "closeTime",
  F: "firstId",
  L: "lastId",
  n: "count",
});

function tickerFeed(binance: Binance, market: EngineMarket, send: Send): Feed {
  let hasSent = false;
  const push = (): void => {
    const row = dayRow(binance, market);
    const fields = Object.fromEntries(TICKER_FIELDS.map(([short, name]) => [short, row[name]]));
    const q = row.quoteVolume ?? row.baseVolume;
    hasSent = true;
    send({ ...headOf(binance, market, "24hrTicker"), ps: pairOf(market), ...fields, q });
  };
  return {
    repeat: () => (hasSent ? undefined : push()),
    update: ({ type }) => (type === "trade" || type === "price" ? push() : undefined),
  };
}

function markFeed(binance: Binance, market: EngineMarket, send: Send): Feed {
  const repeat = (): void => {
    const row = premiumRow(binance, market);
    const {
      markPrice: p,
      indexPrice: i,
      estimatedSettlePrice: P,
      lastFundingRate: r,
      nextFundingTime: T,
    } = row;
    send({ ...headOf(binance, market, "markPriceUpdate"), p, i, P, r, T });
  };
  return { repeat, update: ({ type }) => (type === "price" ? repeat() : undefined) };
}

function tradeFeed(binance: Binance, market: EngineMarket, send: Send): Feed {
  return {
    update(event) {
      if (event.type === "trade")
        send({ ...headOf(binance, market, "aggTrade"), ...aggregated(market, event.trade) });
    },
  };
}

/** Sends the forming candle at each trade, and once more when it has closed. */
function klineFeed(
  interval: Interval,
  binance: Binance,
  market: EngineMarket,
  send: Send,
  timers: Timers,
): Feed {
  const { engine, catalog } = binance;
  let forming = candleStart(interval, engine.now());
  const row = ({ time: t, open: o, high: h, low: l, close: c, volume }: Candle, x: boolean): object => ({
    ...{ t, T: candleStart(interval, t, 1) - 1, s: catalog.name(market.symbol), i: interval, f: 0, L: 0 },
    ...{
      o,
      c,
      h,
      l,
      v: toWire(market, volume),
      n: 0,
      x,
      q: worth(market, volume, c),
      V: "0",
      Q: "0",
      B: "0",
    },
  });
  const push = (isClosed: boolean): void => {
    for (const candle of engine.candles(market.symbol, interval, { since: forming, limit: 1 }))
      send({ ...headOf(binance, market, "kline"), k: row(candle, isClosed) });
  };
  const turn = (): void => {
    const current = candleStart(interval, engine.now());
    if (current > forming) push(true);
    forming = current;
  };
  const watch = (): void => {
    turn();
    timers.after(Math.min(candleStart(interval, forming, 1) - engine.now(), LONGEST_MS), watch);
  };
  return {
    start: watch,
    update({ type }) {
      if (type !== "trade") return;
      turn();
      push(false);
    },
  };
}

/** Has a feed report once within its period however still the market is, or with `every` in each period. */
function paced(open: Stream["open"], periodMs: number, pace: "after" | "every" = "after"): Stream["open"] {
  return (binance, market, send, timers) => {
    const feed = open(binance, market, send, timers);
    timers[pace](periodMs, () => feed.repeat?.());
    return feed;
  };
}

/** The stream that the part of a name after the symbol stands for. */
export function streamOf(kind: string): Stream | undefined {
  const [isDepth, levels, speed = "250"] = /^depth(5|10|20)?(?:@([15]00)ms)?$/.exec(kind) ?? [];
  if (isDepth && !levels) return { route: "public", open: diffFeed };
  if (isDepth) {
    const open: Stream["open"] = (binance, market, send) =>
      topFeed(binance, market, Number(levels), (top, pu) => send(depthFrame(binance, market, pu, top)));
    return { route: "public", open: paced(open, Number(speed)) };
  }
  if (kind === "bookTicker") return { route: "public", open: bestFeed };
  if (kind === "aggTrade") return { route: "market", open: tradeFeed };
  if (kind === "ticker") return { route: "market", open: paced(tickerFeed, 2000) };
  if (kind === "markPrice") return { route: "market", open: paced(markFeed, 3000, "every") };
  if (kind === "markPrice@1s") return { route: "market", open: paced(markFeed, 1000, "every") };
  const interval = INTERVALS.find((each) => kind === `kline_${each}`);
  return interval && { route: "market", open: (...parts) => klineFeed(interval, ...parts) };
}
