import { Decimal, isFinal } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import { byPriority } from "../../engine/outside-book.js";
import type { EngineOrder } from "../../engine/rows.js";
import { legClosedBy, remaining } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { ALGO_TYPES } from "./algo-orders.js";
import { type Binance, bySymbol, type Endpoints, forbid, isOwn, marketOf, symbolOf } from "./context.js";
import { findOrder, isKept } from "./lookup.js";
import { MAX_ORDERS } from "./markets.js";
import {
  cancelAll,
  checkBand,
  checkOptions,
  readClientId,
  readNote,
  readPrice,
  readQuantity,
  readReduceOnly,
  readTimeInForce,
  requireTrading,
  SIDES,
  submit,
  withNotional,
} from "./order-request.js";
import { isOrdinary, orderTimeOf, readRow, untouched, writtenRow } from "./order-rows.js";

/** Refuses a reduce-only limit order when those ahead of it would close the whole position. */
function checkReducible({ engine }: Binance, { symbol, side }: EngineOrderRequest, price: Decimal): void {
  const held = engine.positions(symbol).find((position) => position.side === legClosedBy(side))?.quantity;
  const isAhead = (order: EngineOrder): boolean =>
    order.reduceOnly &&
    order.side === side &&
    isOrdinary(order) &&
    order.price !== undefined &&
    byPriority(side, order.price, price) <= 0;
  if (held?.lte(Decimal.sum(engine.openOrders({ symbol, where: isAhead }).map(remaining))))
    decline(-2022, "resting reduce-only orders cover the position");
}

export function place(binance: Binance, params: Params): object {
  const market = marketOf(binance, params);
  const { symbol } = market;
  const side = params.needChoice("side", SIDES);
  if (Object.hasOwn(ALGO_TYPES, params.need("type"))) decline(-4120, "conditional orders go to algoOrder");
  const type = params.needChoice("type", { LIMIT: "limit", MARKET: "market" } as const);
  forbid(params, "stopPrice", ...(type === "market" ? ["price", "timeInForce"] : []));
  checkOptions(params);
  const price = type === "limit" ? readPrice(market, params) : undefined;
  const timeInForce = price && (readTimeInForce(binance, params) ?? params.missing("timeInForce"));
  const wantsResult = params.choice("newOrderRespType", { ACK: false, RESULT: true }) ?? false;
  const rivals = (order: EngineOrder): boolean => order.symbol === symbol && isOrdinary(order);
  const request = {
    symbol,
    side,
    type,
    price,
    timeInForce,
    quantity: readQuantity(market, params),
    reduceOnly: readReduceOnly(binance, market, side, params),
    clientOrderId: readClientId(binance, params, "newClientOrderId", rivals),
  };
  requireTrading(market);
  if (price) checkBand(binance, market, side, price);
  if (price && request.reduceOnly) checkReducible(binance, request, price);
  if (price && binance.orderCaps && binance.engine.usage(symbol).resting >= MAX_ORDERS)
    decline(-2025, `${symbol} has ${MAX_ORDERS} open orders`);
  const showsResult = wantsResult && timeInForce !== "gtc";
  const direct = showsResult || timeInForce === "post_only" || timeInForce === "fok";
  const order = submit(binance, request, readNote(binance, params), direct);
  return writtenRow(binance, showsResult ? order : untouched(order));
}

export function amend(binance: Binance, params: Params): object {
  const market = marketOf(binance, params);
  const side = params.needChoice("side", SIDES);
  checkOptions(params);
  const [quantity, price] = [readQuantity(market, params), readPrice(market, params)];
  const order = findOrder(binance, binance.entry, params);
  if (!order || isFinal(order)) decline(-2013, "no such order is open");
  if (!market.active) decline(-5024, `${market.symbol} is not trading`);
  if (!order.price) decline(-5025, "only a limit order can be amended");
  if (order.side !== side) params.refuse("side", "is not the order's");
  if (order.price.eq(price) && order.quantity.eq(quantity)) decline(-5027, "nothing would change");
  checkBand(binance, market, side, price);
  const { entry } = binance;
  if (quantity.lte(order.filled)) return writtenRow(binance, entry.cancel(order));
  const amended = withNotional(market, () => entry.amend(order, { quantity, price }));
  return writtenRow(binance, amended);
}

export function cancel(binance: Binance, params: Params): object {
  const order = findOrder(binance, binance.entry, params) ?? decline(-2011, "there is no such order");
  return writtenRow(binance, binance.entry.cancel(order));
}

function lookUp(binance: Binance, params: Params, onlyOpen: boolean): object {
  const order = findOrder(binance, binance.shown, params);
  const isThere = order && (onlyOpen ? !isFinal(order) : isKept(binance, order, orderTimeOf(order)));
  return isThere ? readRow(binance, order) : decline(-2013, "there is no such order");
}

/** No source says that the countdown covers algo orders, so it spares them. */
function countdown(binance: Binance, params: Params): object {
  const { symbol } = marketOf(binance, params);
  const ms = params.integer("countdownTime") ?? params.missing("countdownTime");
  if (ms === 0) binance.deadlines.clear(symbol);
  else binance.deadlines.set(symbol, ms, () => cancelAll(binance, symbol, isOrdinary));
  return { symbol: params.need("symbol"), countdownTime: String(ms) };
}

export const ORDERS: Endpoints = {
  "POST v1/order": { weight: 0, orders: [1, 1], run: place },
  "PUT v1/order": { weight: 0, orders: [1, 1], run: amend },
  "DELETE v1/order": { weight: 1, run: cancel },
  "GET v1/order": { weight: 1, run: (binance, params) => lookUp(binance, params, false) },
  "GET v1/openOrder": { weight: 1, run: (binance, params) => lookUp(binance, params, true) },
  "GET v1/openOrders": {
    weight: bySymbol(1, 40),
    run(binance, params) {
      const where = (order: EngineOrder): boolean => isOrdinary(order) && isOwn(binance, order);
      const orders = binance.shown.openOrders({ symbol: symbolOf(binance, params), where });
      return orders.map((order) => readRow(binance, order));
    },
  },
  "DELETE v1/allOpenOrders": {
    weight: 1,
    run: (binance, params) => cancelAll(binance, marketOf(binance, params).symbol, isOrdinary),
  },
  "POST v1/countdownCancelAll": { weight: 10, run: countdown },
};
