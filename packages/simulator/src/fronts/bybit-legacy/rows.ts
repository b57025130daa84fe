// The same figure is a bare number in one reply and a string in the next, as in the venue's examples.

import { Decimal, type TimeInForce } from "@perpkit/core";
import type { EngineOrder } from "../../engine/rows.js";
import { USER_ID } from "../../wire/front.js";
import { bare } from "../../wire/params.js";
import {
  cancelType,
  type Execution,
  execType,
  leaves,
  SOURCE_NAMES,
  sideName,
  statusName,
  stopType,
  turnover,
  typeName,
} from "../bybit/common.js";
import { iso, type Legacy, seconds } from "./context.js";

export const TIME_IN_FORCE: Readonly<Record<TimeInForce, string>> = {
  gtc: "GoodTillCancel",
  ioc: "ImmediateOrCancel",
  fok: "FillOrKill",
  post_only: "PostOnly",
};

function commonFields({ catalog }: Legacy, order: EngineOrder): object {
  return {
    user_id: USER_ID,
    symbol: catalog.name(order.symbol),
    side: sideName(order.side),
    order_type: typeName(order),
    price: bare(order.price ?? "0"),
    qty: bare(order.quantity),
    time_in_force: TIME_IN_FORCE[order.timeInForce],
    order_link_id: order.clientOrderId ?? "",
    created_at: iso(order.createdAt),
    updated_at: iso(order.updatedAt),
  };
}

export function orderRow(legacy: Legacy, order: EngineOrder): object {
  const [last] = legacy.shown.fills({ orderId: order.id, newestFirst: true, limit: 1 });
  return {
    order_id: order.id,
    ...commonFields(legacy, order),
    order_status: statusName(order),
    last_exec_time: bare(last ? (last.time / 1000).toFixed(6) : "0"),
    last_exec_price: bare(last?.price ?? "0"),
    leaves_qty: bare(leaves(order)),
    cum_exec_qty: bare(order.filled),
    cum_exec_value: bare(order.value),
    cum_exec_fee: bare(order.fee),
    reject_reason: "",
  };
}

/** The row of the real-time queries, which has no value or fee until something fills, and never a trigger. */
export function realtimeRow(legacy: Legacy, order: EngineOrder): object {
  const { price, filled } = order;
  return {
    ...orderRow(legacy, order),
    price: price ?? "0",
    last_exec_time: undefined,
    last_exec_price: undefined,
    ext_fields: {},
    leaves_value: price ? turnover(legacy.engine.market(order.symbol), leaves(order), price) : "0",
    cum_exec_value: filled.isZero() ? undefined : order.value,
    cum_exec_fee: filled.isZero() ? undefined : order.fee,
    cancel_type: order.status === "canceled" ? cancelType(order) : undefined,
  };
}

export function stopStatus({ status, fired }: EngineOrder): string {
  if (status === "rejected") return "Rejected";
  return fired ? "Active" : status === "untriggered" ? "Untriggered" : "Cancelled";
}

/** The price given at placing, or else one that implies the trigger's direction. */
function basePrice({ engine, basePrices }: Legacy, { id, symbol, trigger }: EngineOrder): Decimal {
  if (!trigger) return Decimal.ZERO;
  const rising = trigger.direction === "rising";
  const given = basePrices.get(id);
  if (given && given.lt(trigger.price) === rising) return given;
  const { tickSize } = engine.market(symbol);
  return rising ? trigger.price.sub(tickSize) : trigger.price.add(tickSize);
}

export function stopRow(legacy: Legacy, order: EngineOrder): object {
  return {
    stop_order_id: order.id,
    ...commonFields(legacy, order),
    stop_order_status: stopStatus(order),
    stop_order_type: stopType(order),
    base_price: bare(basePrice(legacy, order)),
    stop_px: bare(order.trigger?.price ?? "0"),
  };
}

export function canceledRow(legacy: Legacy, order: EngineOrder): object {
  const trigger = order.fired ? undefined : order.trigger;
  return {
    clOrdID: order.id,
    ...commonFields(legacy, order),
    price: order.price ?? "0",
    order_link_id: undefined,
    create_type: "CreateByUser",
    cancel_type: "CancelByUser",
    order_status: "",
    leaves_qty: bare(order.quantity.sub(order.filled)),
    leaves_value: "0",
    cross_status: trigger ? "Deactivated" : "PendingCancel",
    cross_seq: trigger ? -1 : 1,
    ...(trigger && {
      stop_order_type: stopType(order),
      trigger_by: SOURCE_NAMES[trigger.by],
      base_price: basePrice(legacy, order),
      expected_direction: trigger.direction === "rising" ? "Rising" : "Falling",
    }),
  };
}

export function executionRow({ catalog }: Legacy, row: Execution): object {
  const fill = "order" in row ? row : undefined;
  const order = fill?.order;
  return {
    exec_id: row.id,
    user_id: USER_ID,
    symbol: catalog.name(row.symbol),
    side: sideName(row.side),
    exec_type: execType(row),
    exec_price: fill?.price ?? row.markPrice,
    exec_qty: bare(row.quantity),
    exec_value: row.value,
    exec_fee: "order" in row ? row.fee : row.amount.neg(),
    fee_rate: "order" in row ? row.feeRate : row.rate,
    exec_time: String(seconds(row.time)),
    closed_size: bare(fill?.closed ?? "0"),
    cross_seq: Number(row.id),
    last_liquidity_ind: fill ? (fill.liquidity === "maker" ? "AddedLiquidity" : "RemovedLiquidity") : "",
    leaves_qty: bare(order ? leaves(order) : "0"),
    order_id: order?.id ?? row.id,
    order_price: order?.price ?? "0",
    order_qty: bare(order?.quantity ?? "0"),
    order_type: order ? typeName(order) : "",
  };
}
