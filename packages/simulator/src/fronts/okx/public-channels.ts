import { type BookLevel, Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineTrade } from "../../engine/rows.js";
import { changedLevels, type Feed } from "../../wire/feed-set.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { BARS, type Bar, barAt, barStart, candleRow } from "./candles.js";
import type { Channel, Channels, Outlet, SocketName } from "./channel.js";
import { marketOf, type Okx } from "./context.js";
import {
  fundingRow,
  indexMarkets,
  indexRow,
  levelRows,
  markRow,
  stamped,
  swapOf,
  tickerRow,
  tradeRow,
} from "./market-data.js";

const QUIET_BOOK_MS = 60_000;

/** Sequence ids jump, so a client cannot count on the next being one more. */
const SEQUENCE_STEP = 7;

/** So many trades at most are looked through for one to merge with. */
const MOST_MERGED = 50;

type FeedMaker = (okx: Okx, market: EngineMarket, outlet: Outlet) => Feed;

function channel(socket: SocketName, make: FeedMaker, find = marketOf): Channel {
  return {
    socket,
    prepare(okx, arg) {
      const market = find(okx, arg);
      return (outlet) => okx.follow(market.symbol, make(okx, market, outlet));
    },
  };
}

const books: FeedMaker = (okx, market, outlet) => {
  const { engine } = okx;
  let book = engine.orderBook(market.symbol, 400);
  let seqId = engine.now();
  let isQuiet = false;
  const send = (bids: readonly BookLevel[], asks: readonly BookLevel[], prevSeqId: number): void => {
    const sides = { asks: levelRows(market, asks), bids: levelRows(market, bids) };
    const row = stamped(okx, { ...sides, checksum: 0, prevSeqId, seqId });
    outlet.send([row], { action: prevSeqId === -1 ? "snapshot" : "update" });
  };
  return {
    start() {
      send(book.bids, book.asks, -1);
      isQuiet = true;
      outlet.every(QUIET_BOOK_MS, () => {
        if (isQuiet) send([], [], seqId);
        isQuiet = true;
      });
    },
    update({ type }) {
      if (type !== "book") return;
      const previous = book;
      book = engine.orderBook(market.symbol, 400);
      const [bids, asks] = [changedLevels(previous.bids, book.bids), changedLevels(previous.asks, book.asks)];
      if (bids.length + asks.length === 0) return;
      isQuiet = false;
      seqId += SEQUENCE_STEP;
      send(bids, asks, seqId - SEQUENCE_STEP);
    },
  };
};

/** Sends a row when it changes. With `repeatMs` it also does at once and at that interval, and with `first` at once. */
function rows(
  rowOf: (okx: Okx, market: EngineMarket) => object,
  { repeatMs, first = repeatMs !== undefined }: { readonly repeatMs?: number; readonly first?: boolean },
  sequenced = false,
): FeedMaker {
  return (okx, market, outlet) => {
    let sent = JSON.stringify(rowOf(okx, market));
    let seqId = okx.engine.now();
    const send = (always: boolean): void => {
      const row = rowOf(okx, market);
      const text = JSON.stringify(row);
      if (text === sent && !always) return;
      sent = text;
      seqId += SEQUENCE_STEP;
      outlet.send([stamped(okx, sequenced ? { ...row, seqId } : row)]);
    };
    return {
      start() {
        if (first) send(true);
        if (repeatMs) outlet.every(repeatMs, () => send(true));
      },
      update: ({ type }) => (type === "book" || type === "price" ? send(false) : undefined),
    };
  };
}

function wholeBook(depth: number): FeedMaker {
  const rowOf = ({ engine }: Okx, market: EngineMarket): object => {
    const { bids, asks } = engine.orderBook(market.symbol, depth);
    return { asks: levelRows(market, asks), bids: levelRows(market, bids) };
  };
  return rows(rowOf, { first: true }, true);
}

const everyTrade: FeedMaker = (okx, market, outlet) => ({
  update(event) {
    if (event.type === "trade") outlet.send([tradeRow(okx, market, event.trade)]);
  },
});

/** The trades that one action makes at one price go out as one row, under the last id. */
const mergedTrades: FeedMaker = (okx, market, outlet) => {
  let held: EngineTrade[] = [];
  return {
    update(event) {
      if (event.type !== "trade") return;
      const { trade } = event;
      held.push(trade);
      const latest = okx.engine.trades(market.symbol, MOST_MERGED);
      const index = latest.lastIndexOf(trade);
      const next = index < 0 ? undefined : latest[index + 1];
      if (next?.side === trade.side && next.price.eq(trade.price)) return;
      const merged = { ...trade, quantity: Decimal.sum(held.map(({ quantity }) => quantity)) };
      const count = String(held.length);
      held = [];
      outlet.send([{ ...tradeRow(okx, market, merged), count, seqId: Number(trade.id) }]);
    },
  };
};

/** Sends the forming bar, after the one before it if that has closed since. */
function bars(bar: Bar): FeedMaker {
  return (okx, market, outlet) => {
    let forming = barStart(bar, okx.engine.now());
    const push = (): void => {
      const previous = forming;
      forming = barStart(bar, okx.engine.now());
      for (const time of previous < forming ? [previous, forming] : [forming]) {
        const candle = barAt(okx, market.symbol, bar, time);
        if (candle) outlet.send([candleRow(market, candle, time < forming)]);
      }
    };
    return { start: push, update: ({ type }) => (type === "trade" ? push() : undefined) };
  };
}

function indexOf(okx: Okx, arg: Params): EngineMarket {
  return indexMarkets(okx).get(arg.need("instId")) ?? decline(51001, "there is no such index");
}

export const PUBLIC_CHANNELS: Channels = {
  books: channel("public", books),
  books5: channel("public", wholeBook(5)),
  "bbo-tbt": channel("public", wholeBook(1)),
  tickers: channel("public", rows(tickerRow, {})),
  "mark-price": channel("public", rows(markRow, { repeatMs: 10_000 })),
  "index-tickers": channel("public", rows(indexRow, { repeatMs: 60_000 }), indexOf),
  "funding-rate": channel("public", rows(fundingRow, { repeatMs: 60_000 }), swapOf),
  trades: channel("public", mergedTrades),
  "trades-all": channel("business", everyTrade),
  ...Object.fromEntries(
    Object.entries(BARS).map(([name, bar]) => [
      `candle${name}`,
      { ...channel("business", bars(bar)), eager: true },
    ]),
  ),
};
