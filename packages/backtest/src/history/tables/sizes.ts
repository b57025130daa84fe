// Which column holds a table's sizes, and what they count.

import type { ReadNumber } from "../cells/numbers.js";
import { coinMargined, isCoinMargined, okxSizing, type Sizing, tardisSizing } from "../contracts.js";
import { Flaw, quote } from "../faults.js";
import { isInverse } from "../markets.js";
import type { Notes } from "../notes.js";
import { columnOf, type Layout, volumeColumns } from "./layout.js";
import type { Sampled } from "./style.js";

export interface SizeClues {
  readonly layout: Layout;
  readonly sample: readonly Sampled[];
  readonly number: ReadNumber;
  readonly market: string | undefined;
  readonly symbol: string | undefined;
}

/** Whether most rows have `b` near `worth(a, price)`. Floats will do, as this only tells units apart. */
function fits(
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

const inQuote = (size: number, price: number): number => size * price;

/** The column of a candle's volume or a trade's quantity, or -1. */
export function findSizeColumn(clues: SizeClues, notes: Notes): number {
  const { layout, symbol } = clues;
  if (layout.shape !== "candle") return columnOf(layout, "quantity");
  const [first = columnOf(layout, "volume"), second] = volumeColumns(layout.keys);
  if (first < 0) notes.assume("The candles have no volume, so it is 0.");
  if (second === undefined) return first;
  // CryptoDataDownload has had its two titles the wrong way round, so the figures decide.
  const isUsual = fits(clues, first, second, inQuote);
  const isSwapped = !isUsual && fits(clues, second, first, inQuote);
  const wantsQuote = isInverse(symbol) && (isUsual || isSwapped);
  const column = isSwapped === wantsQuote ? first : second;
  notes.assume(
    `Volume is the column ${quote(layout.titles[column] ?? "")}, taken to be in the ${wantsQuote ? "quote" : "base"} currency.`,
  );
  return column;
}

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
  const isOkx = layout.vendor === "okx" || (layout.shape === "trade" && /-SWAP$/i.test(market ?? ""));
  return isOkx ? okxSizing(market ?? "") : "units";
}
