import type { Candle, Interval, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byWindow,
  type Call,
  chain,
  fail,
  failedAs,
  INTERVAL_MS,
  isLeft,
  type LimitedRange,
  map,
  ok,
  readableRows,
  type TimeRange,
} from "@perpkit/core/adapter";
import { getKlineRows } from "../endpoints/by-row.js";
import type { KlineParams } from "../endpoints/market.js";
import { INTERVALS, toCandle } from "../mappers/markets.js";
import type { Session } from "../session.js";

const PAGE = 300;
/** Fewer than a page, as 31-day months overstate the span that a page of candles covers. */
const PER_WINDOW = 290;

type Query = Omit<KlineParams, "contractName" | "interval">;

export function candleCalls({ api, now }: Session): Pick<Adapter, "getCandles"> {
  /** Brands differ on the name of the hour, and answer one that they do not know with an error or with nothing. */
  let hour: KlineParams["interval"] | undefined;

  async function page(market: Market, interval: Interval, query: Query, call: Call): AsyncResult<Candle[]> {
    const ask = async (name: KlineParams["interval"]): AsyncResult<Candle[]> => {
      const reply = await api.send(getKlineRows, { contractName: market.id, ...query, interval: name }, call);
      if (interval === "1h" && !isLeft(reply) && reply.right.length > 0) hour = name;
      return map(
        chain(reply, (rows) => readableRows(rows, call)),
        (rows) => rows.map((row) => toCandle(row, market)),
      );
    };
    if (interval === "1h" && hour) return ask(hour);
    const first = await ask(INTERVALS[interval] ?? "1min");
    const mayBeUnknown = isLeft(first)
      ? failedAs(first, "invalid_request", "rejected", "unsupported", "unavailable")
      : first.right.length === 0;
    if (interval !== "1h" || !mayBeUnknown) return first;
    const second = await ask("1h");
    return isLeft(second) && !isLeft(first) && failedAs(second, "invalid_request") ? first : second;
  }

  async function inWindow(
    market: Market,
    interval: Interval,
    range: TimeRange,
    call: Call,
  ): AsyncResult<Candle[]> {
    const query = { startTime: range.since, endTime: range.until - 1, limit: PAGE };
    return chain(await page(market, interval, query, call), (candles) =>
      candles.length < PAGE || reachesBack(candles, interval, range.since)
        ? ok(candles)
        : fail(
            "unsupported",
            `This brand serves only its latest ${PAGE} candles, which do not reach back to ${new Date(range.since).toISOString()}.`,
          ),
    );
  }

  return {
    async getCandles(market, interval, range: LimitedRange, call) {
      const lengthMs = INTERVAL_MS[interval];
      const depth = (now() - range.since) / lengthMs;
      // The specification has no time bounds, so they are sent only where the latest page would not do.
      if (depth < PAGE + 1) {
        const limit = Math.min(PAGE, Math.max(0, Math.ceil((depth * PAGE) / PER_WINDOW)) + 2);
        const latest = await page(market, interval, { limit }, call);
        if (isLeft(latest) || latest.right.length < limit) return latest;
        // A candle that has opened since the range was fixed pushes the oldest off the page.
        if (reachesBack(latest.right, interval, range.since + (range.until > now() ? lengthMs : 0)))
          return latest;
      }
      return byWindow(range, PER_WINDOW * lengthMs, (window) => inWindow(market, interval, window, call));
    },
  };
}

/** Whether no candle before these opens at `since` or later. */
function reachesBack(candles: readonly Candle[], interval: Interval, since: number): boolean {
  return candles.some(({ time }) => time - INTERVAL_MS[interval] < since);
}
