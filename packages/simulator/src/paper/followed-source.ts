import { type Clock, type Exchange, ExchangeError, type Market } from "@perpkit/core";
import { type Call, isLeft, ok, type Sink, type Subscription } from "@perpkit/core/adapter";
import type { Engine } from "../engine/engine.js";
import { EngineMarket } from "../engine/market.js";
import { Mirror } from "./mirror.js";
import { attempt, type Source } from "./source.js";
import { toFeeRates, toTiers } from "./unified.js";

/** Passes one of the followed venue's streams on. */
function relay<A, B>(
  sink: Sink<B>,
  open: (signal: AbortSignal) => AsyncIterable<A>,
  wrap: (value: A) => B,
): Subscription {
  const controller = new AbortController();
  const stream = open(controller.signal);
  sink.live();
  void attempt(async () => {
    for await (const value of stream) sink.next(wrap(value));
    throw new ExchangeError("unavailable", "The followed venue has been closed.");
  }).then((result) => {
    if (isLeft(result) && !controller.signal.aborted) sink.fail(result.left);
  });
  return { stop: () => controller.abort() };
}

function streamsOf(follow: Exchange): Source["streams"] {
  const { trades, candles } = follow.capabilities.streams;
  const same = <A>(value: A): A => value;
  const listed = <A>(value: A): A[] => [value];
  return {
    orderBook: ({ symbol }, depth, sink) =>
      relay(sink, (signal) => follow.watchOrderBook(symbol, { depth, signal }), same),
    ticker: ({ symbol }, sink) => relay(sink, (signal) => follow.watchTicker(symbol, { signal }), same),
    trades: trades
      ? ({ symbol }, sink) => relay(sink, (signal) => follow.watchTrades(symbol, { signal }), listed)
      : undefined,
    // Where the venue would poll for them, core does so itself, and only when a candle is due.
    candles:
      candles === "push"
        ? ({ symbol }, interval, sink) =>
            relay(sink, (signal) => follow.watchCandles(symbol, { interval, signal }), listed)
        : undefined,
  };
}

/** The terms that paper orders are charged and margined on, which are the engine's and not the followed venue's. */
function termsOf(engine: Engine, market: Market): EngineMarket {
  const listed = engine.markets().find(({ symbol }) => symbol === market.symbol);
  return listed ?? new EngineMarket({ ...market, price: 1, minNotional: undefined }, engine.now());
}

function callsOf(engine: Engine, follow: Exchange): Source["calls"] {
  const { trades, fundingRate, fundingHistory } = follow.capabilities;
  let loads = 0;
  return {
    // The followed venue has only just loaded its markets, so the first call need not.
    getMarkets: ({ signal }) =>
      attempt(async () => (loads++ === 0 ? follow.markets : await follow.reloadMarkets({ signal })).map(ok)),
    getTicker: ({ symbol }, { signal }) => follow.fp.getTicker(symbol, { signal })(),
    getOrderBook: ({ symbol }, depth, { signal }) => follow.fp.getOrderBook(symbol, { depth, signal })(),
    getCandles: ({ symbol }, interval, { since, until }, { signal }) =>
      follow.fp.getCandles(symbol, { interval, since, until, signal })(),
    getTrades: trades
      ? ({ symbol }, limit, { signal }) => follow.fp.getTrades(symbol, { limit, signal })()
      : undefined,
    getFundingRate: fundingRate
      ? ({ symbol }, { signal }) => follow.fp.getFundingRate(symbol, { signal })()
      : undefined,
    getTickers: ({ signal }) => follow.fp.getTickers({ signal })(),
    getFundingRates: fundingRate ? ({ signal }) => follow.fp.getFundingRates({ signal })() : undefined,
    getFundingHistory: fundingHistory
      ? ({ symbol }, { since, until, rowLimit }, { signal }) => {
          const start = rowLimit?.keep === "last" ? undefined : since;
          return follow.fp.getFundingHistory(symbol, {
            since: start,
            until,
            limit: rowLimit?.count,
            // The range has been checked against the followed venue's retention.
            partial: true,
            signal,
          })();
        }
      : undefined,
    getFeeRates: (market) => attempt(() => toFeeRates(termsOf(engine, market))),
    getLeverageTiers: (market) => attempt(() => toTiers(termsOf(engine, market))),
  };
}

/** Waits for a promise that never rejects, or until a signal aborts. */
function untilAborted(promise: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    signal?.addEventListener("abort", finish);
    void promise.then(finish);
  });
}

/** Another venue's markets. Each is copied into the engine from its first use until the close. */
export function followedSource(engine: Engine, follow: Exchange, clock: Clock, timeoutMs: number): Source {
  const mirrors = new Map<string, Mirror>();
  const listed = new Map<string, Market>();
  const listeners = new Set<(error: ExchangeError) => void>();
  let closed = false;
  const report = (error: ExchangeError): void => {
    for (const listener of listeners) listener(error);
  };

  async function prepare(market: Market, { signal }: Call): Promise<void> {
    const requireWanted = (): void => {
      if (closed || signal?.aborted)
        throw new ExchangeError("aborted", "The call was ended before the book came.");
    };
    requireWanted();
    const current = mirrors.get(market.symbol);
    const mirror =
      current && !current.failure ? current : new Mirror(engine, follow, market, clock, timeoutMs, report);
    mirrors.set(market.symbol, mirror);
    await untilAborted(mirror.started, signal);
    requireWanted();
    if (mirror.failure) throw mirror.failure;
    listed.set(market.symbol, market);
    await mirror.refresh(signal);
  }

  const { linear, inverse, candleIntervals } = follow.capabilities;
  const { fundingRatesMs } = follow.capabilities.retention;
  return {
    traits: { linear, inverse, candleIntervals, retention: fundingRatesMs ? { fundingRatesMs } : {} },
    calls: callsOf(engine, follow),
    streams: streamsOf(follow),
    has: ({ symbol }) => listed.has(symbol),
    prepare,
    async check(call) {
      const dead = [...listed.values()].filter(({ symbol }) => mirrors.get(symbol)?.failure);
      await Promise.all(dead.map((market) => prepare(market, call)));
    },
    onDeath(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    close() {
      closed = true;
      for (const mirror of mirrors.values()) mirror.stop();
    },
  };
}
