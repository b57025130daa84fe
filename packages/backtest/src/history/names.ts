// The market that a file's path names, for files whose rows name none.

import { basename, dirname } from "node:path";
import { shortName } from "./input/files.js";
import { marketKey } from "./markets.js";

/** Coins that are no ordinary word, so that they can be told in a name of any case. */
const COINS = "BTC|XBT|ETH|SOL|XRP|BNB|DOGE|ADA|LTC|BCH|TRX|AVAX|XLM|XMR|SUI|SHIB|PEPE|AAVE";
const DOLLARS = "USD[TC]?|BUSD";
const MONEY = `${DOLLARS}|FDUSD|TUSD|DAI|EUR|GBP|JPY|KRW|TRY|BRL|AUD|CAD|CHF|INR|RUB`;
const QUOTES = `${MONEY}|BTC|ETH|BNB`;

const word = (pattern: string, flags = ""): RegExp =>
  new RegExp(`(?<![A-Za-z\\d])(?:${pattern})(?:_PERP|_\\d{6}(?=-))?(?![A-Za-z])`, `g${flags}`);

const BASE = "\\d*[A-Z][A-Z\\d]*?";

/** The surest first, or BYBIT_BTC-USDT would be BYBIT against BTC. In lower case, prices_usd is no market. */
const PAIRS = [
  word(`${BASE}(?:${DOLLARS})|(?:${COINS})[-_]?(?:${MONEY})`, "i"),
  word(`${BASE}[-_]?(?:${MONEY})`),
  word(`(?:${COINS})[-_]?(?:${QUOTES})|[A-Z][A-Z\\d]*[-_]USD[TC]`, "i"),
  word(`${BASE}(?:${QUOTES})`),
];
const COIN = word(COINS, "i");
const LOOSE_PAIR = word(`${BASE}[-_](?:${QUOTES})`);

/** Binance's own tree has the market two folders up. Those far above a file say nothing of it. */
const FOLDERS_UP = 3;

export function isCoin(text: string): boolean {
  return new RegExp(`^(?:${COINS})$`, "i").test(text);
}

export function isMoney(text: string): boolean {
  return new RegExp(`^(?:${MONEY})$`, "i").test(text);
}

/** A name that has two markets in it names neither. */
function soleMatch(name: string, patterns: readonly RegExp[]): string | undefined {
  const found = patterns.map((pattern) => name.match(pattern)).find(Boolean) ?? [];
  return new Set(found.map(marketKey)).size === 1 ? found[0] : undefined;
}

/** The pair in a name such as BTCUSDT-5m-2025-01.zip or btc_usdt-1h.json. */
export function pairInName(path: string): string | undefined {
  return soleMatch(shortName(path), PAIRS);
}

/** The pair or the coin in a file's name, or else in that of its archive, or a folder that is named just so. */
export function marketInPath(path: string): string | undefined {
  const [, archive, member] = /^(.*\.zip) \((.*)\)$/i.exec(path) ?? [];
  const patterns = [...PAIRS, LOOSE_PAIR, COIN];
  const marketIn = (name: string): string | undefined => {
    const found = soleMatch(name, patterns);
    // In BINANCE_BTC the first word is the venue.
    return found && /^[A-Z]{6,}[-_](?:BTC|ETH|BNB)$/.test(found) ? soleMatch(name, [COIN]) : found;
  };
  const own = marketIn(shortName(path)) ?? marketIn(basename(archive ?? ""));
  if (own) return own;
  let folder = archive ? `${dirname(archive)}/${member}` : path;
  for (let up = 0; up < FOLDERS_UP; up++) {
    folder = dirname(folder);
    const found = marketIn(basename(folder));
    if (found && marketKey(found) === marketKey(basename(folder))) return found;
  }
  return undefined;
}
