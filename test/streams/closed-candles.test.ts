import { type Candle, connect, type Interval } from "perpkit";
import { createVirtualTime } from "perpkit/simulator";
import { describe, expect, test } from "vitest";
import { INVERSE, WIRE_VENUES } from "../support.js";
import { openVirtual } from "../virtual.js";
import { collect } from "./support.js";
import { HOUR, MINUTE, openMeddled } from "./virtual-support.js";

const START = Date.UTC(2025, 0, 1);
const DAY = 24 * HOUR;
const VENUES = [...WIRE_VENUES, "paper"] as const;

const text = ({ time, open, high, low, close, volume }: Candle) =>
  [time, open, high, low, close, volume].join(" ");

async function open(venue: (typeof VENUES)[number], options: Parameters<typeof openMeddled>[1] = {}) {
  const opened = await openMeddled(venue, options);
  const { exchange, engine, time, simulator } = opened;
  return {
    ...opened,
    watch: (interval: Interval, since?: number) =>
      collect(exchange.watchCandles(INVERSE, { interval, closed: true, since })),
    at: (ms: number, act: () => void) => time.venueClock.after(START + ms - engine.now(), act),
    passTo: (ms: number) => opened.pass(START + ms - engine.now()),
    reads: () => simulator.requests.filter(({ path }) => path.includes("kline")).length,
    expectFinal(values: Candle[], count: number, since = START) {
      expect(values.map(text)).toEqual(engine.candles(INVERSE, "1m", { since, limit: count }).map(text));
      expect(values.map(({ closed }) => closed)).toEqual(Array(count).fill(true));
    },
  };
}

describe.each(VENUES)("closed candles on %s", (venue) => {
  test("come once, in order and final, from history through cuts, bad frames and a sleep", async () => {
    const { engine, simulator, watch, at, passTo, suspend, expectFinal } = await open(venue);
    // Some of these fall a millisecond before a close, and some on it.
    for (let ms = 19_999; ms < 150 * MINUTE; ms += ms % 2 ? 20_001 : 19_999)
      at(ms, () => engine.step(INVERSE));
    await passTo(5 * MINUTE - 2);
    const { values } = watch("1m", START + 1);
    at(7 * MINUTE - 5000, () => simulator.faults.dropConnections(70_000));
    for (let minute = 10; minute < 20; minute++)
      at(minute * MINUTE - 2, () => simulator.faults.next(minute % 2 ? "lose_frame" : "repeat_frame"));
    await passTo(20.5 * MINUTE);
    expectFinal(values, 19, START + MINUTE);
    suspend(2 * HOUR);
    await passTo(140.7 * MINUTE);
    expectFinal(values, 139, START + MINUTE);
    await passTo(145.1 * MINUTE);
    expectFinal(values, 144, START + MINUTE);
  });

  test("come within two seconds in a quiet market, at one request each", async () => {
    const { watch, passTo, reads } = await open(venue);
    const { values } = watch("1h");
    await passTo(HOUR - 1);
    expect(values).toEqual([]);
    await passTo(2 * HOUR + 2000);
    expect(values.map(text)).toEqual(
      [START, START + HOUR].map((time) => `${time} 60000 60000 60000 60000 0`),
    );
    expect(reads()).toBeLessThanOrEqual(3);
  });

  test.each([
    ["1w", Date.UTC(2025, 2, 3), [Date.UTC(2025, 1, 24)]],
    ["1M", Date.UTC(2025, 2, 1), [Date.UTC(2025, 1, 1)]],
  ] as const)("of %s end by the calendar", async (interval, end, times) => {
    const time = createVirtualTime({ start: end - MINUTE });
    const markets = [{ base: "BTC", quote: "USD", settle: "BTC", price: 60_000, listedAt: START }];
    const { watch, pass } = await open(venue, { simulator: { time, markets } });
    const { values } = watch(interval);
    await pass(MINUTE - 1000);
    expect(values).toEqual([]);
    await pass(3000);
    expect(values.map(({ time }) => time)).toEqual(times);
  });

  test("wait for a slow reader, however far back they begin", async () => {
    const listedAt = START - 500 * MINUTE;
    const markets = [{ base: "BTC", quote: "USD", settle: "BTC", price: 60_000, listedAt }];
    const config = { streams: { maxQueue: 40 } };
    const { exchange, pass, expectFinal } = await open(venue, { simulator: { markets }, config });
    const stream = exchange.watchCandles(INVERSE, { interval: "1m", closed: true, since: START - 30 * DAY });
    await pass(2.5 * MINUTE);
    const { values } = collect(stream);
    await pass(10_000);
    expectFinal(values, 502, listedAt);
  });

  test("begin at a since that is yet to come", async () => {
    const { watch, passTo, expectFinal } = await open(venue);
    const { values } = watch("1m", START + 1.5 * MINUTE);
    await passTo(4.1 * MINUTE);
    expectFinal(values, 2, START + 2 * MINUTE);
  });
});

