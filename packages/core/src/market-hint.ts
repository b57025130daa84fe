import { distance } from "fastest-levenshtein";
import type { Market } from "./model/market.js";
import { nearest } from "./util/describe.js";

const MAX_SLIPS = 2;

/** The market that an unknown name, in upper case, was probably meant for. It is never one of another coin. */
export function likelyMarket(name: string, markets: readonly Market[]): Market | undefined {
  // A spot symbol, or another venue's id: BTC/USDT, BTCUSDT, BTC-USDT-SWAP or BTCUSD_PERP.
  const bare = name.replace(/[-_.]?(SWAP|PERP)$/, "");
  const pair = bare.replace(/[-_/]/, "");
  const sameCoin = markets.filter((market) => namesCoin(bare, market));
  const samePair = sameCoin.filter(({ base, quote }) => `${base}${quote}`.toUpperCase() === pair);
  const paired = samePair.find(({ symbol }) => !/-\d+$/.test(symbol)) ?? samePair[0];
  const names = new Map(
    sameCoin.flatMap((market) => [
      [market.symbol, market] as const,
      [market.id.toUpperCase(), market] as const,
    ]),
  );
  return paired ?? names.get(nearest(name, [...names.keys()]) ?? "");
}

function namesCoin(name: string, { base, quote }: Market): boolean {
  const coin = base.toUpperCase();
  if (!name.startsWith(coin)) return false;
  const rest = name.slice(coin.length);
  if (/^($|[^A-Z0-9])/.test(rest)) return true;
  // Without a separator, the rest must be the quote: ETHFIUSDT does not name ETH.
  return (
    !name.includes("/") &&
    rest[0] === quote[0] &&
    rest.length <= quote.length + 1 &&
    distance(rest, quote) <= MAX_SLIPS
  );
}
