import type { Market, OrderBook, Ticker } from "@perpkit/core";
import type { Emit, PushStreams, Sink, Socket, Subscription } from "@perpkit/core/adapter";
import { bookTopic, candleTopic, tickerTopic, tradeTopic } from "./topics.js";

export type MarketStreams = Pick<PushStreams, "orderBook" | "ticker" | "trades" | "candles">;

/** Only market data is pushed: the private socket is unsigned, and its orders have no status. */
export function createStreams(socket: Socket, emit: Emit): Required<MarketStreams> {
  return {
    orderBook: (market, _depth, sink) => socket.subscribe(bookTopic(market), sink),
    ticker: (market, sink) => tickerWithQuotes(socket, market, sink),
    trades: (market, sink) => socket.subscribe(tradeTopic(market, emit), sink),
    candles: (market, interval, sink) => socket.subscribe(candleTopic(market, interval), sink),
  };
}

/** The ticker channel has no bid or ask, so they are taken from the book. */
function tickerWithQuotes(socket: Socket, market: Market, sink: Sink<Ticker>): Subscription {
  const latest: { ticker?: Ticker; book?: OrderBook } = {};
  const part = <K extends keyof typeof latest>(name: K): Sink<NonNullable<(typeof latest)[K]>> => ({
    ...sink,
    next(value) {
      latest[name] = value;
      const { ticker, book } = latest;
      if (ticker && book) sink.next({ ...ticker, bid: book.bids[0]?.price, ask: book.asks[0]?.price });
    },
    stale() {
      latest[name] = undefined;
      sink.stale();
    },
  });
  const parts = [
    socket.subscribe(tickerTopic(market), part("ticker")),
    socket.subscribe(bookTopic(market), part("book")),
  ];
  return {
    stop() {
      for (const subscription of parts) subscription.stop();
    },
  };
}
