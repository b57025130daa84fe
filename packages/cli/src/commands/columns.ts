import type { Balance, Decimal, Fill, Market, Order, Position, PositionSide, Side } from "@perpkit/connect";
import { type Amount, amount, type Column } from "../output/table.js";
import { type Span, toned, utc } from "../output/text.js";

export function sideCell(side: Side | PositionSide): Span {
  return toned(side === "buy" || side === "long" ? "good" : "bad", side);
}

/** What a market's amounts count. They are read from the symbol, since a row's market may have been delisted. */
export function unitsOf(symbol: string): Readonly<Record<"quantity" | "price" | "settle", string>> {
  const [, base = "", quote = "", settle = ""] = /^(.+)\/(.+):([^-]+)/.exec(symbol) ?? [];
  return { quantity: settle === base ? quote : base, price: quote, settle };
}

/** A column of amounts, each in the unit that its row's market has for them. */
export function amounts<Row extends { readonly symbol: string }>(
  heading: string,
  kind: keyof ReturnType<typeof unitsOf>,
  read: (row: Row) => Decimal | undefined,
): Column<Row> {
  return [heading, (row): Amount | undefined => amount(read(row), unitsOf(row.symbol)[kind])];
}

function terms({ symbol, type, reduceOnly, timeInForce, trigger, positionStop }: Order): string {
  const fires = trigger && `${trigger.direction ?? "trigger"} ${trigger.price} ${unitsOf(symbol).price}`;
  return [
    positionStop,
    fires,
    type === "limit" && timeInForce !== "gtc" && timeInForce,
    reduceOnly && "reduce-only",
  ]
    .filter(Boolean)
    .join(", ");
}

// The columns that matter most come first, since the last may go under their row.

export const MARKET_COLUMNS: readonly Column<Market>[] = [
  ["Symbol", (market) => market.symbol],
  ["Kind", (market) => (market.active ? market.kind : toned("warn", `${market.kind}, closed`))],
  amounts("Tick", "price", (market) => market.tickSize),
  amounts("Step", "quantity", (market) => market.quantityStep),
  amounts("Min", "quantity", (market) => market.minQuantity),
  amounts("Max", "quantity", (market) => market.maxQuantity),
  ["Leverage", ({ maxLeverage }) => maxLeverage && `${maxLeverage}x`],
  ["Id", (market) => market.id],
];

export const ORDER_COLUMNS: readonly Column<Order>[] = [
  ["Symbol", (order) => order.symbol],
  ["Side", (order) => sideCell(order.side)],
  amounts("Quantity", "quantity", (order) => order.quantity),
  ["Price", (order) => amount(order.price, unitsOf(order.symbol).price) ?? "market"],
  amounts("Filled", "quantity", (order) => order.filled),
  ["Status", (order) => order.status],
  ["Id", (order) => order.id],
  ["Terms", terms],
];

export const POSITION_COLUMNS: readonly Column<Position>[] = [
  ["Symbol", (position) => position.symbol],
  ["Side", (position) => sideCell(position.side)],
  amounts("Quantity", "quantity", (position) => position.quantity),
  amounts("Entry", "price", (position) => position.entryPrice),
  amounts("Unrealized", "settle", (position) => position.unrealizedPnl),
  amounts("Mark", "price", (position) => position.markPrice),
  amounts("Liquidation", "price", (position) => position.liquidationPrice),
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
  amounts("Quantity", "quantity", (fill) => fill.quantity),
  amounts("Price", "price", (fill) => fill.price),
  ["Fee", (fill) => amount(fill.fee, fill.feeCurrency)],
  ["As", ({ cause, liquidity }) => (cause && cause !== "order" ? toned("warn", cause) : liquidity)],
  ["Order", (fill) => fill.orderId],
];
