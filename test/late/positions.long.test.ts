import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { BID, buy, CALLS, on, play, sell } from "./support.js";

describe.each(VENUES)("a move on a late %s", (venue) => {
  it.each([true, false])("closes a buy that no position shows yet (waited for: %s)", (waits) =>
    play(venue, {}, async ({ exchange, net, timed, settle }) => {
      const order = await exchange.placeOrder(buy(6000));
      if (waits) await exchange.waitForOrder(order);
      expect(await timed(exchange.moveToPosition(INVERSE, 0))).toBeLessThan(15_000);
      expect(net()).toBe("0");
      await settle();
      expect(net()).toBe("0");
    }),
  );

  it("adds to an old position of the same size as the last buy", () =>
    play(venue, {}, async ({ engine, settle, connectAnother, net }) => {
      engine.placeOrder(buy(1000));
      await settle();
      const exchange = await connectAnother();
      await exchange.waitForOrder(await exchange.placeOrder(buy(1000)));
      await exchange.moveToPosition(INVERSE, 3000);
      expect(net()).toBe("3000");
    }));

  it.each([15, 500, 1500, 2500])("trades once when it is aborted after %i ms, and repeated", (ms) =>
    play(venue, {}, async ({ exchange, time, net, settle }) => {
      const controller = new AbortController();
      time.clock.after(ms, () => controller.abort());
      await exchange.moveToPosition(INVERSE, 6000, { signal: controller.signal }).catch(() => undefined);
      await exchange.moveToPosition(INVERSE, 6000);
      await settle();
      expect(net()).toBe("6000");
    }),
  );

  it("follows a run of targets", () =>
    play(venue, {}, async ({ exchange, net }) => {
      for (const target of [1000, 0, 1000, -1000, 500, 500, 0]) {
        await exchange.moveToPosition(INVERSE, target);
        expect(net()).toBe(String(target));
      }
    }));

  it("makes up for a resting order that fills on the way", () =>
    play(venue, {}, async ({ exchange, engine, net, settle, timed }) => {
      await exchange.placeOrder({ ...BID, quantity: 500 });
      await settle();
      let hasTraded = false;
      engine.subscribe(() => {
        if (hasTraded) return;
        hasTraded = true;
        queueMicrotask(() => engine.trade(INVERSE, { side: "sell", price: BID.price, quantity: 500 }));
      });
      expect(await timed(exchange.moveToPosition(INVERSE, 2000))).toBeLessThan(12_000);
      expect(engine.orders().map(({ side, filled }) => `${side} ${filled}`)).toEqual([
        "buy 500",
        "buy 2000",
        "sell 500",
      ]);
      expect(net()).toBe("2000");
    }));

  it("knows of a stop that has fired", () =>
    play(venue, {}, async ({ exchange, engine, time, net }) => {
      await exchange.moveToPosition(INVERSE, 1000);
      await exchange.setStops(INVERSE, { stopLoss: "59000" });
      engine.setPrice(INVERSE, "58900");
      await time.sleep(2500);
      await exchange.moveToPosition(INVERSE, 1000);
      expect(net()).toBe("1000");
    }));

  it("knows of a liquidation", () =>
    play(venue, {}, async ({ exchange, engine, time, net }) => {
      engine.setMarginMode("isolated");
      if (exchange.capabilities.marginModeByOrder)
        await exchange.setMarginMode("isolated", { symbol: INVERSE });
      await exchange.moveToPosition(INVERSE, 1000);
      engine.setPrice(INVERSE, "40000");
      expect(net()).toBe("0");
      await time.sleep(2500);
      await exchange.moveToPosition(INVERSE, 1000);
      expect(net()).toBe("1000");
    }));

  it("closes what a process that has just ended bought", () =>
    play(venue, {}, async ({ exchange, connectAnother, net }) => {
      await exchange.waitForOrder(await exchange.placeOrder(buy(1000)));
      await exchange.close();
      await (await connectAnother()).moveToPosition(INVERSE, 0);
      expect(net()).toBe("0");
    }));
});

