import type { Exchange } from "../exchange/api.js";
import type { Market } from "../model/market.js";
import type { CallOptions } from "./call.js";

/** What one check found. A warning does not stop a strategy from running; a failure does. */
export interface Finding {
  /** Only `fail` stops a strategy from running. `skip` means that the check was not made. */
  readonly status: "ok" | "warn" | "fail" | "skip";
  /** What was found, in a few words. */
  readonly detail: string;
  /** What to do about it. */
  readonly remedy?: string | undefined;
}

/** What only a venue's own endpoints can tell. None of it writes, and an ExchangeError counts as a failure. */
export interface VenueChecks {
  /** The simplest signed read. Defaults to `getAccount`. */
  key?(): Promise<unknown>;
  /** Whether the key may do what a strategy needs. */
  permissions?(): Promise<Finding>;
  /** Whether the account is of a type, and in a mode, that the adapter can trade on. */
  accountMode?(): Promise<Finding>;
  /** Whether the venue would take a dead man's switch of this length on this account. */
  deadManSwitch?(afterMs: number): Promise<Finding>;
  /** What this deployment lacks, on an API whose deployments differ. */
  brand?(): Promise<Finding>;
  /** The public reads that no unified call makes, by their name on `native`. */
  readonly publicReads?: Readonly<Record<string, () => Promise<unknown>>>;
  /** The signed reads that no unified call makes, by their name on `native`. */
  readonly signedReads?: Readonly<Record<string, () => Promise<unknown>>>;
}

/** A venue's part in `perpkit doctor`. */
export interface Doctor<Native = unknown> {
  /** `market` is the one to use where a read needs one. */
  checks(exchange: Exchange<Native>, market: Market, call: CallOptions): VenueChecks;
  /** The `auth` codes that mean a known key with the wrong secret. */
  readonly wrongSecretCodes?: readonly string[] | undefined;
  /** What to do about other `auth` codes, where the key itself is not wrong. */
  readonly remedies?: Readonly<Record<string, string>> | undefined;
  /** The field that holds the size, in the venue's own unit, in the `raw` of an order from `getOrderHistory`. */
  readonly orderSizeField?: string | undefined;
  /** A sentence on open orders that can be neither seen nor canceled here, if there may be any. */
  blindSpot?(exchange: Exchange<Native>, call: CallOptions): Promise<string | undefined>;
}
