import { ExchangeError, type Market } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  type Codec,
  chain,
  codec,
  decode,
  type Endpoint,
  fail,
  failedAs,
  isLeft,
  map,
  ok,
  type Page,
  type Result,
  readableRows,
  type TimeRange,
  textAt,
} from "@perpkit/core/adapter";
import type { Filtered, Paged } from "../endpoints/define.js";
import { instrumentOf } from "../mappers/markets.js";
import { isOtherProduct, rows, type Separate } from "../rows/envelope.js";
import type { InstType } from "../rows/market.js";
import type { Session } from "../session.js";

export const PAGE_SIZE = 100;

export const INST_TYPES: readonly InstType[] = ["SWAP", "FUTURES"];

const UNDECODED = rows(codec.unknown);

export function undecoded<Params>(endpoint: Endpoint<Params, unknown>): Endpoint<Params, unknown[]> {
  return { ...endpoint, reply: UNDECODED };
}

/** For the lists that must be told a type of instrument. */
export function typedFilters(market: Market | undefined): (Filtered & { readonly instType: InstType })[] {
  return market
    ? [{ instType: instrumentOf(market).instType, instId: market.id }]
    : INST_TYPES.map((instType) => ({ instType }));
}

/** One page, undecoded, of a list that goes on from its last row's id. */
export async function pageById<Params extends Paged>(
  { api }: Session,
  endpoint: Endpoint<Params, unknown>,
  params: NoInfer<Params>,
  idField: string,
  call: Call,
): AsyncResult<Page<unknown>> {
  return chain(await api.send(undecoded(endpoint), { ...params, limit: PAGE_SIZE }, call), (page) => {
    if (page.length < PAGE_SIZE) return ok({ rows: page, cursor: undefined });
    const cursor = page.map((row) => textAt(row, idField)).findLast((id) => id !== undefined);
    return cursor
      ? ok({ rows: page, cursor })
      : fail("bad_reply", `A page of ${endpoint.path} has no ${idField}.`);
  });
}

/** Decodes each row alone, with an error in place of one that cannot be read. */
export function decodeEach<Row>(page: readonly unknown[], idField: string, row: Codec<Row>): Separate<Row>[] {
  const list = decode(codec.list(codec.separately(idField, row)), page);
  return isLeft(list) ? [list.left] : list.right;
}

export function derivativesIn<Row>(
  page: readonly unknown[],
  idField: string,
  row: Codec<Row>,
): Separate<Row>[] {
  return decodeEach(
    page.filter((each) => !isOtherProduct(each)),
    idField,
    row,
  );
}

export function timeAt(row: unknown, field: string): number | undefined {
  const time = decode(codec.field(field, codec.time), row);
  return isLeft(time) ? undefined : time.right;
}

/** A list that is asked for the rows before a time. */
export interface DatedList<Row> {
  readonly pageSize: number;
  /** Set if several rows can have one time, and a page may end among them. */
  readonly splitsTies?: boolean;
  timeOf(row: Row): number | undefined;
  fetch(after: string): AsyncResult<Row[]>;
}

/** The page of such a list that ends at the cursor, or else at the end of the window. */
export async function pageByTime<Row>(
  list: DatedList<Row>,
  { since, until }: TimeRange,
  cursor: string | undefined,
): AsyncResult<Page<Row>> {
  const after = cursor ?? String(until);
  return chain(await list.fetch(after), (page): Result<Page<Row>> => {
    const oldest = Math.min(...page.map((row) => list.timeOf(row) ?? Number.POSITIVE_INFINITY));
    const inWindow = page.filter((row) => (list.timeOf(row) ?? since) >= since);
    if (page.length < list.pageSize || oldest < since) return ok({ rows: inWindow, cursor: undefined });
    const next = list.splitsTies ? oldest + 1 : oldest;
    return next < Number(after)
      ? ok({ rows: inWindow, cursor: String(next) })
      : fail("bad_reply", `The list cannot be read past ${after}, as a whole page brings no earlier time.`);
  });
}

/** Every row of a list that goes by id, undecoded and newest first. */
export function allPages<Params extends Paged>(
  session: Session,
  endpoint: Endpoint<Params, unknown>,
  params: NoInfer<Params>,
  idField: string,
  call: Call,
): AsyncResult<unknown[]> {
  return byCursor((after) => pageById(session, endpoint, { ...params, after }, idField, call));
}

/** Maps rows that name their market. A stream goes on without one that is unreadable, or whose market is unknown. */
export async function withMarkets<Row extends { readonly instId: string }, A>(
  { markets }: Session,
  fetched: Result<Separate<Row>[]>,
  mapper: (row: Row, market: Market) => A,
  call: Call,
): AsyncResult<A[]> {
  if (isLeft(fetched)) return fetched;
  const mapped: Separate<A>[] = [];
  for (const row of fetched.right) {
    if (row instanceof ExchangeError) {
      mapped.push(row);
      continue;
    }
    const market = markets.byId(row.instId);
    const one = market
      ? ok([mapper(row, market)])
      : await markets.mapRows([row], () => row.instId, mapper, call);
    if (isLeft(one) && !failedAs(one, "bad_reply")) return one;
    mapped.push(...(isLeft(one) ? [one.left] : one.right));
  }
  return readableRows(mapped, call);
}

/** The one row that a reply should have for an instrument. */
export function rowOf<Row extends { readonly instId: string }>(
  reply: Result<Row[]>,
  id: string,
  what: string,
): Result<Row> {
  return chain(
    map(reply, (all) => all.find(({ instId }) => instId === id)),
    (row) => (row ? ok(row) : fail("bad_reply", `The reply has no ${what} for ${id}.`)),
  );
}
