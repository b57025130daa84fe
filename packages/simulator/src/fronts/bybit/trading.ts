import { Decimal, isFinal, type OrderRef, type PositionSide, type Side } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineOrder } from "../../engine/rows.js";
import { legClosedBy, legOpenedBy } from "../../engine/state.js";
import { decline, reject } from "../../wire/front.js";
import { invert, type Params } from "../../wire/params.js";
import { batch } from "./batch.js";
import {
  MAX_ACTIVE_ORDERS,
  MAX_CONDITIONAL_ORDERS,
  ORDER_TYPES,
  preferOneWay,
  readLinkId,
  SIDES,
  SOURCES,
} from "./common.js";
import {
  canHedge,
  type Endpoints,
  isHedged,
  marketOf,
  requireNarrowed,
  scopeOf,
  type V5,
} from "./context.js";
import { NOTHING_TO_REDUCE } from "./errors.js";
import { checkAuctionOrder, isLocked, requireUnlocked } from "./listing.js";
import { TIME_IN_FORCE } from "./rows.js";

const TIME_IN_FORCE_MEANINGS = invert(TIME_IN_FORCE);
const LIMIT = [10, 1000] as const;

/** The leg that `positionIdx` names, or `undefined` in one-way mode. */
export function legOf(v5: V5, market: EngineMarket, params: Params): PositionSide | undefined {
  const index = params.integer("positionIdx", 0, 2) ?? 0;
  if (isHedged(v5, market) !== index > 0) reject(10001, "position idx not match position mode");
  return ([undefined, "long", "short"] as const)[index];
}

function triggerOf(params: Params): EngineOrderRequest["trigger"] {
  const price = params.removable("triggerPrice");
  if (!price) return undefined;
  const direction = params.needChoice("triggerDirection", { 1: "rising", 2: "falling" } as const);
  return { price, direction, by: params.choice("triggerBy", SOURCES) };
}

function attachedStops(
  params: Params,
  reduceOnly: boolean,
): Pick<EngineOrderRequest, "takeProfit" | "stopLoss"> {
  const [takeProfit, stopLoss] = [
    params.removable("takeProfit") ?? undefined,
    params.removable("stopLoss") ?? undefined,
  ];
  if (!takeProfit && !stopLoss) return {};
  if (reduceOnly) params.refuse("reduceOnly", "excludes takeProfit and stopLoss");
  if (params.oneOf("tpslMode", ["Full", "Partial"]) === "Partial") {
    params.refuse("tpslMode", "Partial is not simulated on an order; use /v5/position/trading-stop");
  }
  return { takeProfit, stopLoss };
}

/** A market order with a slippage tolerance is an IOC limit that far from the best price. */
function slippageLimit(
  { engine }: V5,
  market: EngineMarket,
  side: Side,
  params: Params,
): Decimal | undefined {
  const inTicks = params.choice("slippageToleranceType", { TickSize: true, Percent: false });
  if (inTicks === undefined) return undefined;
  const tolerance = params.needDecimal("slippageTolerance");
  const valid = inTicks
    ? tolerance.gte(1) && tolerance.lte(10_000)
    : tolerance.gte("0.01") && tolerance.lte(10);
  if (!valid) decline(inTicks ? 110108 : 110109, "slippage tolerance out of range");
  const { bids, asks } = engine.orderBook(market.symbol, 1);
  const best = (side === "buy" ? asks : bids)[0]?.price ?? decline(110118, "no liquidity");
  const distance = market.roundPrice(
    inTicks ? market.tickSize.mul(tolerance) : best.mul(tolerance).div(100),
    "down",
  );
  return side === "buy" ? best.add(distance) : Decimal.max(best.sub(distance), market.tickSize);
}

/** Quantity 0 with both closing flags stands for the whole position. */
function quantityOf({ engine }: V5, market: EngineMarket, side: Side, params: Params): Decimal {
  const quantity = params.needDecimal("qty");
  if (!quantity.isZero() || !params.flag("reduceOnly") || !params.flag("closeOnTrigger")) return quantity;
  const position = engine.positions(market.symbol).find((leg) => leg.side === legClosedBy(side));
  const held = market.roundQuantity(position?.quantity ?? reject(...NOTHING_TO_REDUCE), "up");
  return Decimal.min(
    held,
    params.text("orderType") === "Limit" ? market.maxQuantity : market.maxMarketQuantity,
  );
}

function checkCaps(
  { engine, orderCaps }: V5,
  { symbol, trigger, type, clientOrderId }: EngineOrderRequest,
): void {
  // A repeated order must be told that it is a duplicate, also when the first one filled the last place.
  if (!orderCaps || (clientOrderId !== undefined && engine.order({ clientOrderId }))) return;
  const { resting, waiting } = engine.usage(symbol);
  if (trigger && waiting >= MAX_CONDITIONAL_ORDERS)
    decline(110009, "The number of stop orders exceeds the maximum");
  if (!trigger && type === "limit" && resting >= MAX_ACTIVE_ORDERS) {
    decline(110020, `Not allowed to have more than ${MAX_ACTIVE_ORDERS} active orders`);
  }
}

function idsOf({ id, clientOrderId }: EngineOrder): object {
  return { orderId: id, orderLinkId: clientOrderId ?? "" };
}

