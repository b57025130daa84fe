import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { BID, buy, lagOf, play, sell } from "./support.js";

const limit = (maxPositionValue: number) => ({ config: { risk: { maxPositionValue } } });
const kindOf = async (call: Promise<unknown>) => (await failureOf(call)).kind;

describe.each(VENUES)("risk limits on a late %s", (venue) => {
  it.each([0, 300, 1500, 3000, 20_000])("refuse a second buy that comes %i ms after the first", (pauseMs) =>
    play(venue, limit(10_000), async ({ exchange, time, net, settle }) => {
      await exchange.placeOrder(buy(6000));
      for (let count = 0; count < 20; count++) {
        await time.sleep(pauseMs);
        expect(await kindOf(exchange.placeOrder(buy(6000)))).toBe("risk_limit");
      }
      await settle();
      expect(net()).toBe("6000");
    }),
  );

  it("count a confirmed fill once, before the position shows it and after", () =>
    play(venue, limit(10_000), async ({ exchange, settle }) => {
      await exchange.waitForOrder(await exchange.placeOrder(buy(6000)));
      await exchange.waitForOrder(await exchange.placeOrder(buy(3000)));
      await settle();
      await exchange.placeOrder(buy(1000));
      expect((await failureOf(exchange.placeOrder(buy(100)))).message).toContain("could reach 10100 USD");
    }));

  it.each([true, false])("see that a long was closed, and refuse a plain sell (waited for: %s)", (waits) =>
    play(
      venue,
      { config: { risk: { maxOrderValue: 1000, maxPositionValue: 1000 } } },
      async ({ exchange, engine, net, settle }) => {
        engine.placeOrder(buy(60_000));
        await settle();
        const close = await exchange.placeOrder({ ...sell(60_000), reduceOnly: true });
        if (waits) await exchange.waitForOrder(close);
        expect(await kindOf(exchange.placeOrder(sell(60_000)))).toBe("risk_limit");
        await settle();
        expect(net()).toBe("0");
      },
    ),
  );

  it("let a move and an order at once share the room", () =>
    play(venue, limit(10_000), async ({ exchange, net, settle }) => {
      await Promise.allSettled([exchange.moveToPosition(INVERSE, 6000), exchange.placeOrder(buy(6000))]);
      await settle();
      expect(net()).toBe("6000");
    }));

  it("give the room back after a stop has closed the position", () =>
    play(venue, limit(10_000), async ({ exchange, engine, time, net, settle }) => {
      await exchange.moveToPosition(INVERSE, 9000);
      await exchange.setStops(INVERSE, { stopLoss: "59000" });
      engine.setPrice(INVERSE, "58900");
      await time.sleep(10_000);
      await exchange.placeOrder(buy(9000));
      await settle();
      expect(net()).toBe("9000");
    }));

  it("count what another process has bought, long before the position shows it", () =>
    play(venue, limit(10_000), async ({ exchange, engine, time }) => {
      await exchange.placeOrder({ ...BID, quantity: 100 });
      engine.placeOrder(buy(9000));
      await time.sleep(10_000);
      expect((await failureOf(exchange.placeOrder(buy(6000)))).message).toContain("could reach 15100 USD");
    }));

  it("read again after the machine has slept", () =>
    play(venue, limit(10_000), async ({ exchange, engine, simulator, time }) => {
      await exchange.placeOrder({ ...BID, quantity: 100 });
      simulator.faults.set({ rate: 1, kinds: ["lose_frame"] });
      engine.placeOrder(buy(9000));
      time.suspend(3_600_000);
      expect(await kindOf(exchange.placeOrder(buy(6000)))).toBe("risk_limit");
    }));

  it("free the room of a canceled order only once its fills are known", () =>
    play(venue, limit(1000), async ({ exchange, engine, time, settle }) => {
      const order = await exchange.placeOrder({ ...BID, quantity: 1000 });
      await settle();
      engine.trade(INVERSE, { side: "sell", price: BID.price, quantity: 400 });
      await exchange.cancelOrder(order);
      expect(await kindOf(exchange.placeOrder(buy(700)))).toBe("risk_limit");
      await time.sleep(3000);
      expect(await kindOf(exchange.placeOrder(buy(700)))).toBe("risk_limit");
      await exchange.placeOrder(buy(600));
    }));
});

describe.each(WIRE_VENUES)("risk limits over the wire to a late %s", (venue) => {
  it("count what a process that has just ended bought", () =>
    play(venue, {}, async ({ exchange, connectAnother }) => {
      await exchange.waitForOrder(await exchange.placeOrder(buy(6000)));
      await exchange.close();
      const next = await connectAnother(limit(10_000).config);
      expect(await kindOf(next.placeOrder(buy(6000)))).toBe("risk_limit");
    }));

  it("hold when positions are later than the venue is meant to be", () =>
    play(
      venue,
      { ...limit(10_000), lag: { positionsMs: venue === "futuresopenapi" ? 80_000 : 20_000 } },
      async ({ exchange, time }) => {
        await exchange.placeOrder(buy(6000));
        for (let second = 0; second < 100; second++) {
          expect(await kindOf(exchange.placeOrder(buy(6000)))).toBe("risk_limit");
          await time.sleep(1000);
        }
      },
    ));

  it("stop polling a market that has been left alone for ten minutes", () =>
    play(venue, limit(10_000), async ({ exchange, simulator, time }) => {
      await exchange.placeOrder(BID);
      await time.sleep(601_000);
      const { requests } = simulator.stats;
      await time.sleep(120_000);
      expect(simulator.stats.requests).toBe(requests);
    }));
});

describe.each(["bybit", "bybit-legacy"] as const)("amendments on a late %s", (venue) => {
  it("count at the larger size until a reading shows the smaller", () =>
    play(venue, limit(1000), async ({ exchange, time, settle }) => {
      const order = await exchange.placeOrder(BID);
      await settle();
      await exchange.amendOrder(order, { quantity: 1000 });
      for (let count = 0; count < 10; count++) {
        expect(await kindOf(exchange.placeOrder(BID))).toBe("risk_limit");
        await time.sleep(400);
      }
      await exchange.amendOrder(order, { quantity: 100 });
      await time.sleep(2100);
      await exchange.placeOrder({ ...BID, quantity: 900 });
    }));
});

describe("a warm check on Bybit", () => {
  const risk = { maxOrderValue: 1000, maxPositionValue: 1_000_000, maxPriceDeviation: "0.05" };

  it.each([
    [0, {}],
    [300, {}],
    [300, lagOf("bybit")],
  ])("costs no request, with %i orders open and a lag of %o", (count, lag) =>
    play("bybit", { lag, config: { risk } }, async ({ exchange, engine, simulator, time }) => {
      for (let index = 0; index < count; index++) engine.placeOrder(BID);
      await exchange.placeOrder(BID);
      const pathsOf = async (work: () => Promise<unknown>) => {
        const before = simulator.stats.requests;
        await work();
        return simulator.requests.slice(before - simulator.stats.requests).map(({ path }) => path);
      };
      for (const pauseMs of [0, 7000, 60_000]) {
        await time.sleep(pauseMs);
        expect(await pathsOf(() => exchange.placeOrder(BID))).toEqual(["/v5/order/create"]);
        expect(await pathsOf(() => exchange.placeOrder(buy(100)))).toEqual(["/v5/order/create"]);
        expect(await pathsOf(() => exchange.placeOrders(Array(10).fill(BID)))).toEqual([
          "/v5/order/create-batch",
        ]);
      }
      expect(engine.orders()).toHaveLength(count + 1 + 3 * 12);
    }),
  );
});
