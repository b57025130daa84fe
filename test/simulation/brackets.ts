// What an episode with brackets adds: stops on orders, and acts that are aimed at them.

import { ExchangeError, type OrderRequest } from "perpkit";
import { LOT, MARKETS } from "./conditions.js";
import { NEVER } from "./journal.js";
import { drawLeg, drawQuantity, priceOff, type Scene } from "./scene.js";
import { OTHERS_PREFIX, signOf } from "./truth.js";

/** Some of the stops are near enough for the price to pass them before they are set. */
export function withStops(scene: Scene, request: OrderRequest): OrderRequest {
  const { dice, conditions } = scene;
  if (!conditions.bracketShare || request.reduceOnly || !dice.chance(conditions.bracketShare)) return request;
  const { symbol, side, price, trigger } = request;
  const entry = Number(price ?? trigger?.price ?? priceOff(scene, symbol, 0));
  const away = (sign: number): number =>
    entry + sign * signOf(side) * MARKETS[symbol]!.notch * dice.between(5, dice.pick([30, 90, 90]));
  const [stopLoss, takeProfit] = [away(-1), away(1)];
  return {
    ...request,
    ...dice.pick([{ stopLoss, takeProfit }, { stopLoss, takeProfit }, { stopLoss }, { takeProfit }]),
  };
}

export function fillPartly({ dice, journal, simulator: { engine }, truth }: Scene, symbol: string): void {
  const resting = truth
    .open(symbol)
    .filter(({ order }) => order.price && order.status !== "untriggered" && !engine.isArriving(order.id));
  if (resting.length === 0) return;
  const { side, price } = dice.pick(resting).order;
  const quantity = LOT * dice.between(1, 8);
  journal.note(`world  a stranger takes ${quantity} ${symbol} from the ${side}s down to ${price}`);
  engine.trade(symbol, { side: side === "buy" ? "sell" : "buy", price: price!, quantity });
}

/** Half of the time another is opened at once, so that no read shows the market flat. */
export function otherCloses(scene: Scene, symbol: string): void {
  const { dice, journal, simulator, truth } = scene;
  const net = truth.netAt(symbol, NEVER, drawLeg(scene));
  const trade = (side: "buy" | "sell", quantity: number, reduceOnly: boolean): void => {
    const { tick } = journal.note(`world  someone else ${reduceOnly ? "closes" : "opens"} the position`);
    const clientOrderId = OTHERS_PREFIX + tick;
    try {
      simulator.engine.placeOrder({ symbol, side, type: "market", quantity, reduceOnly, clientOrderId });
    } catch (error) {
      if (!(error instanceof ExchangeError)) throw error;
    }
  };
  if (net === 0) return;
  trade(net > 0 ? "sell" : "buy", Math.abs(net), true);
  if (dice.chance(0.5))
    trade(net > 0 ? "buy" : "sell", dice.pick([Math.abs(net), drawQuantity(scene)]), false);
}
