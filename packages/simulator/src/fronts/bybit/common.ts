// What Bybit's two APIs have in common.

import {
  Decimal,
  type Interval,
  isFinal,
  type PositionStop,
  type Side,
  type TriggerSource,
} from "@perpkit/core";
import type { Engine } from "../../engine/engine.js";
import type { Query } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineFill, EngineFundingPayment, EngineOrder } from "../../engine/rows.js";
import { compareIds } from "../../engine/timeline.js";
import type { AccountView } from "../../lag/late-view.js";
import { blanking, pageReply, type Responder, type WireReply } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";

export const SIDES: Readonly<Record<string, Side>> = { Buy: "buy", Sell: "sell" };

export const ORDER_TYPES: Readonly<Record<string, "limit" | "market">> = { Limit: "limit", Market: "market" };

export const SOURCES: Readonly<Record<string, TriggerSource>> = {
  LastPrice: "last",
  MarkPrice: "mark",
  IndexPrice: "index",
};

export const SOURCE_NAMES: Readonly<Record<TriggerSource, string>> = {
  last: "LastPrice",
  mark: "MarkPrice",
  index: "IndexPrice",
};

export const INTERVALS: Readonly<Record<string, Interval>> = {
  1: "1m",
  3: "3m",
  5: "5m",
  15: "15m",
  30: "30m",
  60: "1h",
  120: "2h",
  240: "4h",
  360: "6h",
  720: "12h",
  D: "1d",
  W: "1w",
  M: "1M",
};

const STOP_NAMES: Readonly<Record<PositionStop, string>> = {
  take_profit: "TakeProfit",
  stop_loss: "StopLoss",
  trailing_stop: "TrailingStop",
};

/** An IP ban lasts ten minutes. */
export const WITHOUT_IDS: Responder["withoutIds"] = blanking("orderId", "order_id", "stop_order_id");

export const BAN_MS = 600_000;

export const BANNED: WireReply = pageReply(403, "Forbidden: access too frequent");

export const MAX_ACTIVE_ORDERS = 500;
export const MAX_CONDITIONAL_ORDERS = 10;

/** The direction of a side or of a position. */
export function sideName(side: string): string {
  return side === "buy" || side === "long" ? "Buy" : "Sell";
}

export function typeName({ type }: EngineOrder): string {
  return type === "limit" ? "Limit" : "Market";
}

/** The kind of a conditional order, or the empty string for an ordinary one. */
export function stopType({ trigger, positionStop }: EngineOrder): string {
  return positionStop ? STOP_NAMES[positionStop] : trigger ? "Stop" : "";
}

export function statusName({ status, trigger, fired }: EngineOrder): string {
  if (status === "canceled") return trigger && !fired ? "Deactivated" : "Cancelled";
  if (status === "partially_filled") return "PartiallyFilled";
  if (status === "untriggered") return "Untriggered";
  return status === "filled" ? "Filled" : status === "rejected" ? "Rejected" : "New";
}

/** The quantity that can still fill. */
export function leaves(order: EngineOrder): Decimal {
  return isFinal(order) ? Decimal.ZERO : order.quantity.sub(order.filled);
}

export function rejectReason({ endReason }: EngineOrder): string {
  if (endReason === "user") return "EC_PerCancelRequest";
  if (endReason === "post_only") return "EC_PostOnlyWillTakeLiquidity";
  if (endReason === "ioc") return "EC_NoImmediateQtyToFill";
  if (endReason === "fok") return "EC_CancelForNoFullFill";
  if (endReason === "self_trade") return "EC_BySelfMatch";
  return endReason === "refused" ? "EC_Others" : "EC_NoError";
}

export function cancelType({ endReason, positionStop }: EngineOrder): string {
  if (endReason === "position_closed") return positionStop ? "CancelByTpSlTsClear" : "CancelByReduceOnly";
  if (endReason === "liquidation") return "CancelAllBeforeLiq";
  return endReason === "user" ? "CancelByUser" : "UNKNOWN";
}

export function readLinkId(params: Params, name: string): string | undefined {
  const id = params.text(name);
  const valid = id === undefined || /^[\w-]{1,36}$/.test(id);
  return valid ? id : params.refuse(name, "must be at most 36 letters, digits, - or _");
}

export function isIdle(engine: Engine, symbol: string): boolean {
  const { resting, waiting, positions } = engine.usage(symbol);
  return resting + waiting + positions === 0;
}

/** A market without hedge mode on this venue is put in one-way mode, unless it is in use. */
export function preferOneWay(engine: Engine, symbol: string): void {
  if (engine.settings(symbol).positionMode === "hedge" && isIdle(engine, symbol)) {
    engine.setPositionMode("one_way", symbol);
  }
}

/** What a quantity is worth, in the settle currency, as money. */
export function turnover(market: EngineMarket, quantity: Decimal, price: Decimal): Decimal {
  return market.value(quantity, price).round(8, "nearest");
}

export type Execution = EngineFill | EngineFundingPayment;

/** Fills and funding payments in one list, as both APIs give them. */
export function executions(view: AccountView, query: Query<Execution>): Execution[] {
  const direction = query.newestFirst ? -1 : 1;
  const rows = [...view.fills(query), ...view.fundingPayments(query)];
  return rows.sort((a, b) => direction * compareIds(a.id, b.id)).slice(0, query.limit);
}

export function execType(row: Execution): string {
  if (!("order" in row)) return "Funding";
  return row.order.liquidation ? "BustTrade" : "Trade";
}
