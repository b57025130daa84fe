import { Decimal, type PositionSide } from "@perpkit/core";
import { money, priceOf } from "./market.js";
import { refuse } from "./refusal.js";
import type { EngineBalance, EnginePosition } from "./rows.js";
import { type Desk, type Exposure, type Leg, legsOf, NO_EXPOSURE, type Wallet } from "./state.js";

export function initialMargin(desk: Desk, value: Decimal): Decimal {
  return value.div(desk.settings.leverage, 8);
}

/** Whether a leg gains as its value grows. An inverse value grows as the price falls. */
function gainsWithValue({ desk, side }: Leg): boolean {
  return (side === "long") === (desk.market.kind === "linear");
}

export function profit(leg: Leg, entryValue: Decimal, exitValue: Decimal): Decimal {
  return money(gainsWithValue(leg) ? exitValue.sub(entryValue) : entryValue.sub(exitValue));
}

/** The price at which a leg has lost an amount, if there is one. */
export function priceAtLoss(leg: Leg, loss: Decimal): Decimal | undefined {
  const value = gainsWithValue(leg) ? leg.cost.sub(loss) : leg.cost.add(loss);
  return money(value).isPositive() ? priceOf(leg.desk.market, leg.quantity, value) : undefined;
}

/** Replaces what a leg adds to its wallet's sums. */
export function setExposure(leg: Leg, next: Exposure): void {
  const { wallet, settings } = leg.desk;
  const sum = wallet[settings.marginMode];
  const moved = (key: keyof Exposure): Decimal => sum[key].sub(leg.exposure[key]).add(next[key]);
  wallet[settings.marginMode] = {
    margin: moved("margin"),
    pnl: moved("pnl"),
    maintenance: moved("maintenance"),
  };
  leg.exposure = next;
}

export function revalue(leg: Leg): void {
  const { desk, quantity, cost } = leg;
  if (quantity.isZero()) setExposure(leg, NO_EXPOSURE);
  else {
    setExposure(leg, {
      margin: initialMargin(desk, cost).add(leg.extraMargin),
      pnl: profit(leg, cost, desk.market.value(quantity, desk.prices.mark)),
      maintenance: money(cost.mul(desk.market.maintenanceRate)),
    });
  }
}

/** What is left for new orders, which can be negative. Unrealized cross losses count, and gains do not. */
function freeFunds({ total, orderMargin, cross, isolated }: Wallet): Decimal {
  return total.sub(orderMargin).sub(cross.margin).sub(isolated.margin).add(Decimal.min(cross.pnl, 0));
}

export function requireFunds(wallet: Wallet, needed: Decimal): void {
  if (!needed.isPositive()) return;
  const free = Decimal.max(freeFunds(wallet), 0);
  if (needed.gt(free)) refuse("funds", `This needs ${needed} ${wallet.currency}, but ${free} is available.`);
}

/** How much more a leg can lose before it is liquidated. */
export function cushion({ desk, exposure }: Leg): Decimal {
  if (desk.settings.marginMode === "isolated")
    return exposure.margin.add(exposure.pnl).sub(exposure.maintenance);
  const { total, cross, isolated } = desk.wallet;
  return total.sub(isolated.margin).add(cross.pnl).sub(cross.maintenance);
}

/** The leg on a side, or the only one. */
export function chooseLeg(desk: Desk, side: PositionSide | undefined): Leg {
  const [leg, other] = legsOf(desk).filter((open) => side === undefined || open.side === side);
  if (other) refuse("bad_value", `${desk.market.symbol} has a long and a short. Say which with side.`);
  return leg ?? refuse("no_position", `There is no ${side ?? "open"} position in ${desk.market.symbol}.`);
}

export function positionOf(leg: Leg): EnginePosition {
  const { desk, exposure, stops } = leg;
  return {
    id: leg.id,
    symbol: desk.market.symbol,
    side: leg.side,
    quantity: leg.quantity,
    entryPrice: priceOf(desk.market, leg.quantity, leg.cost),
    markPrice: desk.prices.mark,
    liquidationPrice: priceAtLoss(leg, cushion(leg).sub(exposure.pnl)),
    unrealizedPnl: exposure.pnl,
    leverage: desk.settings.leverage,
    marginMode: desk.settings.marginMode,
    margin: exposure.margin,
    maintenanceMargin: exposure.maintenance,
    entryValue: money(leg.cost),
    realizedPnl: leg.realized,
    takeProfit: stops.take_profit?.trigger?.price,
    stopLoss: stops.stop_loss?.trigger?.price,
    trailingDistance: stops.trailing_stop?.trailing?.distance,
    createdAt: leg.createdAt,
    updatedAt: leg.updatedAt,
    raw: undefined,
  };
}

export function balanceOf(wallet: Wallet): EngineBalance {
  const { currency, total, orderMargin, cross, isolated } = wallet;
  const unrealizedPnl = cross.pnl.add(isolated.pnl);
  return {
    currency,
    total,
    available: Decimal.max(freeFunds(wallet), 0),
    equity: total.add(unrealizedPnl),
    unrealizedPnl,
    orderMargin,
    crossMargin: cross.margin,
    isolatedMargin: isolated.margin,
    maintenanceMargin: cross.maintenance.add(isolated.maintenance),
    realizedPnl: wallet.realized,
    raw: undefined,
  };
}
