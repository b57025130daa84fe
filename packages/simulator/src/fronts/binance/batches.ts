import { decline } from "../../wire/front.js";
import { type Fields, isFields, Params, parseFields } from "../../wire/params.js";
import { type Binance, type Endpoint, type Endpoints, marketOf } from "./context.js";
import { failureOf, RULES } from "./errors.js";
import { amend, cancel, place } from "./orders.js";

type Action = (binance: Binance, params: Params) => object;

/** A parameter that holds a JSON array. */
function listOf(params: Params, name: string): unknown[] | undefined {
  const text = params.text(name);
  if (text === undefined) return undefined;
  const list = parseFields(`{"list":${text}}`)?.list;
  return Array.isArray(list) && list.length > 0 ? list : params.refuse(name, "must be a JSON array");
}

/** Each item gets a row or its own refusal. */
function runEach(binance: Binance, items: readonly Fields[], action: Action): object[] {
  return items.map((item) => {
    try {
      return action(binance, new Params(item, RULES));
    } catch (error) {
      return failureOf(error, binance.family === "dapi").body;
    }
  });
}

function batch(action: Action): Endpoint {
  return {
    weight: 5,
    orders: [5, 1],
    run(binance, params) {
      const items = listOf(params, "batchOrders") ?? params.missing("batchOrders");
      if (items.length > 5) decline(-4082, "a batch holds at most 5 orders");
      if (!items.every(isFields)) return params.refuse("batchOrders", "must hold objects");
      return runEach(binance, items, action);
    },
  };
}

/** The lists' names are taken in lower case too, as clients send them. */
function cancelBatch(binance: Binance, params: Params): object[] {
  const symbol = binance.catalog.name(marketOf(binance, params).symbol);
  const named = (name: string): unknown[] | undefined =>
    listOf(params, name) ?? listOf(params, name.toLowerCase());
  const items: Fields[] =
    named("orderIdList")?.map((orderId) => ({ symbol, orderId })) ??
    named("origClientOrderIdList")?.map((origClientOrderId) => ({ symbol, origClientOrderId })) ??
    params.missing("orderIdList");
  if (items.length > 10) decline(-4032, "a batch cancels at most 10 orders");
  return runEach(binance, items, cancel);
}

export const BATCHES: Endpoints = {
  "POST v1/batchOrders": batch(place),
  "PUT v1/batchOrders": batch(amend),
  "DELETE v1/batchOrders": { weight: 1, run: cancelBatch },
};