describe.each(VENUES)("stops on a late %s", (venue) => {
  const stopOut = (engine: any) => engine.setPrice(INVERSE, "58900");

  it.each([0, 100])("cover a buy on top of %i", (held) =>
    play(venue, {}, async ({ exchange, engine, net, settle, timed }) => {
      if (held) engine.placeOrder(buy(held));
      await settle();
      await exchange.placeOrder(buy(1000));
      expect(await timed(exchange.setStops(INVERSE, { stopLoss: "59000" }))).toBeLessThan(10_000);
      stopOut(engine);
      expect(net()).toBe("0");
    }),
  );

  it("are refused for a position that has been closed", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      engine.placeOrder(buy(1000));
      await settle();
      await exchange.placeOrder({ ...sell(1000), reduceOnly: true });
      expect((await failureOf(exchange.setStops(INVERSE, { stopLoss: "59000" }))).kind).toBe("not_found");
    }));

  it("leave one stop when two calls run at once", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      engine.placeOrder(buy(1000));
      await settle();
      await Promise.all(["58000", "59000"].map((stopLoss) => exchange.setStops(INVERSE, { stopLoss })));
      await settle();
      expect(engine.openOrders().map(({ trigger }) => String(trigger?.price))).toEqual(["59000"]);
    }));
});

describe.each(WIRE_VENUES)("a move over the wire to %s", (venue) => {
  const { place } = CALLS[venue];

  it("leaves its place in the line when its signal fires", () =>
    play(venue, {}, async ({ exchange, simulator, time, timed, net }) => {
      simulator.faults.next("delay", on(place, { delayMs: 3000 }));
      const first = exchange.moveToPosition(INVERSE, 1000);
      const controller = new AbortController();
      time.clock.after(500, () => controller.abort());
      const second = failureOf(exchange.moveToPosition(INVERSE, 2000, { signal: controller.signal }));
      const third = exchange.moveToPosition(INVERSE, 300);
      expect(await timed(second)).toBe(500);
      expect((await second).kind).toBe("aborted");
      await Promise.all([first, third]);
      expect(net()).toBe("300");
    }));

  it("closes what is certain without waiting for a buy that is in doubt", () =>
    play(venue, {}, async ({ exchange, engine, simulator, time, net, settle }) => {
      engine.placeOrder(buy(1000));
      await settle();
      simulator.faults.next("hang_before", on(place));
      const buying = exchange.placeOrder(buy(500)).catch(() => undefined);
      await time.sleep(50);
      const moving = exchange.moveToPosition(INVERSE, 0);
      await time.sleep(1500);
      expect(net()).toBe("0");
      await Promise.all([moving, buying]);
      await settle();
      expect(net()).toBe("0");
    }));

  it("does not trade twice when positions are later than the venue is meant to be", () =>
    play(
      venue,
      { lag: { positionsMs: venue === "futuresopenapi" ? 80_000 : 20_000 } },
      async ({ exchange, engine, time }) => {
        for (let count = 0; count < 30; count++) {
          await exchange.moveToPosition(INVERSE, 1000);
          await time.sleep(3000);
        }
        expect(engine.orders()).toHaveLength(1);
      },
    ));
});

describe("watchPositions on Bybit", () => {
  it("does not go back to what a late read says", () =>
    play(
      "bybit",
      { lag: { positionsMs: 4000, pushesMs: 0 }, config: { streams: { reconcileMs: 500 } } },
      async ({ exchange, engine, time }) => {
        const seen: string[] = [];
        const watching = (async () => {
          for await (const legs of exchange.watchPositions()) seen.push(String(legs[0]?.quantity ?? 0));
        })();
        await time.sleep(1000);
        engine.placeOrder(buy(1000));
        await time.sleep(10_000);
        engine.placeOrder(sell(1000));
        await time.sleep(10_000);
        await exchange.close();
        await watching;
        expect(seen.filter((size, index) => size !== seen[index - 1])).toEqual(["0", "1000", "0"]);
      },
    ));
});

describe.each(["bybit", "binance", "okx"] as const)("a push just ahead of an order's fill on %s", (venue) => {
  const pushing = { latencyMs: [1, 40], config: { risk: { maxPositionValue: 10_000 } } } as const;

  it.each(["placed", "amended"])("does not hide from a move that the order was %s to trade", (how) =>
    play(venue, pushing, async ({ exchange, net, time }) => {
      for (let round = 0; round < 6; round++) {
        const order = await exchange.placeOrder({ ...BID, price: how === "placed" ? "60500" : BID.price });
        if (how === "amended") {
          await time.sleep(15_000);
          await exchange.amendOrder(order, { price: "60500" });
        }
        await exchange.moveToPosition(INVERSE, 0);
        await time.sleep(15_000);
        expect(net()).toBe("0");
      }
    }),
  );
});
