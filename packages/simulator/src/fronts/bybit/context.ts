import { DAY_MS } from "@perpkit/core/adapter";
import type { Query } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import { Catalog } from "../../wire/catalog.js";
import { type FrontContext, reject } from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import type { Params } from "../../wire/params.js";
import { isIdle } from "./common.js";
import { DisconnectCancel } from "./disconnect-cancel.js";

export interface V5 extends FrontContext {
  readonly catalog: Catalog;
  /** A setting that the engine does not act on, kept so that it reads back. */
  readonly autoAddMargin: Set<string>;
  readonly disconnectWindows: DisconnectCancel;
}

/** A result that comes with a `retExtInfo`. */
export class Extended {
  readonly result: object;
  readonly info: object;

  constructor(result: object, info: object) {
    this.result = result;
    this.info = info;
  }
}

export interface Endpoint {
  /** The key's allowance. An endpoint without one is public. */
  readonly limit?: readonly [count: number, windowMs: number];
  /** Set on a batch, which spends from the bucket for each item itself. */
  readonly batch?: boolean;
  run(v5: V5, params: Params, bucket: Bucket | undefined): object;
}

/** By method and path. */
export type Endpoints = Readonly<Record<string, Endpoint>>;

const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
const MONTH_CODES = "FGHJKMNQUVXZ";

function symbolName({ base, quote, kind, expiry }: EngineMarket): string {
  if (expiry === undefined) return quote === "USDC" ? `${base}PERP` : `${base}${quote}`;
  const date = new Date(expiry).toISOString();
  const [year, month, day] = [date.slice(2, 4), Number(date.slice(5, 7)) - 1, date.slice(8, 10)];
  if (kind === "inverse") return `${base}${quote}${MONTH_CODES[month]}${year}`;
  return `${base}${quote === "USDC" ? "" : quote}-${day}${MONTHS[month]}${year}`;
}

export function createV5(context: FrontContext, disconnectCancel: boolean | undefined): V5 {
  const catalog = new Catalog(context.engine, symbolName);
  const disconnectWindows = new DisconnectCancel(context, catalog, disconnectCancel);
  return { ...context, catalog, autoAddMargin: new Set(), disconnectWindows };
}

export function categoryOf(params: Params): string {
  return params.oneOf("category", ["linear", "inverse", "spot", "option"]) ?? params.missing("category");
}

export function rejectSymbol(): never {
  return reject(10001, "params error: symbol invalid");
}

export function marketOf(
  { catalog }: V5,
  params: Params,
  category: string = categoryOf(params),
): EngineMarket {
  const market = catalog.find(params.need("symbol"));
  return market?.kind === category ? market : rejectSymbol();
}

/** The markets that a list is about. `symbol` wins over `baseCoin`, and that over `settleCoin`. */
export interface Scope {
  readonly category: string;
  readonly symbol: string | undefined;
  readonly narrowed: boolean;
  covers(row: { readonly symbol: string }): boolean;
}

export function scopeOf(v5: V5, params: Params): Scope {
  const category = categoryOf(params);
  const symbol = params.text("symbol") === undefined ? undefined : marketOf(v5, params).symbol;
  const [base, settle] = [params.text("baseCoin"), params.text("settleCoin")];
  const covers = (row: { readonly symbol: string }): boolean => {
    if (symbol !== undefined) return row.symbol === symbol;
    const market = v5.engine.market(row.symbol);
    const inCoin =
      base === undefined ? settle === undefined || market.settle === settle : market.base === base;
    return market.kind === category && inCoin && v5.catalog.name(row.symbol) !== "";
  };
  return { category, symbol, narrowed: (symbol ?? base ?? settle) !== undefined, covers };
}

export function requireNarrowed({ narrowed }: Scope): void {
  if (!narrowed)
    reject(10001, "Missing some parameters that must be filled in, symbol or settleCoin or baseCoin");
}

export function canHedge({ settle, expiry }: EngineMarket): boolean {
  return settle === "USDT" && expiry === undefined;
}

/** A market that cannot hedge here shows as hedged only while another front holds it so. */
export function isHedged({ engine }: V5, market: EngineMarket): boolean {
  return (
    engine.settings(market.symbol).positionMode === "hedge" &&
    (canHedge(market) || !isIdle(engine, market.symbol))
  );
}

const WEEK_MS: number = 7 * DAY_MS;

/** The span that `startTime` and `endTime`, both inclusive, select. */
export function windowOf(
  { engine }: V5,
  params: Params,
  usualMs: number = WEEK_MS,
  mostMs: number = WEEK_MS,
): Query<unknown> {
  const [start, end] = [params.integer("startTime"), params.integer("endTime")];
  const since = start ?? (end ?? engine.now()) - usualMs;
  const last = end ?? since + usualMs;
  if (last < since) params.refuse("startTime", "must not be after endTime");
  if (last - since > mostMs)
    params.refuse("endTime", `must be within ${Math.round(mostMs / DAY_MS)} days of startTime`);
  if (since < engine.now() - 731 * DAY_MS) params.refuse("startTime", "must be within the last 2 years");
  return { since, until: last + 1 };
}

/** The id in a cursor. One that a client has encoded a second time is read too. */
export function cursorOf(params: Params): string | undefined {
  const cursor = params.text("cursor");
  if (cursor === undefined) return undefined;
  return /^\d+(?::|%3A)0(?:,|%2C)(\d+)(?::|%3A)0$/.exec(cursor)?.[1] ?? params.refuse("cursor", "invalid");
}

/** Percent-encoded already, as the venue sends it. */
export function cursorBetween(first: string | number, last: string | number): string {
  return `${first}%3A0%2C${last}%3A0`;
}

/** The query for the page that a request asks for, newest first. */
export function pageQuery(params: Params, usual: number, most: number): Query<unknown> {
  return { newestFirst: true, beforeId: cursorOf(params), limit: params.limit(usual, most) };
}

/** A page. Its cursor is empty only if the page is. */
export function listOf<A extends { readonly id: string }>(
  rows: readonly A[],
  toRow: (row: A) => object,
): object {
  const [first, last] = [rows[0], rows.at(-1)];
  return { nextPageCursor: first && last ? cursorBetween(first.id, last.id) : "", list: rows.map(toRow) };
}

/** A page of a list that has no ids, with the cursor counting rows. */
export function sliceOf<A>(
  rows: readonly A[],
  params: Params,
  limit: number,
): { rows: A[]; cursor: string; more: boolean } {
  const start = Number(cursorOf(params) ?? 0);
  const page = rows.slice(start, start + limit);
  const end = start + page.length;
  return { rows: page, cursor: page.length > 0 ? cursorBetween(start, end) : "", more: end < rows.length };
}
