import type { Decimal, MarginMode, TriggerDirection } from "@perpkit/core";
import type { AdapterContext, Pipeline, RecentMap } from "@perpkit/core/adapter";
import type { Region } from "./hosts.js";
import type { Modes } from "./modes.js";

/** The config fields that only `okx` has. */
export interface OkxSettings {
  /** The third secret, which was chosen when the API key was made. Required with `apiKey`. */
  readonly passphrase?: string | undefined;
  /** Where the account is registered: a key works in its own region only. `us` covers Australia. Defaults to `global`. */
  readonly region?: Region | undefined;
  /** The margin mode in which new positions open, until `setMarginMode` is called. Defaults to `cross`. */
  readonly marginMode?: MarginMode | undefined;
}

/** What we last made of a `trigger` order, whose row is late and does not state its direction. */
export interface Amended {
  readonly price: Decimal;
  readonly limit: Decimal | undefined;
  readonly direction: TriggerDirection;
  /** Until when its row may show older prices, by the monotonic clock. */
  readonly shownBy: number;
}

/** What the calls of one adapter share. */
export interface Session
  extends Pick<AdapterContext<unknown>, "markets" | "clock" | "emit" | "now" | "sleep"> {
  readonly api: Pipeline;
  readonly modes: Modes;
  /** By `algoId`. */
  readonly amended: RecentMap<Amended>;
}
