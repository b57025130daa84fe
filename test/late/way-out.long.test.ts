import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, LINEAR, VENUES, WIRE_VENUES } from "../support.js";
import { BID, buy, CALLS, countOf, on, play, sell } from "./support.js";

const TRIGGER = { ...buy(100), trigger: { price: "62000", direction: "rising" } } as const;
const EXIT = { ...BID, side: "sell", price: "61000", reduceOnly: true } as const;
const WAYS = {
  halt: (exchange: any) => exchange.halt(),
  cancelAllOrders: (exchange: any) => exchange.cancelAllOrders(),
  "cancelAllOrders in one market": (exchange: any) => exchange.cancelAllOrders({ symbol: INVERSE }),
};
const isCancel = ({ method, path }: { method: string; path: string }) =>
  method === "DELETE" || /cancel/i.test(path);

describe.each(VENUES.flatMap((venue) => Object.keys(WAYS).map((way) => [way, venue] as const)))(
  "%s on a late %s",
  (way, venue) => {
    const getOut = WAYS[way as keyof typeof WAYS];

    it.each([0, 1200])("cancels orders that were acknowledged %i ms ago, and are in no list", (ms) =>
      play(venue, {}, async ({ exchange, engine, time, settle }) => {
        await exchange.placeOrders([BID, TRIGGER]);
        await time.sleep(ms);
        await getOut(exchange);
        expect(engine.orders().map(({ status }) => status)).toEqual(["canceled", "canceled"]);
        await settle();
        expect(engine.openOrders()).toEqual([]);
      }),
    );

    it("leaves nothing of calls that have only just begun", () =>
      play(
        venue,
        { config: { risk: { maxPositionValue: 10_000 } } },
        async ({ exchange, engine, settle }) => {
          const placing = Promise.allSettled([exchange.placeOrder(BID), exchange.placeOrders([BID, BID])]);
          await getOut(exchange);
          await placing;
          await settle();
          expect(engine.openOrders()).toEqual([]);
        },
      ));

    if (venue === "paper") return;
    const { place } = CALLS[venue];

    it("keeps a lost order from being sent again", () =>
      play(venue, {}, async ({ exchange, engine, simulator, time, settle }) => {
        simulator.faults.next("reset_before", on(place, { times: 3 }));
        const placing = failureOf(exchange.placeOrder(BID));
        await time.sleep(30);
        await getOut(exchange);
        simulator.faults.clear();
        const known = way === "halt" ? "risk_limit" : "aborted";
        expect((await placing).kind).toBe(
          exchange.capabilities.uniqueClientOrderIds ? known : "outcome_unknown",
        );
        await settle();
        expect(engine.orders()).toEqual([]);
      }));

    it("catches an order in doubt that lands seconds later", () =>
      play(venue, { config: { recoveryMs: 100 } }, async ({ exchange, engine, simulator }) => {
        simulator.faults.next("late_reset", on(place, { delayMs: 4000 }));
        simulator.faults.next("reset_before", on(place, { times: 10 }));
        expect((await failureOf(exchange.placeOrder(BID))).kind).toBe("outcome_unknown");
        await getOut(exchange);
        expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
      }));

    it("names the order that it could not cancel", () =>
      play(venue, {}, async ({ exchange, simulator }) => {
        const { id } = await exchange.placeOrder(BID);
        simulator.faults.set({ rate: 1, kinds: ["error_before"], match: isCancel });
        expect(await failureOf(getOut(exchange))).toMatchObject({
          kind: "outcome_unknown",
          message: expect.stringContaining(`These may still be open: order ${id} in ${INVERSE}.`),
        });
      }));

    it("cancels our own orders when no list can be read, and says that it could not look for others", () =>
      play(venue, {}, async ({ exchange, engine, simulator }) => {
        await exchange.placeOrder(BID);
        simulator.faults.set({ rate: 1, kinds: ["error_before"], match: "GET" });
        expect((await failureOf(getOut(exchange))).message).toMatch(/These may still be open: .*any /);
        expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
      }));
  },
);

