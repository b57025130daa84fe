import { type Candle, Decimal, type Interval } from "@perpkit/core";
import { DAY_MS, INTERVAL_MS, ok, type TimeRange } from "@perpkit/core/adapter";
import { expect, it } from "vitest";
import { readCandles } from "./candles.js";

const MINUTE = 60_000;
const OPENING = 18_000 * DAY_MS + 1200 * MINUTE;
const NOW = OPENING + 400 * DAY_MS;
const { ONE } = Decimal;

/** The first ten one-minute candles of a market that traded in some stretches. An overfull reply keeps the newest. */
async function firstTen(since: number, stretches: TimeRange[], listedAt?: number) {
  let requests = 0;
  async function fetch(interval: Interval, window: TimeRange) {
    requests++;
    const length = INTERVAL_MS[interval];
    const candles: Candle[] = [];
    for (const stretch of stretches) {
      const first = Math.max(Math.ceil(window.since / length), Math.floor(stretch.since / length));
      const end = Math.ceil(Math.min(window.until, stretch.until) / length);
      for (let index = Math.max(first, end - 1000); index < end; index++)
        candles.push({ time: index * length, open: ONE, high: ONE, low: ONE, close: ONE, volume: ONE });
    }
    return ok(candles.slice(-1000).reverse());
  }
  const range = { since, until: NOW, rowLimit: { count: 10, keep: "first" } } as const;
  const candles: Candle[] = ((await readCandles({ perWindow: 999, listedAt, fetch }, "1m", range)) as any)
    .right;
  const times = candles.map(({ time }) => time).sort((a, b) => a - b);
  return { times: times.slice(0, 10), requests };
}

const minutes = (start: number, count: number) =>
  Array.from({ length: count }, (_, index) => start + index * MINUTE);
const trading = [{ since: OPENING, until: NOW }];

it("goes straight to the listing", async () => {
  expect(await firstTen(OPENING - 365 * DAY_MS, trading, OPENING)).toEqual({
    times: minutes(OPENING, 10),
    requests: 2,
  });
});

it.each([
  ["is unknown", undefined],
  ["is far too early", OPENING - 300 * DAY_MS],
  ["is later than the first candle", OPENING + 30 * DAY_MS],
])("finds the first candles since 1970 if the listing time %s", async (_name, listedAt) => {
  const { times, requests } = await firstTen(0, trading, listedAt);
  expect(times).toEqual(minutes(OPENING, 10));
  expect(requests).toBeLessThanOrEqual(8);
});

it("crosses a long pause", async () => {
  const resumed = OPENING + 200 * DAY_MS;
  const stretches = [
    { since: OPENING, until: OPENING + 4 * MINUTE },
    { since: resumed, until: NOW },
  ];
  const { times, requests } = await firstTen(OPENING, stretches, OPENING);
  expect(times).toEqual([...minutes(OPENING, 4), ...minutes(resumed, 6)]);
  expect(requests).toBeLessThanOrEqual(8);
});

it("gives up soon on a market that has stopped for good", async () => {
  const stopped = [{ since: OPENING, until: OPENING + MINUTE }];
  expect(await firstTen(OPENING + 10 * DAY_MS, stopped)).toEqual({ times: [], requests: 2 });
});
