// What ordinary and algo orders are both read from.

import { type Decimal, isFinal, type PositionSide, type Side, type TimeInForce } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineOrder } from "../../engine/rows.js";
import { legClosedBy } from "../../engine/state.js";
import { decline } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Binance, contractSize, forbid, type Note } from "./context.js";
import { recoded } from "./errors.js";
import { maxPrice, PRICE_BAND, stepSize } from "./markets.js";

export const SIDES: Readonly<Record<string, Side>> = { BUY: "buy", SELL: "sell" };

const TIMES_IN_FORCE: Readonly<Record<string, TimeInForce>> = {
  GTC: "gtc",
  IOC: "ioc",
  FOK: "fok",
  GTX: "post_only",
};
const LINEAR_TIMES_IN_FORCE = { ...TIMES_IN_FORCE, GTD: "gtc", RPI: "post_only" } as const;

const CLIENT_ID = /^[.A-Z:/a-z0-9_-]{1,36}$/;
const LEAST_LIFE_MS = 600_000;

export function requireTrading({ active, delistedAt, symbol }: EngineMarket): void {
  if (!active) decline(delistedAt === undefined ? -4140 : -4141, `${symbol} is not trading`);
}

/** `quantity` in the engine's unit. */
export function readQuantity(market: EngineMarket, params: Params): Decimal {
  const quantity = params.needDecimal("quantity");
  if (!quantity.isPositive()) decline(-4003, "quantity must be above 0");
  if (quantity.places() > stepSize(market).places())
    decline(-1111, `quantity ${quantity} has too many places`);
  return market.kind === "linear" ? quantity : quantity.mul(contractSize(market));
}

export function readPrice(market: EngineMarket, params: Params, name = "price"): Decimal {
  const price = params.needDecimal(name);
  if (!price.isPositive()) decline(-4001, `${name} must be above 0`);
  if (price.gt(maxPrice(market))) decline(-4002, `${name} is above ${maxPrice(market)}`);
  return price;
}

export function checkBand({ engine }: Binance, { symbol }: EngineMarket, side: Side, price: Decimal): void {
  const edge = engine.price(symbol, "mark").mul(PRICE_BAND[side]);
  if (side === "buy" ? price.gt(edge) : price.lt(edge))
    decline(side === "buy" ? -4016 : -4024, `a ${side} may reach no further than ${edge}`);
}

/** The leg that `positionSide` names, or `undefined` in one-way mode. */
export function readLeg(
  { engine }: Binance,
  { symbol }: EngineMarket,
  params: Params,
): PositionSide | undefined {
  const leg = params.choice("positionSide", { BOTH: undefined, LONG: "long", SHORT: "short" } as const);
  const { positionMode } = engine.settings(symbol);
  if ((positionMode === "hedge") !== (leg !== undefined))
    decline(-4061, `the position mode is ${positionMode}`);
  return leg;
}

export function readReduceOnly(binance: Binance, market: EngineMarket, side: Side, params: Params): boolean {
  const leg = readLeg(binance, market, params);
  if (!leg) return params.flag("reduceOnly");
  forbid(params, "reduceOnly");
  return leg === legClosedBy(side);
}

/** A client id is taken only while an order that `rivals` passes has it and is open. */
export function readClientId(
  { engine }: Binance,
  params: Params,
  name: string,
  rivals: (order: EngineOrder) => boolean,
): string | undefined {
  const clientOrderId = params.text(name);
  if (clientOrderId === undefined) return undefined;
  if (!CLIENT_ID.test(clientOrderId)) decline(-4015, `${name} must match ${CLIENT_ID.source}`);
  if (engine.order({ clientOrderId }, (order) => !isFinal(order) && rivals(order)))
    decline(-4116, `an open order has the client id ${clientOrderId}`);
  return clientOrderId;
}

export function readTimeInForce({ family }: Binance, params: Params): TimeInForce | undefined {
  return params.choice("timeInForce", family === "fapi" ? LINEAR_TIMES_IN_FORCE : TIMES_IN_FORCE);
}

/** A note for a time in force that the engine has no name for. */
export function readNote({ engine }: Binance, params: Params): Note | undefined {
  const timeInForce = params.text("timeInForce");
  if (timeInForce === "RPI" || timeInForce === "GTE_GTC") return { timeInForce, goodTillDate: 0 };
  if (timeInForce !== "GTD") return undefined;
  const given = params.integer("goodTillDate") ?? params.missing("goodTillDate");
  const goodTillDate = given - (given % 1000);
  if (goodTillDate <= engine.now() + LEAST_LIFE_MS) params.refuse("goodTillDate", "must be over 600 s ahead");
  return { timeInForce, goodTillDate };
}

/** Runs a call that may meet the least notional, whose refusal names it. */
export function withNotional<A>({ minNotional }: EngineMarket, call: () => A): A {
  const message = `Order's notional must be no smaller than ${minNotional} (unless you choose reduce only).`;
  return recoded("notional", -4164, call, message);
}

/** Places an order with its note. One that is `direct` or has a note reaches the book before the reply, whatever the lag. */
export function submit(
  { engine, entry, notes, deadlines }: Binance,
  request: EngineOrderRequest,
  note: Note | undefined,
  direct = false,
): EngineOrder {
  const full = { ...request, allowDuplicate: true, cancelsMaker: true, refuseKilled: true };
  // An accepted order is announced only once it enters, by when the sockets can read its note.
  const accept = (): EngineOrder => (direct || note ? engine.acceptOrder(full) : entry.place(full));
  const { id } = withNotional(engine.market(request.symbol), accept);
  if (note) notes.set(id, note);
  if (direct || note) engine.enterOrder(id);
  const order = engine.order({ id }) as EngineOrder;
  if (note?.goodTillDate && !isFinal(order)) {
    deadlines.set(order.id, note.goodTillDate - engine.now(), () => {
      if (isFinal(engine.order(order) ?? order)) return;
      note.hasExpired = true;
      engine.cancelOrder(order);
    });
  }
  return order;
}

/** Refuses the options that the simulator cannot honour. */
export function checkOptions(params: Params): void {
  if ((params.text("priceMatch") ?? "NONE") !== "NONE") params.refuse("priceMatch", "is not simulated");
  if ((params.text("selfTradePreventionMode") ?? "EXPIRE_MAKER") !== "EXPIRE_MAKER")
    params.refuse("selfTradePreventionMode", "is simulated only as EXPIRE_MAKER");
}

export function cancelAll(
  { engine, entry }: Binance,
  symbol: string,
  where: (order: EngineOrder) => boolean,
): object {
  engine.cancelOrders(entry.openOrders({ symbol, where }));
  return { code: 200, msg: "The operation of cancel all open order is done." };
}
