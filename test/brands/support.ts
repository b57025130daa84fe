import type { Order } from "perpkit";
import type { EngineOrder } from "perpkit/simulator";
import { openAdapter } from "../adapters/support.js";
import { failureOf, LINEAR } from "../support.js";

export const symbol = LINEAR;

export const BID = { symbol, side: "buy", type: "limit", quantity: "0.1", price: 50_000 } as const;
export const BUY = { symbol, side: "buy", type: "market", quantity: "0.1" } as const;
export const CLOSE = { ...BUY, side: "sell", reduceOnly: true } as const;
export const ENTRY = { ...BID, price: 61_100, trigger: { price: 61_000, direction: "rising" } } as const;
export const STOP = { ...CLOSE, trigger: { price: 59_000, direction: "falling" } } as const;

export const refusal = (code: number) => () => JSON.stringify({ code: String(code), msg: "", data: null });

/** An Exchange on one brand of futuresopenapi, in virtual time. */
export async function onBrand(options: Parameters<typeof openAdapter>[1]) {
  const venue = await openAdapter("futuresopenapi", options);
  const { simulator, engine, run } = venue;
  const sentTo = (name: string) => simulator.requests.filter(({ path }) => path.endsWith(`/${name}`));
  return {
    ...venue,
    faults: simulator.faults,
    sentTo,
    /** The bodies of the writes to a path. */
    posted: (name: string) => sentTo(name).flatMap(({ body }) => (body ? [JSON.parse(body)] : [])),
    failure: (call: Promise<unknown>) => failureOf(run(call)),
    held: () => engine.positions().map(({ side, quantity }) => `${side} ${quantity}`),
    waiting: () => engine.openOrders().map(describeStop),
  };
}

export function describeStop({ positionStop, quantity, trigger }: Order | EngineOrder): string {
  return `${positionStop ?? "order"} ${quantity} at ${trigger?.price}`;
}
