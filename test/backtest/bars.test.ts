import { describe, expect, it } from "vitest";
import { type Bar, BTC, bid, buy, fillsAtEnd, flat, HOUR, MINUTE, onBars, T0 } from "./support.js";

/** A first bar at 100 has just closed. */
async function afterFirst(bars: Bar[], options = {}) {
  const exchange = await onBars([...flat(100), ...bars], options);
  await exchange.watchCandles(BTC, { interval: "1h", closed: true }).next();
  return exchange;
}

describe("an order on a closed bar", () => {
  it("fills at the next open, with slippage and the taker's fee", async () => {
    const exchange = await afterFirst([[104, 110, 90, 95]], { slippageTicks: 2, fees: { taker: "0.001" } });
    const order = await exchange.placeOrder(buy);
    expect(await exchange.getPositions()).toEqual([]);
    expect(`${(await exchange.getTicker(BTC)).last}`).toBe("100");
    expect(`${(await exchange.waitForOrder(order)).averagePrice}`).toBe("104.2");
    const [fill] = await exchange.getFills();
    expect([`${fill?.fee}`, fill?.time, exchange.now()]).toEqual(["0.1042", T0 + HOUR, T0 + HOUR]);
  });

  it("takes the open if its limit is beyond that, and is canceled there if post-only", async () => {
    const exchange = await afterFirst([[95, 96, 94, 95]]);
    await exchange.placeOrder(bid(98));
    const passive = await exchange.placeOrder({ ...bid(98), timeInForce: "post_only" });
    expect((await exchange.waitForOrder(passive)).status).toBe("canceled");
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 95"]);
  });

  it("is counted by a move that follows it", async () => {
    const exchange = await afterFirst([[104, 110, 90, 95]]);
    await exchange.placeOrder(buy);
    await exchange.moveToPosition(BTC, -1);
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 104", "sell 1 at 104", "sell 1 at 104"]);
  });

  it("has filled before a stop, a close or a cancel that follows it", async () => {
    const exchange = await afterFirst([[104, 110, 90, 95]]);
    await exchange.placeOrder({ ...buy, quantity: 2 });
    await exchange.cancelAllOrders();
    await exchange.placeOrder(buy);
    await exchange.setStops(BTC, { stopLoss: 92 });
    await exchange.placeOrder({ ...bid(108), side: "sell", reduceOnly: true });
    expect(await fillsAtEnd(exchange)).toEqual([
      "buy 2 at 104",
      "buy 1 at 104",
      "sell 1 at 108",
      "sell 2 at 92",
    ]);
  });

  it("fills at the last close if there is no next bar", async () => {
    const exchange = await afterFirst([[104, 110, 90, 95]]);
    await exchange.sleep(HOUR);
    await exchange.placeOrder(buy);
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 95"]);
  });

  it("is held to the risk limits", async () => {
    const exchange = await afterFirst(flat(100, 2), { risk: { maxPositionValue: 150 } });
    await exchange.placeOrder(buy);
    await expect(exchange.placeOrder(buy)).rejects.toMatchObject({ kind: "risk_limit" });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100"]);
  });
});

describe("an order within a bar", () => {
  it("waits for the next open, as the price is unknown", async () => {
    const exchange = await afterFirst([[104, 110, 90, 95], ...flat(97)]);
    await exchange.sleep(30 * MINUTE);
    await exchange.placeOrder(bid(92));
    await exchange.moveToPosition(BTC, 1);
    expect(exchange.now()).toBe(T0 + 2 * HOUR);
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 97"]);
  });

  it.each([
    [50, "buy 1 at 104", T0 + HOUR + 50],
    [2 * MINUTE, "buy 1 at 97", T0 + 2 * HOUR],
  ])("with a latency of %i ms gives %s", async (latencyMs, fill, time) => {
    const exchange = await afterFirst([[104, 110, 90, 95], ...flat(97)], { latencyMs });
    await exchange.placeOrder(buy);
    expect(await fillsAtEnd(exchange)).toEqual([fill]);
    expect(exchange.native.report().fills[0]?.time).toBe(time);
  });
});

