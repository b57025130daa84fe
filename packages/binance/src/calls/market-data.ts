import type { Market, MarketKind, Ticker } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  fail,
  gather,
  isLeft,
  map,
  ok,
  readableRows,
  wholeMarketRows,
} from "@perpkit/core/adapter";
import { type AnyPair, type Priced, readAs } from "../endpoints/define.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { FAMILIES } from "../hosts.js";
import { toFundingRate, toLevels, toTicker, toTrade } from "../mappers/markets.js";
import { AggTradeRow, DayRow, MarkRow, QuoteRow } from "../rows/market.js";
import { isReadable, oneOrMany } from "../rows/words.js";
import type { Session } from "../session.js";
import { fundingPeriods } from "./funding-periods.js";
import { rowByRow } from "./lists.js";

const BOOK_DEPTHS = [5, 10, 20, 50, 100, 500, 1000];
const MAX_TRADES = 1000;

const DAYS = oneOrMany(codec.separately("symbol", DayRow));
const QUOTES = oneOrMany(codec.separately("symbol", QuoteRow));
const MARKS = oneOrMany(codec.separately("symbol", MarkRow));

type MarketData = Pick<
  Adapter,
  "getTicker" | "getTickers" | "getFundingRate" | "getFundingRates" | "getOrderBook" | "getTrades"
>;

/** One market's row of a list, if it has one. */
export async function rowOf<Row extends { readonly symbol: string }>(
  { api }: Session,
  endpoint: Priced<AnyPair, Row[]>,
  { id }: Market,
  call: Call,
): AsyncResult<Row | undefined> {
  return map(await api.send(endpoint, { symbol: id }, call), (rows) =>
    rows.find(({ symbol }) => symbol === id),
  );
}

export function marketDataCalls(session: Session): MarketData {
  const { api, markets } = session;
  const periodsOf = fundingPeriods(session);

  async function tickersOf(kind: MarketKind, call: Call): AsyncResult<Ticker[]> {
    const { getTickers, getBookTickers, getPremiumIndex } = ENDPOINTS[kind];
    const [days, quotes, marks] = await Promise.all([
      api.send(readAs(getTickers, DAYS), {}, call),
      api
        .send(readAs(getBookTickers, QUOTES), {}, call)
        .then((read) => chain(read, (rows) => readableRows(rows, call))),
      api
        .send(readAs(getPremiumIndex, MARKS), {}, call)
        .then((read) => chain(read, (rows) => readableRows(rows, call))),
    ]);
    if (isLeft(days)) return days;
    if (isLeft(quotes)) return quotes;
    if (isLeft(marks)) return marks;
    const quoteOf = new Map(quotes.right.map((row) => [row.symbol, row]));
    const markOf = new Map(marks.right.map((row) => [row.symbol, row]));
    return wholeMarketRows<DayRow, Ticker>(
      days.right,
      markets,
      ({ symbol }) => symbol,
      (day, market) => ok(toTicker(day, quoteOf.get(market.id), markOf.get(market.id), market)),
      call,
    );
  }

  return {
    async getTicker(market, call) {
      const { getTickers, getBookTickers, getPremiumIndex } = ENDPOINTS[market.kind];
      const [day, quote, mark] = await Promise.all([
        rowOf(session, getTickers, market, call),
        rowOf(session, getBookTickers, market, call),
        rowOf(session, getPremiumIndex, market, call),
      ]);
      if (isLeft(day)) return day;
      if (isLeft(quote)) return quote;
      if (isLeft(mark)) return mark;
      return day.right || mark.right
        ? ok(toTicker(day.right, quote.right, mark.right, market))
        : fail("bad_reply", `The reply has no ticker for ${market.id}.`);
    },

    getTickers: (call) => gather(FAMILIES, (kind) => tickersOf(kind, call)),

    async getFundingRate(market, call) {
      const [read, periodOf] = await Promise.all([
        rowOf(session, ENDPOINTS[market.kind].getPremiumIndex, market, call),
        periodsOf(market.kind, call),
      ]);
      return chain(read, (row) =>
        row
          ? toFundingRate(row, market, periodOf(market))
          : fail("bad_reply", `The reply has no funding rate for ${market.id}.`),
      );
    },

    getFundingRates: (call) =>
      gather(FAMILIES, async (kind) => {
        const [read, periodOf] = await Promise.all([
          api.send(readAs(ENDPOINTS[kind].getPremiumIndex, MARKS), {}, call),
          periodsOf(kind, call),
        ]);
        return chain(read, (rows) =>
          wholeMarketRows(
            // The list keeps the last marks of contracts that have been delivered.
            rows.filter((row) => !isReadable(row) || row.lastFundingRate || markets.byId(row.symbol)),
            markets,
            ({ symbol }: MarkRow) => symbol,
            (row, market) =>
              market.expiry === undefined ? toFundingRate(row, market, periodOf(market)) : ok(undefined),
            call,
          ),
        );
      }),

    async getOrderBook(market, depth, call) {
      const limit = BOOK_DEPTHS.find((offered) => offered >= depth);
      return map(
        await api.send(ENDPOINTS[market.kind].getDepth, { symbol: market.id, limit }, call),
        (book) => ({
          symbol: market.symbol,
          bids: toLevels(book.bids, market),
          asks: toLevels(book.asks, market),
          time: book.T,
        }),
      );
    },

    // The stream has aggregate trades alone, and a gap in it can be filled only by rows with the same ids.
    async getTrades(market, limit, call) {
      const endpoint = rowByRow(ENDPOINTS[market.kind].getAggTrades, "a", AggTradeRow);
      const page = await api.send(endpoint, { symbol: market.id, limit: Math.min(limit, MAX_TRADES) }, call);
      return map(
        chain(page, (rows) => readableRows(rows, call)),
        (rows) => rows.map((row) => toTrade(row, market)),
      );
    },
  };
}
