import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, VENUES, WIRE_VENUES } from "../support.js";
import { BID, buy, CALLS, on, play } from "./support.js";

describe.each(VENUES)("an order on a late %s", (venue) => {
  it.each(["id", "clientOrderId"] as const)("is canceled by its %s before it has reached the book", (name) =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      const order = await exchange.placeOrder(BID);
      await exchange.cancelOrder({ symbol: INVERSE, [name]: order[name] } as any);
      await settle();
      expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
    }),
  );

  it("is found straight after its acknowledgement", () =>
    play(venue, {}, async ({ exchange }) => {
      const { id } = await exchange.placeOrder(BID);
      expect(await exchange.getOrder({ symbol: INVERSE, id })).toMatchObject({ id, status: "open" });
    }));

  if (venue !== "futuresopenapi")
    it.each([0, 10_000])("keeps an amendment of %d ms before, when an older copy is amended", (ms) =>
      play(venue, {}, async ({ exchange, engine, time, settle }) => {
        const order = await exchange.placeOrder(BID);
        await exchange.amendOrder(order, { quantity: 200 });
        await time.sleep(ms);
        const amended = await exchange.amendOrder(order, { price: "58000" });
        await settle();
        for (const each of [amended, engine.orders()[0]!])
          expect(`${each.quantity} at ${each.price}`).toBe("200 at 58000");
      }),
    );

  it("is reported as filled by a cancel, although reads still show it open", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      const order = await exchange.placeOrder(BID);
      await settle();
      engine.setPrice(INVERSE, "58900");
      expect(await failureOf(exchange.cancelOrder(order))).toMatchObject({
        kind: "not_open",
        message: "The order is already filled, with 100 of 100 filled.",
      });
    }));

  it("is never sent if it is canceled while it is being checked", () =>
    play(venue, { config: { risk: { maxPositionValue: 1000 } } }, async ({ exchange, engine, settle }) => {
      const placing = failureOf(exchange.placeOrder({ ...BID, clientOrderId: "early" }));
      await exchange.cancelOrder({ symbol: INVERSE, clientOrderId: "early" });
      expect((await placing).kind).toBe("aborted");
      await settle();
      expect(engine.orders()).toEqual([]);
    }));

  it("goes through watchOrders once, and only forwards", () =>
    play(venue, {}, async ({ exchange, engine, time }) => {
      const seen: string[] = [];
      const watching = (async () => {
        for await (const { status, filled } of exchange.watchOrders({ symbol: INVERSE }))
          seen.push(`${status} ${filled}`);
      })();
      const order = await exchange.placeOrder(BID);
      await time.sleep(5000);
      engine.trade(INVERSE, { side: "sell", price: BID.price, quantity: 40 });
      await time.sleep(5000);
      await exchange.cancelOrder(order);
      await time.sleep(60_000);
      await exchange.close();
      await watching;
      expect(seen).toEqual(["open 0", "partially_filled 40", "canceled 40"]);
    }));
});

describe("waitForOrder on Bybit", () => {
  it("answers at once with a fill that watchOrders has delivered, however late REST is", () =>
    play("bybit", { lag: { ordersMs: 4000, pushesMs: 0 } }, async ({ exchange, time, timed }) => {
      const orders = exchange.watchOrders();
      await time.sleep(100);
      const order = await exchange.placeOrder(buy(100));
      while ((await orders.next()).value?.status !== "filled");
      const waiting = exchange.waitForOrder(order);
      expect(await timed(waiting)).toBe(0);
      expect((await waiting).status).toBe("filled");
    }));
});

describe.each(["bybit", "bybit-legacy"] as const)("an amendment on a late %s", (venue) => {
  it("is made before the order has reached the book", () =>
    play(venue, {}, async ({ exchange, engine }) => {
      await exchange.amendOrder(await exchange.placeOrder(BID), { price: "58000" });
      expect(String(engine.orders()[0]?.price)).toBe("58000");
    }));

  it("is not taken as made because an old reading has its price", () =>
    play(venue, {}, async ({ exchange, engine, simulator, settle }) => {
      const order = await exchange.placeOrder(BID);
      await settle();
      const away = await exchange.amendOrder(order, { price: "58000" });
      simulator.faults.next("reset_before", on(CALLS[venue].amend));
      await exchange.amendOrder(away, { price: BID.price });
      expect(String(engine.orders()[0]?.price)).toBe(BID.price);
    }));
});

describe.each(WIRE_VENUES)("a lost reply from a late %s", (venue) => {
  const { place } = CALLS[venue];

  it("leads to the order with our own client id, though the machine sleeps for a minute", () =>
    play(venue, {}, async ({ exchange, engine, simulator, time }) => {
      simulator.faults.next("hang_after", on(place));
      const placing = exchange.placeOrder({ ...BID, clientOrderId: "mine" });
      await time.sleep(100);
      time.suspend(60_000);
      expect((await placing).id).toBe(engine.orders()[0]?.id);
      expect(engine.orders()).toHaveLength(1);
    }));

  it("is not taken for an order that was never placed, by a lookup straight afterwards", () =>
    play(venue, { config: { recoveryMs: 1 } }, async ({ exchange, simulator }) => {
      simulator.faults.next("late_reset", on(place, { delayMs: 3000 }));
      const { kind, clientOrderId = "" } = await failureOf(exchange.placeOrder(BID));
      expect(kind).toBe("outcome_unknown");
      expect((await exchange.getOrder({ symbol: INVERSE, clientOrderId })).status).toBe("open");
    }));

  it("gives its room back once the order can no longer land", () =>
    play(
      venue,
      { config: { recoveryMs: 1, risk: { maxPositionValue: 100 } } },
      async ({ exchange, simulator, time }) => {
        simulator.faults.next("reset_before", on(place));
        expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("outcome_unknown");
        expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("risk_limit");
        await time.sleep(11_000);
        await exchange.placeOrder(BID);
      },
    ));
});
