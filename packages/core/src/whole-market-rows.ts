import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Call } from "./contract/call.js";
import { sharedByCopies } from "./copies.js";
import { ExchangeError } from "./errors.js";
import type { MarketDirectory } from "./markets.js";
import type { Market } from "./model/market.js";
import { ok, type Result } from "./result.js";
import { readableRows } from "./rows.js";
import { describe } from "./util/describe.js";

const unlisted = sharedByCopies("unlistedMarkets", () => new WeakMap<ExchangeError, string>());

/** The error of a row whose market is not in the list, which a newer list might cure. */
export function unlistedMarket(name: string): ExchangeError {
  const error = new ExchangeError(
    "bad_reply",
    `A row names the market ${describe(name)}, which is not in the market list.`,
  );
  unlisted.set(error, name);
  return error;
}

/** The name behind such an error, and nothing for any other. */
export function unlistedName(error: ExchangeError): string | undefined {
  return unlisted.get(error);
}

/**
 * Maps a list that has a row for every market, without a request. A row that cannot be read, or whose market is not
 * known, goes to `call.onUnreadable`. Any that `mapper` gives nothing for is left out. An inactive market's row is kept
 * if it can be mapped, as it tells core that the market may have opened.
 */
export function wholeMarketRows<Row, A>(
  rows: readonly (Row | ExchangeError)[],
  markets: Pick<MarketDirectory, "byId">,
  idOf: (row: Row) => string,
  mapper: (row: Row, market: Market) => Result<A | undefined>,
  call: Call,
): Result<A[]> {
  function read(row: Row | ExchangeError): Result<A | undefined> {
    if (row instanceof ExchangeError) return left(row);
    const market = markets.byId(idOf(row));
    if (!market) return left(unlistedMarket(idOf(row)));
    const value = mapper(row, market);
    return market.active || !isLeft(value) ? value : ok(undefined);
  }
  const values = rows.map(read).map((value) => (isLeft(value) ? value.left : value.right));
  return readableRows<A>(
    values.filter((value) => value !== undefined),
    call,
  );
}
