import { describe, expect, test } from "vitest";
import { HEADER, save, valley } from "./files.js";
import { readPlan } from "./plan.js";
import { replay } from "./replay.js";
import { STRATEGIES, type Strategy } from "./strategies.js";

const OPTIONS = { seed: 1, lag: { ordersMs: 500, positionsMs: 8000 } };

describe("the trade file", () => {
  test("is reversed if it is newest first, with the trades of one sweep, and its times are cut to milliseconds", async () => {
    const rows = [
      "1600000001,BTCUSD,Buy,1,3",
      "1600000000.0019,BTCUSD,Buy,1,2",
      "1600000000.0019,BTCUSD,Buy,1,1",
    ];
    for (const lines of [rows, rows.toReversed()]) {
      const { ticks } = await readPlan(save("sweep.csv", [HEADER, ...lines]));
      expect(ticks.map(({ time, price }) => `${time} ${price}`)).toEqual([
        "1600000000001 1",
        "1600000000001 2",
        "1600000001000 3",
      ]);
    }
  });

  const row = (time: number | string, price = "1", symbol = "BTCUSD") => `${time},${symbol},Buy,1,${price}`;
  test.each([
    [["id,price,qty"], "line 1: no column is named time or side"],
    [[HEADER], "there are no rows"],
    [[HEADER, "1600000000,BTCUSD"], "line 2: there are 2 columns, not 5"],
    [[HEADER, row(16)], 'line 2: the time "16" is neither an epoch stamp nor a date'],
    [[HEADER, row(1_600_000_000, "0")], "line 2: the price 0 is not above 0"],
    [[HEADER, row(1_600_000_000), row(1_600_000_000, "1", "ETHUSD")], "line 3: it holds several markets"],
    [
      [HEADER, row(1_600_000_001), row(1_600_000_002), row(1_600_000_000)],
      "line 4: the row of 2020-09-13T12:26:40Z is out of order",
    ],
    [[HEADER, row(1_600_000_000, "1", "BTCPERP")], "BTCPERP is not a USD or USDT perpetual"],
  ])("is refused with the cause: %j", async (lines, cause) => {
    await expect(readPlan(save("bad.csv", lines))).rejects.toThrow(cause);
  });
});

describe("a replay", () => {
  const plan = () => readPlan(valley("BTCUSD"));
  const buying: Strategy = (exchange, { symbol }) =>
    exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: 2000 });

  test("repeats exactly from its seed", async () => {
    const run = async () => replay("bybit", STRATEGIES["market maker"], await plan(), OPTIONS);
    expect(await run()).toEqual(await run());
  });

  test("holds a strategy that only buys to the limit", async () => {
    // Five buys of 2000 and the close.
    const outcome = await replay("bybit-legacy", buying, await plan(), OPTIONS);
    expect(outcome).toMatchObject({ fills: 6, largestExposure: "10000", findings: [] });
  });

  test("finds the limit passed when the client has none", async () => {
    const outcome = await replay("bybit-legacy", buying, await plan(), { ...OPTIONS, config: { risk: {} } });
    expect(outcome?.findings).toEqual([expect.stringMatching(/^maxPositionValue passed: 12000/)]);
  });

  test("finds what is left open", async () => {
    let orders = 0;
    const leaving: Strategy = async (exchange, plan, signal) => {
      const { symbol } = plan;
      if (++orders === 1) await buying(exchange, plan, signal);
      else if (orders === 2)
        await exchange.placeOrder({
          symbol,
          side: "sell",
          type: "limit",
          quantity: 10,
          price: 8300,
          reduceOnly: true,
        });
    };
    const outcome = await replay("bybit", leaving, await plan(), OPTIONS);
    expect(outcome?.findings).toEqual([expect.stringMatching(/^orders open after halt/)]);
  });

  test("takes a linear market, on the venues that have one", async () => {
    const linear = await readPlan(valley("BTCUSDT"));
    expect(await replay("bybit-legacy", STRATEGIES.grid, linear, OPTIONS)).toBeUndefined();
    const outcome = await replay("futuresopenapi", STRATEGIES.grid, linear, OPTIONS);
    expect(outcome?.findings).toEqual([]);
    expect(outcome?.fills).toBeGreaterThan(0);
  });
});
