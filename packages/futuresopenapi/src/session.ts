import type { Decimal, MarginMode, Order } from "@perpkit/core";
import type { MarketDirectory, Pipeline, RecentMap } from "@perpkit/core/adapter";
import type { Brand } from "./brands.js";

/** What the calls of one adapter share. */
export interface Session {
  readonly api: Pipeline;
  readonly markets: MarketDirectory;
  readonly brand: Brand;
  readonly maxSlippage: Decimal;
  readonly versionHeader: boolean;
  /** No call reads a flat contract's margin mode, so the last one seen or set is kept, by contract name. */
  readonly marginModes: Map<string, MarginMode>;
  readonly defaultMarginMode: MarginMode;
  /** The venue forgets a canceled trigger order at once. These are ours, by id and by client id. */
  readonly canceledTriggers: RecentMap<Order>;
}
