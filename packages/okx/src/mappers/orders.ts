import type { Fill, FillCause, Market, Order, PositionSide, Side, TimeInForce } from "@perpkit/core";
import { type NewOrder, type OrderKey, type ParentKey, textAt } from "@perpkit/core/adapter";
import type { NewOrderParams, OrderIdParams, SideParams } from "../endpoints/orders.js";
import type { Route } from "../modes.js";
import type { FillRow, OrderRow, PushedFillRow } from "../rows/orders.js";
import { toContracts, toQuantity } from "./markets.js";

const TIMES_IN_FORCE = new Map<string, TimeInForce>([
  ["limit", "gtc"],
  ["market", "ioc"],
  ["optimal_limit_ioc", "ioc"],
  ["ioc", "ioc"],
  ["fok", "fok"],
  ["post_only", "post_only"],
]);

const CAUSES_BY_CATEGORY = new Map<string | undefined, FillCause>([
  ["normal", "order"],
  ["twap", "order"],
  ["full_liquidation", "liquidation"],
  ["partial_liquidation", "liquidation"],
  ["adl", "deleveraging"],
  ["delivery", "settlement"],
]);

const CAUSES_BY_SUBTYPE: readonly (readonly [first: number, last: number, cause: FillCause])[] = [
  [1, 6, "order"],
  [100, 107, "liquidation"],
  [112, 113, "settlement"],
  [125, 128, "deleveraging"],
  // Block trades, and then spreads.
  [204, 209, "order"],
  [270, 275, "order"],
];

/** The leg that an order opens or closes. */
export function legOf(side: Side, reduceOnly: boolean): PositionSide {
  return (side === "buy") !== reduceOnly ? "long" : "short";
}

/** On a hedge account the leg says that an order closes, whatever its flag says. */
export function isReduceOnly({
  side,
  posSide,
  reduceOnly,
}: Pick<OrderRow, "side" | "posSide" | "reduceOnly">): boolean {
  return posSide === "net" ? reduceOnly === true : posSide === legOf(side, true);
}

export function sideParams({ market, side, reduceOnly }: NewOrder, route: Route): SideParams {
  return { instId: market.id, ...route, side, reduceOnly: (reduceOnly && !route.posSide) || undefined };
}

export function fromNewOrder(order: NewOrder, route: Route): NewOrderParams {
  const { type, timeInForce } = order;
  return {
    ...sideParams(order, route),
    ordType: type === "market" || timeInForce === "gtc" ? type : timeInForce,
    sz: toContracts(order.quantity, order.market),
    px: order.price,
    clOrdId: order.clientOrderId,
  };
}

export function fromOrderKey({ market, id, clientOrderId }: OrderKey): OrderIdParams {
  return { instId: market.id, ordId: id, clOrdId: id === undefined ? clientOrderId : undefined };
}

export function toOrder(row: OrderRow, market: Market): Order {
  const isMarket = row.ordType === "market" || row.ordType === "optimal_limit_ioc";
  return {
    id: row.ordId,
    clientOrderId: row.clOrdId,
    symbol: market.symbol,
    side: row.side,
    type: isMarket ? "market" : "limit",
    status: row.state,
    quantity: toQuantity(row.sz, market),
    filled: toQuantity(row.accFillSz, market),
    price: isMarket ? undefined : row.px,
    averagePrice: row.avgPx,
    timeInForce: TIMES_IN_FORCE.get(row.ordType),
    reduceOnly: isReduceOnly(row),
    trigger: undefined,
    positionStop: undefined,
    createdAt: row.cTime,
    updatedAt: row.uTime,
    raw: row.raw,
  };
}

export function parentOf({ raw }: Order): ParentKey | undefined {
  const id = textAt(raw, "algoId");
  return id === undefined ? undefined : { id, clientOrderId: textAt(raw, "algoClOrdId") };
}

/** What OKX books by itself can lack a trade id, or have zero for one. */
export function isTradeId(id: string | undefined): id is string {
  return id !== undefined && id !== "0";
}

export function toFill(row: FillRow, market: Market): Fill {
  const subType = Number(row.subType);
  return {
    id: isTradeId(row.tradeId) ? row.tradeId : row.billId,
    // A block trade has no order.
    orderId: row.ordId ?? row.billId,
    symbol: market.symbol,
    side: row.side,
    price: row.fillPx,
    quantity: toQuantity(row.fillSz, market),
    fee: row.fee.neg(),
    feeCurrency: row.feeCcy ?? market.settle,
    liquidity: row.execType === "M" ? "maker" : "taker",
    cause: CAUSES_BY_SUBTYPE.find(([first, last]) => subType >= first && subType <= last)?.[2],
    time: row.fillTime ?? row.ts,
    raw: row.raw,
  };
}

export function toPushedFill(row: PushedFillRow, market: Market): Fill {
  const booked = {
    billId: row.tradeId,
    fee: row.fillFee,
    feeCcy: row.fillFeeCcy,
    subType: undefined,
    ts: row.fillTime,
  };
  return { ...toFill({ ...row, ...booked }, market), cause: CAUSES_BY_CATEGORY.get(row.category) };
}
