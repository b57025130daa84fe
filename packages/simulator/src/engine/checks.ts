import { Decimal, type DecimalInput, type PositionStop } from "@perpkit/core";
import type { EngineOrderRequest } from "./inputs.js";
import type { Draft } from "./lifecycle.js";
import { initialMargin, requireFunds } from "./margin.js";
import { money } from "./market.js";
import { accepts, opposite } from "./outside-book.js";
import { oneOf, positive, refuse } from "./refusal.js";
import type { EngineOrder } from "./rows.js";
import { type Desk, legClosedBy } from "./state.js";

type Grid = EngineOrderRequest["grid"];

type Trigger = NonNullable<EngineOrder["trigger"]>;

export function readPrice(
  { market }: Desk,
  value: DecimalInput | undefined,
  name: string,
  grid?: Grid,
): Decimal {
  const price = positive(value, name);
  const tick = grid?.tickSize ?? market.tickSize;
  return price.isMultipleOf(tick)
    ? price
    : refuse("price_step", `${name} ${price} is not a multiple of ${tick}.`);
}

export function readQuantity(
  { market }: Desk,
  value: DecimalInput,
  { type, grid, allowOversize }: Pick<EngineOrderRequest, "type" | "grid" | "allowOversize">,
): Decimal {
  const quantity = positive(value, "quantity");
  const step = grid?.quantityStep ?? market.quantityStep;
  const least = grid?.quantityStep ?? market.minQuantity;
  if (quantity.lt(least)) refuse("too_small", `quantity ${quantity} is below the minimum ${least}.`);
  if (!quantity.isMultipleOf(step))
    refuse("quantity_step", `quantity ${quantity} is not a multiple of ${step}.`);
  const most = type === "market" ? market.maxMarketQuantity : market.maxQuantity;
  if (quantity.gt(most) && !allowOversize)
    refuse("too_large", `quantity ${quantity} is above the maximum ${most}.`);
  return quantity;
}

export function isReached(desk: Desk, { price, direction, by }: Trigger): boolean {
  return direction === "rising" ? desk.prices[by].gte(price) : desk.prices[by].lte(price);
}

export function requireUnreached(desk: Desk, trigger: Trigger, stop: PositionStop | undefined): void {
  if (!isReached(desk, trigger)) return;
  const { price, direction, by } = trigger;
  const name = stop ? stop.replace("_", "-") : `${direction} trigger`;
  refuse(
    stop ? "stop_reached" : direction === "rising" ? "already_above" : "already_below",
    `A ${name} at ${price} would fire at once: the ${by} price is ${desk.prices[by]}.`,
  );
}

function readTrigger(desk: Desk, request: EngineOrderRequest): Trigger | undefined {
  const { trigger, grid, positionStop, allowReached } = request;
  if (!trigger) return positionStop ? refuse("bad_value", "A position's stop needs a trigger.") : undefined;
  const checked = {
    price: readPrice(desk, trigger.price, "trigger price", grid),
    direction: oneOf(trigger.direction, ["rising", "falling"], "trigger direction"),
    by: oneOf(trigger.by ?? "last", ["last", "mark", "index"], "trigger source"),
  };
  if (!allowReached) requireUnreached(desk, checked, positionStop);
  return checked;
}

function readTrail(desk: Desk, { trail, side }: EngineOrderRequest): Partial<Draft> {
  if (!trail) return {};
  const activation =
    trail.activation === undefined ? undefined : readPrice(desk, trail.activation, "activation");
  const from = activation ?? desk.prices.last;
  const distance = readPrice(desk, trail.distance, "trailing distance");
  const price = side === "sell" ? from.sub(distance) : from.add(distance);
  if (!price.isPositive()) refuse("bad_value", `A trailing distance of ${distance} is not below the price.`);
  return {
    trigger: { price, direction: side === "sell" ? "falling" : "rising", by: "last" },
    trailing: { distance, activation },
  };
}

/** An auction takes plain limit orders, though its market is not active. */
export function requireTrading(
  { market }: Desk,
  order?: Pick<EngineOrderRequest, "type" | "timeInForce" | "trigger">,
): void {
  const isPlain = order?.type === "limit" && (order.timeInForce ?? "gtc") === "gtc" && !order.trigger;
  if (!market.active && !(market.inAuction && isPlain))
    refuse("inactive", `${market.symbol} is not trading.`);
}

