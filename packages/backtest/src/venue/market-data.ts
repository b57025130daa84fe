import {
  type Candle,
  Decimal,
  ExchangeError,
  type FundingRate,
  type Interval,
  type Market,
  type OrderBook,
  type Ticker,
} from "@perpkit/core";
import { ok, type PushStreams, type Sink, type Subscription } from "@perpkit/core/adapter";
import { attempt, firstIndex, type Source, toFeeRates, toTiers } from "@perpkit/simulator/replay";
import type { Candles } from "./candles.js";
import { Day } from "./day.js";
import type { MarketPlayer, News } from "./market-player.js";
import type { Series } from "./series.js";
import type { Stage } from "./stage.js";
import { misalignment } from "./warnings.js";

const HOUR_MS = 3_600_000;

/** What the strategy may know of the markets: all that has been played, and nothing else. */
export class MarketData {
  readonly #stage: Stage;
  readonly #days = new Map<MarketPlayer, Day>();

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  calls(): Source["calls"] {
    const { player, driver, replay } = this.#stage;
    const read = <A>(market: Market, get: (played: MarketPlayer) => A | Promise<A>) =>
      attempt(() => {
        driver.realWaits.noteCall();
        return get(this.#stage.playerOf(market));
      });
    const calls: ReturnType<MarketData["calls"]> = {
      getMarkets: () => attempt(() => player.markets.map(({ market }) => ok(market))),
      getTicker: (market) => read(market, (played) => this.#ticker(played)),
      getOrderBook: (market, depth) => read(market, (played) => this.#book(played, depth)),
      getFeeRates: (market) => read(market, () => toFeeRates(replay.engine.market(market.symbol))),
      getLeverageTiers: (market) => read(market, () => toTiers(replay.engine.market(market.symbol))),
      getFundingRate: (market) => read(market, fundingRateOf),
      getFundingHistory: (market, { since, until, rowLimit }) =>
        read(market, ({ rates }) => {
          const indexAt = (time: number): number => firstIndex(rates, (rate) => rate.time >= time);
          const end = indexAt(until);
          return rates.slice(
            Math.max(indexAt(since), rowLimit?.keep === "last" ? end - rowLimit.count : 0),
            end,
          );
        }),
    };
    if (player.markets.some(({ files }) => files.entry.trades))
      calls.getTrades = (market, limit) => read(market, (played) => tradesOf(played).slice(-limit));
    if (player.markets.some(({ candles }) => candles)) {
      calls.getCandles = (market, interval, { since, until }) =>
        read(market, async (played) => (await this.#series(played, interval, since)).between(since, until));
    }
    return calls;
  }

  streams(): Pick<PushStreams, "orderBook" | "ticker" | "trades" | "candles" | "closedCandles"> {
    const stage = this.#stage;
    const states = <A>(
      market: Market,
      sink: Sink<A>,
      get: (played: MarketPlayer) => A,
      shows: (played: MarketPlayer, news?: News) => boolean,
    ) =>
      this.#follow(market, sink, (played) => {
        const listener = (news?: News): void => {
          if (played.price && shows(played, news)) sink.next(get(played));
        };
        listener();
        return listen(played, listener);
      });
    const candles = (closedOnly: boolean) => (market: Market, interval: Interval, sink: Sink<Candle[]>) =>
      this.#follow(market, sink, (played) => {
        const stop = candlesOf(played, interval).listen(interval, (candle) => {
          if (candle.closed || !closedOnly) sink.next([candle]);
        });
        this.#series(played, interval, stage.clock.time).catch((error: unknown) => stage.driver.fail(error));
        return stop;
      });
    const streams: ReturnType<MarketData["streams"]> = {
      ticker: (market, sink) =>
        states(
          market,
          sink,
          (played) => this.#ticker(played),
          () => true,
        ),
      orderBook: (market, depth, sink) =>
        states(market, sink, (played) => this.#book(played, depth), changesBook),
      candles: candles(false),
      closedCandles: candles(true),
    };
    if (stage.player.markets.some(({ files }) => files.entry.trades)) {
      streams.trades = (market, sink) =>
        this.#follow(market, sink, (played) => {
          tradesOf(played);
          return listen(played, (news) => typeof news === "object" && sink.next([news]));
        });
    }
    return streams;
  }

  #follow<A>(market: Market, sink: Sink<A>, start: (played: MarketPlayer) => () => void): Subscription {
    try {
      sink.live();
      return { stop: start(this.#stage.playerOf(market)) };
    } catch (error) {
      if (!(error instanceof ExchangeError)) throw error;
      sink.fail(error);
      return { stop() {} };
    }
  }

  async #series(played: MarketPlayer, interval: Interval, since: number): Promise<Series> {
    const { clock, driver, player } = this.#stage;
    const candles = candlesOf(played, interval);
    const known = candles.find(interval, since);
    if (known) return known;
    player.replan(played);
    return driver.hold(() => candles.build(interval, since, clock.time));
  }

  #book({ market, price }: MarketPlayer, depth: number): OrderBook {
    const { replay, clock } = this.#stage;
    const { symbol } = market;
    return price ? replay.engine.orderBook(symbol, depth) : { symbol, bids: [], asks: [], time: clock.time };
  }

  #ticker(played: MarketPlayer): Ticker {
    const { price: last, market, candles } = played;
    const { time } = this.#stage.clock;
    const { bids, asks } = this.#book(played, 1);
    const day = this.#days.get(played) ?? (candles && new Day(candles.finest));
    if (day) this.#days.set(played, day);
    const { high, low, volume } = day?.at(time) ?? {};
    const [bid, ask] = [bids[0]?.price, asks[0]?.price];
    return {
      symbol: market.symbol,
      last,
      bid,
      ask,
      markPrice: last,
      indexPrice: last,
      high,
      low,
      volume,
      time,
      raw: {},
    };
  }
}

function listen({ listeners }: MarketPlayer, listener: (news: News) => unknown): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Where a book was recorded, none is made up before it begins, unless bars move the market meanwhile. */
function changesBook({ replayed, files }: MarketPlayer, news?: News): boolean {
  if (replayed.book.isRecorded) return news === undefined || news === "book";
  return files.entry.book === undefined || news === "price";
}

function tradesOf({ market, files, trades }: MarketPlayer): MarketPlayer["trades"] {
  if (files.entry.trades) return trades;
  throw new ExchangeError("unsupported", `The history of ${market.symbol} has no trades.`);
}

function candlesOf(played: MarketPlayer, interval: Interval): Candles {
  const { market, candles } = played;
  if (candles?.intervals.includes(interval)) return candles;
  const has = candles ? `It gives ${candles.intervals.join(", ")}.` : "It has neither candles nor trades.";
  throw new ExchangeError(
    "unsupported",
    `The history of ${market.symbol} gives no ${interval} candles. ${misalignment(played) || has}`,
  );
}

/** The coming rate is the future, so the last one stands in for it. Before the first there is none to pay. */
function fundingRateOf({ market: { symbol }, rates }: MarketPlayer): FundingRate {
  const [before, last] = [rates.at(-2), rates.at(-1)];
  const intervalMs = before && last && Math.max(1, Math.round((last.time - before.time) / HOUR_MS)) * HOUR_MS;
  const nextTime = last && intervalMs ? last.time + intervalMs : undefined;
  return { symbol, rate: last?.rate ?? Decimal.ZERO, nextTime, intervalMs, raw: {} };
}
