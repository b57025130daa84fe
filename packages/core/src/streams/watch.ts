import { isLeft } from "fp-ts/lib/Either.js";
import { formAdvice } from "../ccxt-habits.js";
import type { Call, CallOptions } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { ExchangeStreams, Stream } from "../exchange/api.js";
import { onFreshMarkets } from "../exchange/fresh-markets.js";
import { checkKept, fillSource } from "../exchange/history.js";
import * as input from "../exchange/input.js";
import { checkDepth, checkInterval } from "../exchange/market-data.js";
import type { Runtime } from "../exchange/runtime.js";
import { checkSurplus } from "../exchange/surplus.js";
import type { StreamName } from "../model/capabilities.js";
import type { Candle } from "../model/market-data.js";
import { all, chain, failedAs, map, type Result } from "../result.js";
import type { CandleWatch } from "./candle-pages.js";
import { Channel } from "./channel.js";
import { ClosedCandleFeed } from "./closed-candles.js";
import { type Feed, runFeed } from "./feed.js";
import { fillFeed } from "./fill-feed.js";
import { finalCandleFeed } from "./final-candles.js";
import { accountFeed, positionFeed } from "./holding-feeds.js";
import { bookFeed, tickerFeed } from "./market-feeds.js";
import { orderFeed } from "./order-feed.js";
import { PacedChannel } from "./paced-channel.js";
import { candleFeed, tradeFeed } from "./series-feeds.js";

/** Streams of whole states, in which a newer value makes an unread one worthless. */
const LATEST_ONLY: readonly StreamName[] = ["orderBook", "ticker", "positions", "account"];

function advised(error: ExchangeError, name: StreamName, options: unknown): ExchangeError {
  const method = `watch${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  const message = error.kind === "invalid_request" && formAdvice(method, options);
  return message ? amendError(error, { message }) : error;
}

type Opener = (...args: unknown[]) => Stream<unknown>;

export function streamsOf(runtime: Runtime): ExchangeStreams {
  const streams: Record<string, Opener> = {};
  for (const [name, open] of Object.entries(openersOf(runtime)) as [keyof ExchangeStreams, Opener][]) {
    streams[name] = (...args) => {
      const counted = checkSurplus(name, args);
      if (!isLeft(counted)) return open(...args);
      const refused = new Channel<unknown>(runtime.venue, "latest");
      refused.fail(counted.left);
      return refused.stream();
    };
  }
  return streams as unknown as ExchangeStreams;
}

function openersOf(runtime: Runtime): ExchangeStreams {
  const { venue, config, capabilities, lifetime } = runtime;

  function watch<A, Input extends { readonly call: Call }, Pushed>(
    name: StreamName,
    options: CallOptions | undefined,
    check: () => Result<Input>,
    feedOf: (channel: Channel<A>, checked: Input) => Feed<Pushed>,
    channel = new Channel<A>(venue, LATEST_ONLY.includes(name) ? "latest" : config.streams.maxQueue),
  ): Stream<A> {
    const start = (checked: Result<Input>): void => {
      if (!channel.open) return;
      if (isLeft(checked) && !failedAs(checked, "aborted"))
        channel.fail(advised(checked.left, name, options));
      else if (isLeft(checked) || isLeft(lifetime.check(checked.right.call.signal))) channel.finish();
      else {
        channel.onClose(lifetime.onEnd(checked.right.call.signal, () => channel.finish()));
        runFeed(runtime, channel, feedOf(channel, checked.right));
      }
    };
    const signal = options?.signal instanceof AbortSignal ? options.signal : undefined;
    const checked = capabilities.streams[name]
      ? onFreshMarkets(runtime, { signal }, check)
      : input.unsupported(runtime, `a stream of ${name}`);
    if (checked instanceof Promise) void checked.then(start);
    else start(checked);
    return channel.stream();
  }

  return {
    watchOrderBook(symbol, options) {
      const check = () =>
        all({
          ...input.onMarket(runtime, symbol, options, "depth"),
          depth: checkDepth(runtime, options?.depth),
        });
      return watch("orderBook", options, check, (channel, { market, depth }) =>
        bookFeed(runtime, channel, market, depth),
      );
    },
    watchTicker: (symbol, options) =>
      watch(
        "ticker",
        options,
        () => all(input.onMarket(runtime, symbol, options)),
        (channel, { market }) => tickerFeed(runtime, channel, market),
      ),
    watchTrades: (symbol, options) =>
      watch(
        "trades",
        options,
        () => all(input.onMarket(runtime, symbol, options)),
        (channel, { market }) => tradeFeed(runtime, channel, market),
      ),
    watchCandles(symbol, options) {
      const check = () =>
        all({
          ...input.onMarket(runtime, symbol, options, "interval", "closed", "since"),
          interval: checkInterval(runtime, options?.interval),
          closed: input.optional(options?.closed, (value) => input.oneOf("closed", value, [true, false])),
          since: input.optional(options?.since, (value) =>
            options.closed
              ? input.moment("since", value)
              : input.invalid("since needs closed: true. Without it, only the forming candle is streamed."),
          ),
        });
      if (!options?.closed)
        return watch("candles", options, check, (channel, { market, interval }) =>
          candleFeed(runtime, channel, market, interval),
        );
      const { streams, traits } = runtime.adapter;
      const paced = new PacedChannel<Candle>(venue, config.streams.maxQueue);
      const feedOf = (_: unknown, asked: CandleWatch): Feed<Candle[]> =>
        streams?.closedCandles && traits.losesNoPushes
          ? finalCandleFeed(runtime, paced, asked, streams)
          : new ClosedCandleFeed(runtime, paced, asked);
      return watch("candles", options, check, feedOf, paced);
    },
    watchOrders: (options) =>
      watch(
        "orders",
        options,
        () => all(input.onAccount(runtime, options)),
        (channel, { market }) => orderFeed(runtime, channel, market),
      ),
    watchFills(options) {
      const check = () =>
        all({
          ...input.onAccount(runtime, options, "since"),
          since: input.optional(options?.since ?? undefined, (value) =>
            chain(input.moment("since", value), (since) =>
              map(checkKept(runtime, fillSource(runtime), { since }, "or leave since out"), () => since),
            ),
          ),
        });
      return watch("fills", options, check, (channel, { market, since }) =>
        fillFeed(runtime, channel, market, since),
      );
    },
    watchPositions: (options) =>
      watch(
        "positions",
        options,
        () => all(input.onAccount(runtime, options)),
        (channel, { market }) => positionFeed(runtime, channel, market),
      ),
    watchAccount: (options) =>
      watch(
        "account",
        options,
        () => all({ call: input.callOf(options) }),
        (channel) => accountFeed(runtime, channel),
      ),
  };
}
