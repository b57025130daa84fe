import type { Decimal, TriggerDirection, TriggerSource } from "@perpkit/core";
import type { EngineOrderChanges, EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineOrder } from "../../engine/rows.js";
import { legClosedBy } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { algoState, findAlgo, type Legs, legsOf } from "./algo-reads.js";
import { type Endpoints, isHedged, marketOf, type Okx, readLabel } from "./context.js";
import type { AlgoType, Stop } from "./notes.js";
import {
  ENGINE_WAYS,
  type Intent,
  inMode,
  readIntent,
  readOrderPrice,
  readPrice,
  readSize,
} from "./order-request.js";
import {
  directionOf,
  noteAlgo,
  readAttached,
  readStops,
  requireUnreached,
  SOURCES,
  stopOf,
  stopRequest,
} from "./stops.js";

const MOST_TRIGGERS = 500;
const MOST_STOPS_IN_MARKET = 100;

type Common = Pick<EngineOrderRequest, "symbol" | "side" | "quantity" | "reduceOnly" | "clientOrderId">;

/** A trigger has no direction of its own: it waits on whichever side of the price it lies. */
function sideOfPrice({ engine }: Okx, symbol: string, price: Decimal, by: TriggerSource): TriggerDirection {
  return price.gte(engine.price(symbol, by)) ? "rising" : "falling";
}

function triggerRequest(okx: Okx, market: EngineMarket, order: Common, params: Params): EngineOrderRequest {
  if (params.flag("reduceOnly")) decline(51205, "a trigger order cannot be reduce-only");
  const at = readPrice(market, params, "triggerPx") ?? params.missing("triggerPx");
  const by = params.oneOf("triggerPxType", SOURCES) ?? "last";
  const price = readOrderPrice(market, params, "orderPx");
  return {
    ...order,
    type: price ? "limit" : "market",
    price,
    timeInForce: params.oneOf("advanceOrdType", ["ioc", "fok"]),
    trigger: { price: at, by, direction: sideOfPrice(okx, market.symbol, at, by) },
    allowReached: true,
  };
}

function trailingRequest(okx: Okx, market: EngineMarket, order: Common, params: Params): EngineOrderRequest {
  const [ratio, distance] = [params.decimal("callbackRatio"), readPrice(market, params, "callbackSpread")];
  if (ratio && (distance || !ratio.isPositive() || ratio.gte(1)))
    params.refuse("callbackRatio", "must be between 0 and 1, and excludes callbackSpread");
  const [activation, last] = [readPrice(market, params, "activePx"), okx.engine.price(market.symbol)];
  if (order.side === "sell" ? activation?.lte(last) : activation?.gte(last))
    decline(order.side === "sell" ? 51258 : 51259, "activePx has been reached already");
  if (distance) return { ...order, type: "market", trail: { distance, activation } };
  if (!ratio) return decline(50015, "callbackRatio or callbackSpread is required");
  const [from, isSell] = [activation ?? last, order.side === "sell"];
  const price = from
    .add(from.mul(isSell ? ratio.neg() : ratio))
    .roundTo(market.tickSize, isSell ? "down" : "up");
  const trigger = { price, direction: isSell ? "falling" : "rising" } as const;
  return {
    ...order,
    type: "market",
    trigger,
    trailingRate: { rate: ratio, activation: from },
    allowReached: true,
  };
}

/** A `conditional` that is given both halves drops the take-profit without a word. */
function stopsFor(okx: Okx, intent: Intent, type: AlgoType, params: Params): Stop[] {
  const given = readStops(intent.market, params);
  const stops = type === "oco" ? given : given.slice(-1);
  if (stops.length < (type === "oco" ? 2 : 1))
    params.missing(stops[0]?.kind === "sl" ? "tpTriggerPx" : "slTriggerPx");
  if (isHedged(okx, intent.symbol) && !intent.reduceOnly)
    params.refuse("posSide", "must be the leg to close");
  for (const stop of stops) requireUnreached(okx, intent.symbol, intent.side, stop);
  return stops;
}