/** Checks all of a request that does not depend on the account. */
export function readRequest(desk: Desk, request: EngineOrderRequest): Draft {
  requireTrading(desk, request);
  const { grid, positionStop } = request;
  const isLimit = oneOf(request.type, ["limit", "market"], "type") === "limit";
  const stop = (name: "takeProfit" | "stopLoss"): Decimal | undefined =>
    request[name] === undefined ? undefined : readPrice(desk, request[name], name, grid);
  return {
    clientOrderId: request.clientOrderId,
    side: oneOf(request.side, ["buy", "sell"], "side"),
    type: request.type,
    quantity: readQuantity(desk, request.quantity, request),
    price: isLimit ? readPrice(desk, request.price, "price", grid) : undefined,
    timeInForce: isLimit
      ? oneOf(request.timeInForce ?? "gtc", ["gtc", "ioc", "fok", "post_only"], "timeInForce")
      : "ioc",
    reduceOnly: request.reduceOnly === true || positionStop !== undefined,
    trigger: readTrigger(desk, request),
    expiresAt: request.trigger && request.expiresAt,
    positionStop,
    takeProfit: stop("takeProfit"),
    stopLoss: stop("stopLoss"),
    ...readTrail(desk, request),
    wholePosition: positionStop !== undefined && request.wholePosition === true,
    outlivesPosition: request.outlivesPosition || undefined,
    cancelsMaker: request.cancelsMaker || undefined,
    ...(request.trailingRate && readTrailing(desk, request, request.trailingRate)),
  };
}

function readTrailing(
  desk: Desk,
  { trigger }: EngineOrderRequest,
  given: NonNullable<EngineOrderRequest["trailingRate"]>,
): Partial<Draft> {
  const [rate, activation] = [
    positive(given.rate, "trailing rate"),
    positive(given.activation, "activation"),
  ];
  const isActive = activation.eq(desk.prices[trigger?.by ?? "last"]);
  const trailing = { distance: activation.mul(rate), activation: isActive ? undefined : activation };
  return { trailingRate: { rate, activation }, trailing };
}

/** What an order that is being amended already holds. */
interface Held {
  readonly quantity: Decimal;
  readonly margin: Decimal;
}

function expectedPrice(desk: Desk, { side, price }: Draft): Decimal {
  const best = desk.book.levels(opposite(side))[0]?.price;
  return best && (!price || accepts(side, price, best)) ? best : (price ?? desk.prices.last);
}

/** The margin and fee that an order which is not reduce-only needs, beyond what it holds. */
export function fundsNeeded(desk: Desk, draft: Draft, held?: Held): Decimal {
  const { market, settings } = desk;
  const closable = desk.legs[legClosedBy(draft.side)]?.quantity;
  // What closes a one-way position needs no funds, unless other orders would close it first.
  const unclaimed = closable?.sub(desk.offered[draft.side]).add(held?.quantity ?? 0);
  const closing = settings.positionMode === "one_way" && unclaimed?.isPositive() ? unclaimed : Decimal.ZERO;
  const value = market.value(draft.quantity.sub(closing), expectedPrice(desk, draft));
  if (!value.isPositive()) return Decimal.ZERO;
  const needed = initialMargin(desk, value).add(money(value.mul(market.takerFee)));
  return held ? needed.sub(held.margin) : needed;
}

/** Checks an order against the position and the funds, and gives the quantity that it may work with. */
export function admit(desk: Desk, draft: Draft, held?: Held): Decimal {
  const { market } = desk;
  const { side, price, quantity } = draft;
  requireTrading(desk, draft);
  if (draft.reduceOnly) {
    const closable = desk.legs[legClosedBy(side)]?.quantity;
    if (closable) return Decimal.min(quantity, closable);
    refuse("nothing_to_reduce", `There is no ${legClosedBy(side)} position in ${market.symbol} to reduce.`);
  }
  if (market.minNotional?.gt(market.notional(quantity, price ?? expectedPrice(desk, draft)))) {
    refuse("notional", `The order is worth less than the minimum ${market.minNotional} ${market.quote}.`);
  }
  requireFunds(desk.wallet, fundsNeeded(desk, draft, held));
  return quantity;
}