describe.each(WIRE_VENUES)("on %s, a candle is not called closed", (venue) => {
  test("in a reply that was made before the close and came after it", async () => {
    const { exchange, simulator, time, meddling, passTo } = await open(venue, {
      config: { timeoutMs: 30_000 },
    });
    await passTo(MINUTE - 500);
    meddling.reply = async (request) => {
      const reply = await simulator.fetch(request);
      await time.sleep(15_000);
      return reply;
    };
    const read = () => time.run(exchange.getCandles(INVERSE, { interval: "1m" }));
    expect(await read()).toMatchObject([{ time: START, closed: false }]);
    expect(await read()).toMatchObject([{ closed: true }, { closed: false }]);
  });

  test("while REST runs five seconds behind", async () => {
    const { engine, simulator, time, meddling, watch, at, passTo, expectFinal } = await open(venue);
    let last: Request;
    meddling.reply = (request) => {
      if (/kline|candles/.test(request.url)) last = request.clone();
      return undefined;
    };
    const { values } = watch("1m");
    await passTo(MINUTE - 1000);
    const old = await (await time.run(simulator.fetch(last!))).text();
    meddling.reply = ({ url }) =>
      /kline|candles/.test(url) && engine.now() < START + MINUTE + 5000 ? new Response(old) : undefined;
    at(MINUTE - 1, () => engine.setPrice(INVERSE, "61000"));
    await passTo(MINUTE + 10_000);
    expectFinal(values, 1);
    expect(String(values[0]?.close)).toBe("61000");
  });

  test("when the venue's clock has been set back", async () => {
    const { engine, simulator, watch, at, pass, passTo, expectFinal } = await open(venue);
    const { values } = watch("1m");
    await passTo(50_000);
    simulator.faults.skewClock(-30_000);
    at(MINUTE - 1, () => engine.setPrice(INVERSE, "61000"));
    await pass(45_000);
    expectFinal(values, 1);
    expect(String(values[0]?.close)).toBe("61000");
  });
});

describe("a pushed candle that REST lacks", () => {
  async function lacking(isHidden: (time: number) => boolean) {
    const opened = await open("futuresopenapi");
    const { engine, simulator, meddling, at } = opened;
    for (let minute = 0.5; minute < 9; minute++)
      at(minute * MINUTE, () =>
        engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 }),
      );
    meddling.reply = async (request) => {
      if (!/kline|candles/.test(request.url)) return undefined;
      const rows = (await (await simulator.fetch(request)).json()) as { idx: number }[];
      return Response.json(rows.filter(({ idx }) => !isHidden(idx)));
    };
    return opened;
  }

  test.each([
    ["every candle", () => true, 0],
    ["one candle", (time: number) => time === START + MINUTE, 1],
  ])("ends the stream, if that is %s", async (_, isHidden, count) => {
    const { exchange, time } = await lacking(isHidden);
    const values: Candle[] = [];
    const reading = time.run(
      async () => {
        for await (const candle of exchange.watchCandles(INVERSE, { interval: "1m", closed: true }))
          values.push(candle);
      },
      { limitMs: 8 * MINUTE },
    );
    const message = expect.stringContaining(`2025-01-01T00:0${count}:00`);
    await expect(reading).rejects.toMatchObject({ kind: "unsupported", message });
    expect(values).toHaveLength(count);
  });

  test("holds back the later ones until it comes", async () => {
    let isLate = true;
    const { watch, passTo, expectFinal } = await lacking((time) => isLate && time === START + MINUTE);
    const { values } = watch("1m");
    await passTo(4.5 * MINUTE);
    expectFinal(values, 1);
    isLate = false;
    await passTo(4.7 * MINUTE);
    expectFinal(values, 4);
  });
});

test("Bybit's confirm closes a candle without a request, and shows on the forming stream", async () => {
  const { exchange, engine, watch, at, passTo, reads, expectFinal } = await open("bybit");
  const { values } = watch("1m");
  const forming = collect(exchange.watchCandles(INVERSE, { interval: "1m" }));
  for (const minute of [1, 2]) at(minute * MINUTE + 100, () => engine.step(INVERSE));
  await passTo(2 * MINUTE + 200);
  expectFinal(values, 2);
  expect(reads()).toBe(1);
  expect(forming.values.map(({ closed }) => closed)).toEqual([false, true, false, true, false]);
});

test("paper closes candles as soon as its engine is advanced", async () => {
  const { engine, watch, pass, expectFinal } = await open("paper");
  const { values } = watch("1m");
  await pass(5);
  engine.setPrice(INVERSE, "61000");
  engine.advance(3 * MINUTE);
  await pass(5);
  expectFinal(values, 3);
});

test.each(["bybit", "futuresopenapi"] as const)(
  "a push shows %s that the venue's time has jumped",
  async (venue) => {
    const { engine, watch, pass, expectFinal } = await open(venue);
    const { values } = watch("1m");
    await pass(500);
    engine.advance(10 * MINUTE);
    engine.step(INVERSE);
    await pass(500);
    expectFinal(values, 10);
  },
);

test.each(WIRE_VENUES)(
  "paper gives the closed candles of %s, and does not poll it meanwhile",
  async (venue) => {
    const { time, engine, simulator, config: follow } = await openVirtual(venue);
    const paper = await time.run(connect({ venue: "paper", clock: time.clock, follow }));
    const { values } = collect(paper.watchCandles(INVERSE, { interval: "5m", closed: true }));
    time.venueClock.after(START + 5 * MINUTE - 1 - engine.now(), () => engine.setPrice(INVERSE, "61000"));
    await time.run(time.sleep(5.1 * MINUTE));
    expect(values.map(({ time, close, closed }) => `${time} ${close} ${closed}`)).toEqual([
      `${START} 61000 true`,
    ]);
    expect(simulator.requests.filter(({ path }) => path.includes("kline")).length).toBeLessThan(6);
  },
);

test.each([
  [{ since: START }, /since needs closed: true/],
  [{ since: START, closed: false }, /since needs closed: true/],
  [{ closed: "yes" }, /closed must be true or false/],
  [{ closed: true, since: 1_735_689_600 }, /epoch milliseconds/],
])("%j is refused", async (options: any, message) => {
  const { exchange } = await open("paper");
  await expect(exchange.watchCandles(INVERSE, { interval: "1m", ...options }).next()).rejects.toMatchObject({
    kind: "invalid_request",
    message: expect.stringMatching(message),
  });
});
