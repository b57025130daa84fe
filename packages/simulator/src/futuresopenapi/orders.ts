import { Decimal, isFinal, type Side } from "@perpkit/core";
import type { EngineOrderRequest } from "../engine/inputs.js";
import type { EngineOrder } from "../engine/rows.js";
import { compareIds } from "../engine/timeline.js";
import { reject, type WireRequest } from "../wire/front.js";
import { bare, type Params, pageOf } from "../wire/params.js";
import {
  type Contract,
  contractOf,
  type Endpoints,
  type Futures,
  gridOf,
  listed,
  wrapped,
} from "./context.js";
import { MAX_OPEN_ORDERS } from "./market-data.js";
import { detailRow, historyRow, orderRow, profitRow, tradeRow, triggerRow, wireId } from "./rows.js";

const SIDES: Readonly<Record<string, Side>> = { BUY: "buy", SELL: "sell" };
const STOPS = { 1: "stop_loss", 2: "take_profit" } as const;
const CHASES = { 3: "rising", 4: "falling" } as const;

function noSuchOrder(): never {
  return reject(-2013, "Order does not exist");
}

/** Without the version header, a market order that opens is sized by value. */
function unitOf(
  { brand }: Futures,
  params: Params,
  { headers }: WireRequest,
  opensAtMarket: boolean,
): string {
  if (brand !== "chainup" || headers["futures-version"] !== "101")
    return opensAtMarket ? "value" : "contracts";
  return params.choice("orderUnit", { 1: "coin", 2: "contracts", 3: "value" }) ?? "contracts";
}

/** Value is in the margin coin, coin is the base coin, and both are rounded down to whole contracts. */
function quantityOf({ market }: Contract, volume: Decimal, unit: string, price: Decimal): Decimal {
  if (unit === "contracts") return volume.mul(market.contractSize);
  const quantity =
    market.kind === "inverse" ? volume.mul(price) : unit === "coin" ? volume : volume.div(price);
  const whole = quantity.roundTo(market.contractSize, "down");
  return whole.isZero() ? reject(-1136, "Order volume is less than one contract") : whole;
}

function readOrder(
  futures: Futures,
  params: Params,
  request: WireRequest,
  triggerPrice?: Decimal,
): EngineOrderRequest {
  const contract = contractOf(futures, params);
  const { engine, symbol } = contract;
  if (!contract.market.active) reject(-1146, "The contract is not trading");
  const type = params.needChoice("type", { LIMIT: "limit", MARKET: "market" } as const);
  const reduceOnly = params.needChoice("open", { OPEN: false, CLOSE: true });
  const price = type === "limit" ? params.needDecimal("price") : undefined;
  const unit = unitOf(futures, params, request, type === "market" && !reduceOnly);
  const clientOrderId = params.text("clientOrderId");
  if (clientOrderId && clientOrderId.length > 31)
    params.refuse("clientOrderId", "must have fewer than 32 characters");
  params.needChoice("positionType", { 1: "cross", 2: "isolated" });
  return {
    symbol,
    side: params.needChoice("side", SIDES),
    type,
    price,
    quantity: quantityOf(
      contract,
      params.needDecimal("volume"),
      unit,
      price ?? triggerPrice ?? engine.price(symbol),
    ),
    timeInForce: params.choice("timeInForce", { IOC: "ioc", FOK: "fok", POST_ONLY: "post_only" } as const),
    reduceOnly,
    clientOrderId,
    allowDuplicate: true,
    grid: gridOf(contract),
  };
}

function create(futures: Futures, params: Params, request: WireRequest): object {
  const order = readOrder(futures, params, request);
  const rests = order.type === "limit" && order.timeInForce !== "ioc" && order.timeInForce !== "fok";
  if (futures.orderCaps && rests && futures.engine.usage(order.symbol).resting >= MAX_OPEN_ORDERS) {
    reject(-1015, "Too many open orders");
  }
  return { orderId: bare(futures.entry.place(order).id) };
}

/** `side` is the closing side: a sell takes profit as the price rises. */
function stopTrigger(
  side: Side,
  stop: "stop_loss" | "take_profit",
  price: Decimal,
): EngineOrderRequest["trigger"] {
  return { price, direction: (side === "sell") === (stop === "take_profit") ? "rising" : "falling" };
}

function triggerReply(orders: readonly EngineOrder[]): object {
  return wrapped({ triggerIds: orders.map(({ id }) => id), ids: [], cancelIds: [] });
}

function createTrigger(futures: Futures, params: Params, request: WireRequest): object {
  const price = params.needDecimal("triggerPrice");
  const order = readOrder(futures, params, request, price);
  const kind = params.needChoice("triggerType", { ...STOPS, ...CHASES });
  const isChase = kind === "rising" || kind === "falling";
  if (!isChase && !order.reduceOnly) params.refuse("open", "must be CLOSE for a stop-loss or take-profit");
  const terms = isChase
    ? { trigger: { price, direction: kind } }
    : { trigger: stopTrigger(order.side, kind, price), positionStop: kind };
  return triggerReply([futures.entry.place({ ...order, ...terms })]);
}

function createStops(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const side = params.needChoice("side", SIDES);
  params.needChoice("orderUnit", { 2: "contracts" });
  const requests = params.items("orderList", 5).map((item) => {
    const positionStop = item.needChoice("triggerType", STOPS);
    return {
      symbol: contract.symbol,
      side,
      positionStop,
      type: item.needChoice("type", { 1: "limit", 2: "market" } as const),
      price: item.decimal("price"),
      quantity: item.needDecimal("volume").mul(contract.market.contractSize),
      trigger: stopTrigger(side, positionStop, item.needDecimal("triggerPrice")),
      grid: gridOf(contract),
    };
  });
  return triggerReply(contract.engine.placeStops(requests));
}

