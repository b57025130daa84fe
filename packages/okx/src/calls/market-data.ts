import { type Decimal, ExchangeError, type Market, type TriggerSource } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  type Codec,
  chain,
  type Endpoint,
  fail,
  gather,
  isLeft,
  map,
  ok,
  type Result,
  wholeMarketRows,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/market.js";
import { instrumentOf, toFundingRate, toLevels, toTicker, toTrade } from "../mappers/markets.js";
import type { OnInstrument, Separate } from "../rows/envelope.js";
import { FundingRow, IndexRow, MarkPriceRow, TickerRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { readCandles } from "./candles.js";
import { decodeEach, INST_TYPES, rowOf, undecoded } from "./lists.js";

const MAX_TRADES = 500;
const NO_INSTRUMENT = "51001";

type MarketData = Pick<
  Adapter,
  | "getTicker"
  | "getTickers"
  | "getOrderBook"
  | "getTrades"
  | "getCandles"
  | "getFundingRate"
  | "getFundingRates"
>;

export async function readTicker({ api }: Session, { id }: Market, call: Call): AsyncResult<TickerRow> {
  return rowOf(await api.send(endpoints.getTicker, { instId: id }, call), id, "ticker");
}

export async function readMark(
  { api }: Session,
  market: Market,
  call: Call,
): AsyncResult<MarkPriceRow | undefined> {
  const { instType, instId } = instrumentOf(market);
  const rows = await api.send(endpoints.getMarkPrices, { instType, instId }, call);
  return map(rows, (all) => all.find((row) => row.instId === instId));
}

export async function readIndex(
  { api }: Session,
  market: Market,
  call: Call,
): AsyncResult<IndexRow | undefined> {
  const { uly } = instrumentOf(market);
  const rows = await api.send(endpoints.getIndexTickers, { instId: uly }, call);
  // An index is an instrument of its own, and a market can trade without one.
  if (isLeft(rows) && rows.left.code === NO_INSTRUMENT) return ok(undefined);
  return map(rows, (all) => all.find((row) => row.instId === uly));
}

/** One of a market's three prices, in one request. */
export async function readPrice(
  session: Session,
  market: Market,
  by: TriggerSource,
  call: Call,
): AsyncResult<Decimal> {
  const reads = {
    last: async () => map(await readTicker(session, market, call), (row) => row.last),
    mark: async () => map(await readMark(session, market, call), (row) => row?.markPx),
    index: async () => map(await readIndex(session, market, call), (row) => row?.idxPx),
  };
  return chain(await reads[by](), (price) =>
    price ? ok(price) : fail("bad_reply", `${market.symbol} has no ${by} price.`),
  );
}

export function marketDataCalls(session: Session): MarketData {
  const { api, markets } = session;
  const idOf = ({ instId }: OnInstrument): string => instId;

  function scan<Params extends object, Row>(
    endpoint: Endpoint<Params, Row[]>,
    queries: readonly NoInfer<Params>[],
    row: Codec<Row>,
    call: Call,
  ): AsyncResult<Separate<Row>[]> {
    return gather(queries, async (params) =>
      map(await api.send(undecoded(endpoint), params, call), (page) => decodeEach(page, "instId", row)),
    );
  }

  /** A price that cannot be read is only absent from its ticker. */
  function byId<Row extends OnInstrument>(rows: Result<Separate<Row>[]>): Result<Map<string, Row>> {
    return map(
      rows,
      (all) =>
        new Map(all.flatMap((row) => (row instanceof ExchangeError ? [] : [[row.instId, row] as const]))),
    );
  }

  return {
    async getTicker(market, call) {
      const [ticker, mark, index] = await Promise.all([
        readTicker(session, market, call),
        readMark(session, market, call),
        readIndex(session, market, call),
      ]);
      if (isLeft(ticker)) return ticker;
      if (isLeft(mark)) return mark;
      return map(index, (row) => toTicker(ticker.right, market, mark.right, row));
    },

    async getTickers(call) {
      const types = INST_TYPES.map((instType) => ({ instType }));
      const quotes = [...new Set(markets.all.map(({ quote }) => quote))].map((quoteCcy) => ({ quoteCcy }));
      const [tickers, marks, indexes] = await Promise.all([
        scan(endpoints.getTickers, types, TickerRow, call),
        scan(endpoints.getMarkPrices, types, MarkPriceRow, call).then(byId),
        scan(endpoints.getIndexTickers, quotes, IndexRow, call).then(byId),
      ]);
      if (isLeft(tickers)) return tickers;
      if (isLeft(marks)) return marks;
      if (isLeft(indexes)) return indexes;
      return wholeMarketRows(
        tickers.right,
        markets,
        idOf,
        (row: TickerRow, market) =>
          ok(toTicker(row, market, marks.right.get(market.id), indexes.right.get(instrumentOf(market).uly))),
        call,
      );
    },

    getOrderBook: async (market, depth, call) =>
      map(
        await api.send(endpoints.getOrderBook, { instId: market.id, sz: depth }, call),
        ({ bids, asks, ts }) => ({
          symbol: market.symbol,
          bids: toLevels(bids, market),
          asks: toLevels(asks, market),
          time: ts,
        }),
      ),

    getTrades: async (market, limit, call) =>
      map(
        await api.send(endpoints.getTrades, { instId: market.id, limit: Math.min(limit, MAX_TRADES) }, call),
        (rows) => rows.map((row) => toTrade(row, market)).reverse(),
      ),

    getCandles: (market, interval, range, call) => readCandles(session, market, interval, range, call),

    async getFundingRate(market, call) {
      const rows = await api.send(endpoints.getFundingRates, { instId: market.id }, call);
      return map(rowOf(rows, market.id, "funding rate"), (row) => toFundingRate(row, market));
    },

    getFundingRates: async (call) =>
      chain(await scan(endpoints.getFundingRates, [{ instId: "ANY" }], FundingRow, call), (rows) =>
        wholeMarketRows(
          rows,
          markets,
          idOf,
          (row: FundingRow, market) => ok(toFundingRate(row, market)),
          call,
        ),
      ),
  };
}
