import type { Capabilities } from "@perpkit/core";
import { expectFailure, expectFields, type Group, readUntil } from "../harness.js";
import { expect } from "../vitest.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const interval = "1m";

const hasMinutes = ({ candleIntervals }: Capabilities): boolean => candleIntervals.includes(interval);
const streamsMinutes = (can: Capabilities): unknown => hasMinutes(can) && can.streams.candles;

export const candleCases: Group = (test, { symbol, lots, either }) => {
  const start = Math.floor(Date.now() / MINUTE - 3) * MINUTE;
  const minute = (index: number, close: string): object => ({ time: start + index * MINUTE, close });

  /** The price in minute n is 50000 + n, and the clock stands in the middle of minute 3. */
  const threeMinutes: Pick<Parameters<typeof test>[1], "simulator" | "before"> = {
    simulator: { clock: () => start + MINUTE / 2 },
    before(engine) {
      for (let index = 0; index <= 3; index++) {
        if (index > 0) engine.advance(MINUTE);
        engine.setPrice(symbol, 50_000 + index);
      }
    },
  };

  test("says which candles are closed", { needs: hasMinutes, ...threeMinutes }, async ({ exchange }) => {
    const candles = await exchange.getCandles(symbol, { interval, limit: 3 });
    expect(candles.map(({ closed }) => closed)).toEqual([true, true, false]);
  });

  test("does not call a streamed candle closed while it forms", {
    needs: streamsMinutes,
    ...threeMinutes,
  }, async ({ exchange, engine, after }) => {
    const candles = exchange.watchCandles(symbol, { interval });
    let price = 51_000;
    const move = (): void => {
      cancel = after(25, move);
      engine.setPrice(symbol, ++price);
    };
    let cancel = after(25, move);
    const seen = await readUntil(candles, ({ close }) => close.gt(51_000)).finally(() => cancel());
    expect(seen.at(-1)?.closed).toBe(false);
  });

  test("streams closed candles from the past into the present, each once and final", {
    needs: streamsMinutes,
    simulator: { startTime: start },
    before(engine) {
      for (const price of [50_000, 50_001]) {
        engine.setPrice(symbol, price);
        engine.advance(MINUTE);
      }
      engine.advance(start + 3 * MINUTE - 1500 - engine.now());
      engine.setPrice(symbol, 50_002);
    },
  }, async ({ exchange, engine }) => {
    const candles = exchange.watchCandles(symbol, { interval, closed: true, since: start + 1 });
    // On a slow machine the minute may be over already, so the engine says where this trade fell.
    engine.setPrice(symbol, 50_005);
    const isInTime = (engine.trades(symbol).at(-1)?.time ?? 0) < start + 3 * MINUTE;
    expectFields(await readUntil(candles, ({ time }) => time >= start + 2 * MINUTE), [
      { ...minute(1, "50001"), closed: true },
      { ...minute(2, isInTime ? "50005" : "50002"), closed: true },
    ]);
  });

  test("refuses since on a stream of forming candles", { needs: streamsMinutes }, async ({ exchange }) => {
    const stream = exchange.watchCandles(symbol, { interval, since: start });
    await expectFailure(stream.next(), "invalid_request", /closed: true/);
  });

  test("reads a seeded past as the engine has it", {
    needs: hasMinutes,
    simulator: { pastDays: 2, clock: () => start + MINUTE / 2 },
  }, async ({ exchange, engine }) => {
    const expected = JSON.parse(JSON.stringify(engine.candles(symbol, interval, { limit: 50 })));
    expectFields(await exchange.getCandles(symbol, { interval, limit: 50 }), expected);
  });

  const fundingAt = Math.floor(start / (8 * HOUR)) * 8 * HOUR;
  test("reads funding that was paid on schedule", {
    needs: ({ fundingPayments }) => fundingPayments,
    simulator: { scheduledFunding: true, startTime: fundingAt - HOUR },
    before(engine) {
      engine.placeOrder({ symbol, side: "buy", type: "market", quantity: lots(6) });
      engine.advance(HOUR + MINUTE);
    },
  }, async ({ exchange }) => {
    // 0.01% of 36000 USDT, or of 0.1 BTC.
    expectFields(await exchange.getFundingPayments({ symbol }), [
      { time: fundingAt, amount: either("-3.6", "-0.00001") },
    ]);
  });
};
