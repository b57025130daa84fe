import { Decimal, type Interval } from "@perpkit/core";
import { Engine } from "../engine/engine.js";
import type { EngineMarket } from "../engine/market.js";
import { accessTo } from "../lag/access.js";
import { Catalog } from "../wire/catalog.js";
import { type FrontContext, type RefusalCodes, reject, type WireRequest } from "../wire/front.js";
import { bare, type ParamRules, type Params } from "../wire/params.js";

/** A market under this venue's name, with the engine that holds it. */
export interface Contract extends Pick<FrontContext, "engine" | "entry" | "shown"> {
  readonly name: string;
  readonly id: number;
  readonly market: EngineMarket;
  readonly symbol: string;
}

export interface Futures extends FrontContext {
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

/** By method and the path under `/fapi/v1/`. */
export type Endpoints = Readonly<Record<string, Endpoint>>;

const PARAM_CODES: Readonly<Record<string, number>> = {
  contractName: -1121,
  type: -1116,
  side: -1117,
  limit: -1000,
};

export const RULES: ParamRules = { codeFor: (name) => PARAM_CODES[name] ?? -1102 };

export const CODES: RefusalCodes = {
  inactive: -1146,
  price_step: -1111,
  quantity_step: -1111,
  too_small: -1136,
  too_large: -1137,
  notional: -1150,
  nothing_to_reduce: -1158,
  funds: -2017,
  already_above: 10010,
  already_below: 10010,
  stop_reached: 10010,
  finished: -1145,
  leverage: -1156,
  busy: -1206,
  not_isolated: -1157,
  margin: -1213,
};

export const INTERVALS: Readonly<Record<string, Interval>> = {
  "1min": "1m",
  "5min": "5m",
  "15min": "15m",
  "30min": "30m",
  "60min": "1h",
  "4h": "4h",
  "1day": "1d",
  "1week": "1w",
  "1month": "1M",
};

/** A closed contract whose coins are those of `E-BTC-USDT`, to catch a client that confuses the two. */
function decoyContract({ engine: real }: FrontContext): Contract {
  const engine = new Engine({ defaultMarkets: false, balances: {}, clock: () => real.now() });
  const market = engine.addMarket({
    base: "BTC",
    quote: "USDT",
    price: 50_000,
    contractSize: "0.01",
    active: false,
  });
  const { entry, shown } = accessTo(engine);
  return { name: "S-BTC-USDT", id: 0, market, symbol: market.symbol, engine, entry, shown };
}

export function createFutures(context: FrontContext): Futures {
  const { engine, entry, shown } = context;
  const catalog = new Catalog(engine, ({ base, quote, expiry }) =>
    expiry === undefined ? `E-${base}-${quote}` : undefined,
  );
  const decoy = decoyContract(context);
  const ids = new Map<string, number>();
  const contractOf = (market: EngineMarket): Contract => {
    const { symbol } = market;
    if (!ids.has(symbol))
      for (const each of catalog.all().slice(ids.size)) ids.set(each.symbol, ids.size + 1);
    return { name: catalog.name(symbol), id: ids.get(symbol) ?? 0, market, symbol, engine, entry, shown };
  };
  const find = (name: string): Contract | undefined => {
    const market = catalog.find(name);
    return market ? contractOf(market) : name === decoy.name ? decoy : undefined;
  };
  return {
    ...context,
    find,
    contracts: () => [...catalog.all().map(contractOf), decoy],
    bySymbol: (symbol) => find(catalog.name(symbol)),
  };
}

export function contractOf(futures: Futures, params: Params): Contract {
  return futures.find(params.need("contractName")) ?? reject(-1121, "BAD_SYMBOL");
}

/** The name in socket channels and in `ticker_all`, such as `e_btcusdt`. */
export function streamName({ name }: Contract): string {
  return name.toLowerCase().replace("-", "_").replace("-", "");
}

/** The venue's ticks are powers of ten, so one may be finer than the market's own. */
export function gridOf({ market }: Contract): { readonly tickSize: Decimal; readonly quantityStep: Decimal } {
  return { tickSize: Decimal.from(`1e-${market.tickSize.places()}`), quantityStep: market.contractSize };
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

/** A bare list, unless it is empty. */
export function listed(rows: readonly unknown[]): object {
  return rows.length > 0 ? rows : wrapped(null);
}
