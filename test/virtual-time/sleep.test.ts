import { connect } from "perpkit";
import { createSimulator, createVirtualTime } from "perpkit/simulator";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { paper } from "../../packages/simulator/src/paper/index.js";
import { failureOf } from "../support.js";
import { openVirtual } from "../virtual.js";

const HOUR = 3_600_000;

describe.each(["bybit", "paper"] as const)("on %s", (venue) => {
  it("waits for longer than a timer can", async () => {
    const { exchange, time } = await openVirtual(venue);
    const start = exchange.now();
    await time.run(exchange.sleep(2 ** 32));
    // Each hourly reading of the venue's time is late by its own way back, of up to 5 ms.
    expect(exchange.now() - start - 2 ** 32).toSatisfy((overMs: number) => overMs >= 0 && overMs < 5);
  });

  it("counts the time that the machine sleeps", async () => {
    const { exchange, time, engine } = await openVirtual(venue);
    const [start, awakeAt] = [engine.now(), time.clock.monotonic()];
    time.clock.after(1000, () => time.suspend(2 * HOUR));
    await time.run(exchange.sleep(HOUR));
    expect(exchange.now() - start).toBeGreaterThanOrEqual(2 * HOUR);
    expect(time.clock.monotonic() - awakeAt).toBeLessThan(HOUR / 30);
  });

  it("does not count a sleep of the machine that came before", async () => {
    const { exchange, time, engine } = await openVirtual(venue);
    time.suspend(2 * HOUR);
    const start = engine.now();
    await time.run(exchange.sleep(60_000));
    expect(engine.now() - start).toBe(60_000);
    expect(engine.now() - exchange.now()).toBeLessThan(10);
  });

  it.each([-1, Number.NaN, Infinity, "5", undefined])("refuses to sleep for %s", async (ms) => {
    const { exchange } = await openVirtual(venue);
    expect((await failureOf(exchange.sleep(ms as number))).kind).toBe("invalid_request");
  });
});

it("sleeps on when a reading sets the venue's time back", async () => {
  const { exchange, time, simulator } = await openVirtual("bybit");
  const [start, startedAt] = [exchange.now(), time.clock.monotonic()];
  const sleeping = exchange.sleep(60_000);
  simulator.faults.skewClock(-20_000);
  await time.run(Promise.all([exchange.getAccount(), sleeping]));
  expect(exchange.now() - start).toBeGreaterThanOrEqual(60_000);
  expect(time.clock.monotonic() - startedAt).toBeGreaterThan(79_000);
});

it("tells the time at the first look after the machine has slept", async () => {
  const { exchange, time, engine } = await openVirtual("bybit");
  time.suspend(2 * HOUR);
  await time.run(time.sleep(HOUR / 6));
  expect(Math.abs(engine.now() - exchange.now())).toBeLessThan(10);
});

it("keeps the venue's time without a signed request, on a machine whose clock gains 100 ppm", async () => {
  const time = createVirtualTime();
  const clock = { ...time.clock, monotonic: () => time.clock.monotonic() * 1.0001 };
  const config = { clock, apiKey: undefined, apiSecret: undefined };
  const { exchange, engine } = await openVirtual("bybit", { simulator: { time }, config });
  await time.run(time.sleep(47.9 * HOUR));
  // An hour's gain is 360 ms.
  expect(Math.abs(exchange.now() - engine.now())).toBeLessThan(360);
});

it.each(["bybit", "futuresopenapi"] as const)(
  "calls no forming candle closed on %s, after two days on a clock that gains 100 ppm",
  async (venue) => {
    const time = createVirtualTime();
    const clock = { ...time.clock, monotonic: () => time.clock.monotonic() * 1.0001 };
    const config = { clock, apiKey: undefined, apiSecret: undefined };
    const { exchange, engine } = await openVirtual(venue, { simulator: { time }, config });
    // Left alone, the clock would be 17 s ahead, and so 15 s past the end of the hour.
    await time.run(time.sleep(48 * HOUR - (engine.now() % HOUR) - 2000));
    const candles = await time.run(exchange.getCandles("BTC/USD:BTC", { interval: "1h", limit: 2 }));
    expect(candles.map(({ closed }) => closed)).toEqual([true, false]);
  },
);

it("follows an engine whose clock is moved by hand", async () => {
  const { engine } = createSimulator({ clock: () => 1_700_000_000_000 });
  const exchange = await connect({ venue: "paper", engine });
  onTestFinished(() => exchange.close());
  const woken = exchange.sleep(HOUR).then(exchange.now);
  engine.advance(HOUR - 1);
  setTimeout(() => engine.advance(1), 120);
  expect(await woken).toBe(1_700_003_600_000);
});

it("sets one timer for a sleep on a venue that has its own clock", async () => {
  const time = createVirtualTime();
  const clock = { ...time.clock, after: vi.fn(time.clock.after) };
  const exchange = await time.run(connect({ venue: { ...paper, overrides: () => ({ clock }) } }));
  clock.after.mockClear();
  await time.run(exchange.sleep(60_000));
  expect(clock.after.mock.calls.map(([ms]) => ms)).toEqual([60_000]);
});
