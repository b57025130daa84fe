// The registry of fronts. Nothing else in the simulator names a venue.

import type { Front, FrontContext } from "../wire/front.js";
import { binanceFront } from "./binance/front.js";
import { type BybitOptions, v5Front } from "./bybit/front.js";
import { legacyFront } from "./bybit-legacy/front.js";
import { type FuturesExtras, type FuturesOptions, futuresFront } from "./futuresopenapi/front.js";
import { type OkxExtras, type OkxOptions, okxFront } from "./okx/front.js";

export type { Brand, BrandWays } from "./futuresopenapi/brands.js";

/** What `connect` needs for each front, besides the address and the key. */
export interface ConfigExtras {
  /** Bybit V5 needs nothing more. */
  readonly bybit: unknown;
  /** Bybit's legacy API needs nothing more. */
  readonly "bybit-legacy": unknown;
  /** The brand, if the client knows it by name. */
  readonly futuresopenapi: FuturesExtras;
  /** Binance needs nothing more. */
  readonly binance: unknown;
  /** The passphrase, and the account's margin mode. */
  readonly okx: OkxExtras;
}

/** The name of a venue whose REST and socket APIs the simulator speaks. */
export type WireVenue = keyof ConfigExtras;

/** The simulator's options that concern one front. */
export interface FrontOptions extends BybitOptions, FuturesOptions, OkxOptions {}

export const FRONTS: Readonly<Record<WireVenue, (context: FrontContext, options: FrontOptions) => Front>> = {
  bybit: v5Front,
  "bybit-legacy": legacyFront,
  futuresopenapi: futuresFront,
  binance: binanceFront,
  okx: okxFront,
};
