import {
  Decimal,
  type Fill,
  type FundingPayment,
  type Market,
  type Order,
  type Trigger,
} from "@perpkit/core";
import type { NewOrder } from "@perpkit/core/adapter";
import { fillCause, SIDES } from "../../common.js";
import type { OrderTerms } from "../endpoints/orders.js";
import type { ExecutionRow, OrderRow, StopOrderRow } from "../rows/orders.js";

const TIMES_IN_FORCE = {
  gtc: "GoodTillCancel",
  ioc: "ImmediateOrCancel",
  fok: "FillOrKill",
  post_only: "PostOnly",
} as const;
/** Values are given in whole satoshis. */
const VALUE_PLACES = 8;
const VALUE_STEP = "0.00000001";

export function fromNewOrder(order: NewOrder): OrderTerms {
  return {
    symbol: order.market.id,
    side: SIDES[order.side],
    order_type: order.type === "limit" ? "Limit" : "Market",
    qty: order.quantity,
    price: order.price,
    time_in_force: TIMES_IN_FORCE[order.timeInForce],
    order_link_id: order.clientOrderId,
  };
}

function termsOf(
  row: OrderRow | StopOrderRow,
  { symbol }: Market,
): Omit<Order, "id" | "status" | "filled" | "averagePrice" | "trigger" | "positionStop"> {
  return {
    clientOrderId: row.order_link_id,
    symbol,
    side: row.side,
    type: row.order_type,
    quantity: row.qty,
    price: row.order_type === "limit" ? row.price : undefined,
    timeInForce: row.time_in_force,
    reduceOnly: row.close_on_trigger || (row.reduce_only ?? row.close_on_trigger),
    createdAt: row.created_at,
    updatedAt: row.updated_at,
    raw: row.raw,
  };
}

export function toOrder(row: OrderRow, market: Market): Order {
  return {
    ...termsOf(row, market),
    id: row.order_id,
    status: row.order_status,
    filled: row.cum_exec_qty ?? Decimal.ZERO,
    averagePrice: averagePrice(row),
    trigger: undefined,
    positionStop: undefined,
  };
}

/**
 * The API gives no average price, only a value that is rounded to satoshis. A price in the row that accounts
 * for that value is the exact answer; failing that, the quotient is as near as the rounding allows.
 */
function averagePrice({
  cum_exec_qty: filled,
  cum_exec_value: value,
  last_exec_price,
  price,
}: OrderRow): Decimal | undefined {
  if (!filled?.isPositive() || !value) return undefined;
  const exact = [last_exec_price, price].find(
    (candidate) => candidate && filled.div(candidate).sub(value).abs().lt(VALUE_STEP),
  );
  return exact ?? filled.div(value, VALUE_PLACES);
}

/** A conditional order by itself. Once it has fired, its ordinary order tells what has filled. */
export function toStopOrder(row: StopOrderRow, market: Market): Order {
  const terms = termsOf(row, market);
  return {
    ...terms,
    id: row.stop_order_id,
    status: row.stop_order_status === "fired" ? "open" : row.stop_order_status,
    filled: Decimal.ZERO,
    averagePrice: undefined,
    reduceOnly: row.stop_order_type ? true : terms.reduceOnly,
    trigger: triggerOf(row),
    positionStop: row.stop_order_type,
  };
}

function triggerOf({
  stop_px,
  base_price,
  expected_direction,
  trigger_by,
}: StopOrderRow): Trigger | undefined {
  if (!stop_px) return undefined;
  const implied = base_price && (stop_px.gt(base_price) ? "rising" : "falling");
  return { price: stop_px, direction: expected_direction ?? implied, by: trigger_by };
}

export function timeOf({ trade_time_ms, exec_time }: ExecutionRow): number {
  return trade_time_ms ?? exec_time;
}

export function toFill(row: ExecutionRow, { symbol, settle }: Market): Fill {
  return {
    id: row.exec_id,
    // The codec demands it of every row that is a fill.
    orderId: row.order_id as string,
    symbol,
    side: row.side,
    price: row.exec_price,
    quantity: row.exec_qty,
    fee: row.exec_fee,
    feeCurrency: settle,
    liquidity: row.last_liquidity_ind,
    cause: fillCause(row.exec_type),
    time: timeOf(row),
    raw: row.raw,
  };
}

export function toFundingPayment(row: ExecutionRow, { symbol, settle }: Market): FundingPayment {
  return {
    id: row.exec_id,
    symbol,
    amount: row.exec_fee.neg(),
    currency: settle,
    rate: row.fee_rate,
    time: timeOf(row),
    raw: row.raw,
  };
}
