import type { Decimal, Side } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineOrder } from "../../engine/rows.js";
import type { WireRequest } from "../../wire/front.js";
import { bare, type Params, pageOf } from "../../wire/params.js";
import { type Contract, contractOf, type Endpoints, type Futures, gridOf, wrapped } from "./context.js";
import { fail } from "./errors.js";
import { readOrder, requireClosable, requireWithinCap, SIDES } from "./order-request.js";
import { triggerRow } from "./rows.js";

const STOPS = { 1: "stop_loss", 2: "take_profit" } as const;
const CHASES = { 3: "rising", 4: "falling" } as const;

type Stop = "stop_loss" | "take_profit";

/** A sell takes profit as the price rises, and stops a loss as it falls. */
function stopTrigger(side: Side, stop: Stop, price: Decimal): EngineOrderRequest["trigger"] {
  return { price, direction: (side === "sell") === (stop === "take_profit") ? "rising" : "falling" };
}

function lifeOf({ brand, engine }: Contract): Pick<EngineOrderRequest, "expiresAt" | "allowReached"> {
  return { expiresAt: engine.now() + brand.triggerLifeMs, allowReached: brand.reachedTrigger === "fired" };
}

function triggerReply(orders: readonly EngineOrder[]): object {
  return wrapped({ triggerIds: orders.map(({ id }) => id), ids: [], cancelIds: [] });
}

/** Types 1 and 2 make a position's stop if they close, and a plain trigger if they open. */
function createTrigger(futures: Futures, params: Params, request: WireRequest): object {
  const contract = contractOf(futures, params);
  const { brand } = contract;
  const price = params.needDecimal("triggerPrice");
  const order = readOrder(contract, params, request, price);
  const kind = params.needChoice("triggerType", { ...STOPS, ...CHASES });
  const isChase = kind === "rising" || kind === "falling";
  if (isChase && order.reduceOnly && !brand.closingChases)
    params.refuse("open", "must be OPEN for trigger types 3 and 4");
  if (!isChase && order.reduceOnly) requireClosable(contract, order, true);
  const isStop = !isChase && order.reduceOnly && brand.stopsFollowPosition;
  const placed = contract.entry.place({
    ...order,
    ...lifeOf(contract),
    timeInForce: undefined,
    trigger: isChase ? { price, direction: kind } : stopTrigger(order.side, kind, price),
    positionStop: isStop ? kind : undefined,
  });
  if (!isChase && !isStop) futures.openingStops.set(placed.id, kind);
  return brand.name === "bare" ? { orderId: bare(placed.id) } : triggerReply([placed]);
}

function createStops(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  if (!contract.market.active) fail(-1146);
  const side = params.needChoice("side", SIDES);
  params.needChoice("orderUnit", { 2: "contracts" });
  const requests = params.items("orderList", 5).map((item) => {
    const positionStop = item.needChoice("triggerType", STOPS);
    const triggerPrice = item.needDecimal("triggerPrice");
    const type = item.needChoice("type", { 1: "limit", 2: "market" } as const);
    const terms = {
      ...lifeOf(contract),
      symbol: contract.symbol,
      side,
      positionStop,
      type,
      price: type === "limit" ? item.needDecimal("price") : undefined,
      quantity: item.needDecimal("volume").mul(contract.market.contractSize),
      trigger: stopTrigger(side, positionStop, triggerPrice),
      grid: gridOf(contract),
    };
    requireWithinCap(contract, terms, triggerPrice);
    requireClosable(contract, terms, true);
    return terms;
  });
  if (contract.brand.stopsFollowPosition) return triggerReply(contract.engine.placeStops(requests));
  const placed = requests.map(({ positionStop, ...terms }) => {
    const order = contract.engine.placeOrder({ ...terms, reduceOnly: true });
    futures.openingStops.set(order.id, positionStop);
    return order;
  });
  return triggerReply(placed);
}

type Ref = { readonly id: string } | { readonly clientOrderId: string };

/** Cancels all of some waiting triggers, or none. */
export function cancelWaiting({ engine, entry, symbol }: Contract, refs: readonly Ref[]): void {
  const orders = refs.map((ref) => {
    const order = entry.order({ symbol, ...ref });
    if (!order?.trigger || ("id" in ref && ref.id !== order.id)) return fail(-2013);
    return order.status === "untriggered" ? order : fail(-1145);
  });
  engine.cancelOrders(orders);
}

function cancelOne(futures: Futures, params: Params): string {
  const contract = contractOf(futures, params);
  const id = params.digits("orderId") ?? params.missing("orderId");
  cancelWaiting(contract, [{ id }]);
  return id;
}

function cancelTriggers(futures: Futures, params: Params): object {
  if (futures.brand.name === "fameex") return { orderId: cancelOne(futures, params) };
  const contract = contractOf(futures, params);
  const single = params.digits("orderId");
  const ids = single ? [single] : params.texts("orderIds", 100);
  const refs = ids?.map((id) => ({ id })) ?? [{ clientOrderId: params.need("clientId") }];
  cancelWaiting(contract, refs);
  return wrapped(null);
}

function triggerList(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const waiting = contract.shown.openOrders({
    symbol: contract.symbol,
    where: ({ status }) => status === "untriggered",
    newestFirst: true,
  });
  const rows = pageOf(waiting, params.page(), params.limit(10, 1000)).map((order) =>
    triggerRow(contract, order, order.positionStop ?? futures.openingStops.get(order.id)),
  );
  return wrapped({ trigOrderList: waiting.length > 0 ? rows : undefined, count: waiting.length });
}

export const TRIGGERS: Endpoints = {
  "POST conditionOrder": { access: "write", run: createTrigger },
  "POST conditionOrder/": { access: "write", run: createTrigger },
  "POST profitLossOrder": { access: "write", run: createStops },
  "POST trigger_order_list": { access: "read", run: triggerList },
  "POST cancel_trigger_order": { access: "write", run: cancelTriggers },
  "POST /v1/inner/trigger_order_cancel": {
    access: "write",
    run(futures, params) {
      cancelOne(futures, params);
      return { code: "0", msg: "成功", data: null };
    },
  },
};
