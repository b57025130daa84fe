import type { Interval } from "@perpkit/core";
import { DAY_MS, type Lateness, type Traits } from "@perpkit/core/adapter";
import { SIGNATURE_LIVES_MS } from "./endpoints/define.js";
import { BARS } from "./endpoints/market.js";

/** Assumed: OKX says that an acknowledgement only means "accepted", and gives no bound. */
export const LATENESS: Lateness = { ordersMs: 5000, positionsMs: 5000 };

/** Three months, at their shortest. */
const KEPT_MS = 89 * DAY_MS;

export const TRAITS: Traits = {
  linear: true,
  inverse: true,
  candleIntervals: Object.keys(BARS) as Interval[],
  triggerSources: ["last", "mark", "index"],
  finishedTriggers: true,
  refusalsAsCanceled: true,
  amendMayCancel: true,
  setsStopsTogether: true,
  selfTradeCancelsMaker: true,
  batchSize: 20,
  // An id is refused only while its order is open.
  uniqueClientOrderIds: false,
  crossLeverage: true,
  marginMode: "symbol",
  marginModeByOrder: true,
  positionMode: "account",
  // OKX's trailing stop has a fixed size, so it would not close the whole of a position that has grown.
  trailingStops: false,
  clientOrderId: { pattern: /^[A-Za-z0-9]{1,32}$/, rule: "up to 32 letters and digits" },
  reportsWholeOrders: true,
  oversizedCloseCodes: ["51112", "51148"],
  maxBookDepth: 400,
  listsByMarket: false,
  timeResolutionMs: 1,
  lateness: LATENESS,
  retention: {
    unfilledOrdersMs: 2 * 3_600_000,
    ordersMs: KEPT_MS,
    fillsMs: KEPT_MS,
    ledgerMs: KEPT_MS,
    fundingRatesMs: KEPT_MS,
  },
  otherWritesLiveMs: SIGNATURE_LIVES_MS,
};
