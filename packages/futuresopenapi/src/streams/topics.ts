import type { Candle, Decimal, Interval, Market, OrderBook, Side, Ticker, Trade } from "@perpkit/core";
import {
  type Call,
  type Codec,
  chain,
  codec,
  decode,
  type Emit,
  fail,
  isLeft,
  map,
  ok,
  type Row,
  readableRows,
  type Topic,
} from "@perpkit/core/adapter";
import { INTERVALS, streamId, toCandle, toLevels, toQuantity, toTicker } from "../mappers/markets.js";
import { candleTime, type KlineRow, type Level, Levels } from "../rows/market.js";
import { side } from "../rows/orders.js";

const { list, optional, positive, positiveOrAbsent, row, size, time } = codec;

interface Frame<A> extends Row {
  readonly ts: number | undefined;
  readonly tick: A;
}

function frameOf<A>(tick: Codec<A>): Codec<Frame<A>> {
  return row<Frame<A>>({ ts: optional(time), tick });
}

function channel(market: Market, suffix: string): string {
  return `market_${streamId(market)}_${suffix}`;
}

const depthFrame = frameOf(row<Row & { buys: Level[]; asks: Level[] }>({ buys: Levels, asks: Levels }));

/** Every frame is a whole book. */
export function bookTopic(market: Market): Topic<OrderBook> {
  return {
    name: channel(market, "depth_step0"),
    kind: "state",
    reader: () => (input) => {
      const frame = decode(depthFrame, input, "A book frame");
      if (isLeft(frame)) return frame;
      const { ts, tick } = frame.right;
      // Some brands answer a channel that they do not know with one empty book at time zero.
      if (ts === 0) return ok(undefined);
      const [bid] = tick.buys[0] ?? [];
      const [ask] = tick.asks[0] ?? [];
      if (bid && ask && bid.gte(ask)) return fail("bad_reply", "The book is crossed.");
      return ok({
        symbol: market.symbol,
        bids: toLevels(tick.buys, market),
        asks: toLevels(tick.asks, market),
        time: ts,
      });
    },
  };
}

type Price = Decimal | undefined;

type TickerTick = Row & { close: Price; high: Price; low: Price; vol: Decimal };

const tickerFrame = frameOf(
  row<TickerTick>({
    close: positiveOrAbsent,
    high: positiveOrAbsent,
    low: positiveOrAbsent,
    vol: size,
  }),
);

export function tickerTopic(market: Market): Topic<Ticker> {
  const toValue = ({ ts, tick }: Frame<TickerTick>): Ticker =>
    toTicker({ ...tick, last: tick.close, buy: undefined, sell: undefined, time: ts }, undefined, market);
  return {
    name: channel(market, "ticker"),
    kind: "state",
    reader: () => (input) => map(decode(tickerFrame, input, "A ticker frame"), toValue),
  };
}

const tradeFrame = frameOf(
  codec.field(
    "data",
    list(
      codec.separately(
        "ts",
        row<Row & { side: Side; price: Decimal; vol: Decimal; ts: number }>({
          side,
          price: positive,
          vol: size,
          ts: time,
        }),
      ),
    ),
  ),
);

/** Trades have no ids here, so a repeated frame cannot be told from a repeated trade. */
export function tradeTopic(market: Market, emit: Emit): Topic<Trade[]> {
  const { symbol } = market;
  const skipping: Call = { onUnreadable: ({ message }) => emit({ type: "row_skipped", reason: message }) };
  return {
    name: channel(market, "trade_ticker"),
    kind: "unacknowledged",
    reader: () => (input) =>
      map(
        chain(decode(tradeFrame, input, "A trade frame"), ({ tick }) => readableRows(tick, skipping)),
        (rows) =>
          rows
            .map(({ side, price, vol, ts }) => ({
              id: undefined,
              symbol,
              side,
              price,
              quantity: toQuantity(vol, market),
              time: ts,
            }))
            .sort((a, b) => a.time - b.time),
      ),
  };
}

const candleFrame = frameOf(
  row<Omit<KlineRow, "idx"> & { id: number }>({
    id: candleTime,
    open: size,
    high: size,
    low: size,
    close: size,
    vol: size,
  }),
);

export function candleTopic(market: Market, interval: Interval): Topic<Candle[]> {
  return {
    name: channel(market, `kline_${INTERVALS[interval]}`),
    kind: "unacknowledged",
    reader: () => (input) =>
      map(decode(candleFrame, input, "A candle frame"), ({ tick }) => [
        toCandle({ ...tick, idx: tick.id }, market),
      ]),
  };
}
