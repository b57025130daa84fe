import { Decimal } from "../decimal.js";
import { Market, type MarketSpec } from "./market.js";

/** A linear BTC/USDT perpetual, unless `changes` say otherwise. */
export function marketWith(changes: Partial<MarketSpec> = {}): Market {
  const grid = { tickSize: Decimal.from("0.5"), quantityStep: Decimal.from("0.001") };
  const names = { id: "BTCUSDT", base: "BTC", quote: "USDT", settle: "USDT" };
  return new Market({ ...names, kind: "linear", active: true, ...grid, ...changes });
}

export const INVERSE: Partial<MarketSpec> = { id: "BTCUSD", quote: "USD", settle: "BTC", kind: "inverse" };
