import { Decimal } from "@perpkit/core";
import { Flaw, quote } from "./faults.js";
import { isInverse, marketKey } from "./markets.js";
import type { Notes } from "./notes.js";
import type { SourceOptions } from "./source.js";

/** What a file's sizes count: the market's quantity unit, contracts of a known size, or contracts of any. */
export type Sizing = "units" | "unknown" | { readonly size: string; readonly unit: string };

const OKX: Readonly<Record<string, Sizing>> = {
  BTCUSDT: { size: "0.01", unit: "BTC" },
  BTCUSD: { size: "100", unit: "USD" },
};

/** Venues, by Tardis's names, whose amounts are coins, or dollars on inverse markets. */
const IN_UNITS = /^(?:bybit.*|binance(?:-futures|-us)?|deribit|okex|coinbase|kraken|bitstamp|hyperliquid)$/;

export function coinMargined(market: string): Sizing {
  return { size: marketKey(market).startsWith("BTCUSD") ? "100" : "10", unit: "USD" };
}

export function isCoinMargined(market: string | undefined): market is string {
  return /USD_(?:PERP|\d{6})$/i.test(market ?? "");
}

export function okxSizing(market: string): Sizing {
  if (/^[a-z\d]+-[a-z\d]+$/i.test(market.trim())) return "units";
  return (/-SWAP\s*$/i.test(market) && OKX[marketKey(market)]) || "unknown";
}

export function tardisSizing(exchange: string, market: string): Sizing {
  const venue = exchange.trim().toLowerCase();
  if (IN_UNITS.test(venue) || (venue === "bitmex" && marketKey(market) === "BTCUSD")) return "units";
  if (venue === "binance-delivery") return coinMargined(market);
  return venue === "okex-swap" ? okxSizing(market) : "unknown";
}

/** What to multiply a file's sizes by, if anything. */
export function contractFor(
  sizing: Sizing,
  market: string | undefined,
  { contractSize, symbol }: SourceOptions,
  notes: Notes,
): Decimal | undefined {
  if (contractSize) {
    notes.assume(`Sizes count contracts of ${contractSize}, as contractSize says.`);
    return contractSize;
  }
  if (sizing === "units") return undefined;
  const advice = "Set contractSize to one contract in coins, or in the quote currency on an inverse market.";
  if (sizing === "unknown")
    throw new Flaw(
      `the sizes${market ? ` of ${quote(market)}` : ""} count contracts of unknown size. ${advice}`,
    );
  const contracts = `contracts of ${sizing.size} ${sizing.unit}`;
  if (symbol?.includes(":") && isInverse(symbol) !== (sizing.unit === "USD"))
    throw new Flaw(`the sizes count ${contracts}, which is not the quantity unit of ${symbol}. ${advice}`);
  notes.assume(`Sizes count ${contracts}, and are given in ${sizing.unit}. Set contractSize if they do not.`);
  return Decimal.from(sizing.size);
}