function findOrder(contract: Contract, source: "entry" | "shown", id: string): EngineOrder {
  const order = contract[source].order({ symbol: contract.symbol, id });
  return order && wireId(order) === id ? order : noSuchOrder();
}

function detail(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const id = params.digits("orderId");
  if (id) return detailRow(contract, findOrder(contract, "shown", id));
  const clientOrderId = params.text("clientOrderId") ?? params.missing("orderId");
  const order = contract.shown.order({ symbol: contract.symbol, clientOrderId });
  return order && wireId(order) ? detailRow(contract, order) : noSuchOrder();
}

function cancel(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const id = params.digits("orderId") ?? params.missing("orderId");
  contract.engine.cancelOrder(findOrder(contract, "entry", id));
  return { orderId: bare(id) };
}

function cancelTriggers(futures: Futures, params: Params): object {
  const { engine, entry, symbol } = contractOf(futures, params);
  const single = params.digits("orderId");
  const ids = single ? [single] : params.texts("orderIds", 100);
  const refs = ids?.map((id) => ({ id })) ?? [
    { clientOrderId: params.text("clientId") ?? params.missing("orderId") },
  ];
  const orders = refs.map((ref) => {
    const order = entry.order({ symbol, ...ref });
    if (!order?.trigger || ("id" in ref && ref.id !== order.id)) noSuchOrder();
    return order.status === "untriggered" ? order : reject(-1145, "The trigger order is no longer waiting");
  });
  return wrapped({ cancelIds: engine.cancelOrders(orders).map(({ id }) => id) });
}

const isLive = ({ status }: EngineOrder): boolean => status !== "untriggered";

function openOrders(futures: Futures, params: Params): object {
  const named = futures.brand === "fameex" || params.text("contractName") !== undefined;
  const only = named ? contractOf(futures, params) : undefined;
  const orders = (only ?? futures).shown.openOrders({
    symbol: only?.symbol,
    where: isLive,
    newestFirst: true,
  });
  return listed(
    orders.flatMap((order) => {
      const contract = futures.bySymbol(order.symbol);
      return contract ? [orderRow(contract, order)] : [];
    }),
  );
}

function triggerList(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const waiting = contract.shown.openOrders({
    symbol: contract.symbol,
    where: (order) => !isLive(order),
    newestFirst: true,
  });
  const rows = pageOf(waiting, params.page(), params.limit(10, 1000)).map((order) =>
    triggerRow(contract, order),
  );
  return wrapped({ trigOrderList: waiting.length > 0 ? rows : undefined, count: waiting.length });
}

/** The newest finished orders above `fromId`. A fired trigger counts under its new id. */
function orderHistory(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const { shown, symbol } = contract;
  const [afterId, limit] = [params.digits("fromId") ?? "0", params.limit(100, 1000)];
  const idOf = (order: EngineOrder): string => wireId(order) ?? "0";
  const plain = shown.orders({
    symbol,
    afterId,
    limit,
    newestFirst: true,
    where: (order) => !order.trigger && isFinal(order),
  });
  const floor = plain[limit - 1]?.id ?? afterId;
  const fired = shown.triggerOrders({
    symbol,
    where: (order) => isFinal(order) && compareIds(idOf(order), floor) > 0,
  });
  const newest = [...plain, ...fired].sort((a, b) => compareIds(idOf(b), idOf(a))).slice(0, limit);
  return listed(newest.map((order) => historyRow(contract, order)));
}

/** The id just below `fromId`, which is itself included. */
function beforeFrom(params: Params): string | undefined {
  const from = params.digits("fromId");
  return from === undefined ? undefined : String(Decimal.max(Decimal.from(from).sub(1), 0));
}

/** The oldest rows from `fromId`, or without it the newest. Either way the newest is listed first. */
function myTrades(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const afterId = beforeFrom(params);
  const query = {
    symbol: contract.symbol,
    afterId,
    limit: params.limit(100, 1000),
    newestFirst: afterId === undefined,
  };
  const rows = contract.shown.fills(query).map((fill) => tradeRow(contract, fill));
  return listed(query.newestFirst ? rows : rows.reverse());
}

function profitHistory(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const [since, end] = [params.integer("startTime"), params.integer("endTime")];
  if ((since === undefined) !== (end === undefined)) params.refuse("startTime", "and endTime go together");
  const range = {
    since,
    until: (end ?? Infinity) + 1,
    afterId: beforeFrom(params),
    limit: params.limit(100, 1000),
  };
  return listed(
    contract.shown
      .closedPositions({ symbol: contract.symbol, ...range })
      .map((row) => profitRow(contract, row)),
  );
}

export const ORDERS: Endpoints = {
  "POST order": { access: "write", run: create },
  "POST conditionOrder": { access: "write", run: createTrigger },
  "POST profitLossOrder": { access: "write", run: createStops },
  "POST cancel": { access: "write", limited: true, run: cancel },
  "POST cancel_trigger_order": { access: "write", run: cancelTriggers },
  "POST cancel_all": {
    access: "write",
    run({ engine, entry, bySymbol }) {
      const where = (order: EngineOrder): boolean => isLive(order) && bySymbol(order.symbol) !== undefined;
      engine.cancelOrders(entry.openOrders({ where, limit: 1000 }));
      return wrapped(null);
    },
  },
  "GET order": { access: "read", run: detail },
  "GET openOrders": { access: "read", run: openOrders },
  "POST trigger_order_list": { access: "read", run: triggerList },
  "POST orderHistorical": { access: "read", run: orderHistory },
  "POST profitHistorical": { access: "read", run: profitHistory },
  "GET myTrades": { access: "read", limited: true, run: myTrades },
};
