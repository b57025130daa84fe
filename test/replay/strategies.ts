import type { Exchange } from "perpkit";
import { rebalance } from "../../packages/cli/src/demo/grid.js";
import { makeMarket } from "../../packages/examples/src/market-maker.js";
import { MAX_LOTS, type Plan } from "./plan.js";

/** One stretch of trading. It is started again a few seconds after it ends or fails, until the signal aborts. */
export type Strategy = (exchange: Exchange, plan: Plan, signal: AbortSignal) => Promise<unknown>;

export const STRATEGIES = {
  grid(exchange, { symbol, lot, ticks: [{ price }] }) {
    const spacing = price.mul("0.001");
    return rebalance(exchange, { symbol, center: price, spacing, lot, maxLots: MAX_LOTS, ordersPerSide: 3 });
  },
  "market maker": (exchange, { symbol, lot }, signal) =>
    makeMarket(exchange, {
      symbol,
      quantity: lot,
      maxInventory: lot.mul(MAX_LOTS),
      spread: "0.0005",
      signal,
    }),
} satisfies Record<string, Strategy>;
