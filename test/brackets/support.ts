import type { ClientStopEvent, ExchangeEvent } from "perpkit";
import { play, type Scene } from "../late/support.js";
import { INVERSE, type VenueName } from "../support.js";
import type { VirtualOptions } from "../virtual.js";

export const symbol = INVERSE;
export const STOPS = { stopLoss: 55_000, takeProfit: 65_000 } as const;
export const ENTRY = { symbol, side: "buy", type: "market", quantity: 100, ...STOPS } as const;
export const both = (size: number) => [`sell ${size} at 55000`, `sell ${size} at 65000`];

export interface BracketScene extends Scene {
  readonly news: ClientStopEvent[];
  /** The closing triggers that wait in the engine. */
  stops(): string[];
  /** Someone else's market order. */
  other(side: "buy" | "sell", quantity: number, reduceOnly?: boolean): void;
  /** Lets enough time pass for two stops to be replaced, and far less than positions are late. */
  pause(): Promise<void>;
}

/** A late venue. On futuresopenapi its stops wait on after their position, unless someone removes them. */
export function playBracket(
  venue: VenueName,
  options: VirtualOptions,
  run: (scene: BracketScene) => Promise<unknown>,
) {
  const news: ClientStopEvent[] = [];
  const onEvent = (event: ExchangeEvent) => event.type === "client_stop" && news.push(event);
  const config = { clientStops: true, onEvent, ...options.config };
  const brandWays = { stopsFollowPosition: false, ...options.simulator?.brandWays };
  return play(venue, { ...options, config, simulator: { ...options.simulator, brandWays } }, (scene) =>
    run({
      ...scene,
      news,
      stops: () =>
        scene.engine
          .openOrders()
          .filter(({ reduceOnly, trigger }) => reduceOnly && trigger)
          .map(({ side, quantity, trigger }) => `${side} ${quantity} at ${trigger?.price}`)
          .sort(),
      other: (side, quantity, reduceOnly) =>
        void scene.engine.placeOrder({ symbol, side, type: "market", quantity, reduceOnly }),
      pause: () => scene.time.sleep(20_000),
    }),
  );
}
