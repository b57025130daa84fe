import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, buy, CALLS, on, play, sell } from "./support.js";

/** Reads, by what their paths contain on any of the APIs. */
const READS = {
  fills: /execution|userTrades|myTrades/,
  "open orders": /order\/realtime|order\/list|openOrders/,
  triggers: /stop-order|AlgoOrders|trigger_order_list/,
  "the account's settings": /account\/info/,
  tickers: /tickers|premiumIndex|\/index/,
};
type Read = keyof typeof READS;
type Outage = "hang_before" | "error_before";
const OUTAGES: Outage[] = ["hang_before", "error_before"];
const down = (read: Read, kind: Outage, also: (request: any) => boolean = () => true) => ({
  rate: 1,
  kinds: [kind],
  match: (request: any) => READS[read].test(request.path) && !/cancel/i.test(request.path) && also(request),
});
const isList = ({ query }: any) => !/order_?(link_?)?id/i.test(String(query));
const bids = (count: number) => Array.from({ length: count }, () => BID);

describe.each(WIRE_VENUES)("on a late %s", (venue) => {
  describe.each(OUTAGES)("with reads that meet %s", (kind) => {
    it.each(["fills", "the account's settings", "tickers"] as const)("closes without %s", (read) =>
      play(venue, {}, async ({ exchange, engine, simulator, time, settle, net }) => {
        engine.placeOrder(buy(1000));
        await settle();
        simulator.faults.set(down(read, kind));
        const closing = exchange.fp.moveToPosition(INVERSE, 0)();
        await time.sleep(8000);
        expect(net()).toBe("0");
        simulator.faults.clear();
        expect(await closing).toMatchObject({ _tag: "Right" });
      }),
    );

    it("sets a stop without the fills", () =>
      play(venue, {}, async ({ exchange, engine, simulator, settle, timed }) => {
        engine.placeOrder(buy(1000));
        await settle();
        simulator.faults.set(down("fills", kind));
        expect(await timed(exchange.setStops(INVERSE, { stopLoss: 55_000 }))).toBeLessThan(8000);
        engine.setPrice(INVERSE, 54_000);
        expect(engine.positions()).toEqual([]);
      }));

    it.each([3, 20])("halts %i orders of its own without the list of open orders", (count) =>
      play(venue, {}, async ({ exchange, engine, simulator, time, settle }) => {
        await exchange.placeOrders(bids(count));
        await settle();
        simulator.faults.set(down("open orders", kind, isList));
        const halting = exchange.fp.halt()();
        await time.sleep(5000);
        expect(engine.openOrders()).toEqual([]);
        simulator.faults.clear();
        await halting;
      }),
    );

    it.each([undefined, INVERSE])("cancels others' orders without the list of triggers, in %s", (symbol) =>
      play(venue, {}, async ({ exchange, engine, simulator, time, settle }) => {
        engine.placeOrder(BID);
        await settle();
        simulator.faults.set(down("triggers", kind));
        const canceling = exchange.fp.cancelAllOrders({ symbol })();
        await time.sleep(8000);
        expect(engine.openOrders()).toEqual([]);
        simulator.faults.clear();
        await canceling;
      }),
    );

    it("checks no order by a mark that has grown old", () =>
      play(venue, { config: { risk: { maxPriceDeviation: 0.1 }, openSocket: undefined } }, async (scene) => {
        const { exchange, engine, simulator, time } = scene;
        await exchange.placeOrder(BID);
        simulator.faults.set(down("tickers", kind));
        await time.sleep(60_000);
        await failureOf(exchange.placeOrder(BID));
        expect(engine.orders()).toHaveLength(1);
      }));
  });

  it("closes ahead of a move whose opening order is in doubt", () =>
    play(venue, {}, async ({ exchange, simulator, time, settle, net }) => {
      await exchange.moveToPosition(INVERSE, 1000);
      await settle();
      simulator.faults.set({
        rate: 1,
        kinds: ["hang_before"],
        match: (request) =>
          on(CALLS[venue].place).match(request) && /buy/i.test(request.body + request.query),
      });
      const opening = failureOf(exchange.moveToPosition(INVERSE, 3000));
      await time.sleep(500);
      const closing = exchange.moveToPosition(INVERSE, 0);
      await time.sleep(6000);
      expect(net()).toBe("0");
      await Promise.all([opening, closing]);
      await settle();
      expect(net()).toBe("0");
    }));

  it("does not send a lost order again after the machine has slept", () =>
    play(venue, {}, async ({ exchange, engine, simulator, time, settle }) => {
      simulator.faults.next("hang_before", on(CALLS[venue].place));
      const placing = failureOf(exchange.placeOrder(buy(1000)));
      await time.sleep(100);
      time.suspend(2 * 3_600_000);
      expect(["timeout", "outcome_unknown"]).toContain((await placing).kind);
      await settle();
      expect(engine.orders()).toEqual([]);
    }));

  it("spares a stop-limit that has fired unseen when it halts many orders", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      await exchange.moveToPosition(INVERSE, 1000);
      const trigger = { price: "60500", direction: "rising" } as const;
      const exit = await exchange.placeOrder({
        ...sell(1000),
        type: "limit",
        price: "63000",
        reduceOnly: true,
        trigger,
      });
      await exchange.placeOrders(bids(20));
      await settle();
      engine.setPrice(INVERSE, 60_600);
      await exchange.halt();
      expect(engine.openOrders()).toMatchObject([{ clientOrderId: exit.clientOrderId, status: "open" }]);
    }));

  it("cancels what a trigger has just become", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      await exchange.placeOrder({ ...BID, trigger: { price: "60500", direction: "rising" } });
      await settle();
      engine.setPrice(INVERSE, 60_600);
      await exchange.halt();
      expect(engine.openOrders()).toEqual([]);
    }));

  it("closes a position that was opened again just before a restart", () =>
    play(venue, {}, async ({ engine, settle, connectAnother, time, net }) => {
      engine.placeOrder(buy(1000));
      await settle();
      engine.placeOrder({ ...sell(1000), reduceOnly: true });
      await time.sleep(300);
      engine.placeOrder(buy(2000));
      await time.sleep(2500);
      await (await connectAnother()).moveToPosition(INVERSE, 0);
      expect(net()).toBe("0");
    }));

  it("gives the stop the size of a position that has just been trimmed", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      await exchange.moveToPosition(INVERSE, 1000);
      await settle();
      await exchange.placeOrder(sell(400));
      await exchange.setStops(INVERSE, { stopLoss: 55_000 });
      engine.setPrice(INVERSE, 54_000);
      await settle();
      expect(engine.positions()).toEqual([]);
    }));
});

