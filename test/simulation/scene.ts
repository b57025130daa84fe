import type { OrderRequest, PositionSide, Side } from "perpkit";
import type { Simulator, VirtualTime } from "perpkit/simulator";
import { type Conditions, LOT, MARKETS } from "./conditions.js";
import type { Dice } from "./dice.js";
import { type Journal, NEVER } from "./journal.js";
import { signOf, type Truth } from "./truth.js";

/** What the client and the outside world share in one episode. */
export interface Scene {
  readonly conditions: Conditions;
  readonly dice: Dice;
  readonly time: VirtualTime;
  readonly simulator: Simulator;
  readonly journal: Journal;
  readonly truth: Truth;
}

export function drawQuantity({ dice }: Scene): number {
  return LOT * dice.between(1, 40);
}

export function drawLeg({ dice, conditions }: Scene): PositionSide | undefined {
  return conditions.isHedged ? dice.pick(["long", "short"] as const) : undefined;
}

/** The last price, moved by some notches. */
export function priceOff({ simulator }: Scene, symbol: string, notches: number): number {
  return simulator.engine.price(symbol).toNumber() + notches * MARKETS[symbol]!.notch;
}

/** Mostly a price at which an order rests, and now and then one that trades at once. */
export function drawPrice(scene: Scene, symbol: string, side: Side): number {
  return priceOff(scene, symbol, -signOf(side) * scene.dice.between(-3, 30));
}

export function drawTriggerPrice(scene: Scene, symbol: string, direction: string | undefined): number {
  return priceOff(scene, symbol, (direction === "rising" ? 1 : -1) * scene.dice.between(1, 25));
}

export function drawOrder(
  scene: Scene,
  symbol: string,
  kind: "limit" | "market" | "trigger" = scene.dice.weighted({ limit: 11, market: 6, trigger: 3 }),
): OrderRequest {
  const { dice, truth } = scene;
  const net = truth.netAt(symbol, NEVER, drawLeg(scene));
  const reduceOnly = dice.chance(net === 0 ? 0.02 : 0.2);
  const side = reduceOnly && net !== 0 ? (net > 0 ? "sell" : "buy") : dice.pick(["buy", "sell"]);
  const base = { symbol, side, reduceOnly, quantity: drawQuantity(scene) } as const;
  if (kind === "market") return { ...base, type: "market" };
  const price = drawPrice(scene, symbol, side);
  if (kind === "limit")
    return {
      ...base,
      type: "limit",
      price,
      timeInForce: dice.weighted({ gtc: 16, post_only: 2, ioc: 1, fok: 1 }),
    };
  const direction = dice.pick(["rising", "falling"]);
  const trigger = { direction, price: drawTriggerPrice(scene, symbol, direction) };
  return dice.chance(0.6) ? { ...base, type: "market", trigger } : { ...base, type: "limit", price, trigger };
}
