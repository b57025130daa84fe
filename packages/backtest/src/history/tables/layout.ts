// What a table's columns mean, by their names or, where it has none, by their number and content.

import { dateReader } from "../cells/dates.js";
import { flagOf } from "../cells/trades.js";

/** `levels` changes a book a level a row, `depth` has a whole book in each, and `coming` has the next rate. */
export type Shape = "candle" | "trade" | "funding" | "levels" | "depth" | "coming";

export interface Layout {
  readonly format: string;
  readonly shape: Shape;
  readonly vendor: "binance" | "bybit" | "okx" | "tardis" | "cdd" | undefined;
  /** The header as it is written, and as `keyOf` gives it. */
  readonly titles: readonly string[];
  readonly keys: readonly string[];
}

/** The names that a column goes by, the most telling first. */
const NAMES = {
  time: "opentime timeopen calctime fundingtime fundingratetimestamp settletime transacttime createdtime starttime timestart timeperiodstart periodstart start unix unixtimestamp unixtime timestamp time ts epoch datetime date opendate tradetime gmttime t",
  end: "closetime timeclose endtime timeend timeperiodend periodend end",
  symbol: "symbol instrumentname instid instrument pair market ticker coin",
  open: "open openprice o",
  high: "high highprice h",
  low: "low lowprice l",
  close: "close closeprice c",
  volume: "volume vol basevolume v",
  price: "price px",
  quantity: "quantity qty size amount sz volume",
  value: "quotevolume quoteassetvolume quoteqty baseqty",
  side: "side takerside direction",
  maker: "isbuyermaker buyermaker",
  id: "id tradeid aggtradeid trdmatchid execid",
  rate: "lastfundingrate fundingrate rate funding",
  closed: "closed confirm",
  exchange: "exchange",
  arrival: "localtimestamp",
  snapshot: "issnapshot",
  due: "fundingtimestamp",
} as const;

export type Role = keyof typeof NAMES;

/** A column's name without its case, spacing, unit or zone. */
export function keyOf(title: string): string {
  return title
    .slice(0, 100)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\(.*\)|\[(?!\d+\]).*\]|[\s_](?:(?:utc|gmt)[^a-z]*|ms|us|ns|pct|percent|bps?)\s*$/g, "")
    .replace(/[^a-z\d]/g, "");
}

/** The columns that could have a role, the likeliest first. */
export function columnsFor(keys: readonly string[], role: Role): number[] {
  return NAMES[role]
    .split(" ")
    .map((name) => keys.indexOf(name))
    .filter((index) => index >= 0);
}

/** The column that has a role, or -1. */
export function columnOf({ keys }: Pick<Layout, "keys">, role: Role): number {
  return columnsFor(keys, role)[0] ?? -1;
}

/** Columns that may be volumes, such as `Volume BTC` and `quote_volume`. */
export function volumeColumns(keys: readonly string[]): number[] {
  return keys.flatMap((key, index) =>
    /^volume|^vol(?!at)|volume$/.test(key) && !/volume[se]?ma$|buy|sell|taker|delta|weighted/.test(key)
      ? [index]
      : [],
  );
}

/** Venues' sockets tell `t`, the opening, from `T`, the close, by case alone. */
function keysOf(titles: readonly string[]): string[] {
  return titles.map((title) =>
    /^[A-Z]$/.test(title) && titles.includes(title.toLowerCase()) ? "" : keyOf(title),
  );
}

function classify(keys: readonly string[]): [string, Shape, Layout["vendor"]?] | undefined {
  const has = (...roles: Role[]): boolean => roles.every((role) => columnOf({ keys }, role) >= 0);
  const named = (key: string): boolean => keys.includes(key);
  if (!has("time")) return undefined;
  const isTrade = has("price", "quantity") && (has("side") || has("maker"));
  if (has("exchange", "arrival", "symbol")) {
    if (isTrade && has("snapshot")) return ["Tardis book changes", "levels", "tardis"];
    if (isTrade) return ["Tardis trades", "trade", "tardis"];
    if (named("asks0price") && named("bids0price")) return ["Tardis book snapshots", "depth", "tardis"];
    if (has("due", "rate")) return ["a Tardis derivative ticker", "coming", "tardis"];
  }
  if (has("open", "high", "low", "close")) {
    if (named("opentime") && named("closetime") && has("value"))
      return ["Binance klines", "candle", "binance"];
    if (keys[0]?.startsWith("unix") && has("symbol") && volumeColumns(keys).length === 2)
      return ["CryptoDataDownload candles", "candle", "cdd"];
    return ["candles", "candle"];
  }
  if (isTrade) {
    if (has("maker"))
      return [named("aggtradeid") ? "Binance aggTrades" : "Binance trades", "trade", "binance"];
    if (named("trdmatchid")) return ["Bybit trades", "trade", "bybit"];
    return named("instrumentname") || named("instid") ? ["OKX trades", "trade", "okx"] : ["trades", "trade"];
  }
  if (!has("rate")) return undefined;
  if (named("calctime")) return ["Binance funding rates", "funding", "binance"];
  return named("instrumentname") ? ["OKX funding rates", "funding", "okx"] : ["funding rates", "funding"];
}

