// One backtester, in a process of its own.

import { connect } from "perpkit";
import type { Answer, Question } from "../contract.js";
import type { Outcome, Runner } from "./contract.js";
import { crossAverages } from "./strategy.js";

const SYMBOL = "BTC/USDT:USDT";
const HEAP_READINGS_EVERY = 20_000;

/** Gives the work to time. What comes before that is free. */
async function prepare(runner: Runner, path: string): Promise<() => Promise<Omit<Outcome, "cpuMs">>> {
  if (runner === "grademark" || runner === "grademark-file") {
    const { crossWithGrademark, readBars } = await import("./grademark.js");
    const bars = runner === "grademark" ? readBars(path) : undefined;
    return async () => ({ trips: crossWithGrademark(bars ?? readBars(path)), heap: 0 });
  }
  return async () => {
    const history = [{ symbol: SYMBOL, candles: path }];
    const exchange = await connect({ venue: "backtest", history, balances: { USDT: 100_000_000 } });
    let [heap, count] = [0, 0];
    if (runner === "perpkit") await crossAverages(exchange, SYMBOL);
    for await (const _ of exchange.watchCandles(SYMBOL, { interval: "5m", closed: true })) {
      if (count++ % HEAP_READINGS_EVERY !== 0) continue;
      globalThis.gc?.();
      heap = Math.max(heap, process.memoryUsage().heapUsed);
    }
    const trips = exchange.native.report().roundTrips.length;
    await exchange.close();
    return { trips, heap };
  };
}

async function run(runner: Runner, path: string): Promise<Outcome> {
  const work = await prepare(runner, path);
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpuMs: (user + system) / 1000 };
}

process.on("message", ({ args }: Question) => {
  const send = (answer: Answer): void => void process.send?.(answer);
  run(...(args as [Runner, string])).then(
    (value) => send({ value }),
    (error: unknown) => send({ error: String(error) }),
  );
});
