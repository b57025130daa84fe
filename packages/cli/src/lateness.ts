import type { Config } from "@perpkit/connect";

/** The most that a venue's reads run behind its books, in milliseconds. */
export interface Lateness {
  readonly ordersMs: number;
  readonly positionsMs: number;
}

/** As the adapters state it. A command starts with no memory of the account, so time is its only evidence. */
export const LATENESS: Readonly<Record<Config["venue"], Lateness>> = {
  bybit: { ordersMs: 5000, positionsMs: 5000 },
  "bybit-legacy": { ordersMs: 5000, positionsMs: 5000 },
  futuresopenapi: { ordersMs: 5000, positionsMs: 65_000 },
  backtest: { ordersMs: 0, positionsMs: 0 },
  paper: { ordersMs: 0, positionsMs: 0 },
};
