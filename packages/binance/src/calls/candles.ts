import type { Candle } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byWindow,
  chain,
  codec,
  DAY_MS,
  decode,
  INTERVAL_MS,
  isLeft,
  map,
  ok,
  readableRows,
  type TimeRange,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { toCandle } from "../mappers/markets.js";
import { KlineRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { rowByRow } from "./lists.js";

/** A limit below 500 buys the most candles for its weight. The families keep different ends of an overfull window. */
const PER_WINDOW = 497;
const INVERSE_SPAN_MS = 200 * DAY_MS;
const SHORTEST_MONTH_MS = 28 * DAY_MS;
const LISTED_AT = codec.field("onboardDate", codec.time);

export function candleCalls({ api }: Session): Pick<Adapter, "getCandles"> {
  return {
    async getCandles(market, interval, range, call) {
      const endpoint = rowByRow(ENDPOINTS[market.kind].getKlines, "0", KlineRow);
      const lengthMs = interval === "1M" ? SHORTEST_MONTH_MS : INTERVAL_MS[interval];
      const spanMs = Math.min(PER_WINDOW * lengthMs, market.kind === "inverse" ? INVERSE_SPAN_MS : Infinity);

      async function fetch({ since, until }: TimeRange): AsyncResult<Candle[]> {
        const limit = Math.ceil((until - since) / lengthMs) + 2;
        const params = { symbol: market.id, interval, startTime: since, endTime: until - 1, limit };
        const rows = chain(await api.send(endpoint, params, call), (all) => readableRows(all, call));
        return map(rows, (all) => all.map((row) => toCandle(row, market)));
      }

      /** Nothing promises that no candle is older than the listing time, so one request makes sure. */
      async function skipToListing(): AsyncResult<number> {
        const listedAt = decode(LISTED_AT, market.raw);
        const opening = Math.min(range.until, isLeft(listedAt) ? 0 : listedAt.right - INTERVAL_MS[interval]);
        if (opening - spanMs <= range.since) return ok(range.since);
        const earlier = await fetch({ since: opening - spanMs, until: opening });
        return map(earlier, (rows) => (rows.some(({ time }) => time < opening) ? range.since : opening));
      }

      const start = await skipToListing();
      if (isLeft(start)) return start;
      if (range.rowLimit?.keep !== "first")
        return byWindow({ since: start.right, until: range.until }, spanMs, fetch);

      const found: Candle[] = [];
      for (
        let since = start.right;
        since < range.until && found.length < range.rowLimit.count;
        since += spanMs
      ) {
        const until = Math.min(range.until, since + spanMs);
        const read = await fetch({ since, until });
        if (isLeft(read)) return read;
        found.push(...read.right.filter(({ time }) => time >= since && time < until));
      }
      return ok(found);
    },
  };
}
