import type { Adapter } from "../contract/adapter.js";
import type { Capabilities, Delivery, StreamName } from "../model/capabilities.js";

/** Gives an adapter's capabilities as they are now. They are the same object until it finds something missing. */
export function trackCapabilities(adapter: Adapter): () => Required<Capabilities> {
  let latest = capabilitiesOf(adapter);
  let missingCount = adapter.missing?.size;
  return () => {
    if (missingCount !== adapter.missing?.size) latest = capabilitiesOf(adapter);
    missingCount = adapter.missing?.size;
    return latest;
  };
}

/** Derives capabilities from the methods that an adapter has, so that the two cannot disagree. */
function capabilitiesOf(adapter: Adapter): Required<Capabilities> {
  const { traits } = adapter;
  const has = (method: keyof Adapter): boolean =>
    adapter[method] !== undefined && !adapter.missing?.has(method);
  const delivery = (name: StreamName, canPoll = true): Delivery =>
    has("streams") && adapter.streams?.[name] ? "push" : canPoll && "poll";
  return Object.freeze({
    linear: traits.linear,
    inverse: traits.inverse,
    trades: has("getTrades"),
    candleIntervals: has("getCandles") ? traits.candleIntervals : [],
    fundingRate: has("getFundingRate"),
    fundingHistory: has("getFundingHistory"),
    feeRates: has("getFeeRates"),
    leverageTiers: has("getLeverageTiers"),
    triggerSources: traits.triggerSources,
    finishedTriggers: traits.finishedTriggers,
    refusalsAsCanceled: traits.refusalsAsCanceled === true,
    selfTradeCancelsMaker: traits.selfTradeCancelsMaker === true,
    amend: has("amendOrder"),
    amendTriggers:
      has("amendOrder") &&
      traits.triggerSources.length > 0 &&
      (!adapter.triggerBook || adapter.triggerBook.amendTrigger !== undefined),
    amendMayCancel: has("amendOrder") && traits.amendMayCancel === true,
    batchSize: has("placeOrders") ? traits.batchSize : 1,
    uniqueClientOrderIds: traits.uniqueClientOrderIds,
    leverage: has("setLeverage"),
    crossLeverage: has("setLeverage") && traits.crossLeverage,
    marginMode: has("setMarginMode") && traits.marginMode,
    marginModeByOrder: traits.marginModeByOrder === true,
    positionMode: has("setPositionMode") && traits.positionMode,
    adjustMargin: has("adjustMargin"),
    stops: has("setStops"),
    trailingStops: has("setStops") && traits.trailingStops,
    attachedStops: traits.attachesStops ? "venue" : has("setStops") && "client",
    deadManSwitch: has("armDeadManSwitch"),
    orderHistory: has("getOrderHistory"),
    fills: has("getFills"),
    fundingPayments: has("getFundingPayments"),
    closedPnl: has("getClosedPnl"),
    ledger: has("getLedger"),
    ledgerDeposits: has("getLedger") && !traits.ledgerLacksDeposits,
    retention: Object.freeze({ ...traits.retention }),
    streams: Object.freeze({
      orderBook: delivery("orderBook"),
      ticker: delivery("ticker"),
      trades: delivery("trades", has("getTrades")),
      candles: has("getCandles") && delivery("candles"),
      orders: delivery("orders"),
      fills: has("getFills") && delivery("fills"),
      positions: delivery("positions"),
      account: delivery("account"),
    }),
  });
}
