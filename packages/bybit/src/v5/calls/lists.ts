import type { Market } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  type Endpoint,
  gather,
  isLeft,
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

/** Runs a query for one market or, as no call covers the account, for each linear settle coin and for inverse. */
export function overAccount<Row>(
  { markets }: Session,
  market: Market | undefined,
  fetch: (filter: Filtered) => AsyncResult<Row[]>,
): AsyncResult<Row[]> {
  if (market) return fetch({ category: market.kind, symbol: market.id });
  const settleCoins = new Set(
    markets.all.filter(({ kind }) => kind === "linear").map(({ settle }) => settle),
  );
  const linear = [...settleCoins].map((settleCoin): Filtered => ({ category: "linear", settleCoin }));
  return gather([...linear, { category: "inverse" }], fetch);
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
