import type { Budget } from "perpkit/adapter";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { openVirtual } from "../virtual.js";
import { BID, CALLS, on } from "./support.js";

const throws = (): never => {
  throw Object.create(null);
};
const rejects = () => Promise.reject(new Error("No."));
const hangs = () => new Promise<never>(() => {});

const budget: Budget = { take: () => ({ granted: true, release() {} }), pause() {}, close() {} };
const storeWith = (changes: object) => ({ open: () => ({ ...budget, ...changes }) });

const STORES = {
  "open throws": { open: throws },
  "open gives nothing": { open() {} },
  "take throws": storeWith({ take: throws }),
  "take rejects": storeWith({ take: rejects }),
  "take gives nothing": storeWith({ take: async () => {} }),
  "take never answers": storeWith({ take: hangs }),
  "takeMany throws": storeWith({ takeMany: throws }),
  "takeMany rejects": storeWith({ takeMany: rejects }),
  "takeMany gives no answers": storeWith({ takeMany: async () => [] }),
  "takeMany gives a hole": storeWith({ takeMany: async () => Array(1) }),
  "takeMany never answers": storeWith({ takeMany: hangs }),
  "release throws": storeWith({ take: () => ({ granted: true, release: throws }) }),
  "release rejects": storeWith({ take: () => ({ granted: true, release: rejects }) }),
  "pause throws": storeWith({ pause: throws }),
  "close rejects": storeWith({ close: rejects }),
  "close never ends": storeWith({ close: hangs }),
};

beforeEach(() => {
  const warnings = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  return () => warnings.mockRestore();
});

async function expectUsualResults({
  time,
  exchange,
  engine,
  simulator,
}: Awaited<ReturnType<typeof openVirtual>>) {
  simulator.faults.next("throttle");
  await time.run(exchange.getOrderBook(INVERSE));
  const order = await time.run(exchange.placeOrder(BID));
  expect((await time.run(exchange.watchOrderBook(INVERSE).next())).done).toBe(false);
  await time.run(exchange.cancelOrder(order));
  expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
  await time.run(exchange.close());
}

test.each(VENUES)("an onEvent that throws or rejects changes no result on %s", async (venue) => {
  for (const onEvent of [throws, rejects])
    await expectUsualResults(await openVirtual(venue, { config: { onEvent } }));
  expect(process.emitWarning).toHaveBeenCalled();
});

describe.each(WIRE_VENUES)("a budget store on %s", (venue) => {
  test.each(Object.entries(STORES))("changes no result when %s", async (_, store) => {
    await expectUsualResults(await openVirtual(venue, { config: { rateLimit: { store } } }));
  });

  test("that has failed leaves the limits kept, and is used again when it is back", async () => {
    const take = vi.fn<Budget["take"]>(rejects);
    const reasons: string[] = [];
    const onEvent = ({ reason = "" }) => reason.startsWith("store") && reasons.push(reason);
    const config = { rateLimit: { store: storeWith({ take }) }, onEvent };
    const { time, exchange, simulator } = await openVirtual(venue, {
      config,
      simulator: { rateLimits: true },
    });
    await time.run(Promise.all(Array.from({ length: 30 }, () => exchange.placeOrder(BID))));
    expect(simulator.stats.throttled).toBe(0);
    take.mockImplementation(budget.take);
    await time.run(time.sleep(30_000));
    await time.run(exchange.getOrderBook(INVERSE));
    expect(reasons).toEqual(["store_lost", "store_restored"]);
  });

  test("that is slow keeps no request past its signal or its deadline", async () => {
    const take = vi.fn(budget.take);
    const config = { timeoutMs: 60_000, rateLimit: { store: storeWith({ take }), maxWaitMs: 2000 } };
    const { time, exchange, engine } = await openVirtual(venue, { config });
    take.mockImplementation(async (...args) => budget.take(...args));
    await time.run(exchange.getOrderBook(INVERSE));
    take.mockImplementation(hangs);
    const controller = new AbortController();
    time.clock.after(500, () => controller.abort());
    const calls = [exchange.placeOrder(BID), exchange.placeOrder(BID, { signal: controller.signal })];
    const errors = await time.run(Promise.all(calls.map(failureOf)), { limitMs: 2100 });
    expect([errors.map(({ kind }) => kind), engine.orders()]).toEqual([["rate_limited", "aborted"], []]);
  });
});

test.each(WIRE_VENUES)("a wait for the clock after a sleep obeys its signal on %s", async (venue) => {
  const { time, exchange, simulator } = await openVirtual(venue);
  time.suspend(60_000);
  simulator.faults.next("hang_before", on(CALLS[venue].time));
  const controller = new AbortController();
  const { signal } = controller;
  time.clock.after(100, () => controller.abort());
  const calls = [
    exchange.getCandles(INVERSE, { interval: "1m", signal }),
    exchange.placeOrder(BID, { signal }),
  ];
  const errors = await time.run(Promise.all(calls.map(failureOf)), { limitMs: 100 });
  expect(errors.map(({ kind }) => kind)).toEqual(["aborted", "aborted"]);
});

test.each(["bybit", "futuresopenapi"] as const)(
  "a stream on %s outlives faults in openSocket",
  async (venue) => {
    const { time, simulator, connectAnother } = await openVirtual(venue);
    const openSocket = vi
      .fn(simulator.openSocket)
      .mockImplementationOnce(throws)
      .mockImplementationOnce((url) => {
        const socket = simulator.openSocket(url);
        const send = vi.fn((frame: string) => socket.send(frame)).mockImplementationOnce(throws);
        return { on: socket.on.bind(socket), send, terminate: throws, ref: throws };
      });
    const exchange = await connectAnother({ openSocket });
    expect((await time.run(exchange.watchOrderBook(INVERSE).next())).done).toBe(false);
    await time.run(exchange.close());
  },
);
