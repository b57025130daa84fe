// Telling whether two spellings, such as BTC-USDT-SWAP and BTC/USDT:USDT, name one market.

import { Flaw, listOf, quote } from "./faults.js";

export function marketKey(spelling: string): string {
  return spelling
    .normalize("NFKC")
    .trim()
    .toUpperCase()
    .replace(/(?<=\/.*):[A-Z0-9]+|^[A-Z]+:|[-_](?:SWAP|PERP|PERPETUAL)$|\.P$/g, "")
    .replace(/[^\p{L}\d]/gu, "")
    .replace(/^XBT/, "BTC");
}

/** Some files name only the coin, which then stands for its markets in dollars. */
export function isSameMarket(a: string, b: string): boolean {
  const [shorter = "", longer = ""] = [marketKey(a), marketKey(b)].sort((x, y) => x.length - y.length);
  if (shorter === longer) return true;
  return longer.startsWith(shorter) && /^(?:USD[TC]?|PERP)$/.test(longer.slice(shorter.length));
}

/** Whether one of perpkit's symbols settles in its base, so that its quantities are in the quote currency. */
export function isInverse(symbol: string | undefined): boolean {
  return /^([^/]+)\/[^:]+:\1(?:-|$)/i.test(symbol ?? "");
}

export function severalMarkets(markets: Iterable<string>, symbol: string | undefined): string {
  const found = `it holds several markets (${listOf([...markets].map(quote))})`;
  return symbol === undefined ? `${found}. Set symbol to pick one.` : `${found}, and none is ${symbol}.`;
}

/** Tells the rows of one market from those of others, and throws where nobody has said which is wanted. */
export function marketFilter(market: string, symbol: string | undefined): (spelling: string) => boolean {
  const key = marketKey(market);
  const isPicked = symbol !== undefined && isSameMarket(market, symbol);
  return (spelling) => {
    if (spelling === market || spelling.trim() === "" || marketKey(spelling) === key) return true;
    if (isPicked) return false;
    throw new Flaw(severalMarkets([market, spelling], symbol));
  };
}
