// Finding an order in the ordinary book or in the algo book.

import { isFinal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineOrder } from "../../engine/rows.js";
import type { AccountView } from "../../lag/late-view.js";
import type { Params } from "../../wire/params.js";
import { type Binance, isOwn, marketOf } from "./context.js";
import { clientIdOf, idInClientId, isAlgo, isOrdinary, orderIdOf } from "./order-rows.js";

export const KEPT_MS: number = 90 * DAY_MS;
const UNFILLED_KEPT_MS = 3 * DAY_MS;

type Finder = Pick<AccountView, "order">;
type Test = (order: EngineOrder) => boolean;

/** Whether the venue still has an order that was created at a time. */
export function isKept({ engine }: Binance, order: EngineOrder, createdAt: number): boolean {
  if (!isFinal(order)) return true;
  return engine.now() - createdAt < (order.filled.isZero() ? UNFILLED_KEPT_MS : KEPT_MS);
}

/** The open order with a client id, or else the newest. */
export function byClientId(view: Finder, clientOrderId: string, passes: Test): EngineOrder | undefined {
  const id = idInClientId(clientOrderId);
  return (
    view.order({ clientOrderId }, (order) => passes(order) && !isFinal(order)) ??
    view.order({ clientOrderId }, passes) ??
    (id ? view.order({ id }, (order) => passes(order) && clientIdOf(order) === clientOrderId) : undefined)
  );
}

export function findOrder(binance: Binance, view: Finder, params: Params): EngineOrder | undefined {
  const { symbol } = marketOf(binance, params);
  const passes: Test = (order) => order.symbol === symbol && isOrdinary(order);
  const id = params.digits("orderId");
  if (id) return view.order({ id }, (order) => passes(order) && orderIdOf(order) === id);
  return byClientId(view, params.text("origClientOrderId") ?? params.missing("orderId"), passes);
}

export function findAlgo(binance: Binance, view: Finder, params: Params): EngineOrder | undefined {
  const passes: Test = (order) => isAlgo(order) && isOwn(binance, order);
  const id = params.digits("algoId");
  if (id) return view.order({ id }, (order) => passes(order) && order.id === id);
  return byClientId(view, params.text("clientAlgoId") ?? params.missing("algoId"), passes);
}
