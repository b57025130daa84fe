import { ExchangeError, type Market, type MarketKind } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  type Codec,
  chain,
  codec,
  gather,
  isLeft,
  ok,
  readableRows,
} from "@perpkit/core/adapter";
import { type AnySymbol, type Priced, readAs } from "../endpoints/define.js";
import { FAMILIES } from "../hosts.js";
import type { Separate } from "../rows/words.js";
import type { Session } from "../session.js";

/** The same list, with an error in place of each row that cannot be read. That names it by `nameField`. */
export function rowByRow<Params, Row>(
  endpoint: Priced<Params, Row[]>,
  nameField: string,
  row: Codec<Row>,
): Priced<Params, Separate<Row>[]> {
  return readAs(endpoint, codec.list(codec.separately(nameField, row)));
}

/** Runs a query for one market, or for each family. */
export function overAccount<Row>(
  market: Market | undefined,
  fetch: (kind: MarketKind, filter: AnySymbol) => AsyncResult<Row[]>,
): AsyncResult<Row[]> {
  return market ? fetch(market.kind, { symbol: market.id }) : gather(FAMILIES, (kind) => fetch(kind, {}));
}

/** Finds a market, which is fetched if it is not known. One that Binance does not describe has an error in its place. */
export async function marketOrError(
  { markets }: Session,
  id: string,
  call: Call,
): AsyncResult<Separate<Market>> {
  const found = await markets.mapRows([id], String, (_id, market) => market, call);
  if (!isLeft(found)) return ok(found.right[0] as Market);
  return found.left.kind === "bad_reply" ? ok(found.left) : found;
}

/** Maps rows that each name their market. A stream may go on without one that is unreadable, or whose market is. */
export async function withMarkets<Row extends { readonly symbol: string }, A>(
  session: Session,
  fetching: AsyncResult<Separate<Row>[]>,
  mapper: (row: Row, market: Market) => A,
  call: Call,
): AsyncResult<A[]> {
  const rows = chain(await fetching, (all) => readableRows(all, call));
  if (isLeft(rows)) return rows;
  const mapped: Separate<A>[] = [];
  for (const row of rows.right) {
    const known = session.markets.byId(row.symbol);
    const market = known ? ok(known) : await marketOrError(session, row.symbol, call);
    if (isLeft(market)) return market;
    session.inUse.add(row.symbol);
    mapped.push(market.right instanceof ExchangeError ? market.right : mapper(row, market.right));
  }
  return readableRows(mapped, call);
}
