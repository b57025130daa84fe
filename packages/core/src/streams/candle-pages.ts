import type { Call } from "../contract/call.js";
import { fetchCandles } from "../exchange/candles.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { Candle, Interval } from "../model/market-data.js";
import { type AsyncResult, map } from "../result.js";

/** Within one page of the larger venues. A venue with smaller ones needs several requests for it. */
const PAGE = 990;

/** What a stream of closed candles was asked for. */
export interface CandleWatch {
  readonly market: Market;
  readonly interval: Interval;
  readonly since: number | undefined;
}

export interface CandlePage {
  readonly candles: readonly Candle[];
  /** Whether more closed candles may follow these. */
  readonly hasMore: boolean;
}

/** The most candles that one page may add to a stream's queue. */
export function pageSize({ config }: Runtime): number {
  return Math.min(PAGE, config.streams.maxQueue);
}

export async function fetchPage(
  runtime: Runtime,
  { market, interval }: CandleWatch,
  since: number,
  call: Call,
): AsyncResult<CandlePage> {
  const limit = pageSize(runtime);
  // A row that cannot be read must fail the page, as to skip it would leave a hole for good.
  const strict = { ...call, onUnreadable: undefined };
  return map(await fetchCandles(runtime, market, interval, { since, limit }, strict), (candles) => ({
    candles,
    hasMore: candles.length === limit && candles.every(({ closed }) => closed),
  }));
}
