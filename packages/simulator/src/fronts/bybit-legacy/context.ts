import type { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { Catalog } from "../../wire/catalog.js";
import type { FrontContext } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";

export interface Legacy extends FrontContext {
  readonly catalog: Catalog;
  /** The `base_price` of each conditional order placed here, by id. */
  readonly basePrices: Map<string, Decimal>;
  /** The chosen risk tier of each symbol. */
  readonly riskIds: Map<string, number>;
}

/** Requests a minute for each group of endpoints. */
export const ALLOWANCES = {
  orders: 100,
  lists: 600,
  key: 600,
  risk: 600,
  executions: 120,
  positions: 120,
  funding: 120,
  wallet: 120,
  settings: 75,
} as const;

export interface Endpoint {
  /** An endpoint without a group is public. */
  readonly group?: keyof typeof ALLOWANCES;
  readonly cost?: number;
  run(legacy: Legacy, params: Params): unknown;
}

/** By method and path. */
export type Endpoints = Readonly<Record<string, Endpoint>>;

export function createLegacy(context: FrontContext): Legacy {
  const catalog = new Catalog(context.engine, ({ kind, expiry, base, quote }) =>
    kind === "inverse" && expiry === undefined ? `${base}${quote}` : undefined,
  );
  return { ...context, catalog, basePrices: new Map(), riskIds: new Map() };
}

export function marketOf({ catalog }: Legacy, params: Params, usual?: string): EngineMarket {
  const name = params.text("symbol") ?? usual ?? params.missing("symbol");
  return catalog.find(name) ?? params.refuse("symbol", "invalid");
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

export function seconds(time: number): number {
  return Math.floor(time / 1000);
}
