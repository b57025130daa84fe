import { isLeft } from "fp-ts/lib/Either.js";
import { STOP_FIELDS, type StopField } from "../account/held-stop.js";
import { KILLED_PREFIX } from "../account/killed-orders.js";
import { amended } from "../account/order-record.js";
import type { Amendment, NewOrder, OrderKey } from "../contract/adapter.js";
import type { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import type { Order, OrderChanges, OrderRef, OrderRequest, OrderType, TimeInForce } from "../model/order.js";
import { all, chain, done, fail, map, ok, type Result } from "../result.js";
import { misfit } from "../stale-markets.js";
import { type Clock, randomHex } from "../time/clock.js";
import { describe, isRecord } from "../util/describe.js";
import * as input from "./input.js";
import type { Runtime } from "./runtime.js";

const ORDER_FIELDS = [
  "symbol",
  "side",
  "type",
  "quantity",
  "price",
  "timeInForce",
  "reduceOnly",
  "clientOrderId",
  "trigger",
  "stopLoss",
  "takeProfit",
];
const TIMES_IN_FORCE: readonly TimeInForce[] = ["gtc", "ioc", "fok", "post_only"];

/** Makes client ids: 72 random bits tell one Exchange from every other, and a counter tells its orders apart. */
export function clientIds(clock: Clock): () => string {
  const prefix = `pk${randomHex(clock, 18)}`;
  let count = 0;
  return () => prefix + (count++).toString(36);
}

/** Checks an order request against its market and its venue. Whether a close is in time, or of a fit size, is left to the venue. */
export function checkOrder(runtime: Runtime, request: OrderRequest): Result<NewOrder> {
  const found = chain(input.knownFields("the order", request, ORDER_FIELDS), () =>
    runtime.markets.find(request.symbol),
  );
  if (isLeft(found)) return found;
  const market = found.right;
  const closes = request.reduceOnly === true;
  if (!market.active && !closes) return misfit(`${market.symbol} is not open for trading.`);

  const isMarket = request.type === "market";
  const order = all<NewOrder>({
    market: found,
    side: input.oneOf("side", request.side, ["buy", "sell"]),
    type: input.oneOf("type", request.type, ["limit", "market"]),
    quantity: closes
      ? checkClosing(runtime, request.quantity, market)
      : checkQuantity(request.quantity, request.type, market),
    price: checkPrice(request.price, request.type, market),
    timeInForce: isMarket
      ? input.oneOf("timeInForce of a market order", request.timeInForce ?? "ioc", ["ioc"])
      : input.oneOf("timeInForce", request.timeInForce ?? "gtc", TIMES_IN_FORCE),
    reduceOnly: input.oneOf("reduceOnly", request.reduceOnly ?? false, [true, false]),
    clientOrderId: checkClientId(runtime, request.clientOrderId),
    trigger: input.optional(request.trigger, (trigger) => checkTrigger(runtime, trigger, market)),
  });
  if (isLeft(order)) return order;
  const large = checkNotional(order.right, market);
  if (isLeft(large)) return large;
  const isPlain = request.stopLoss === undefined && request.takeProfit === undefined;
  return isPlain ? order : withStops(runtime, order.right, request);
}

/** Whether the venue takes an order's stops in its own request. */
export function venueHoldsStops({ adapter: { traits } }: Runtime, { trigger }: NewOrder): boolean {
  return traits.attachesStops === true && !(trigger && traits.attachesNoStopsToTriggers);
}

function withStops(runtime: Runtime, order: NewOrder, request: OrderRequest): Result<NewOrder> {
  const { capabilities, config, venue } = runtime;
  const named = STOP_FIELDS.filter((field) => request[field] !== undefined).join(" and ");
  if (order.reduceOnly)
    return input.invalid(`A reduceOnly order opens no position, so it takes no ${named}.`);
  if (!venueHoldsStops(runtime, order)) {
    if (!capabilities.stops) return input.unsupported(runtime, `${named} on an order`);
    const what = `${venue} takes no ${named} with ${capabilities.attachedStops === "venue" ? "a trigger" : "an"} order`;
    const remedy =
      "Set clientStops: true in the config, and perpkit sets stops on the fill while the process runs.";
    if (!config.clientStops) return fail("unsupported", `${what}. ${remedy}`);
  }
  const check = (field: StopField): Result<Decimal | undefined> =>
    input.optional(request[field], (value) => input.price(field, value, order.market));
  return map(all({ stopLoss: check("stopLoss"), takeProfit: check("takeProfit") }), (stops) => ({
    ...order,
    ...stops,
  }));
}

/** A position that was opened on an earlier, finer grid can be closed only by a quantity that is off this one. */
function checkClosing({ account }: Runtime, value: unknown, market: Market): Result<Decimal> {
  const legs = account.in(market).position.latest?.legs ?? [];
  const isOffGrid = legs.some(({ quantity }) => !quantity.isMultipleOf(market.quantityStep));
  return isOffGrid ? input.positive("quantity", value) : checkSteps(value, market);
}

function checkSteps(value: unknown, market: Market): Result<Decimal> {
  return input.onGrid("quantity", input.positive("quantity", value), market.quantityStep, market);
}

function checkQuantity(value: unknown, type: OrderType, market: Market): Result<Decimal> {
  const quantity = checkSteps(value, market);
  if (isLeft(quantity)) return quantity;
  const unit = market.kind === "linear" ? market.base : market.quote;
  if (quantity.right.lt(market.minQuantity)) {
    return misfit(
      `quantity ${quantity.right} is below the least for ${market.symbol}, ${market.minQuantity} ${unit}.`,
    );
  }
  const max = type === "market" ? market.maxMarketQuantity : market.maxQuantity;
  if (!max || quantity.right.lte(max)) return quantity;
  return misfit(
    `quantity ${quantity.right} is above the largest ${type} order for ${market.symbol}, ${max} ${unit}.`,
  );
}

function checkPrice(value: unknown, type: OrderType, market: Market): Result<Decimal | undefined> {
  if (type === "market") {
    return value === undefined
      ? ok(undefined)
      : input.invalid("A market order takes no price. Use a limit order to bound it.");
  }
  return value === undefined
    ? input.invalid("A limit order needs a price.")
    : input.price("price", value, market);
}

function checkNotional(
  { quantity, price, reduceOnly }: Pick<Order, "quantity" | "price" | "reduceOnly">,
  market: Market,
): Result<void> {
  const { minNotional, maxNotional, symbol, quote } = market;
  if (!(minNotional || maxNotional) || !price || reduceOnly !== false) return done;
  const notional = market.notional(quantity, price);
  const worth = `The order is worth ${notional} ${quote}`;
  if (minNotional?.gt(notional)) return misfit(`${worth}, below the least for ${symbol}, ${minNotional}.`);
  return maxNotional?.lt(notional) ? misfit(`${worth}, above the most for ${symbol}, ${maxNotional}.`) : done;
}

function checkClientId({ adapter, venue, newClientId }: Runtime, value: unknown): Result<string> {
  if (value === undefined) return ok(newClientId());
  const { pattern, rule } = adapter.traits.clientOrderId;
  if (typeof value === "string" && pattern.test(value)) return ok(value);
  return input.invalid(`clientOrderId ${describe(value)} is not allowed on ${venue}, which takes ${rule}.`);
}

function checkTrigger(
  runtime: Runtime,
  trigger: NonNullable<OrderRequest["trigger"]>,
  market: Market,
): Result<NewOrder["trigger"]> {
  const checked = chain(input.knownFields("the trigger", trigger, ["price", "direction", "by"]), () =>
    all({
      price: input.price("trigger.price", trigger.price, market),
      direction: input.oneOf("trigger.direction", trigger.direction, ["rising", "falling"]),
      by: input.oneOf("trigger.by", trigger.by ?? "last", ["last", "mark", "index"]),
    }),
  );
  if (isLeft(checked) || runtime.capabilities.triggerSources.includes(checked.right.by)) return checked;
  return input.unsupported(runtime, `triggers on the ${checked.right.by} price`);
}

/** Checks a reference to an order, and adds what this Exchange remembers about that order. */
export function checkRef(runtime: Runtime, ref: OrderRef): Result<OrderKey> {
  if (ref instanceof Promise)
    return input.invalid("The order is a promise. Await the call that gave it, as in await placeOrder(…).");
  if (!isRecord(ref) || (ref.id === undefined && ref.clientOrderId === undefined)) {
    return input.invalid(
      "Name the order as { symbol, id } or { symbol, clientOrderId }, or pass the Order itself.",
    );
  }
  const key = all({
    market: runtime.markets.find(ref.symbol),
    id: input.optional(ref.id, (id) => checkId("id", id)),
    clientOrderId: input.optional(ref.clientOrderId, (id) => checkId("clientOrderId", id)),
    hasTrigger: ok(isOrder(ref) ? ref.trigger !== undefined : undefined),
  });
  if (isLeft(key)) return key;
  const { adapter, account } = runtime;
  const { id } = key.right;
  if (adapter.traits.killCodes && id?.startsWith(KILLED_PREFIX) && !account.killed.find(key.right)) {
    const message = `Order ${id} was canceled at once, with no fill. Only the Exchange that placed it had a record.`;
    return fail("not_found", message);
  }
  return ok(account.sent.completeKey(key.right));
}

function checkId(name: string, value: unknown): Result<string> {
  if (typeof value === "string" && /^[!-~]{1,128}$/.test(value)) return ok(value);
  return input.invalid(`${name} must be a string of visible ASCII characters, not ${describe(value)}.`);
}

/** Whether a reference is a whole Order, and so one that the venue has acknowledged. */
export function isOrder(ref: OrderRef): ref is Order {
  return "status" in ref && "filled" in ref && "raw" in ref;
}

/** Checks the changes to an order, as far as is possible without the order. */
export function checkChanges(changes: OrderChanges, market: Market, closes: boolean): Result<Amendment> {
  const known = input.knownFields("the changes", changes, ["quantity", "price", "triggerPrice"]);
  if (isLeft(known)) return known;
  if (Object.values(changes).every((value) => value === undefined)) {
    return input.invalid("Give at least one of quantity, price and triggerPrice.");
  }
  return all({
    quantity: input.optional(changes.quantity, (value) =>
      closes ? checkSteps(value, market) : checkQuantity(value, "limit", market),
    ),
    price: input.optional(changes.price, (value) => input.price("price", value, market)),
    triggerPrice: input.optional(changes.triggerPrice, (value) => input.price("triggerPrice", value, market)),
  });
}

/** The order as it will be after the changes, if they suit it. */
export function applyChanges(order: Order, changes: Amendment, market: Market): Result<Order> {
  const { quantity = order.quantity, triggerPrice } = changes;
  if (changes.price && order.type === "market")
    return input.invalid("A market order has no price to change.");
  if (triggerPrice && !order.trigger) return input.invalid("This order has no trigger to change.");
  if (quantity.lte(order.filled)) {
    return input.invalid(
      `quantity is the new total, so it must be above the ${order.filled} that has filled.`,
    );
  }
  const changed: Order = { ...amended(order, changes), status: "pending" };
  return chain(checkNotional(changed, market), () => ok(changed));
}

/** When the venue acknowledged the order, if the reference says so. */
export function acknowledgedAt(ref: OrderRef): number | undefined {
  return isOrder(ref) ? ref.createdAt : undefined;
}
