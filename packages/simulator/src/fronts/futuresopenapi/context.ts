import { Decimal, type OrderType, type Side } from "@perpkit/core";
import { Engine } from "../../engine/engine.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineOrder } from "../../engine/rows.js";
import { remaining } from "../../engine/state.js";
import { accessTo } from "../../lag/access.js";
import type { AccountView } from "../../lag/late-view.js";
import { Catalog } from "../../wire/catalog.js";
import type { FrontContext, WireRequest } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import type { Deployment } from "./brands.js";
import { fail } from "./errors.js";

interface Branded extends FrontContext {
  readonly brand: Deployment;
}

/** A market under this venue's name, with the engine that holds it. */
export interface Contract extends Pick<Branded, "engine" | "entry" | "shown" | "brand"> {
  readonly name: string;
  readonly id: number;
  readonly market: EngineMarket;
  readonly symbol: string;
}

export interface Futures extends Branded {
  /** The triggers of type 1 or 2 that open, or that do not follow their position, by id. To the engine they are plain triggers. */
  readonly openingStops: Map<string, "stop_loss" | "take_profit">;
  contracts(): Contract[];
  find(name: string): Contract | undefined;
  /** The contract of an engine symbol, if this venue lists it. */
  bySymbol(symbol: string | undefined): Contract | undefined;
}

export interface Endpoint {
  /** An endpoint without this is public. */
  readonly access?: "read" | "write";
  /** Set on the endpoints that allow 20 calls in 2 seconds. */
  readonly limited?: boolean;
  run(futures: Futures, params: Params, request: WireRequest): unknown;
}

/** By method and path. A path without a leading slash is under `/fapi/v1/`. */
export type Endpoints = Readonly<Record<string, Endpoint>>;

/** A closed contract whose coins are those of `E-BTC-USDT`, to catch a client that confuses the two. */
function decoyContract({ engine: real, brand }: Branded): Contract {
  const engine = new Engine({ defaultMarkets: false, balances: {}, clock: () => real.now() });
  const market = engine.addMarket({
    base: "BTC",
    quote: "USDT",
    price: 50_000,
    contractSize: "0.01",
    active: false,
  });
  const { entry, shown } = accessTo(engine);
  return { name: "S-BTC-USDT", id: 0, market, symbol: market.symbol, engine, entry, shown, brand };
}

export function createFutures(context: Branded): Futures {
  const { engine, entry, shown, brand } = context;
  const catalog = new Catalog(engine, ({ base, quote, expiry }) =>
    expiry === undefined ? `E-${base}-${quote}` : undefined,
  );
  const decoy = decoyContract(context);
  const ids = new Map<string, number>();
  const contractOf = (market: EngineMarket): Contract => {
    const { symbol } = market;
    if (!ids.has(symbol))
      for (const each of catalog.all().slice(ids.size)) ids.set(each.symbol, ids.size + 1);
    return {
      name: catalog.name(symbol),
      id: ids.get(symbol) ?? 0,
      market,
      symbol,
      engine,
      entry,
      shown,
      brand,
    };
  };
  const find = (name: string): Contract | undefined => {
    const market = catalog.find(name);
    return market ? contractOf(market) : name === decoy.name ? decoy : undefined;
  };
  return {
    ...context,
    find,
    openingStops: new Map(),
    contracts: () => [...catalog.all().map(contractOf), decoy],
    bySymbol: (symbol) => find(catalog.name(symbol)),
  };
}

export function contractOf(futures: Futures, params: Params): Contract {
  return futures.find(params.need("contractName")) ?? fail(-1121);
}

/** The name in socket channels and in `ticker_all`, such as `e_btcusdt`. */
export function streamName({ name }: Contract): string {
  return name.toLowerCase().replace("-", "_").replace("-", "");
}

/** The venue's ticks are powers of ten, so one may be finer than the market's own. */
export function gridOf({ market }: Contract): { readonly tickSize: Decimal; readonly quantityStep: Decimal } {
  return { tickSize: Decimal.from(`1e-${market.tickSize.places()}`), quantityStep: market.contractSize };
}

/** The name without its type, such as `BTC-USDT`, which two contracts can share. */
export function aliasOf({ name }: Contract): string {
  return name.slice(name.indexOf("-") + 1);
}

const USUAL_VALUE_CAP = Decimal.from(1_000_000_000);

/** The most that an order may be worth, in quote currency. */
export function valueCap(market: EngineMarket, type: OrderType): Decimal {
  return (type === "market" ? market.maxMarketNotional : market.maxNotional) ?? USUAL_VALUE_CAP;
}

/** The quantity in the resting closes of one side. */
export function restingCloses(view: AccountView, symbol: string, side: Side): Decimal {
  const where = (order: EngineOrder): boolean =>
    order.reduceOnly && order.status !== "untriggered" && order.side === side;
  return Decimal.sum(view.openOrders({ symbol, where }).map(remaining));
}

export function inContracts({ market }: Contract, quantity: Decimal): Decimal {
  return quantity.div(market.contractSize);
}

/** A bare number as Java prints it: padded to 16 places, or `0E-8` for nothing. */
export function padded(value: Decimal | undefined): unknown {
  if (!value || value.isZero()) return bare("0E-8");
  const places = value.places();
  return bare(`${value}${places === 0 ? "." : ""}${"0".repeat(Math.max(0, 16 - places))}`);
}

/** Text times have no zone, and are in UTC+8. */
export function localTime(time: number): string {
  return new Date(time + 8 * 3_600_000).toISOString().slice(0, 19);
}

export function wrapped(data: unknown): object {
  return { code: "0", msg: "success", data };
}

/** A plain list. Only the specification leaves an empty one so. */
export function listed({ brand }: Futures, rows: readonly unknown[]): object {
  return rows.length > 0 || brand.name === "bare" ? rows : wrapped(null);
}
