import { checker } from "./suite.js";

/** The markets that the captures name, besides the simulator's own. */
export const MARKETS = {
  markets: [
    { base: "LTC", quote: "USDT", price: 70 },
    { base: "XRP", quote: "USDT", price: 1 },
    { base: "SOL", quote: "USDT", price: 500 },
    { base: "ETH", quote: "USDC", price: 1200 },
    { base: "BTC", quote: "USDC", price: 100_000, expiry: Date.UTC(2025, 11, 26, 8) },
  ],
};

export const check = checker("bybit", MARKETS);

/** Asks for the history of one market in the day before the capture was made. */
export function history(path: string, call: string, symbol: string, now: number, expected: unknown) {
  return check(path, ({ exchange }: any) => exchange[call]({ symbol, since: now - 86_400_000 }), expected, {
    now,
  });
}
