import type { Decimal, MarginMode } from "@perpkit/core";
import type { AdapterContext, MarketDirectory, Pipeline } from "@perpkit/core/adapter";
import type { Brand } from "./brands.js";
import type { OwnOrders } from "./own-orders.js";
import type { OwnTriggers } from "./own-triggers.js";

/** What the calls of one adapter share. */
export interface Session extends Pick<AdapterContext<unknown>, "clock" | "now" | "sleep"> {
  readonly api: Pipeline;
  readonly markets: MarketDirectory;
  readonly brand: Brand;
  readonly maxSlippage: Decimal;
  readonly versionHeader: boolean;
  /** No call reads a flat contract's margin mode, so the last one seen or set is kept, by contract name. */
  readonly marginModes: Map<string, MarginMode>;
  readonly defaultMarginMode: MarginMode;
  readonly ownOrders: OwnOrders;
  readonly ownTriggers: OwnTriggers;
}
