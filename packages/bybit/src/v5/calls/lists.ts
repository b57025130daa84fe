import type { ExchangeError, Market } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  type Codec,
  chain,
  codec,
  type Endpoint,
  gather,
  isLeft,
  type MarketDirectory,
  map,
  ok,
  type Page,
  readableRows,
} from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";
import type { Filtered, Paged } from "../endpoints/define.js";
import { type Listed, listed } from "../rows/envelope.js";
import type { Session } from "../session.js";

/** The same endpoint, with an error in place of each row that cannot be read. That names it by `nameField`. */
export function rowByRow<Params extends object, Row>(
  endpoint: Endpoint<Params, Listed<Row>>,
  nameField: string,
  row: Codec<Row>,
): Endpoint<Params, Listed<Separate<Row>>> {
  return { ...endpoint, reply: listed(codec.separately(nameField, row)) };
}

export async function onePage<Params extends Paged, Row>(
  { api }: Session,
  endpoint: Endpoint<Params, Listed<Row>>,
  params: NoInfer<Params>,
  call: Call,
): AsyncResult<Page<Row>> {
  return map(await api.send(endpoint, params, call), (page) => ({
    rows: page.list,
    cursor: page.nextPageCursor,
  }));
}

/** Every page of a list, in the venue's order. */
export function allPages<Params extends Paged, Row>(
  session: Session,
  endpoint: Endpoint<Params, Listed<Row>>,
  params: NoInfer<Params>,
  call: Call,
): AsyncResult<Row[]> {
  return byCursor((cursor) => onePage(session, endpoint, { ...params, cursor }, call));
}

/** These are asked for even if every contract that settles in them is paused, was skipped or came later. */
const SETTLE_COINS = ["USDT", "USDC"];

/** No call covers the account. It takes one for each linear settle coin, and one for inverse. */
export function accountFilters(markets: MarketDirectory): Filtered[] {
  const listedCoins = markets.all.filter(({ kind }) => kind === "linear").map(({ settle }) => settle);
  const coins = [...new Set([...listedCoins, ...SETTLE_COINS])];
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

/** The same for a list that a stream may go on without part of: a row that is unreadable, or whose market is. */
export async function withReadableMarkets<Row extends { readonly symbol: string }, A>(
  session: Session,
  fetching: AsyncResult<Separate<Row>[]>,
  mapper: (row: Row, market: Market) => A,
  call: Call,
): AsyncResult<A[]> {
  const rows = chain(await fetching, (all) => readableRows(all, call));
  if (isLeft(rows)) return rows;
  const { markets } = session;
  if (!call.onUnreadable) return markets.mapRows(rows.right, ({ symbol }) => symbol, mapper, call);
  const loaded = await loadMarkets(
    markets,
    rows.right.map(({ symbol }) => symbol),
    call,
  );
  return map(loaded, (errors) => {
    for (const error of errors) call.onUnreadable?.(error);
    return rows.right.flatMap((row) => {
      const market = markets.byId(row.symbol);
      return market ? [mapper(row, market)] : [];
    });
  });
}

/** Fetches the markets that are not known yet, and gives an error for each that Bybit does not describe. */
export async function loadMarkets(
  markets: MarketDirectory,
  ids: readonly string[],
  call: Call,
): AsyncResult<ExchangeError[]> {
  const errors: ExchangeError[] = [];
  for (const id of new Set(ids)) {
    const found = await markets.mapRows([id], String, String, call);
    if (!isLeft(found)) continue;
    if (found.left.kind !== "bad_reply") return found;
    errors.push(found.left);
  }
  return ok(errors);
}
