// What a table's sizes count.

import type { ReadNumber } from "../cells/numbers.js";
import { coinMargined, isCoinMargined, okxSizing, type Sizing, tardisSizing } from "../contracts.js";
import { Flaw } from "../faults.js";
import { shortName } from "../input/files.js";
import { isInverse } from "../markets.js";
import type { Notes } from "../notes.js";
import { columnOf, type Layout } from "./layout.js";
import type { Sampled } from "./style.js";

const OKX_SWAP = /[A-Z\d]+-[A-Z]+-SWAP/i;

export interface SizeClues {
  readonly name: string;
  readonly layout: Layout;
  readonly sample: readonly Sampled[];
  readonly number: ReadNumber;
  readonly market: string | undefined;
  readonly symbol: string | undefined;
  readonly hasContractSize: boolean;
}

/** Whether most rows have `b` near `worth(a, price)`. Floats will do, as this only tells units apart. */
export function fits(
  clues: SizeClues,
  a: number,
  b: number,
  worth: (size: number, price: number) => number,
): boolean {
  const { layout, sample, number } = clues;
  const priced = columnOf(layout, layout.shape === "candle" ? "close" : "price");
  let balance = 0;
  for (const { cells } of sample.slice(0, 9)) {
    try {
      const [size = 0, value = 0, price = 0] = [a, b, priced].map((at) =>
        number(cells[at] ?? "", "").toNumber(),
      );
      if (size > 0) balance += Math.abs(Math.log(value / worth(size, price))) < 0.4 ? 1 : -1;
    } catch (error) {
      // A broken row is reported when it is read.
      if (!(error instanceof Flaw)) throw error;
    }
  }
  return balance > 0;
}

export const inQuote = (size: number, price: number): number => size * price;

function binanceSizing(clues: SizeClues, size: number, notes: Notes): Sizing {
  const { layout, market, symbol } = clues;
  if (isCoinMargined(market)) return coinMargined(market);
  const value = columnOf(layout, "value");
  if (value >= 0) {
    // On COIN-M the quote column holds coins, which gives the contract away.
    const isLinear = !layout.keys.includes("baseqty") && fits(clues, size, value, inQuote);
    const dollars = [100, 10].find((each) =>
      fits(clues, size, value, (count, price) => (count * each) / price),
    );
    if (dollars && (!isLinear || isInverse(symbol))) return { size: String(dollars), unit: "USD" };
    if (layout.keys.includes("baseqty")) return "unknown";
  }
  if (!isInverse(symbol)) return "units";
  if (value < 0 && market === undefined) return "unknown";
  notes.warn(
    "doubtful sizes",
    () => `The sizes are coins, but quantities of ${symbol} are in its quote currency.`,
  );
  return "units";
}

export function findSizing(clues: SizeClues, size: number, notes: Notes): Sizing {
  const { layout, market, sample } = clues;
  if (layout.vendor === "binance") return binanceSizing(clues, size, notes);
  if (layout.vendor === "tardis")
    return tardisSizing(sample[0]?.cells[columnOf(layout, "exchange")] ?? "", market ?? "");
  if (layout.shape === "candle") {
    const coins = layout.keys.indexOf("volccy");
    const swap = OKX_SWAP.exec(`${market} ${shortName(clues.name)}`)?.[0];
    const mayBeContracts = layout.keys[size] === "vol" && (coins >= 0 || swap !== undefined);
    if (!mayBeContracts || fits(clues, size, coins, inQuote)) return "units";
    return swap ? okxSizing(swap) : "unknown";
  }
  const isOkx = layout.vendor === "okx" || (layout.shape === "trade" && /-SWAP$/i.test(market ?? ""));
  return isOkx ? okxSizing(market ?? "") : "units";
}
