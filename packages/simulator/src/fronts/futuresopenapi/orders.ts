import type { EngineOrder } from "../../engine/rows.js";
import type { WireRequest } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import { type Contract, contractOf, type Endpoints, type Futures, listed, wrapped } from "./context.js";
import { fail } from "./errors.js";
import { MAX_OPEN_ORDERS } from "./market-data.js";
import { readOrder, requireClosable } from "./order-request.js";
import { clientIdOf, detailRow, orderRow, wireId } from "./rows.js";
import { cancelWaiting } from "./triggers.js";

function idReply({ brand }: Contract, id: string): object {
  return { orderId: brand.name === "koinbay" ? id : bare(id) };
}

function create(futures: Futures, params: Params, request: WireRequest): object {
  const contract = contractOf(futures, params);
  const order = readOrder(contract, params, request);
  if (order.reduceOnly) requireClosable(contract, order, false);
  const rests = order.type === "limit" && order.timeInForce !== "ioc" && order.timeInForce !== "fok";
  if (futures.orderCaps && rests && contract.engine.usage(order.symbol).resting >= MAX_OPEN_ORDERS)
    fail(-1015);
  return idReply(contract, contract.entry.place(order).id);
}

function findOrder(contract: Contract, source: "entry" | "shown", id: string): EngineOrder | undefined {
  const order = contract[source].order({ symbol: contract.symbol, id });
  return order && wireId(contract, order) === id ? order : undefined;
}

function findByClientId(contract: Contract, params: Params): EngineOrder | undefined {
  if (contract.brand.needsOrderId) params.missing("orderId");
  const order = contract.shown.order({
    symbol: contract.symbol,
    clientOrderId: params.need("clientOrderId"),
  });
  return order && wireId(contract, order) && clientIdOf(contract, order) ? order : undefined;
}

function detail(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const id = params.digits("orderId");
  const order = (id ? findOrder(contract, "shown", id) : findByClientId(contract, params)) ?? fail(-2013);
  return contract.brand.name === "bare"
    ? [orderRow(contract, order)]
    : detailRow(contract, order, id !== undefined);
}

function cancel(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  const id = params.digits("orderId") ?? params.missing("orderId");
  const order = findOrder(contract, "entry", id);
  if (order) contract.engine.cancelOrder(order);
  else if (contract.brand.triggers === "cancelable") cancelWaiting(contract, [{ id }]);
  else fail(-2013);
  return idReply(contract, id);
}

const isLive = ({ status }: EngineOrder): boolean => status !== "untriggered";

function openOrders(futures: Futures, params: Params): object {
  const { name, triggers } = futures.brand;
  const named = name === "fameex" || name === "bare" || params.text("contractName") !== undefined;
  const only = named ? contractOf(futures, params) : undefined;
  const orders = (only ?? futures).shown.openOrders({
    symbol: only?.symbol,
    where: triggers === "listed" ? undefined : isLive,
    newestFirst: true,
  });
  const rows = orders.flatMap((order) => {
    const contract = futures.bySymbol(order.symbol);
    return contract ? [orderRow(contract, order)] : [];
  });
  return listed(futures, rows);
}

export const ORDERS: Endpoints = {
  "POST order": { access: "write", run: create },
  "POST cancel": { access: "write", limited: true, run: cancel },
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
};
