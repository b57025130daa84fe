// The market, sizes and limits of a replay, which follow from its file.

import { Decimal, ExchangeError } from "perpkit";
import type { EngineMarketSpec } from "perpkit/simulator";
import { marketKey } from "../../packages/backtest/src/history/markets.js";
import { openHistory } from "../../packages/backtest/src/history/open.js";

/** In quote currency. The strategies' own limit is the same, so only a late read can take them past it. */
export const RISK = { maxOrderValue: "2000", maxPositionValue: "10000", maxPriceDeviation: "0.05" };

export const MAX_LOTS = 10;

const LOT_VALUE = Decimal.from(1000);

export interface Tick {
  /** Epoch milliseconds. */
  readonly time: number;
  readonly price: Decimal;
}

export interface Plan {
  readonly base: string;
  readonly quote: string;
  /** Oldest first. */
  readonly ticks: readonly [Tick, ...Tick[]];
  readonly symbol: string;
  readonly settle: string;
  readonly market: EngineMarketSpec;
  readonly lot: Decimal;
  /** Worth a hundred times the position limit, so that nothing is liquidated. */
  readonly balance: Decimal;
}

async function readTrades(path: string): Promise<Pick<Plan, "base" | "quote" | "ticks">> {
  const source = openHistory(path, { kinds: ["trade"] });
  const ticks: Tick[] = [];
  for (let rows = await source.next(); rows; rows = await source.next())
    for (const row of rows) if (row.kind === "trade") ticks.push({ time: row.time, price: row.price });
  const { market = "an unnamed market" } = source;
  const [, base, quote] = /^([A-Z0-9]+)(USDT?)$/.exec(marketKey(market)) ?? [];
  if (!base || !quote)
    throw new ExchangeError("config", `${path}: ${market} is not a USD or USDT perpetual.`);
  // The readers refuse a file without trades.
  return { base, quote, ticks: ticks as [Tick, ...Tick[]] };
}

export async function readPlan(path: string): Promise<Plan> {
  const file = await readTrades(path);
  const { base, quote, ticks } = file;
  const { price } = ticks[0];
  const isInverse = quote === "USD";
  const settle = isInverse ? base : quote;
  const exactLot = isInverse ? LOT_VALUE : LOT_VALUE.div(price);
  // Both are powers of ten, which every venue can state, so all trade on the same grid.
  const step = Decimal.from(`1e${Math.floor(Math.log10(exactLot.toNumber())) - 2}`);
  const tickSize = `1e-${ticks.reduce((places, tick) => Math.max(places, tick.price.places()), 1)}`;
  const funds = Decimal.from(RISK.maxPositionValue).mul(100);
  return {
    ...file,
    symbol: `${base}/${quote}:${settle}`,
    settle,
    market: { base, quote, settle, price, tickSize, quantityStep: step },
    lot: exactLot.roundTo(step, "down"),
    balance: isInverse ? funds.div(price, 8) : funds,
  };
}
