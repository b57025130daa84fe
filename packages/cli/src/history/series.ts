import type { Exchange, Interval } from "@perpkit/connect";

const CANDLES_PER_PAGE = 1000;
const FUNDING_WINDOW_MS = 60 * 86_400_000;

/** Epoch milliseconds: the first moment included, and the first left out. */
export interface Span {
  readonly since: number;
  readonly until: number;
}

/** Some lines of a CSV file, and the time up to which the series has been read. */
export interface Page {
  readonly lines: readonly string[];
  readonly reached: number;
}

/** One kind of row of one market. */
export interface Series {
  /** Such as `5m candles`. */
  readonly name: string;
  readonly header: string;
  pages(span: Span): AsyncIterable<Page>;
}

export function candleSeries(
  exchange: Exchange,
  symbol: string,
  interval: Interval,
  signal: AbortSignal,
): Series {
  return {
    name: `${interval} candles`,
    header: "time,open,high,low,close,volume",
    async *pages({ since, until }) {
      for (let from = since; from < until; ) {
        const range = { since: from, until, limit: CANDLES_PER_PAGE };
        const candles = await exchange.getCandles(symbol, { interval, ...range, signal });
        const forming = candles.findIndex(({ closed }) => closed === false);
        const final = forming < 0 ? candles : candles.slice(0, forming);
        const last = final.at(-1);
        if (!last) return;
        const lines = final.map(({ time, open, high, low, close, volume }) =>
          [time, open, high, low, close, volume].map(String).join(","),
        );
        yield { lines, reached: last.time };
        if (forming >= 0) return;
        from = last.time + 1;
      }
    },
  };
}

export function fundingSeries(exchange: Exchange, symbol: string, signal: AbortSignal): Series {
  return {
    name: "funding rates",
    header: "time,rate",
    async *pages({ since, until }) {
      for (let from = since; from < until; from += FUNDING_WINDOW_MS) {
        const reached = Math.min(until, from + FUNDING_WINDOW_MS);
        const rates = await exchange.getFundingHistory(symbol, {
          since: from,
          until: reached,
          partial: true,
          signal,
        });
        yield { lines: rates.map(({ time, rate }) => `${time},${rate}`), reached };
      }
    },
  };
}
