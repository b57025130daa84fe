import type { Decimal, MarketKind } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { Catalog } from "../../wire/catalog.js";
import { decline, type FrontContext } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import type { Books } from "./books.js";
import type { Deadlines } from "./deadlines.js";
import type { ListenKey } from "./listen-key.js";

/** USDⓈ-M and COIN-M. */
export type Family = "fapi" | "dapi";

export const KINDS: Readonly<Record<Family, MarketKind>> = { fapi: "linear", dapi: "inverse" };

/** What an order was sent with that the engine does not keep. */
export interface Note {
  readonly timeInForce: string;
  readonly goodTillDate: number;
  hasExpired?: boolean;
}

/** One family's view of the venue. All but `family` and `listenKey` is shared by both. */
export interface Binance extends FrontContext {
  readonly family: Family;
  readonly catalog: Catalog;
  readonly books: Books;
  readonly deadlines: Deadlines;
  readonly listenKey: ListenKey;
  /** By order id. */
  readonly notes: Map<string, Note>;
  /** The caps in force, as `exchangeInfo` lists them. */
  rateLimits(): readonly object[];
}

export interface Endpoint {
  /** Signed by default. `key` needs the API key alone. */
  readonly access?: "public" | "key";
  /** Set if one family alone has it. */
  readonly only?: Family;
  readonly weight: number | ((params: Params, family: Family) => number);
  /** What it adds to the order counters of ten seconds and of a minute. */
  readonly orders?: readonly [number, number];
  run(binance: Binance, params: Params): unknown;
}

/** By method and the path after the family, such as `GET v1/order`. */
export type Endpoints = Readonly<Record<string, Endpoint>>;

/** A weight that depends on whether one symbol is asked for. */
export function bySymbol(one: number, all: number): (params: Params) => number {
  return (params) => (params.text("symbol") === undefined ? all : one);
}

export function pairOf({ base, quote }: EngineMarket): string {
  return `${base}${quote}`;
}

export function symbolName(market: EngineMarket): string | undefined {
  const { kind, quote, expiry } = market;
  if (kind === "inverse" && quote !== "USD") return undefined;
  if (expiry === undefined) return kind === "inverse" ? `${pairOf(market)}_PERP` : pairOf(market);
  return `${pairOf(market)}_${new Date(expiry).toISOString().slice(2, 10).replaceAll("-", "")}`;
}

/** The dollars in one COIN-M contract. */
export function contractSize({ base }: EngineMarket): number {
  return base === "BTC" ? 100 : 10;
}

/** One of the engine's quantities in the venue's unit. */
export function toWire(market: EngineMarket, quantity: Decimal): Decimal {
  return market.kind === "linear" ? quantity : quantity.div(contractSize(market));
}

export function marketOf({ catalog, family }: Binance, params: Params): EngineMarket {
  const name = params.need("symbol");
  const market = catalog.find(name);
  return market?.kind === KINDS[family] ? market : decline(-1121, `${family} has no symbol ${name}`);
}

export function marketsOf({ catalog, family }: Binance): EngineMarket[] {
  return catalog.all().filter(({ kind }) => kind === KINDS[family]);
}

/** Whether a row is in one of the family's markets. */
export function isOwn(
  { engine, catalog, family }: Binance,
  { symbol }: { readonly symbol: string },
): boolean {
  return catalog.name(symbol) !== "" && engine.market(symbol).kind === KINDS[family];
}

/** The engine's symbol for the `symbol` of a request that may leave it out. */
export function symbolOf(binance: Binance, params: Params): string | undefined {
  return params.text("symbol") === undefined ? undefined : marketOf(binance, params).symbol;
}

/** The markets that `symbol` or, on COIN-M, `pair` selects, or else all of the family's. */
export function selected(binance: Binance, params: Params): EngineMarket[] {
  const pair = binance.family === "dapi" ? params.text("pair") : undefined;
  if (params.text("symbol") !== undefined)
    return pair ? decline(-1128, "symbol and pair exclude each other") : [marketOf(binance, params)];
  const markets = marketsOf(binance).filter((market) => pair === undefined || pairOf(market) === pair);
  return pair === undefined || markets.length > 0 ? markets : decline(-4087, `there is no pair ${pair}`);
}

/** The page size. One above the maximum is refused. */
export function limitOf(params: Params, usual: number, most: number): number {
  return params.integer("limit", 1, most) ?? usual;
}

export function forbid(params: Params, ...names: readonly string[]): void {
  const sent = names.find((name) => params.text(name) !== undefined);
  if (sent) decline(-1106, `${sent} must not be sent`);
}
