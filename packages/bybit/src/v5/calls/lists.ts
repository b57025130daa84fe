import type { Market } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  type Endpoint,
  gather,
  isLeft,
  type MarketDirectory,
  map,
} from "@perpkit/core/adapter";
import type { Filtered, Paged } from "../endpoints/define.js";
import type { Listed } from "../rows/envelope.js";
import type { Session } from "../session.js";

/** Every page of a list, in the venue's order. */
export function allPages<Params extends Paged, Row>(
  { api }: Session,
  endpoint: Endpoint<Params, Listed<Row>>,
  params: NoInfer<Params>,
  call: Call,
): AsyncResult<Row[]> {
  return byCursor(async (cursor) =>
    map(await api.send(endpoint, { ...params, cursor }, call), (page) => ({
      rows: page.list,
      cursor: page.nextPageCursor,
    })),
  );
}

/** No call covers the account. It takes one for each linear settle coin, and one for inverse. */
export function accountFilters(markets: MarketDirectory, moreCoins: readonly string[] = []): Filtered[] {
  const listedCoins = markets.all.filter(({ kind }) => kind === "linear").map(({ settle }) => settle);
  const coins = [...new Set([...listedCoins, ...moreCoins])];
  return [
    ...coins.map((settleCoin): Filtered => ({ category: "linear", settleCoin })),
    { category: "inverse" },
  ];
}

/** Runs a query for one market or for the whole account. */
export function overAccount<Row>(
  { markets }: Session,
  market: Market | undefined,
  fetch: (filter: Filtered) => AsyncResult<Row[]>,
): AsyncResult<Row[]> {
  return market
    ? fetch({ category: market.kind, symbol: market.id })
    : gather(accountFilters(markets), fetch);
}

/** Maps rows that each name their market. */
export async function withMarkets<Row extends { readonly symbol: string }, A>(
  { markets }: Session,
  fetching: AsyncResult<Row[]>,
  mapper: (row: Row, market: Market) => A,
  call: Call,
): AsyncResult<A[]> {
  const rows = await fetching;
  return isLeft(rows) ? rows : markets.mapRows(rows.right, ({ symbol }) => symbol, mapper, call);
}
