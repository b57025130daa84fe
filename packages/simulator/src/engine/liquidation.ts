import type { Decimal } from "@perpkit/core";
import { fill } from "./fills.js";
import { createOrder, finish } from "./lifecycle.js";
import { cushion, priceAtLoss } from "./margin.js";
import { closingSide, type Desk, type Leg, legsOf, type Wallet, type World } from "./state.js";

/** Liquidates what a change in one market has left without its maintenance margin. */
export function liquidate(world: World, desk: Desk): void {
  if (!desk.market.active) return;
  for (const leg of legsOf(desk)) {
    if (leg.quantity.isZero() || cushion(leg).isPositive()) continue;
    if (desk.settings.marginMode === "isolated") takeOver(world, leg, leg.exposure.margin);
    else liquidateCross(world, desk.wallet);
  }
}

/** Closes every cross leg at the mark, and the worst one last, where it uses up what is left. */
function liquidateCross(world: World, wallet: Wallet): void {
  const [worst, ...others] = [...wallet.legs]
    .filter(({ desk }) => desk.settings.marginMode === "cross")
    .sort((a, b) => a.exposure.pnl.cmp(b.exposure.pnl));
  for (const leg of others) takeOver(world, leg, undefined);
  if (worst) takeOver(world, worst, wallet.total.sub(wallet.isolated.margin));
}

/** Cancels a market's orders, and closes a leg at the price where it loses `loss`, or else at the mark. */
function takeOver(world: World, leg: Leg, loss: Decimal | undefined): void {
  const { desk, quantity } = leg;
  for (const order of desk.open) {
    if (order.leg === undefined || order.leg === leg.side) finish(world, desk, order, "liquidation");
  }
  const bankruptcy = loss && priceAtLoss(leg, loss);
  const order = createOrder(world, desk, {
    side: closingSide(leg.side),
    type: "market",
    quantity,
    timeInForce: "ioc",
    reduceOnly: true,
    liquidation: true,
  });
  const price = bankruptcy ?? desk.prices.mark;
  fill(world, desk, order, { price, quantity, liquidity: "taker", loss: bankruptcy && loss });
}
