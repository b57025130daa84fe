// Which of a candle's columns is its volume in the market's quantity unit.

import { listOf, quote } from "../faults.js";
import { isInverse, marketKey } from "../markets.js";
import { isCoin, isMoney } from "../names.js";
import type { Notes } from "../notes.js";
import { columnOf, columnsFor, volumeColumns } from "./layout.js";
import { fits, inQuote, type SizeClues } from "./sizes.js";

type Unit = "base" | "quote";

/** What a title such as `Volume BTC` or `vol (USD)` counts. `Volume Oscillator` counts nothing. */
function unitOf({ layout, market, symbol }: SizeClues, column: number): Unit | undefined {
  const words = (layout.titles[column] ?? "")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^A-Z\d$]/g, "");
  const unit = words.replace(/VOL(?:UME)?/, "");
  const pairs = [market, symbol].flatMap((name) => (name ? marketKey(name) : []));
  if (unit.length > 1 && pairs.some((pair) => pair.startsWith(unit))) return "base";
  if (isMoney(unit) || /^(?:QUOTE(?:ASSET)?|TO|\$)$/.test(unit)) return "quote";
  if (unit.length > 2 && pairs.some((pair) => pair.endsWith(unit))) return "quote";
  // CoinMarketCap's volume is in money, like its market cap.
  if (unit === "" && layout.keys.includes("marketcap") && layout.keys.includes("timeopen")) return "quote";
  const isBase = isCoin(unit) || /^(?:BASE(?:ASSET)?|FROM)$/.test(unit) || layout.vendor === "cdd";
  return isBase || columnsFor(layout.keys, "volume").includes(column) ? "base" : undefined;
}

/** On OKX's derivatives `vol` counts contracts, and the coins and their worth stand beside it. */
function okxColumn({ layout: { keys }, sample, symbol, hasContractSize }: SizeClues): number | undefined {
  const [coins, worth] = [keys.indexOf("volccy"), keys.findIndex((key) => /^vol(?:ccy)?quote$/.test(key))];
  if (coins < 0) return undefined;
  const isSpot = sample.every(({ cells }) => cells[coins] === cells[worth]);
  if (worth < 0 || hasContractSize) return columnOf({ keys }, "volume");
  if (isInverse(symbol)) return worth;
  return isSpot ? columnOf({ keys }, "volume") : coins;
}

/** Gives -1 where there is none. */
export function findVolumeColumn(clues: SizeClues, notes: Notes): number {
  const { layout, symbol } = clues;
  const plain = columnOf(layout, "volume");
  if (layout.vendor === "binance" && plain >= 0) return plain;
  const all = [...new Set([...columnsFor(layout.keys, "volume"), ...volumeColumns(layout.keys)])];
  const chosen = okxColumn(clues) ?? byUnit(clues, all);
  const titles = (columns: number[]): string => listOf(columns.map((at) => quote(layout.titles[at] ?? "")));
  const currency = `the ${isInverse(symbol) ? "quote" : "base"} currency`;
  if (chosen >= 0 && all.length > 1)
    notes.assume(`Volume is the column ${titles([chosen])}, taken to be in ${currency}.`);
  if (chosen >= 0) return chosen;
  notes.assume("The candles have no volume, so it is 0.");
  if (all.length > 0)
    notes.warn(
      "doubtful sizes",
      () =>
        `${clues.name}: the volume is 0, as ${titles(all)} is not taken for a volume in ${currency}. If it is one, name the column base_volume.`,
    );
  return -1;
}

function byUnit(clues: SizeClues, all: readonly number[]): number {
  const wantsQuote = isInverse(clues.symbol);
  const [bases, quotes, others] = (["base", "quote", undefined] as const).map((unit) =>
    all.filter((column) => unitOf(clues, column) === unit),
  ) as [number[], number[], number[]];
  // A coin that is not known by name shows itself by its worth.
  const base = bases[0] ?? others.find((at) => quotes.some((worth) => fits(clues, at, worth, inQuote)));
  const worth = quotes[0] ?? bases[1];
  if (base === undefined) return wantsQuote ? (worth ?? -1) : -1;
  if (worth === undefined) return base;
  if (fits(clues, base, worth, inQuote)) return wantsQuote ? worth : base;
  // CryptoDataDownload has had its two titles the wrong way round, so the figures decide.
  return fits(clues, worth, base, inQuote) && !wantsQuote ? worth : base;
}