function create(v5: V5, params: Params): object {
  const market = marketOf(v5, params);
  const side = params.needChoice("side", SIDES);
  const isLimit = params.needChoice("orderType", ORDER_TYPES) === "limit";
  const leg = legOf(v5, market, params);
  const flagged = params.flag("reduceOnly") || params.flag("closeOnTrigger");
  if (flagged && leg === legOpenedBy(side))
    reject(110017, "reduce-only order has same side with current position");
  const reduceOnly = flagged || leg === legClosedBy(side);
  const price = isLimit ? params.needDecimal("price") : slippageLimit(v5, market, side, params);
  const request: EngineOrderRequest = {
    symbol: market.symbol,
    side,
    type: price ? "limit" : "market",
    quantity: quantityOf(v5, market, side, params),
    price,
    timeInForce: isLimit ? params.choice("timeInForce", TIME_IN_FORCE_MEANINGS) : "ioc",
    reduceOnly,
    // The venue splits such an order. Here it stays one.
    allowOversize: params.flag("reduceOnly"),
    clientOrderId: readLinkId(params, "orderLinkId"),
    trigger: triggerOf(params),
    ...attachedStops(params, reduceOnly),
  };
  checkAuctionOrder(market, request);
  checkCaps(v5, request);
  if (!canHedge(market)) preferOneWay(v5.engine, market.symbol);
  return idsOf(v5.entry.place(request));
}

function refOf(v5: V5, params: Params, action: "amend" | "cancel"): OrderRef {
  const market = marketOf(v5, params);
  requireUnlocked(market, action);
  const { symbol } = market;
  const id = params.text("orderId");
  return id
    ? { symbol, id }
    : { symbol, clientOrderId: params.text("orderLinkId") ?? params.missing("orderId") };
}

function amend(v5: V5, params: Params, inBatch = false): object {
  const ref = refOf(v5, params, "amend");
  const order = v5.entry.order(ref);
  if (!order || isFinal(order)) reject(110001, "order not exists or too late to replace");
  if (inBatch && order.status === "untriggered")
    decline(10001, "conditional orders cannot be amended in a batch");
  const changes = {
    quantity: params.decimal("qty"),
    price: params.decimal("price"),
    triggerPrice: params.decimal("triggerPrice"),
    takeProfit: params.removable("takeProfit"),
    stopLoss: params.removable("stopLoss"),
  };
  const current = { ...order, triggerPrice: order.trigger?.price };
  const names = Object.keys(changes) as (keyof typeof changes)[];
  if (names.every((name) => isUnchanged(changes[name], current[name]))) {
    reject(10001, "The order remains unchanged as the parameters entered match the existing ones.");
  }
  return idsOf(v5.entry.amend(ref, changes));
}

/** `null` asks for no value, and `undefined` for whatever there is. */
export function isUnchanged(wanted: Decimal | null | undefined, current: Decimal | undefined): boolean {
  return wanted === undefined || (wanted === null ? current === undefined : current?.eq(wanted) === true);
}

function cancel(v5: V5, params: Params): object {
  return idsOf(v5.entry.cancel(refOf(v5, params, "cancel")));
}

/** Whether an order passes `orderFilter`. A trigger that has fired is an ordinary open order. */
export function orderFilter(params: Params): (order: EngineOrder) => boolean {
  const filter = params.oneOf("orderFilter", ["Order", "StopOrder", "OpenOrder"]);
  return (order) => {
    const conditional = order.trigger !== undefined && (isFinal(order) || !order.fired);
    return filter === undefined || conditional === (filter === "StopOrder");
  };
}

function cancelAll(v5: V5, params: Params): object {
  const scope = scopeOf(v5, params);
  requireNarrowed(scope);
  if (scope.symbol) requireUnlocked(v5.engine.market(scope.symbol), "cancel");
  const passes = orderFilter(params);
  const sparesStops = params.text("orderFilter") === "StopOrder" && params.oneOf("stopOrderType", ["Stop"]);
  const where = (order: EngineOrder): boolean =>
    scope.covers(order) &&
    passes(order) &&
    !(sparesStops && order.positionStop) &&
    !isLocked(v5.engine.market(order.symbol), "cancel");
  const canceled = v5.engine.cancelOrders(v5.entry.openOrders({ symbol: scope.symbol, where, limit: 500 }));
  return { list: canceled.map(idsOf), success: "1" };
}

export const TRADING: Endpoints = {
  "POST /v5/order/create": { limit: LIMIT, run: create },
  "POST /v5/order/amend": { limit: LIMIT, run: (v5, params) => amend(v5, params) },
  "POST /v5/order/cancel": { limit: LIMIT, run: cancel },
  "POST /v5/order/cancel-all": { limit: LIMIT, run: cancelAll },
  "POST /v5/order/create-batch": batch(create, true),
  "POST /v5/order/amend-batch": batch((v5, item) => amend(v5, item, true)),
  "POST /v5/order/cancel-batch": batch(cancel),
  "POST /v5/order/disconnected-cancel-all": {
    limit: [5, 1000],
    run({ disconnectWindows }, params) {
      const seconds = params.integer("timeWindow", 3, 300) ?? params.missing("timeWindow");
      disconnectWindows.set(
        params.oneOf("product", ["OPTIONS", "DERIVATIVES", "SPOT"]) ?? "OPTIONS",
        seconds,
      );
      return {};
    },
  },
};
