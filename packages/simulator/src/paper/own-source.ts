import type { Clock, FundingRate, Interval, Market } from "@perpkit/core";
import { INTERVAL_MS, ok, type Sink, type Subscription } from "@perpkit/core/adapter";
import { onAdvance } from "../engine/advances.js";
import type { Engine } from "../engine/engine.js";
import type { EngineEvent } from "../engine/rows.js";
import { inBackground } from "../time/timing.js";
import { Timers } from "../wire/timers.js";
import { attempt, type Source } from "./source.js";
import { toFeeRates, toTicker, toTiers } from "./unified.js";

/** Pushes what `read` makes of each event, after the `first` value if there is one. */
export function push<A>(
  events: Pick<Engine, "subscribe">,
  sink: Sink<A>,
  read: (event: EngineEvent) => A | false,
  first?: A,
): Subscription {
  const stop = events.subscribe((event) => {
    const value = read(event);
    if (value !== false) sink.next(value);
  });
  sink.live();
  if (first !== undefined) sink.next(first);
  return { stop };
}

function streamsOf(engine: Engine): Source["streams"] {
  return {
    orderBook({ symbol }, depth, sink) {
      const book = () => engine.orderBook(symbol, depth);
      return push(
        engine,
        sink,
        (event) => event.type === "book" && event.symbol === symbol && book(),
        book(),
      );
    },
    ticker({ symbol }, sink) {
      const ticker = () => toTicker(engine.ticker(symbol));
      const changes = (event: EngineEvent): boolean =>
        (event.type === "price" || event.type === "book") && event.symbol === symbol;
      return push(engine, sink, (event) => changes(event) && ticker(), ticker());
    },
    trades: ({ symbol }, sink) =>
      push(engine, sink, (event) => event.type === "trade" && event.trade.symbol === symbol && [event.trade]),
    candles({ symbol }, interval, sink) {
      const forming = () => engine.candles(symbol, interval, { limit: 1 });
      const trades = push(
        engine,
        sink,
        (event) => event.type === "trade" && event.trade.symbol === symbol && forming(),
        forming(),
      );
      // An empty push has a stream of closed candles look at the time.
      const stopListening = onAdvance(engine, () => sink.next([]));
      return {
        stop() {
          stopListening();
          trades.stop();
        },
      };
    },
  };
}

/** The engine's own markets, which take a random step every `tickMs` if that is given. */
export function ownSource(engine: Engine, clock: Clock, tickMs: number | undefined): Source {
  const walk = new Timers(inBackground(clock));
  if (tickMs !== undefined) walk.every(tickMs, () => engine.step());
  const active = (): Market[] => engine.markets().filter((market) => market.active);
  const rateOf = ({ symbol }: Market): FundingRate => ({ ...engine.fundingRate(symbol), raw: {} });
  return {
    traits: { linear: true, inverse: true, candleIntervals: Object.keys(INTERVAL_MS) as Interval[] },
    calls: {
      getMarkets: () => attempt(() => engine.markets().map(ok)),
      getTicker: ({ symbol }) => attempt(() => toTicker(engine.ticker(symbol))),
      getOrderBook: ({ symbol }, depth) => attempt(() => engine.orderBook(symbol, depth)),
      getTrades: ({ symbol }, limit) => attempt(() => engine.trades(symbol, limit)),
      getCandles: ({ symbol }, interval, { since, until }) =>
        attempt(() => engine.candles(symbol, interval, { since, until })),
      getFundingRate: (market) => attempt(() => rateOf(market)),
      getTickers: () => attempt(() => active().map(({ symbol }) => toTicker(engine.ticker(symbol)))),
      getFundingRates: () =>
        attempt(() =>
          active()
            .filter(({ expiry }) => expiry === undefined)
            .map(rateOf),
        ),
      getFundingHistory: ({ symbol }) =>
        attempt(() => engine.fundingHistory(symbol).map(({ rate, time }) => ({ symbol, rate, time }))),
      getFeeRates: ({ symbol }) => attempt(() => toFeeRates(engine.market(symbol))),
      getLeverageTiers: ({ symbol }) => attempt(() => toTiers(engine.market(symbol))),
    },
    streams: streamsOf(engine),
    has: () => true,
    prepare: () => Promise.resolve(),
    check: () => Promise.resolve(),
    onDeath: () => () => undefined,
    close: () => walk.stop(),
  };
}
