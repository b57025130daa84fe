import { plain } from "../native/stub.js";
import { readCapture, replaying } from "./suite.js";

const linear = (base: string) => ({ base, quote: "USDT", price: 10 });
const inverse = (base: string, expiry?: number) => ({
  base,
  quote: "USD",
  settle: base,
  price: 1000,
  expiry,
});

/** The markets that the captures name, besides the simulator's own. */
const MARKETS = [
  ...["SUSHI", "CTK", "DOGE", "SOL", "BNB", "ADA"].map(linear),
  inverse("LINK"),
  inverse("BCH"),
];

export const recorded = (name: string) => readCapture(`binance/recorded/${name}`);

export function connectTo(replies: Record<string, any>, now?: number, markets: object[] = []) {
  const mounted = Object.fromEntries(
    Object.entries(replies).map(([path, body]) => [`/binance${path}`, body]),
  );
  return replaying("binance" as any, mounted, { markets: [...MARKETS, ...markets] as any, startTime: now });
}

export const dated = (base: string, year: number, month: number, day: number) =>
  inverse(base, Date.UTC(year, month - 1, day, 8));

/** Serves a capture at a path, and gives what a call makes of it. */
export async function served(path: string, text: string, call: (connected: any) => unknown, now?: number) {
  return plain(await call(await connectTo({ [path]: text }, now)));
}
