import type { Decimal, MarginMode } from "@perpkit/core";
import type { AdapterContext, MarketDirectory, Pipeline } from "@perpkit/core/adapter";
import type { Brand } from "./brands.js";
import type { Extras } from "./extras.js";
import type { MarginCoins } from "./margin-coins.js";
import type { OwnOrders } from "./own-orders.js";
import type { OwnTriggers } from "./own-triggers.js";
import type { Unanswered } from "./unanswered.js";

/** What the brand has been seen to do, where the documents leave it open. */
export interface Habits {
  /** What `GET order` does with a client id alone. */
  clientIdLookup?: "works" | "refused";
  /** Set once the ordinary `cancel` has taken a trigger. */
  cancelsTriggers?: true;
  /** Whether the ordinary `cancel` also acknowledges an id that no order has. */
  acksAnyCancel?: boolean;
  /** Set once the trigger list has answered. */
  listsTriggers?: true;
}

/** What the calls of one adapter share. */
export interface Session extends Pick<AdapterContext<unknown>, "clock" | "now" | "sleep"> {
  readonly api: Pipeline;
  readonly extras: Extras;
  readonly markets: MarketDirectory;
  readonly brand: Brand;
  readonly habits: Habits;
  readonly hasKey: boolean;
  readonly recvWindowMs: number;
  readonly maxSlippage: Decimal;
  readonly versionHeader: boolean;
  readonly marginCoins: MarginCoins;
  /** No call reads a flat contract's margin mode, so the last one seen, set or opened with is kept, by contract. */
  readonly marginModes: Map<string, MarginMode>;
  /** When we last set each contract's margin mode. A cached account may show the one before for a while. */
  readonly modeSetAt: Map<string, number>;
  readonly defaultMarginMode: MarginMode;
  readonly ownOrders: OwnOrders;
  readonly ownTriggers: OwnTriggers;
  readonly unanswered: Unanswered;
}
