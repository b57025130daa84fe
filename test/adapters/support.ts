import { binance } from "@perpkit/binance";
import { bybit } from "@perpkit/bybit";
import { bybitLegacy } from "@perpkit/bybit/legacy";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { okx } from "@perpkit/okx";
import { connect, Decimal, type Exchange } from "perpkit";
import { type Adapter, type Call, isLeft, map, type NewOrder, type Result } from "perpkit/adapter";
import { createSimulator, createVirtualTime, type SimulatorOptions } from "perpkit/simulator";
import type { WireVenue } from "../native/stub.js";
import { INVERSE } from "../support.js";

const VENUES: Record<WireVenue, any> = {
  bybit,
  "bybit-legacy": bybitLegacy,
  futuresopenapi: futuresOpenApi,
  binance,
  okx,
};

export const ETHER = "ETH/USD:ETH";
export const d = Decimal.from;

/** Changes a reply. `passOn` gives the simulator's own, and without it the request never gets there. */
export type Rewrite = (passOn: () => Promise<string>, sent: string) => string | Promise<string>;

/**
 * A real adapter laid open, in virtual time, so that a test sees what it tells core. `rewrites` holds a function
 * for each path whose replies are to change, and may be changed later.
 */
export async function openAdapter(
  venue: WireVenue,
  options: SimulatorOptions & { config?: object; rewrites?: Record<string, Rewrite> } = {},
) {
  const { config, rewrites = {}, ...rest } = options;
  const time = createVirtualTime({ seed: 1 });
  const simulator = createSimulator({ time, latencyMs: [1, 5], rateLimits: false, ...rest });
  async function fetch(request: Request) {
    const rewrite = rewrites[new URL(request.url).pathname];
    if (!rewrite) return simulator.fetch(request);
    const sent = request.url + (await request.clone().text());
    return new Response(await rewrite(async () => (await simulator.fetch(request)).text(), sent));
  }
  let opened: unknown;
  const create = (context: unknown) => map(VENUES[venue].create(context), (made) => (opened = made));
  const base = { ...simulator.config(venue), fetch, openSocket: simulator.openSocket, clock: time.clock };
  const whole: any = { ...base, venue: { ...VENUES[venue], create }, rateLimit: false, ...config };
  const exchange = (await time.run(connect(whole))) as Exchange<any>;
  const adapter = opened as Required<Adapter<any>>;
  const market = exchange.market(INVERSE);

  let count = 0;
  /** Places a buy of 100 that rests at 59,000, unless the changes say otherwise. Gives its key. */
  async function place(changes: Partial<NewOrder> = {}, call: Call = {}) {
    const terms = {
      side: "buy",
      type: "limit",
      quantity: d(100),
      price: d(59_000),
      timeInForce: "gtc",
    } as const;
    const order = {
      market,
      ...terms,
      reduceOnly: false,
      clientOrderId: `own${++count}`,
      trigger: undefined,
      ...changes,
    };
    const { id } = rightOf(await time.run(adapter.placeOrder(order, call)));
    return {
      market: order.market,
      id,
      clientOrderId: order.clientOrderId,
      hasTrigger: order.trigger !== undefined,
    };
  }
  const wait = (ms: number) => time.run(time.sleep(ms));
  return {
    time,
    run: time.run,
    wait,
    simulator,
    engine: simulator.engine,
    exchange,
    adapter,
    market,
    place,
    rewrites,
  };
}

export function rightOf<A>(result: Result<A>): A {
  if (isLeft(result)) throw result.left;
  return result.right;
}

export const kindOf = (result: Result<unknown>) => (isLeft(result) ? result.left.kind : "done");

export const bid = (symbol = INVERSE, quantity = 100) =>
  ({ symbol, side: "buy", type: "limit", price: 1000, quantity }) as const;
export const buy = (quantity = 100, symbol = INVERSE) =>
  ({ symbol, side: "buy", type: "market", quantity }) as const;
export const RISING = { price: d(61_000), direction: "rising", by: "last" } as const;