describe.each(WIRE_VENUES)("halt over the wire to %s", (venue) => {
  const limited = {
    config: { rateLimit: true },
    simulator: { rateLimits: undefined, orderCaps: false },
  } as const;

  it.each([
    ["prompt", {}],
    ["late", { ordersMs: 2000 }],
  ])("cancels 200 orders in bulk when lists are %s", (_, lag) =>
    play(venue, { lag, simulator: { orderCaps: false } }, async ({ exchange, engine, simulator, timed }) => {
      await exchange.placeOrders(Array(200).fill(BID));
      const before = simulator.stats.requests;
      expect(await timed(exchange.halt())).toBeLessThan(6000);
      expect(engine.openOrders()).toEqual([]);
      expect(
        simulator.requests.slice(before - simulator.stats.requests).filter(isCancel).length,
      ).toBeLessThan(venue === "okx" ? 50 : 16); // OKX has no cancel-all, and takes 20 a request
    }),
  );

  it("spares a take-profit among many orders, whoever placed it and however lately", () =>
    play(venue, { simulator: { orderCaps: false } }, async ({ exchange, engine, settle }) => {
      engine.placeOrder(buy(1000));
      for (let count = 0; count < 30; count++) engine.placeOrder(BID);
      await settle();
      const exit = await exchange.placeOrder(EXIT);
      await exchange.halt();
      await settle();
      expect(engine.openOrders()).toMatchObject([{ id: exit.id }]);
    }));

  it("does not keep a close behind 150 queued orders", () =>
    play(venue, { ...limited, lag: {} }, async ({ exchange, engine, time, timed, net }) => {
      engine.placeOrder(buy(1000));
      const placing = Promise.allSettled(Array.from({ length: 150 }, () => exchange.placeOrder(BID)));
      await time.sleep(20);
      const halting = exchange.halt();
      // The orders that were sent have used up the present window: a second on V5, and a minute on the legacy API.
      const windowMs = {
        bybit: 1000,
        "bybit-legacy": 60_000,
        futuresopenapi: 2000,
        okx: 2000,
        binance: 10_000,
      }[venue];
      expect(await timed(exchange.placeOrder({ ...sell(1000), reduceOnly: true }))).toBeLessThan(
        windowMs + 100,
      );
      await Promise.all([halting, placing]);
      expect([net(), engine.openOrders()]).toEqual(["0", []]);
    }));

  it("cancels an order in a contract that was listed after connecting", () =>
    play(venue, {}, async ({ exchange, engine, settle }) => {
      const { symbol } = engine.addMarket({
        base: "NEW",
        quote: "USD",
        settle: "NEW",
        price: 10,
        contractSize: 10,
      });
      engine.deposit("NEW", 1000);
      engine.placeOrder({ ...BID, symbol, price: "9" });
      await settle();
      await exchange.halt();
      expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
    }));

  it("closes a position in such a contract", () =>
    play(venue, { lag: {} }, async ({ exchange, engine }) => {
      const { symbol } = engine.addMarket({
        base: "NEW",
        quote: "USD",
        settle: "NEW",
        price: 10,
        contractSize: 10,
      });
      engine.deposit("NEW", 1000);
      engine.placeOrder({ ...buy(100), symbol });
      await exchange.moveToPosition(symbol, 0);
      expect(engine.positions()).toEqual([]);
    }));
});

describe.each([
  ["bybit", LINEAR, "category=inverse"],
  ["bybit-legacy", "ETH/USD:ETH", "BTCUSD"],
  ["futuresopenapi", LINEAR, "BTC-USD"],
] as const)("halt on %s, with one list failing", (venue, symbol, failing) => {
  it("cancels the rest, and then names what it could not read", () =>
    play(venue, {}, async ({ exchange, engine, simulator, settle }) => {
      engine.placeOrder({
        symbol,
        side: "buy",
        type: "limit",
        quantity: symbol === LINEAR ? "0.01" : 100,
        price: 2900,
      });
      await settle();
      const pattern = new RegExp(`${failing}\\b`);
      simulator.faults.set({
        rate: 1,
        kinds: ["error_before"],
        match: (request) => pattern.test(JSON.stringify(request)),
      });
      expect((await failureOf(exchange.halt())).message).toMatch(
        /^These may still be open: any .*(inverse|BTC)/,
      );
      expect(engine.orders()).toMatchObject([{ status: "canceled" }]);
    }));
});

describe("with orders over Bybit's trade socket, which is down", () => {
  it("halt and a close go by REST", () =>
    play(
      "bybit",
      { config: { orderEntry: "socket" } },
      async ({ exchange, engine, simulator, net, settle }) => {
        await exchange.placeOrders([buy(1000), BID]);
        await settle();
        simulator.faults.dropConnections(3_600_000);
        await exchange.halt();
        await exchange.moveToPosition(INVERSE, 0);
        expect([net(), engine.openOrders()]).toEqual(["0", []]);
        expect(countOf(simulator, CALLS.bybit.cancel)).toBeGreaterThan(0);
      },
    ));
});

describe("futuresopenapi refuses a cancel with -1145, and the order stays open", () => {
  const refusing = (simulator: any) => (input: any, init: any) => {
    const request = new Request(input, init);
    if (!request.url.includes("/cancel")) return simulator.fetch(request);
    return Promise.resolve(
      Response.json({ code: "-1145", msg: "The order status does not allow cancellation" }),
    );
  };

  it.each(["halt", "cancelAllOrders", "cancelOrder"] as const)("%s fails", (method) =>
    play("futuresopenapi", {}, async ({ simulator, connectAnother, settle, timed }) => {
      const exchange = await connectAnother({ fetch: refusing(simulator) });
      const order = await exchange.placeOrder(BID);
      await settle();
      const failing = failureOf(method === "cancelOrder" ? exchange.cancelOrder(order) : exchange[method]());
      expect(await timed(failing)).toBeLessThan(10_000);
      expect((await failing).kind).toBe("rejected");
    }),
  );
});