it.each(["bybit", "futuresopenapi"] as const)(
  "sets the stop of a hedge leg that %s does not show yet",
  (venue) =>
    play(venue, { simulator: { positionMode: "hedge" } }, async ({ exchange, engine, settle }) => {
      const symbol = "BTC/USDT:USDT";
      await exchange.placeOrder({ ...buy(0.2), symbol });
      await settle();
      await exchange.placeOrder({ ...sell(0.1), symbol });
      await exchange.setStops(symbol, { stopLoss: 62_000 }, { side: "short" });
      engine.setPrice(symbol, 62_500);
      await settle();
      expect(engine.positions().map(({ side, quantity }) => `${side} ${quantity}`)).toEqual(["long 0.2"]);
    }),
);

it("spares the stop-loss first where the venue does not say which orders only close", () =>
  play("bybit-legacy", {}, async ({ engine, settle, connectAnother }) => {
    engine.placeOrder(buy(1000));
    engine.placeOrder({ ...sell(1000), reduceOnly: true, trigger: { price: "65000", direction: "rising" } });
    const stop = engine.placeOrder({
      ...sell(1000),
      reduceOnly: true,
      trigger: { price: "55000", direction: "falling" },
    });
    await settle();
    await (await connectAnother()).halt();
    expect(engine.openOrders().map(({ id }) => id)).toContain(stop.id);
  }));
