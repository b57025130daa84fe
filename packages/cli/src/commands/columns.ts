import type { Balance, Fill, Market, Order, Position, PositionSide, Side } from "@perpkit/connect";
import type { Column } from "../output/table.js";
import { type Span, toned, utc } from "../output/text.js";

export function sideCell(side: Side | PositionSide): Span {
  return toned(side === "buy" || side === "long" ? "good" : "bad", side);
}

/** The currency that a market's quantities count. */
export function unitOf(market: Market): string {
  return market.kind === "linear" ? market.base : market.quote;
}

function terms({ type, reduceOnly, timeInForce, trigger, positionStop }: Order): string {
  const fires = trigger && `${trigger.direction ?? "trigger"} ${trigger.price}`;
  return [
    positionStop,
    fires,
    type === "limit" && timeInForce !== "gtc" && timeInForce,
    reduceOnly && "reduce-only",
  ]
    .filter(Boolean)
    .join(", ");
}

export const MARKET_COLUMNS: readonly Column<Market>[] = [
  ["Symbol", (market) => market.symbol],
  ["Id", (market) => market.id],
  ["Kind", (market) => market.kind],
  ["Tick", (market) => String(market.tickSize)],
  ["Step", (market) => `${market.quantityStep} ${unitOf(market)}`],
  ["Min", (market) => String(market.minQuantity)],
  ["Max", (market) => market.maxQuantity?.toString()],
  ["Leverage", (market) => market.maxLeverage],
  ["", (market) => (market.active ? "" : toned("warn", "closed"))],
];

export const ORDER_COLUMNS: readonly Column<Order>[] = [
  ["Id", (order) => order.id],
  ["Symbol", (order) => order.symbol],
  ["Side", (order) => sideCell(order.side)],
  ["Price", (order) => order.price ?? "market"],
  ["Quantity", (order) => order.quantity],
  ["Filled", (order) => order.filled],
  ["Status", (order) => order.status],
  ["Terms", terms],
];

export const POSITION_COLUMNS: readonly Column<Position>[] = [
  ["Symbol", (position) => position.symbol],
  ["Side", (position) => sideCell(position.side)],
  ["Quantity", (position) => position.quantity],
  ["Entry", (position) => position.entryPrice],
  ["Mark", (position) => position.markPrice],
  ["Liquidation", (position) => position.liquidationPrice],
  ["Unrealized", (position) => position.unrealizedPnl],
  [
    "Margin",
    ({ marginMode, leverage }) => [marginMode, leverage && `${leverage}x`].filter(Boolean).join(" "),
  ],
];

export const BALANCE_COLUMNS: readonly Column<Balance>[] = [
  ["Currency", (balance) => balance.currency],
  ["Total", (balance) => balance.total],
  ["Available", (balance) => balance.available],
  ["Unrealized", (balance) => balance.unrealizedPnl],
  ["Equity", (balance) => balance.equity],
];

export const FILL_COLUMNS: readonly Column<Fill>[] = [
  ["Time (UTC)", (fill) => utc(fill.time)],
  ["Symbol", (fill) => fill.symbol],
  ["Side", (fill) => sideCell(fill.side)],
  ["Price", (fill) => fill.price],
  ["Quantity", (fill) => fill.quantity],
  ["Fee", (fill) => fill.fee],
  ["In", (fill) => fill.feeCurrency],
  ["As", (fill) => fill.liquidity],
  ["Order", (fill) => fill.orderId],
];
