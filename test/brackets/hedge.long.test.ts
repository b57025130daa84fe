import { describe, expect, it } from "vitest";
import { buy, sell } from "../late/support.js";
import { type BracketScene, both, ENTRY, playBracket, symbol } from "./support.js";

const SHORT = { ...ENTRY, side: "sell", quantity: 60, stopLoss: 62_000, takeProfit: 52_000 } as const;
const shortStops = (size: number) => [`buy ${size} at 52000`, `buy ${size} at 62000`];
const legs = ({ engine }: BracketScene) => engine.positions().map((leg) => `${leg.side} ${leg.quantity}`);

describe.each(["chainup", "bare"] as const)("stops of a hedge account on %s", (brand) => {
  const hedged = (run: (scene: BracketScene) => Promise<unknown>) => () =>
    playBracket("futuresopenapi", { simulator: { brand, positionMode: "hedge" } }, run);
  /** Begins with a long of 100 and a short of 60, each with both its stops. */
  const twoLegs = (run: (scene: BracketScene) => Promise<unknown>) =>
    hedged(async (it) => {
      if (brand === "chainup") await it.exchange.setPositionMode("hedge");
      await it.exchange.placeOrder(ENTRY);
      await it.exchange.placeOrder(SHORT);
      await it.settle();
      expect(it.stops()).toEqual([...shortStops(60), ...both(100)]);
      await run(it);
    });

  it.each([
    [62_000, "long 100", both(100)],
    [55_000, "short 60", shortStops(60)],
  ])("keeps the other leg's when the one at %d fires", (price, leg, left) =>
    twoLegs(async (it) => {
      it.engine.setPrice(symbol, price);
      for (let second = 0; second < 90; second++) {
        await it.time.sleep(1000);
        expect(it.stops()).toEqual(expect.arrayContaining(left));
      }
      expect([legs(it), it.stops()]).toEqual([[leg], left]);
    })(),
  );

  it(
    "tells someone else's closing sell from their opening one",
    twoLegs(async (it) => {
      it.other("sell", 30, true);
      it.other("sell", 100);
      await it.settle();
      expect(it.stops()).toEqual([...shortStops(160), ...both(70)]);
    }),
  );

  it(
    "gives back those of a leg that a plain order only seemed to close",
    hedged(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.settle();
      await it.exchange.placeOrder({ symbol, side: "sell", type: "market", quantity: 100 });
      await it.settle();
      expect([legs(it).sort(), it.stops()]).toEqual([["long 100", "short 100"], both(100)]);
    }),
  );
});

it("covers what the venue shows of a leg while the net position is in doubt", () =>
  playBracket("futuresopenapi", { lag: { ordersMs: 200, positionsMs: 200 } }, async (it) => {
    await it.exchange.setPositionMode("hedge");
    it.other("buy", 300);
    it.other("sell", 500);
    await it.settle();
    it.time.suspend(600_000);
    it.other("sell", 20);
    await it.exchange.placeOrder({ ...ENTRY, takeProfit: undefined });
    await it.exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: 50 });
    await it.pause();
    expect(it.stops()).toEqual(["sell 450 at 55000"]);
  }));

it("follows both legs when they grow alike, which leaves the net position as it was", () =>
  playBracket("futuresopenapi", {}, async (it) => {
    await it.exchange.setPositionMode("hedge");
    await it.exchange.placeOrder({ ...ENTRY, takeProfit: undefined });
    await it.exchange.placeOrder({ ...SHORT, takeProfit: undefined });
    await it.settle();
    await Promise.all([it.exchange.placeOrder(buy(40)), it.exchange.placeOrder(sell(40))]);
    await it.pause();
    expect(it.stops()).toEqual(["buy 100 at 62000", "sell 140 at 55000"]);
    await it.settle();
    expect(it.stops()).toEqual(["buy 100 at 62000", "sell 140 at 55000"]);
    expect(it.news.filter(({ error }) => error)).toEqual([]);
  }));

it("tells of a stop that other changes hold up, and then that it is set", () =>
  playBracket("futuresopenapi", { lag: { ordersMs: 4500, positionsMs: 4500 } }, async (it) => {
    await it.exchange.setPositionMode("hedge");
    await it.exchange.placeOrders([ENTRY, SHORT]);
    await it.settle();
    await it.exchange.placeOrders([buy(10), sell(30)]);
    for (const stopLoss of [55_500, 56_000, 56_500, 55_000])
      await it.exchange.setStops(symbol, { stopLoss }, { side: "long" });
    await it.settle();
    const late = it.news.find(({ message }) => message.endsWith("are holding it up."));
    expect(late).toMatchObject({ step: "failed", error: "timeout", stop: "take_profit" });
    expect(it.news.findLast(({ side, stop }) => side === late?.side && stop === late.stop)?.step).toBe("set");
    expect(it.stops()).toEqual([...shortStops(90), ...both(110)]);
  }));

describe.each(["binance", "okx"] as const)("stops of a hedge account on %s", (venue) => {
  const lag = { ordersMs: 0, positionsMs: 0 };

  it.each([0, 600_000])("keeps them from a leg that someone else has reopened, asleep for %d ms", (sleptMs) =>
    playBracket(venue, { lag }, async (it) => {
      await it.exchange.setPositionMode("hedge");
      await it.exchange.placeOrders([ENTRY, { ...SHORT, quantity: 300 }]);
      await it.settle();
      it.other("buy", 300, true);
      it.other("sell", 100);
      it.time.suspend(sleptMs);
      await it.pause();
      expect([legs(it).sort(), it.stops()]).toEqual([["long 100", "short 100"], both(100)]);
    }),
  );
});
