// JavaScript drops an argument too many. In ccxt those hold `since`, `limit` and the `params` that narrow a cancel.

import { callAdvice } from "../ccxt-habits.js";
import { done, fail, type Result } from "../result.js";
import { isRecord } from "../util/describe.js";
import type { ExchangeStreams } from "./api.js";
import type { Operations } from "./runtime.js";

type Method = keyof Operations | keyof ExchangeStreams;

/** How many arguments each method takes. The last is always its options. Nothing stands in the way of stopping. */
const ARGUMENTS: Readonly<Record<Method, number>> = {
  close: Number.POSITIVE_INFINITY,
  halt: Number.POSITIVE_INFINITY,
  reloadMarkets: 1,
  getTickers: 1,
  getFundingRates: 1,
  cancelAllOrders: 1,
  getOpenOrders: 1,
  getPositions: 1,
  getAccount: 1,
  getOrderHistory: 1,
  getFills: 1,
  getFundingPayments: 1,
  getClosedPnl: 1,
  getLedger: 1,
  watchOrders: 1,
  watchFills: 1,
  watchPositions: 1,
  watchAccount: 1,
  getTicker: 2,
  getOrderBook: 2,
  getTrades: 2,
  getCandles: 2,
  getFundingRate: 2,
  getFundingHistory: 2,
  getFeeRates: 2,
  getLeverageTiers: 2,
  placeOrder: 2,
  placeOrders: 2,
  cancelOrder: 2,
  getOrder: 2,
  waitForOrder: 2,
  getNetPosition: 2,
  setMarginMode: 2,
  setPositionMode: 2,
  sleep: 2,
  watchOrderBook: 2,
  watchTicker: 2,
  watchTrades: 2,
  watchCandles: 2,
  amendOrder: 3,
  moveToPosition: 3,
  setLeverage: 3,
  adjustMargin: 3,
  setStops: 3,
};

/** Refuses an argument that would be dropped, unless it says nothing. */
export function checkSurplus(method: Method, args: readonly unknown[]): Result<void> {
  const most = ARGUMENTS[method];
  if (args.length <= most || args.slice(most).every(isBlank) || isFromList(args)) return done;
  const takes = most === 1 ? "one argument, its options" : `${most} arguments, the last of them its options`;
  const message = `${method} takes ${takes}, and was given ${args.length}. Unlike in ccxt, no since, limit or params can follow.`;
  return fail("invalid_request", callAdvice(method, args) ?? message);
}

function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (isRecord(value) && Object.keys(value).length === 0);
}

/** `list.map(exchange.getPositions)` passes an index and the list after each item. */
function isFromList([item, index, list]: readonly unknown[]): boolean {
  return Array.isArray(list) && typeof index === "number" && list[index] === item;
}
