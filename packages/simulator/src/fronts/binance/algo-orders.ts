import type { OrderType, Side, TriggerSource } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineOrder } from "../../engine/rows.js";
import { legClosedBy } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import { type Binance, bySymbol, type Endpoints, forbid, isOwn, marketOf, symbolOf } from "./context.js";
import { findAlgo, isKept } from "./lookup.js";
import { MAX_COIN_ALGO_ORDERS, MAX_ORDERS } from "./markets.js";
import {
  cancelAll,
  checkOptions,
  readClientId,
  readLeg,
  readNote,
  readPrice,
  readQuantity,
  readReduceOnly,
  readTimeInForce,
  requireTrading,
  SIDES,
  submit,
} from "./order-request.js";
import { clientIdOf, readAlgoRow, writtenAlgoRow } from "./order-rows.js";

type Kind = "stop_loss" | "take_profit" | "trailing";

export const ALGO_TYPES: Readonly<Record<string, readonly [Kind, OrderType]>> = {
  STOP: ["stop_loss", "limit"],
  STOP_MARKET: ["stop_loss", "market"],
  TAKE_PROFIT: ["take_profit", "limit"],
  TAKE_PROFIT_MARKET: ["take_profit", "market"],
  TRAILING_STOP_MARKET: ["trailing", "market"],
};

const SOURCES: Readonly<Record<string, TriggerSource>> = { CONTRACT_PRICE: "last", MARK_PRICE: "mark" };

const isWaiting = ({ status }: EngineOrder): boolean => status === "untriggered";

function triggerOf(
  { engine }: Binance,
  market: EngineMarket,
  side: Side,
  kind: Kind,
  params: Params,
): Pick<EngineOrderRequest, "trigger" | "trailingRate" | "allowReached"> {
  const by = params.choice("workingType", SOURCES) ?? "last";
  const direction = (side === "buy") === (kind !== "take_profit") ? "rising" : "falling";
  if (kind !== "trailing")
    return { trigger: { price: readPrice(market, params, "triggerPrice"), direction, by } };
  const percent = params.needDecimal("callbackRate");
  if (percent.lt("0.1") || percent.gt(20)) params.refuse("callbackRate", "must be from 0.1 to 20");
  const current = engine.price(market.symbol, by);
  const activation = params.text("activatePrice") ? readPrice(market, params, "activatePrice") : current;
  if (side === "sell" ? activation.lt(current) : activation.gt(current))
    decline(-2021, "the price has passed activatePrice");
  const rate = percent.div(100);
  const behind = activation.add(activation.mul(side === "sell" ? rate.neg() : rate));
  const price = behind.roundTo(market.tickSize, side === "sell" ? "down" : "up");
  return { trigger: { price, direction, by }, trailingRate: { rate, activation }, allowReached: true };
}

/** The terms of a `closePosition` stop. It needs its position when placed, and outlives it unless `GTE_GTC`. */
function closingTerms(
  binance: Binance,
  market: EngineMarket,
  side: Side,
  kind: Kind,
  params: Params,
): Pick<EngineOrderRequest, "quantity" | "positionStop" | "wholePosition" | "outlivesPosition"> {
  const { engine } = binance;
  const { symbol } = market;
  if (kind === "trailing" || params.text("price")) params.refuse("closePosition", "needs a market stop");
  if (params.decimal("quantity")?.isZero() === false) decline(-4137, "closePosition excludes quantity");
  forbid(params, "reduceOnly");
  if ((readLeg(binance, market, params) ?? legClosedBy(side)) !== legClosedBy(side))
    params.refuse("closePosition", "cannot open a leg");
  if (!engine.positions(symbol).some((position) => position.side === legClosedBy(side)))
    decline(-4509, "there is no position to close");
  const isRival = (order: EngineOrder): boolean =>
    isWaiting(order) && order.wholePosition && order.positionStop === kind && order.side === side;
  if (engine.openOrders({ symbol, where: isRival }).length > 0) decline(-4130, `the position has a ${kind}`);
  return {
    quantity: market.minQuantity.roundTo(market.quantityStep, "up"),
    positionStop: kind,
    wholePosition: true,
    outlivesPosition: params.text("timeInForce") !== "GTE_GTC",
  };
}

function checkCaps({ engine, orderCaps }: Binance, { symbol, kind }: EngineMarket): void {
  if (!orderCaps) return;
  const isFull = kind === "inverse" && engine.usage(symbol).waiting >= MAX_COIN_ALGO_ORDERS;
  if (isFull || engine.usage().waiting >= MAX_ORDERS) decline(-4045, "too many algo orders are waiting");
}

function place(binance: Binance, params: Params): object {
  params.needChoice("algoType", { CONDITIONAL: true });
  const market = marketOf(binance, params);
  const side = params.needChoice("side", SIDES);
  const [kind, type] = params.needChoice("type", ALGO_TYPES);
  const closes = params.flag("closePosition");
  if (type === "market") forbid(params, "price");
  checkOptions(params);
  const isBound = closes && params.text("timeInForce") === "GTE_GTC";
  const rivals = (order: EngineOrder): boolean => isWaiting(order) && order.symbol === market.symbol;
  requireTrading(market);
  const request: EngineOrderRequest = {
    symbol: market.symbol,
    side,
    type,
    clientOrderId: readClientId(binance, params, "clientAlgoId", rivals),
    price: type === "limit" ? readPrice(market, params) : undefined,
    timeInForce: isBound ? undefined : readTimeInForce(binance, params),
    ...triggerOf(binance, market, side, kind, params),
    ...(closes
      ? closingTerms(binance, market, side, kind, params)
      : {
          quantity: readQuantity(market, params),
          reduceOnly: readReduceOnly(binance, market, side, params),
        }),
  };
  checkCaps(binance, market);
  return writtenAlgoRow(binance, submit(binance, request, readNote(binance, params)));
}

/** One that has fired is the ordinary calls' to cancel. */
function cancel(binance: Binance, params: Params): object {
  const order = findAlgo(binance, binance.entry, params);
  if (!order || !isWaiting(order)) decline(-2011, "no such algo order is waiting");
  binance.entry.cancel(order);
  return { algoId: bare(order.id), clientAlgoId: clientIdOf(order), code: "200", msg: "success" };
}

export const ALGO_ORDERS: Endpoints = {
  "POST v1/algoOrder": { weight: 0, orders: [1, 1], run: place },
  "DELETE v1/algoOrder": { weight: 1, run: cancel },
  "GET v1/algoOrder": {
    weight: 1,
    run(binance, params) {
      const order = findAlgo(binance, binance.shown, params);
      if (!order || !isKept(binance, order, order.createdAt)) decline(-2013, "there is no such algo order");
      return readAlgoRow(binance, order);
    },
  },
  "GET v1/openAlgoOrders": {
    weight: bySymbol(1, 40),
    run(binance, params) {
      const where = (order: EngineOrder): boolean => isWaiting(order) && isOwn(binance, order);
      const orders = binance.shown.openOrders({ symbol: symbolOf(binance, params), where });
      return orders.map((order) => readAlgoRow(binance, order));
    },
  },
  "DELETE v1/algoOpenOrders": {
    weight: 1,
    run: (binance, params) => cancelAll(binance, marketOf(binance, params).symbol, isWaiting),
  },
};