function closeWhole({ engine }: Okx, intent: Intent, stops: readonly Stop[], params: Params): EngineOrder[] {
  const { symbol, side, reduceOnly } = intent;
  if (!params.decimal("closeFraction")?.eq(1) || params.text("sz") !== undefined)
    params.refuse("closeFraction", "must be 1, and excludes sz");
  if (!reduceOnly) decline(51328, "closeFraction needs reduceOnly");
  if (stops.some(({ price }) => price)) decline(51330, "closeFraction needs market prices");
  const where = (order: EngineOrder): boolean =>
    order.wholePosition && order.side === side && !order.trailing && !order.fired;
  if (engine.openOrders({ symbol, where }).length > 0) decline(51088, "the position has such a stop already");
  const [tp, sl] = ["tp", "sl"].map((name) => stops.find(({ kind }) => kind === name));
  engine.setStops(
    symbol,
    { takeProfit: tp?.triggerPrice, stopLoss: sl?.triggerPrice },
    { side: legClosedBy(side), takeProfitBy: tp?.by, stopLossBy: sl?.by },
  );
  return engine.openOrders({ symbol, where });
}

function checkRoom(okx: Okx, symbol: string, type: AlgoType, clientId: string | undefined): void {
  const { engine, notes } = okx;
  const namesake = clientId === undefined ? undefined : legsOf(okx, engine, notes.algoId(clientId));
  if (namesake && algoState(namesake) === "live") decline(51065, `${clientId} names a live algo order`);
  const [within, most] = type === "trigger" ? [undefined, MOST_TRIGGERS] : [symbol, MOST_STOPS_IN_MARKET];
  if (!okx.orderCaps || engine.usage(within).waiting < most) return;
  const where = (order: EngineOrder): boolean => {
    const algo = notes.algoOf(order);
    const isAlike = (algo.type === "trigger") === (type === "trigger");
    return order.status === "untriggered" && isAlike && algo.ids[0] === order.id;
  };
  if (engine.openOrders({ symbol: within, where }).length >= most) decline(51261, `${most} are waiting`);
}

function place(okx: Okx, params: Params): object {
  const intent = readIntent(okx, params);
  const { market, symbol, side, reduceOnly, tag } = intent;
  const type =
    params.oneOf("ordType", ["trigger", "conditional", "oco", "move_order_stop"]) ??
    params.missing("ordType");
  const clientId = readLabel(params, "algoClOrdId");
  const requests = (stops: readonly Stop[]): EngineOrderRequest[] => {
    const quantity = readSize(market, params, "sz") ?? params.missing("sz");
    const order = { symbol, side, quantity, reduceOnly, clientOrderId: clientId, ...ENGINE_WAYS };
    if (type === "trigger") return [triggerRequest(okx, market, order, params)];
    if (type === "move_order_stop") return [trailingRequest(okx, market, order, params)];
    const isTied = params.flag("cxlOnClosePos");
    if (isTied && !reduceOnly) params.refuse("cxlOnClosePos", "needs reduceOnly");
    if (stops.some(({ price }) => !price) && quantity.gt(market.maxMarketQuantity))
      decline(51202, "sz is above the largest market order");
    return stops.map((stop) => stopRequest(stop, order, isTied));
  };
  const stops = type === "conditional" || type === "oco" ? stopsFor(okx, intent, type, params) : [];
  const attached =
    type === "trigger" ? readAttached(okx, intent, params, params.needDecimal("triggerPx")) : undefined;
  checkRoom(okx, symbol, type, clientId);
  const legs = inMode(okx, intent, () =>
    stops.length > 0 && params.text("closeFraction") !== undefined
      ? closeWhole(okx, intent, stops, params)
      : requests(stops).map((request) => okx.entry.place(request)),
  );
  const activation = legs[0]?.trailing?.activation;
  return { algoId: noteAlgo(okx, legs, { type, clientId, activation }, { tag, attached }) };
}

function findIn(okx: Okx, market: EngineMarket, params: Params): Legs | undefined {
  const legs = findAlgo(okx, okx.entry, params);
  return legs?.[0].symbol === market.symbol ? legs : undefined;
}

