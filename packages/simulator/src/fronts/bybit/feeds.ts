// The public topics. Each feed remembers what one subscriber has been sent.

import type { BookLevel, Candle, Interval } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { candleStart } from "../../engine/tape.js";
import { changedLevels, type Feed } from "../../wire/feed-set.js";
import { sideName, turnover } from "./common.js";
import type { V5 } from "./context.js";
import { hasCandles } from "./listing.js";
import { levelRows, tickerRow } from "./market-data.js";

export type Send = (type: "snapshot" | "delta", data: unknown, beside?: object) => void;

/** `nextId` numbers the topic's updates. It goes on from one subscription to the next, as the venue's does. */
export function bookFeed(
  { engine, catalog }: V5,
  { symbol }: EngineMarket,
  depth: number,
  send: Send,
  nextId: () => number,
): Feed {
  let book = engine.orderBook(symbol, depth);
  let updateId = nextId();
  const sendLevels = (
    type: "snapshot" | "delta",
    bids: readonly BookLevel[],
    asks: readonly BookLevel[],
  ): void => {
    const data = {
      s: catalog.name(symbol),
      b: levelRows(bids),
      a: levelRows(asks),
      u: updateId,
      seq: updateId * 7,
    };
    send(type, data, { cts: book.time });
  };
  const snapshot = (): void => sendLevels("snapshot", book.bids, book.asks);
  return {
    start: snapshot,
    repeat: depth === 1 ? snapshot : undefined,
    update({ type }) {
      if (type !== "book") return;
      const previous = book;
      book = engine.orderBook(symbol, depth);
      const [bids, asks] = [changedLevels(previous.bids, book.bids), changedLevels(previous.asks, book.asks)];
      if (bids.length + asks.length === 0) return;
      updateId = nextId();
      if (depth === 1) snapshot();
      else sendLevels("delta", bids, asks);
    },
  };
}

export function tickerFeed(v5: V5, market: EngineMarket, send: Send): Feed {
  const deliveryTime = market.expiry === undefined ? undefined : new Date(market.expiry).toISOString();
  let row = tickerRow(v5, market);
  let sequence = 1000;
  return {
    start: () => send("snapshot", { ...row, deliveryTime }, { cs: sequence }),
    update({ type }) {
      if (type !== "book" && type !== "price") return;
      const previous = row;
      row = tickerRow(v5, market);
      const changes = Object.entries(row).filter(([name, value]) => String(value) !== String(previous[name]));
      if (changes.length > 0)
        send("delta", { symbol: row.symbol, ...Object.fromEntries(changes) }, { cs: ++sequence });
    },
  };
}

export function tradeFeed({ catalog }: V5, send: Send): Feed {
  return {
    update(event) {
      if (event.type !== "trade") return;
      const { id, symbol, side, price, quantity, time } = event.trade;
      const tick = side === "buy" ? "PlusTick" : "MinusTick";
      const row = {
        T: time,
        s: catalog.name(symbol),
        S: sideName(side),
        v: quantity,
        p: price,
        L: tick,
        i: id,
      };
      send("snapshot", [{ ...row, BT: false, seq: Number(id) }]);
    },
  };
}

/** Sends the forming candle, after the one before it if that has closed since. */
export function klineFeed(
  { engine }: V5,
  market: EngineMarket,
  name: string,
  interval: Interval,
  send: Send,
): Feed {
  let forming = candleStart(interval, engine.now());
  const row = ({ time, ...values }: Candle, confirm: boolean): object => ({
    start: time,
    end: candleStart(interval, time, 1) - 1,
    interval: name,
    ...values,
    turnover: turnover(market, values.volume, values.close),
    confirm,
    timestamp: engine.now(),
  });
  const push = (): void => {
    if (!hasCandles(engine.market(market.symbol))) return;
    const previous = forming;
    forming = candleStart(interval, engine.now());
    const starts = previous < forming ? [previous, forming] : [forming];
    const candles = starts.flatMap((since) => engine.candles(market.symbol, interval, { since, limit: 1 }));
    send(
      "snapshot",
      candles.map((candle) => row(candle, candle.time < forming)),
    );
  };
  return { start: push, update: ({ type }) => (type === "trade" ? push() : undefined) };
}
