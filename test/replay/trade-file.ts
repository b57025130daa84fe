// Reads a day of Bybit's public trades, gzipped or not.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Decimal } from "perpkit";

export interface Tick {
  /** Epoch milliseconds. */
  readonly time: number;
  readonly price: Decimal;
}

export interface TradeFile {
  readonly base: string;
  readonly quote: string;
  /** Oldest first. */
  readonly ticks: readonly [Tick, ...Tick[]];
}

export class TradeFileError extends Error {}

const COLUMNS = ["timestamp", "symbol", "price"];

function linesOf(path: string): string[] {
  try {
    const bytes = readFileSync(path);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return String(isGzip ? gunzipSync(bytes) : bytes)
      .trim()
      .split(/\r?\n/);
  } catch (error) {
    throw new TradeFileError(`${path} cannot be read: ${(error as Error).message}`);
  }
}

/** Seconds with a fraction, read as text because a float would round some of them down a millisecond. */
function timeOf(text: string): number | undefined {
  const [, seconds, fraction = ""] = /^(\d{10})(?:\.(\d+))?$/.exec(text) ?? [];
  return seconds === undefined ? undefined : Number(seconds + fraction.padEnd(3, "0").slice(0, 3));
}

export function readTradeFile(path: string): TradeFile {
  const refuse = (problem: string, line?: number): never => {
    throw new TradeFileError(`${path}${line ? `, line ${line}` : ""}: ${problem}`);
  };
  const [header = "", ...rows] = linesOf(path);
  const names = header.split(",");
  const places = COLUMNS.map((name) => names.indexOf(name));
  if (places.includes(-1))
    refuse(`this is not a Bybit trade file, whose first line names the columns ${COLUMNS.join(", ")}.`);

  let market: string | undefined;
  const ticks = rows.map((row, index): Tick => {
    const [cells, line] = [row.split(","), index + 2];
    if (cells.length !== names.length)
      refuse(`there are ${cells.length} columns, not ${names.length}.`, line);
    const [stamp = "", symbol, figure] = places.map((place) => cells[place]);
    market ??= symbol;
    if (symbol !== market) refuse(`the symbol changes from ${market} to ${symbol}.`, line);
    const price = Decimal.parse(figure);
    return {
      time: timeOf(stamp) ?? refuse(`the timestamp "${stamp}" is not epoch seconds.`, line),
      price: price?.isPositive() ? price : refuse(`the price "${figure}" is not a decimal above 0.`, line),
    };
  });

  const newestFirst = (ticks[0]?.time ?? 0) > (ticks.at(-1)?.time ?? 0);
  const stray = ticks.findIndex(({ time }, index) => {
    const before = ticks[index - 1]?.time ?? time;
    return newestFirst ? time > before : time < before;
  });
  if (stray >= 0) refuse("this trade is out of order.", stray + 2);
  // Sorting would leave the trades of one sweep, which share a time, backwards.
  if (newestFirst) ticks.reverse();

  const [first = refuse("there are no trades."), ...others] = ticks;
  const [, base, quote] = /^([A-Z0-9]+)(USDT?)$/.exec(market ?? "") ?? [];
  if (!base || !quote) return refuse(`${market} is not a USD or USDT perpetual.`);
  return { base, quote, ticks: [first, ...others] };
}