describe("a resting order", () => {
  it.each<[string, Bar, string[]]>([
    ["does not fill on a touch", [100, 101, 95, 99], []],
    ["fills at its own price once that is passed", [100, 101, 94.9, 99], ["buy 1 at 95"]],
    ["gains nothing from a gap", [90, 91, 89, 90], ["buy 1 at 95"]],
  ])("%s", async (_, bar, fills) => {
    const exchange = await afterFirst([...flat(100), bar]);
    await exchange.placeOrder(bid(95));
    expect(await fillsAtEnd(exchange)).toEqual(fills);
  });

  it("that is amended through the close meets the next open", async () => {
    const exchange = await afterFirst([...flat(100), ...flat(103)]);
    const order = await exchange.placeOrder(bid(95));
    await exchange.sleep(HOUR);
    await exchange.amendOrder(order, { price: 105 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 103"]);
  });
});

describe("a bracket of 95 and 105 on a long from 100", () => {
  it.each<[string, Bar, string]>([
    ["meets the high first in a bar that fell", [100, 110, 90, 99], "sell 1 at 105"],
    ["meets the low first in a bar that rose", [100, 110, 90, 101], "sell 1 at 95"],
    ["meets the low first in a bar that did neither", [100, 110, 90, 100], "sell 1 at 95"],
    ["is stopped by a touch", [100, 101, 95, 100], "sell 1 at 95"],
    ["is stopped at the open after a gap", [80, 110, 79, 108], "sell 1 at 80"],
  ])("%s", async (_, bar, exit) => {
    const exchange = await afterFirst([...flat(100), bar]);
    await exchange.placeOrder({ ...buy, stopLoss: 95, takeProfit: 105 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100", exit]);
    expect(await exchange.getOpenOrders()).toEqual([]);
  });

  it("is stopped out at once if its own entry is gapped below the stop", async () => {
    const exchange = await afterFirst([[90, 120, 90, 120]]);
    await exchange.placeOrder({ ...buy, stopLoss: 95, takeProfit: 105 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 90", "sell 1 at 90"]);
  });
});

describe("the way through a bar", () => {
  it("halts at each order in turn, and dates the fills within the bar", async () => {
    const exchange = await afterFirst([[100, 112, 88, 101]]);
    await exchange.placeOrders([
      { ...buy, trigger: { price: 110, direction: "rising" } },
      { ...bid(92), stopLoss: 89 },
      bid(96),
    ]);
    expect(await fillsAtEnd(exchange)).toEqual([
      "buy 1 at 96",
      "buy 1 at 92",
      "sell 2 at 89",
      "buy 1 at 110",
    ]);
    expect(exchange.native.report().fills.at(-1)?.time).toBe(T0 + 2 * HOUR - 1);
  });

  it("trails a stop behind the high", async () => {
    const exchange = await afterFirst([[100, 120, 98, 99]]);
    await exchange.moveToPosition(BTC, 1);
    await exchange.setStops(BTC, { trailingDistance: 5 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100", "sell 1 at 115"]);
  });

  it("reaches a stop before a liquidation that lies beyond it", async () => {
    const exchange = await afterFirst([[100, 100, 50, 60]], { marginMode: "isolated" });
    await exchange.placeOrder({ ...buy, stopLoss: 95 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100", "sell 1 at 95"]);
  });

  it("reaches a liquidation before a stop that lies beyond it", async () => {
    const exchange = await afterFirst([[100, 100, 50, 60]], { marginMode: "isolated" });
    await exchange.placeOrder({ ...buy, stopLoss: 90.2 });
    expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100", "sell 1 at 90"]);
  });
});

it("does not let a strategy that polls within a bar buy again and again", async () => {
  const exchange = await onBars(flat(100, 5));
  for (let count = 0; count < 20; count++) {
    await exchange.sleep(5 * MINUTE);
    if ((await exchange.getNetPosition(BTC)).isZero()) await exchange.placeOrder(buy);
  }
  expect(await fillsAtEnd(exchange)).toEqual(["buy 1 at 100"]);
});

it("adjusts the margin and the mode after the order before them", async () => {
  const exchange = await afterFirst(flat(100, 3), { marginMode: "isolated" });
  await exchange.placeOrder(buy);
  await exchange.adjustMargin(BTC, 5);
  expect(`${(await exchange.getPositions())[0]?.margin}`).toBe("15");
  await exchange.sleep(HOUR);
  await exchange.placeOrder({ ...buy, side: "sell" });
  await exchange.setPositionMode("hedge", { symbol: BTC });
  expect((await exchange.getFills({ limit: 1 })).map(({ side }) => side)).toEqual(["sell"]);
});