function cancel(okx: Okx, params: Params): object {
  const legs = findIn(okx, marketOf(okx, params), params);
  if (legs?.some(({ fired }) => fired)) decline(51416, "the algo order has fired");
  if (!legs || algoState(legs) !== "live") return decline(51400, "the algo order is not live");
  okx.engine.cancelOrders(legs);
  return { algoId: legs[0].id };
}

function changes(
  { triggerPrice, by, price }: Omit<Stop, "kind">,
  direction: TriggerDirection,
): EngineOrderChanges {
  return { triggerPrice, price, retrigger: { direction, by, type: price ? "limit" : "market" } };
}

function triggerChanges(okx: Okx, market: EngineMarket, params: Params): EngineOrderChanges {
  const triggerPrice = readPrice(market, params, "newTriggerPx") ?? params.missing("newTriggerPx");
  const by = params.oneOf("newTriggerPxType", SOURCES) ?? "last";
  const price = readOrderPrice(market, params, "newOrdPx");
  return changes({ triggerPrice, by, price }, sideOfPrice(okx, market.symbol, triggerPrice, by));
}

const PREFIXES = { tp: "newTp", sl: "newSl" } as const;

/** The documents both let 0 remove a half and have a refusal for that. The refusal helps a client less. */
function requireSameHalves(legs: Legs, params: Params): void {
  for (const [kind, prefix] of Object.entries(PREFIXES)) {
    const has = legs.flatMap(stopOf).some((stop) => stop.kind === kind);
    const given = [params.decimal(`${prefix}TriggerPx`), params.decimal(`${prefix}OrdPx`)];
    if (given.some((value) => value?.isZero() === has)) decline(51526, "a half cannot be added or removed");
  }
}

function stopChanges(okx: Okx, market: EngineMarket, leg: EngineOrder, params: Params): EngineOrderChanges {
  const [old] = stopOf(leg) as [Stop];
  const prefix = PREFIXES[old.kind];
  const keepsPrice = params.text(`${prefix}OrdPx`) === undefined;
  const stop = {
    kind: old.kind,
    triggerPrice: readPrice(market, params, `${prefix}TriggerPx`) ?? old.triggerPrice,
    by: params.oneOf(`${prefix}TriggerPxType`, SOURCES) ?? old.by,
    price: keepsPrice ? old.price : readOrderPrice(market, params, `${prefix}OrdPx`),
  };
  if (leg.wholePosition && stop.price) decline(51523, "this stop executes at market");
  requireUnreached(okx, leg.symbol, leg.side, stop);
  return changes(stop, directionOf(stop.kind, leg.side));
}

function amend(okx: Okx, params: Params): object {
  const market = marketOf(okx, params);
  const legs = findIn(okx, market, params);
  if (!legs || algoState(legs) !== "live") return decline(51527, "the algo order is not live");
  const { type, clientId = "" } = okx.notes.algoOf(legs[0]);
  const cancelsOnFailure = params.flag("cxlOnFail");
  readLabel(params, "reqId");
  if (type === "move_order_stop") decline(51506, "a trailing stop cannot be amended");
  try {
    const quantity = readSize(market, params, "newSz");
    if (quantity && legs[0].wholePosition) decline(51524, "this stop closes the whole position");
    if (type !== "trigger") requireSameHalves(legs, params);
    const all = legs.map((leg) =>
      type === "trigger" ? triggerChanges(okx, market, params) : stopChanges(okx, market, leg, params),
    );
    for (const [index, leg] of legs.entries()) okx.entry.amend(leg, { ...all[index], quantity });
  } catch (error) {
    if (cancelsOnFailure) okx.engine.cancelOrders(legs);
    throw error;
  }
  return { algoId: legs[0].id, algoClOrdId: clientId };
}

const LIMIT = { limit: 20, per: "instId" } as const;

export const ALGO_WRITES: Endpoints = {
  "POST /trade/order-algo": { ...LIMIT, echoes: ["algoClOrdId", "algoId", "clOrdId", "tag"], each: place },
  "POST /trade/amend-algos": { ...LIMIT, echoes: ["algoClOrdId", "algoId", "reqId"], each: amend },
  "POST /trade/cancel-algos": { ...LIMIT, most: 10, echoes: ["algoId"], each: cancel },
};
