// The acts of the outside world: the market, the network, the client's machine, and others on the same account.

import { ExchangeError } from "perpkit";
import { fillPartly, otherCloses } from "./brackets.js";
import { type Conditions, MARKETS } from "./conditions.js";
import { drawOrder, drawQuantity, priceOff, type Scene } from "./scene.js";
import { OTHERS_PREFIX, signOf } from "./truth.js";

/** Prices stay within this many notches of the first. */
const BAND = 100;

function placeAsOther(scene: Scene, symbol: string, kind: "limit" | "market" | "trigger"): void {
  const { tick } = scene.journal.note("world  someone else places an order");
  try {
    scene.simulator.engine.placeOrder({
      ...drawOrder(scene, symbol, kind),
      clientOrderId: OTHERS_PREFIX + tick,
    });
  } catch (error) {
    if (!(error instanceof ExchangeError)) throw error;
  }
}

export const ACTS: Record<keyof Conditions["acts"], (scene: Scene, symbol: string) => void> = {
  movePrice(scene, symbol) {
    const { price: first, notch } = MARKETS[symbol]!;
    const wanted = priceOff(scene, symbol, scene.dice.between(-12, 12));
    const price = Math.min(first + BAND * notch, Math.max(first - BAND * notch, wanted));
    scene.journal.note(`world  ${symbol} moves to ${price}`);
    scene.simulator.engine.setPrice(symbol, price);
  },

  hitOrders(scene, symbol) {
    const side = scene.dice.pick(["buy", "sell"]);
    const order = { side, price: priceOff(scene, symbol, 15 * signOf(side)), quantity: drawQuantity(scene) };
    scene.journal.note(`world  a stranger's ${side} of ${order.quantity} ${symbol} hits the book`);
    scene.simulator.engine.trade(symbol, order);
  },

  fillPartly,

  otherCloses,

  otherTrades: (scene, symbol) => placeAsOther(scene, symbol, "market"),

  otherPlaces: (scene, symbol) => placeAsOther(scene, symbol, scene.dice.pick(["limit", "limit", "trigger"])),

  otherCancels({ dice, journal, simulator: { engine }, truth }, symbol) {
    const open = truth
      .open(symbol)
      .filter(({ order }) => !order.positionStop && !engine.isArriving(order.id));
    journal.note(`world  someone else cancels ${open.length > 0 ? "an order" : "nothing"}`);
    if (open.length === 0) return;
    const life = dice.pick(open);
    life.wasCanceledByOthers = true;
    engine.cancelOrder(life.order);
  },

  cutSockets({ dice, journal, simulator }) {
    const refuseMs = dice.pick([0, 0, 2000, 15_000]);
    journal.note(`world  the sockets are cut, and refused for ${refuseMs} ms`);
    simulator.faults.dropConnections(refuseMs);
  },

  /** The world goes on while the client's machine sleeps. */
  sleep(scene, symbol) {
    const { dice, journal, time, conditions } = scene;
    const ms = dice.pick([1500, 8000, 45_000, 400_000]);
    const before = dice.between(0, ms);
    journal.note(`world  the machine sleeps for ${ms} ms`);
    time.suspend(before);
    ACTS[conditions.acts.otherTrades > 0 && dice.chance(0.5) ? "otherTrades" : "movePrice"](scene, symbol);
    time.suspend(ms - before);
    journal.note("world  the machine wakes");
  },
};
