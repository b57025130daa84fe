// Measures the heap while a busy stream is read together with a silent one.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { connect, type Exchange, merge } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const SYMBOL = "BTC/USD:BTC";
const WARM_UP = 3000;

/** Ways to wait for whichever of two streams has something first. */
const READERS = {
  merge(busy, silent) {
    const both = merge({ busy, silent });
    return () => both.next();
  },
  race: (busy, silent) => () => Promise.race([busy.next(), silent.next()]),
  /** One promise raced again and again. The language leaks here, which proves that the measurement can fail. */
  leaky(busy, silent) {
    const pending = silent.next();
    return () => Promise.race([busy.next(), pending]);
  },
} satisfies Record<string, (...streams: AsyncIterableIterator<unknown>[]) => () => Promise<unknown>>;

/** Collects more than once, because finalizers run between turns of the event loop and free more. */
async function heapUsed(): Promise<number> {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  for (let round = 0; round < 3; round++) {
    await sleep(10);
    collect();
  }
  return process.memoryUsage().heapUsed;
}

/** How many bytes the heap grows by while a reader takes `updates` books, one by one. */
export async function heapGrowth(
  venue: "bybit" | "bybit-legacy" | "futuresopenapi" | "binance" | "okx" | "paper",
  reader: keyof typeof READERS,
  updates: number,
): Promise<number> {
  const simulator = createSimulator({ rateLimits: false });
  const { engine } = simulator;
  const server = await simulator.listen();
  const base = venue === "paper" ? { venue, engine } : server.config(venue);
  const streams = { pollMs: venue === "bybit-legacy" ? 1 : 15_000 };
  const exchange: Exchange = await connect({ ...base, rateLimit: false, streams });
  const next = READERS[reader](exchange.watchOrderBook(SYMBOL), exchange.watchFills({ symbol: SYMBOL }));
  let size = 0;
  const take = async (count: number) => {
    for (let update = 0; update < count; update++) {
      size += 100;
      engine.setBook(SYMBOL, { bids: [{ price: "59000", quantity: size }], asks: [] });
      assert.equal((await next()).done, false);
    }
  };
  try {
    await next();
    await take(Math.min(WARM_UP, updates));
    const before = await heapUsed();
    await take(updates);
    return (await heapUsed()) - before;
  } finally {
    await exchange.close();
    await server.close();
  }
}