export function layoutOf(titles: readonly string[]): Layout | undefined {
  const keys = keysOf(titles);
  const found = classify(keys);
  return found && { format: found[0], shape: found[1], vendor: found[2], titles, keys };
}

/** Says what a header lacks, if it is near enough to a known one to tell. */
export function lackOf(titles: readonly string[]): string | undefined {
  const keys = titles.map(keyOf);
  // To be told that a time is missing would invite giving the close that name.
  if (columnOf({ keys }, "end") >= 0 && columnOf({ keys }, "time") < 0 && columnOf({ keys }, "open") >= 0)
    return "no column is named open_time, and a candle's closing time cannot stand in for it";
  const needs: Role[][] = [
    ["time", "open", "high", "low", "close"],
    ["time", "price", "quantity", "side"],
  ];
  for (const roles of needs) {
    const missing = roles.filter((role) => columnOf({ keys }, role) < 0);
    if (missing.length > 0 && missing.length <= 2) return `no column is named ${missing.join(" or ")}`;
  }
  return columnOf({ keys }, "rate") >= 0 ? "no column is named time" : undefined;
}

/** One letter for what a cell holds: a time, a flag, a side, a number or something else. */
function letterOf(cell: string): string {
  const text = cell.trim();
  if (/^(?:\d{10}(?:\d{3}){0,3}(?:[.,]\d+)?|\d(?:[.,]\d+)?e\+?(?:09|9|12|15|18))$/i.test(text)) return "T";
  if (/^[-+\u2212$]?[\d.,][\d.,\s]*(?:e[-+]?\d+)?%?$/i.test(text) && !/^\d+\.\d+\.\d{4}$/.test(text))
    return "n";
  if ((["dmy", "mdy", "ymd"] as const).some((order) => dateReader(order)(text))) return "T";
  if (flagOf(text) !== undefined) return "f";
  return /^(?:buy|sell)$/i.test(text) ? "s" : "x";
}

export function holdsTime(cell: string): boolean {
  return letterOf(cell) === "T";
}

/** An id or a turnover can be as long as a stamp, so a dot stands where either may be. */
const HEADERLESS: readonly (readonly [RegExp, string])[] = [
  [/^.nn..Tff?$/, "agg_trade_id price quantity first_trade_id last_trade_id transact_time is_buyer_maker"],
  [/^.n..Tff?$/, "id price qty quote_qty time is_buyer_maker"],
  [/^T..snn.$/, "timestamp id type side price amount cost"],
  [/^Tnnnn.T.{4,5}$/, "open_time open high low close volume close_time quote_volume"],
  [/^Tnnnn.{1,2}$/, "time open high low close volume"],
  [/^Tnnnn$/, "time open high low close"],
  [/^Tnn$/, "calc_time funding_interval_hours last_funding_rate"],
];

/** The layout that a row of data implies. */
export function layoutOfData(cells: readonly string[]): Layout | undefined {
  if (cells.length > 12) return undefined;
  const letters = cells
    .map(letterOf)
    .join("")
    .replace(/^(.n)T/, "$1n");
  const names = HEADERLESS.find(([pattern]) => pattern.test(letters))?.[1].split(" ");
  // A time and two numbers could be anything, unless the first is a funding interval.
  if (!names || (cells.length === 3 && !/^\s*[1248](?:[.,]0)?\s*$/.test(cells[1] ?? ""))) return undefined;
  return layoutOf(cells.map((_, index) => names[index] ?? ""));
}
