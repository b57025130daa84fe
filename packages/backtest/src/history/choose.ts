// Which of the files that were found make up the history, and in what order.

import { fault, listOf, quote, span } from "./faults.js";
import type { HistoryFile } from "./file.js";
import { shortName } from "./input/files.js";
import { isSameMarket, marketKey, severalMarkets } from "./markets.js";
import { isCoin } from "./names.js";
import type { Notes } from "./notes.js";
import type { RowKind } from "./rows.js";
import type { SourceOptions } from "./source.js";
import type { Surveyed } from "./survey.js";

export interface Queued {
  readonly file: HistoryFile;
  readonly start: number;
}

const PLURALS: Readonly<Record<RowKind, string>> = {
  candle: "candles",
  trade: "trades",
  funding: "funding rates",
  book: "book changes",
};

export function describeKinds(kinds: Iterable<RowKind>, joint: string): string {
  return [...new Set(kinds)].map((kind) => PLURALS[kind]).join(` ${joint} `);
}

function ofKinds(
  where: string,
  found: readonly Surveyed[],
  kinds: readonly RowKind[] | undefined,
): HistoryFile[] {
  const all = found.map(({ file }) => file);
  if (!kinds) return all;
  const isWanted = (file: HistoryFile): boolean => file.kinds.some((kind) => kinds.includes(kind));
  const wrong = found.find(({ file, isNamed }) => isNamed && !isWanted(file))?.file;
  if (!wrong && all.some(isWanted)) return all.filter(isWanted);
  const held = describeKinds(wrong?.kinds ?? all.flatMap((file) => file.kinds), "and");
  throw fault(wrong?.name ?? where, `it holds ${held}, not ${describeKinds(kinds, "or")}.`);
}

function ofMarket(
  where: string,
  files: HistoryFile[],
  symbol: string | undefined,
  notes: Notes,
): HistoryFile[] {
  const markets: string[] = [];
  const spellings = [...new Set(files.flatMap(({ market }) => market ?? []))];
  // A bare coin goes last, as it would stand for two of its markets and hide that they differ.
  const isBare = (market: string): boolean => isCoin(marketKey(market));
  for (const market of spellings.sort((a, b) => Number(isBare(a)) - Number(isBare(b))))
    if (!markets.some((other) => isSameMarket(other, market))) markets.push(market);
  const isWanted = (market: string | undefined): boolean =>
    !market || !symbol || isSameMarket(market, symbol);
  if (markets.length > 1) {
    if (!symbol || !markets.some(isWanted)) throw fault(where, severalMarkets(markets, symbol));
    const others = listOf(markets.filter((market) => !isWanted(market)).map(quote));
    notes.assume(`Files of markets other than ${symbol} are passed over: ${others}.`);
    return files.filter(({ market }) => isWanted(market));
  }
  // Standing one market's past in for another's is a choice that people do make.
  if (!markets.every(isWanted))
    notes.warn(
      "other markets",
      () => `${where} is of the market ${quote(markets[0] ?? "")}, and is read as ${symbol}.`,
    );
  return files;
}

function ofTradedPrices(files: HistoryFile[], notes: Notes): HistoryFile[] {
  const mark = files.find(({ isMark }) => isMark);
  if (!mark) return files;
  if (files.some(({ kinds, isMark }) => kinds.includes("candle") && !isMark)) {
    notes.assume("Files of mark and index prices are passed over.");
    return files.filter(({ isMark }) => !isMark);
  }
  notes.warn(
    "mark prices",
    () => `${mark.name} holds mark or index prices, at which nothing traded, and has no volume.`,
  );
  return files;
}

function checkInterval(where: string, files: readonly HistoryFile[]): void {
  const examples = new Map<number, string>();
  for (const { kinds, interval, name } of files)
    if (kinds.includes("candle") && interval?.isSure && !examples.has(interval.ms))
      examples.set(interval.ms, `${span(interval.ms)} in ${shortName(name)}`);
  if (examples.size > 1)
    throw fault(
      where,
      `it holds candles of several intervals (${listOf(examples.values())}). Name the files of one.`,
    );
}

/** The end of the day or month in the name of a venue's own file, if its first row bears the name out. */
function endByName({ file, start }: Queued): number {
  const dates = [...shortName(file.name).matchAll(/(?<!\d)(\d{4})-(\d\d)(?:-(\d\d))?(?!\d)/g)];
  const [, year, month, day] = dates[0] ?? [];
  if (dates.length !== 1 || !/^(?:Binance|Bybit) /.test(file.format) || file.kinds.includes("book"))
    return Infinity;
  const from = Date.UTC(Number(year), Number(month) - 1, Number(day ?? 1));
  const to = day ? from + 86_400_000 : Date.UTC(Number(year), Number(month));
  return start >= from && start < to ? to : Infinity;
}

/** The files to read, by the time at which each begins. */
export async function chooseFiles(
  where: string,
  found: readonly Surveyed[],
  { kinds, symbol, since = -Infinity }: SourceOptions,
  notes: Notes,
): Promise<Queued[]> {
  if (found.length === 0) throw fault(where, "there are no history files in it.");
  const files = ofTradedPrices(ofMarket(where, ofKinds(where, found, kinds), symbol, notes), notes);
  checkInterval(where, files);
  const queue: Queued[] = [];
  for (const file of files) queue.push({ file, start: files.length > 1 ? await file.start() : -Infinity });
  queue.sort((a, b) => a.start - b.start);
  const latest = new Map(queue.filter(({ start }) => start <= since).map((each) => [each.file.format, each]));
  return queue.filter((each) => latest.get(each.file.format) === each || endByName(each) > since);
}
