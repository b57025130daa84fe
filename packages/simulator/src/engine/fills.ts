import { Decimal, type Side } from "@perpkit/core";
import { post } from "./cash.js";
import { grow, share, shrink } from "./legs.js";
import { announce, finish } from "./lifecycle.js";
import { money, priceOf } from "./market.js";
import { opposite } from "./outside-book.js";
import type { EngineFill } from "./rows.js";
import { append, type Desk, legClosedBy, legOpenedBy, type OrderState, type World } from "./state.js";
import { attachStops, followLeg } from "./stops.js";

export interface Execution {
  readonly price: Decimal;
  readonly quantity: Decimal;
  readonly liquidity: "maker" | "taker";
  /** The exact loss of a liquidation. */
  readonly loss?: Decimal | undefined;
}

/** Adds a public trade. `side` is the taker's. */
export function print(world: World, desk: Desk, side: Side, price: Decimal, quantity: Decimal): void {
  const trade = {
    id: world.nextRowId(),
    symbol: desk.market.symbol,
    side,
    price,
    quantity,
    time: world.now(),
  };
  desk.tape.add(trade);
  world.events.push({ type: "trade", trade });
}

/** Books one execution on the order, the positions, the wallet and every history. */
export function fill(world: World, desk: Desk, order: OrderState, execution: Execution): void {
  const { market, legs } = desk;
  const { price, quantity, liquidity } = execution;
  const value = market.value(quantity, price);
  const isForced = order.liquidation || order.settlement;
  const feeRate = isForced ? Decimal.ZERO : liquidity === "maker" ? market.makerFee : market.takerFee;
  const fee = money(value.mul(feeRate));

  const closes = order.reduceOnly || desk.settings.positionMode === "one_way";
  const shrunk = closes ? legs[legClosedBy(order.side)] : undefined;
  const closed = shrunk ? Decimal.min(quantity, shrunk.quantity) : Decimal.ZERO;
  const closing = { orderId: order.id, price, quantity: closed, fee: share(fee, closed, quantity) };
  const opening = { ...closing, quantity: quantity.sub(closed), fee: fee.sub(closing.fee) };
  const pnl = shrunk ? shrink(world, shrunk, closing, execution.loss) : Decimal.ZERO;
  const grown = opening.quantity.isPositive()
    ? grow(world, desk, legOpenedBy(order.side), opening)
    : undefined;

  advanceOrder(world, desk, order, execution, value, fee);
  const row: EngineFill = {
    id: world.nextRowId(),
    orderId: order.id,
    symbol: market.symbol,
    side: order.side,
    price,
    quantity,
    fee,
    feeCurrency: market.settle,
    liquidity,
    time: order.updatedAt,
    order: { ...order },
    value: money(value),
    feeRate,
    closed,
    pnl,
    markPrice: desk.prices.mark,
    netPosition: (legs.long?.quantity ?? Decimal.ZERO).sub(legs.short?.quantity ?? Decimal.ZERO),
    raw: undefined,
  };
  world.fills.add(row);
  append(world.fillsByOrder, order.id, row);
  world.events.push({ type: "fill", fill: row });
  post(world, desk.wallet, "trade", pnl.sub(fee), { fill: row });

  if (!isForced)
    print(world, desk, liquidity === "taker" ? order.side : opposite(order.side), price, quantity);
  if (shrunk) followLeg(world, shrunk);
  if (grown) {
    followLeg(world, grown);
    attachStops(world, grown, order);
  }
}

function advanceOrder(
  world: World,
  desk: Desk,
  order: OrderState,
  { price, quantity }: Execution,
  value: Decimal,
  fee: Decimal,
): void {
  const exactValue = world.exactValues.get(order)?.add(value) ?? value;
  order.filled = order.filled.add(quantity);
  order.averagePrice = order.averagePrice ? priceOf(desk.market, order.filled, exactValue) : price;
  order.value = money(exactValue);
  order.fee = order.fee.add(fee);
  if (order.filled.eq(order.quantity)) finish(world, desk, order);
  else {
    world.exactValues.set(order, exactValue);
    order.status = "partially_filled";
    announce(world, desk, order);
  }
}
