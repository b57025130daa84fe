import { Decimal, type DecimalInput, type MarginMode, type PositionMode } from "@perpkit/core";
import { readAmount } from "./cash.js";
import { touch } from "./legs.js";
import { recount } from "./lifecycle.js";
import { initialMargin, requireFunds, setExposure } from "./margin.js";
import { oneOf, refuse } from "./refusal.js";
import type { EngineUsage } from "./rows.js";
import { type Desk, type Leg, legsOf, NO_EXPOSURE, type World } from "./state.js";

export function usageOf(desks: readonly Desk[]): EngineUsage {
  const sum = (count: (desk: Desk) => number): number =>
    desks.reduce((total, desk) => total + count(desk), 0);
  return {
    resting: sum(
      (desk) => desk.resting.size + [...desk.arriving.keys()].filter(({ trigger }) => !trigger).length,
    ),
    waiting: sum((desk) => desk.waiting.size),
    positions: sum((desk) => legsOf(desk).length),
  };
}

export function setLeverage(world: World, desk: Desk, value: DecimalInput): void {
  const { market } = desk;
  const leverage = Decimal.from(value);
  if (leverage.lt(1) || leverage.gt(market.maxLeverage)) {
    refuse("leverage", `leverage must be from 1 to ${market.maxLeverage}, not ${leverage}.`);
  }
  const resting = [...desk.resting.values()];
  const committed = Decimal.sum([
    ...legsOf(desk).map(({ cost }) => cost),
    ...resting
      .filter(({ order }) => !order.reduceOnly)
      .map(({ quantity, price }) => market.value(quantity, price)),
  ]);
  requireFunds(desk.wallet, committed.div(leverage, 8).sub(initialMargin(desk, committed)));
  desk.settings = { ...desk.settings, leverage };
  for (const entry of resting) recount(world, desk, entry, entry.quantity);
  for (const leg of legsOf(desk)) touch(world, leg);
}

export function setMarginMode(world: World, mode: MarginMode, symbol: string | undefined): void {
  const marginMode = oneOf(mode, ["cross", "isolated"], "The margin mode");
  for (const desk of world.desksOf(symbol)) {
    if (desk.settings.marginMode === marginMode) continue;
    for (const leg of legsOf(desk)) setExposure(leg, NO_EXPOSURE);
    desk.settings = { ...desk.settings, marginMode };
    for (const leg of legsOf(desk)) touch(world, Object.assign(leg, { extraMargin: Decimal.ZERO }));
  }
  if (symbol === undefined) world.settings = { ...world.settings, marginMode };
}

export function setPositionMode(world: World, mode: PositionMode, symbol: string | undefined): void {
  const positionMode = oneOf(mode, ["one_way", "hedge"], "The position mode");
  const desks = world.desksOf(symbol).filter(({ settings }) => settings.positionMode !== positionMode);
  const busy = desks.find((desk) => desk.open.size > 0 || legsOf(desk).length > 0);
  if (busy)
    refuse("busy", `Close the orders and positions in ${busy.market.symbol} to change the position mode.`);
  for (const desk of desks) desk.settings = { ...desk.settings, positionMode };
  if (symbol === undefined) world.settings = { ...world.settings, positionMode };
}

export function adjustMargin(world: World, leg: Leg, value: DecimalInput): void {
  const { market, settings, wallet } = leg.desk;
  const amount = readAmount(Decimal.from(value), "amount");
  if (amount.isZero()) refuse("bad_value", "amount must not be 0.");
  if (settings.marginMode !== "isolated")
    refuse("not_isolated", `${market.symbol} does not use isolated margin.`);
  const spare = Decimal.max(leg.extraMargin.add(Decimal.min(leg.exposure.pnl, 0)), 0);
  if (amount.neg().gt(spare))
    refuse("margin", `At most ${spare} ${wallet.currency} of margin can be removed.`);
  requireFunds(wallet, amount);
  leg.extraMargin = leg.extraMargin.add(amount);
  touch(world, leg);
}
