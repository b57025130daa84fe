// What one episode is like. Each draws its own mix, so that some are calm enough to leave no room for an excuse.

import type { EngineMarketSpec, FaultRule, SimulatorOptions, WireVenue } from "perpkit/simulator";
import type { Dice } from "./dice.js";

/**
 * Both markets are inverse, so a quantity is also a value. Quantities and prices are whole numbers throughout.
 * Neither is BTC, whose contract is 100 dollars on some venues. Prices are set in `notch`es of a 3000th of the first price.
 */
export const MARKETS: Readonly<Record<string, { readonly price: number; readonly notch: number }>> = {
  "EOS/USD:EOS": { price: 60_000, notch: 20 },
  "ETH/USD:ETH": { price: 3000, notch: 1 },
};

/** The largest contract of any venue. */
export const LOT = 10;

/** All that the venue lists. */
export const LISTED: readonly EngineMarketSpec[] = Object.entries(MARKETS).map(([symbol, { price }]) => {
  const base = symbol.slice(0, 3);
  return { base, quote: "USD", settle: base, price, tickSize: "0.05", contractSize: LOT };
});

const MOST_ORDERS_MS = 5000;
const MOST_POSITIONS_MS = {
  bybit: 5000,
  "bybit-legacy": 5000,
  futuresopenapi: 60_000,
  binance: 5000,
  okx: 5000,
};

export type Conditions = ReturnType<typeof drawConditions>;

/** futuresopenapi with only the endpoints of its specification, by how it refuses any other path. */
export const BARE_BRANDS = {
  "bare-404": { brand: "bare", brandWays: { unknownPath: 404 } },
  "bare-1002": { brand: "bare", brandWays: { unknownPath: -1002 } },
} satisfies Record<string, SimulatorOptions>;

export type Target = WireVenue | keyof typeof BARE_BRANDS;

const isBare = (target: Target): target is keyof typeof BARE_BRANDS => target in BARE_BRANDS;

export function drawConditions(target: Target, dice: Dice, hasBrackets: boolean) {
  const venue: WireVenue = isBare(target) ? "futuresopenapi" : target;
  const upTo = (most: number): number => dice.pick([0, dice.between(1, 500), dice.between(1, most), most]);
  const often = (weight: number): number => weight * dice.pick([0, 1, 1, 3]);
  const hasPushes = venue === "bybit" || venue === "binance" || venue === "okx";
  const hasOthers = dice.chance(0.5);
  const losesFrames = hasPushes && dice.chance(0.25);
  const faults: FaultRule[] = [
    { rate: dice.pick([0, 0.03, 0.1, 0.2]), delayMs: dice.pick([100, 1500, 4500, 7000]) },
  ];
  if (hasPushes && dice.chance(0.3)) {
    const kinds = ["drop_connection", "repeat_frame", "ignore_subscribe", "delay_login"] as const;
    faults.push({ rate: 0.03, kinds, delayMs: 2000 });
  }
  if (losesFrames) faults.push({ rate: 0.05, kinds: ["lose_frame", "lose_frame", "silence_topic"] });

  return {
    venue,
    bare: isBare(target) ? BARE_BRANDS[target] : undefined,
    symbols: Object.keys(MARKETS).slice(0, dice.chance(0.25) ? 2 : 1),
    lag: {
      ordersMs: upTo(MOST_ORDERS_MS),
      positionsMs: upTo(MOST_POSITIONS_MS[venue]),
      pushesMs: hasPushes ? dice.pick([0, undefined, undefined, dice.between(1, MOST_ORDERS_MS)]) : undefined,
    },
    latencyMs: dice.pick([
      [1, 5],
      [1, 5],
      [10, 150],
    ]),
    faults,
    losesFrames,
    risk: dice.chance(0.65)
      ? { maxPositionValue: dice.pick([600, 1500, 4000]), maxOrderValue: dice.pick([undefined, 350]) }
      : undefined,
    rateLimits: dice.chance(0.2),
    watchesOrders: dice.chance(0.25),
    ordersBySocket: venue === "bybit" && dice.chance(0.25),
    /** Whether nothing else is begun while a move or a stop is under way, which leaves them few excuses. */
    awaitsPositions: dice.chance(0.5),
    abortShare: dice.pick([0, 0, 0.05]),
    /** The longest pause between two steps. */
    paceMs: dice.pick([100, 1000, 1000, 4000]),
    /** The share of the steps that comes before the halt. */
    haltsAfter: dice.chance(0.6) ? dice.between(75, 97) / 100 : undefined,
    calls: {
      placeOrder: 30,
      placeOrders: often(3),
      amendOrder: venue === "futuresopenapi" ? 0 : often(8),
      cancelOrder: 4 + often(8),
      waitForOrder: often(4),
      cancelAllOrders: often(2),
      moveToPosition: often(4),
      setStops: often(3),
    },
    acts: {
      movePrice: 1 + often(8),
      hitOrders: often(3),
      otherTrades: hasOthers ? often(2) : 0,
      otherPlaces: hasOthers ? often(2) : 0,
      otherCancels: hasOthers ? often(1) : 0,
      cutSockets: hasPushes ? often(1) : 0,
      sleep: dice.pick([0, 0, 1, 2]),
      fillPartly: hasBrackets ? 2 + often(4) : 0,
      otherCloses: hasBrackets && hasOthers ? often(1) : 0,
    },
    /** The share of the orders that have stops, of those that may. */
    bracketShare: hasBrackets ? dice.pick([0.1, 0.3, 0.7]) : 0,
    /** The share of the steps after which all is quiet for long enough that the stops must be right. */
    lullShare: hasBrackets ? dice.pick([0, 0.03]) : 0,
    isHedged: false,
    stopsFollowPosition: !hasBrackets || venue !== "futuresopenapi" || dice.chance(0.3),
  };
}
