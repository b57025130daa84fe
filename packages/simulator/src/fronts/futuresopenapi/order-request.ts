import { Decimal, type Side } from "@perpkit/core";
import type { EngineOrderRequest } from "../../engine/inputs.js";
import { refuse } from "../../engine/refusal.js";
import { legClosedBy } from "../../engine/state.js";
import type { WireRequest } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Contract, gridOf, restingCloses, valueCap } from "./context.js";
import { fail } from "./errors.js";

export const SIDES: Readonly<Record<string, Side>> = { BUY: "buy", SELL: "sell" };

/** An order whose figures have been read. */
export interface Terms extends EngineOrderRequest {
  readonly quantity: Decimal;
  readonly price: Decimal | undefined;
}

/** Without the version header, a market order that opens is sized by value. On FameEX so is one that closes. */
function unitOf({ brand }: Contract, params: Params, { headers }: WireRequest, kind: string): string {
  if (brand.name === "chainup" && headers["futures-version"] === "101")
    return params.choice("orderUnit", { 1: "coin", 2: "contracts", 3: "value" }) ?? "contracts";
  const byValue = kind === "market open" || (kind === "market close" && brand.name === "fameex");
  return byValue ? "value" : "contracts";
}

/** Value is in the margin coin, coin is the base coin, and both are rounded down to whole contracts. */
function quantityOf({ market }: Contract, volume: Decimal, unit: string, price: Decimal): Decimal {
  if (unit === "contracts") return volume.mul(market.contractSize);
  const quantity =
    market.kind === "inverse" ? volume.mul(price) : unit === "coin" ? volume : volume.div(price);
  const whole = quantity.roundTo(market.contractSize, "down");
  return whole.isZero() ? fail(-1136) : whole;
}

/** A market order is valued at `reference`. The caps bind closes too. */
export function requireWithinCap({ market }: Contract, terms: Terms, reference: Decimal): void {
  const cap = valueCap(market, terms.type);
  if (market.notional(terms.quantity, terms.price ?? reference).gt(cap))
    refuse("too_valuable", `The order is worth more than ${cap} ${market.quote}.`);
}

/** This venue refuses a close that is larger than its position, where the engine would trim it. */
export function requireClosable(contract: Contract, { side, quantity }: Terms, isTrigger: boolean): void {
  const { engine, symbol, brand } = contract;
  const position = engine.positions(symbol).find((leg) => leg.side === legClosedBy(side));
  const reserved = brand.reservesCloses && !isTrigger ? restingCloses(engine, symbol, side) : Decimal.ZERO;
  if (!position || quantity.gt(position.quantity.sub(reserved)))
    refuse("nothing_to_reduce", "The close is larger than what can be closed.");
}

/** The fields that `order` and `conditionOrder` share. */
export function readOrder(
  contract: Contract,
  params: Params,
  request: WireRequest,
  triggerPrice?: Decimal,
): Terms {
  const { engine, symbol, brand } = contract;
  if (!contract.market.active) fail(-1146);
  const type = params.needChoice("type", { LIMIT: "limit", MARKET: "market" } as const);
  const reduceOnly = params.needChoice("open", { OPEN: false, CLOSE: true });
  const price = type === "limit" ? params.needDecimal("price") : undefined;
  const unit = unitOf(contract, params, request, `${type} ${reduceOnly ? "close" : "open"}`);
  const clientOrderId = params.text("clientOrderId");
  if (clientOrderId && clientOrderId.length > 31)
    params.refuse("clientOrderId", "must have fewer than 32 characters");
  const marginMode = params.needChoice("positionType", { 1: "cross", 2: "isolated" });
  if (reduceOnly && brand.checksPositionType && marginMode !== engine.settings(symbol).marginMode)
    refuse("nothing_to_reduce", `There is no ${marginMode} position to close.`);
  const reference = price ?? triggerPrice ?? engine.price(symbol);
  if (!reference.isPositive()) params.refuse("price", "must be above 0");
  const terms = {
    symbol,
    side: params.needChoice("side", SIDES),
    type,
    price,
    quantity: quantityOf(contract, params.needDecimal("volume"), unit, reference),
    timeInForce: params.choice("timeInForce", { IOC: "ioc", FOK: "fok", POST_ONLY: "post_only" } as const),
    reduceOnly,
    clientOrderId,
    allowDuplicate: true,
    grid: gridOf(contract),
  };
  requireWithinCap(contract, terms, reference);
  return terms;
}
