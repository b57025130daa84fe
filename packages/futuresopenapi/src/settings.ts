import type { Decimal, DecimalInput, ErrorKind, MarginMode } from "@perpkit/core";
import { type Fields, setting } from "@perpkit/core/adapter";
import { BRANDS, type BrandName } from "./brands.js";

/** The config fields that only `futuresopenapi` has. */
export interface FuturesOpenApiSettings<Amount = DecimalInput> {
  /** Brings a known brand's addresses and habits. None by default: any brand works through `baseUrl`. */
  readonly brand?: BrandName | undefined;
  /** How far from the best price a market order may fill, as a fraction. Defaults to 0.01. */
  readonly maxSlippage?: Amount | undefined;
  /**
   * Sends true market orders, under the header `futures-version: 101`. Turn it on only for a brand that
   * honours the header: one that does not would read contracts as money. Defaults to `false`.
   */
  readonly versionHeader?: boolean | undefined;
  /** Who pings on the market socket. Defaults to the brand's way, or else `server`. */
  readonly heartbeat?: "server" | "client" | undefined;
  /** The margin mode that orders state, until a position or `setMarginMode` shows a contract's own. Defaults to `cross`. */
  readonly marginMode?: MarginMode | undefined;
  /**
   * The meaning of the brand's own error codes, such as `{ "-1147": "insufficient_funds" }`. By default only
   * the known codes have one.
   */
  readonly errorCodes?: Readonly<Record<string, ErrorKind>> | undefined;
}

export type CheckedSettings = FuturesOpenApiSettings<Decimal>;

export const SETTINGS: Fields<CheckedSettings> = {
  brand: setting.choice("A known brand", Object.keys(BRANDS) as BrandName[]),
  maxSlippage: setting.positiveDecimal(
    "How far from the best price a market order may fill: 0.01 is 1%",
    "0.5",
  ),
  versionHeader: setting.flag("Sends true market orders. Only for a brand that honours futures-version: 101"),
  heartbeat: setting.choice("Who pings on the market socket", ["server", "client"]),
  marginMode: setting.choice("The margin mode that orders state until a contract's own is known", [
    "cross",
    "isolated",
  ]),
  errorCodes: setting.dictionary(
    "The meaning of the brand's own error codes",
    setting.choice("An error kind", [
      "auth",
      "forbidden",
      "rate_limited",
      "invalid_request",
      "insufficient_funds",
      "not_found",
      "not_open",
      "rejected",
      "unsupported",
      "unavailable",
    ]),
  ),
};
