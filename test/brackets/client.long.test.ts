import { describe, expect, it, onTestFinished, vi } from "vitest";
import { type BracketScene, both, ENTRY, playBracket, symbol } from "./support.js";

const steps = ({ news }: BracketScene) => news.map(({ step, stop }) => `${step} ${stop}`);
const failures = ({ news }: BracketScene) => news.filter(({ error }) => error);

describe.each(["chainup", "bare"] as const)("stops that perpkit holds on %s", (brand) => {
  const scene =
    (run: (scene: BracketScene) => Promise<unknown>, config: object = {}) =>
    () =>
      playBracket("futuresopenapi", { config, simulator: { brand } }, run);
  /** Begins with a long of 100 that has both its stops. */
  const held = (run: (scene: BracketScene) => Promise<unknown>) =>
    scene(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.pause();
      expect(it.stops()).toEqual(both(100));
      await run(it);
    });

  it(
    "tells of each stop, and falls silent once the position has ended",
    held(async (it) => {
      it.engine.setPrice(symbol, 65_000);
      await it.pause();
      expect(it.stops()).toEqual([]);
      expect(steps(it).slice(0, 2)).toEqual(["set stop_loss", "set take_profit"]);
      expect(steps(it).slice(2).sort()).toEqual(["removed stop_loss", "removed take_profit"]);
      const { requests } = it.simulator.stats;
      await it.pause();
      expect(it.simulator.stats.requests - requests).toBeLessThan(3);
    }),
  );

  it(
    "follows someone else's trades",
    held(async ({ other, pause, stops }) => {
      other("buy", 50);
      await pause();
      expect(stops()).toEqual(both(150));
      other("sell", 120, true);
      await pause();
      expect(stops()).toEqual(both(30));
    }),
  );

  it(
    "removes them when the position flips",
    held(async ({ exchange, pause, stops, net }) => {
      await exchange.moveToPosition(symbol, -40);
      await pause();
      expect([net(), stops()]).toEqual(["-40", []]);
    }),
  );

  it(
    "removes them when an equal position replaces theirs between two reads",
    held(async (it) => {
      it.other("sell", 100, true);
      it.other("buy", 100);
      await it.pause();
      expect([it.net(), it.stops()]).toEqual(["100", []]);
    }),
  );

  it(
    "keeps them when the same trades come the other way round",
    held(async (it) => {
      it.other("buy", 100);
      it.other("sell", 100, true);
      await it.pause();
      expect(it.stops()).toEqual(both(100));
    }),
  );

  it(
    "finds out that the position was replaced while the machine slept",
    held(async (it) => {
      it.time.suspend(600_000);
      it.other("sell", 100, true);
      it.other("buy", 100);
      it.time.suspend(7_200_000);
      await it.pause();
      expect([it.net(), it.stops()]).toEqual(["100", []]);
    }),
  );

  it(
    "gives a later bracket none of the earlier one's stops",
    held(async ({ exchange, pause, stops }) => {
      await exchange.moveToPosition(symbol, 0);
      await exchange.placeOrder({ ...ENTRY, stopLoss: 56_000, takeProfit: undefined });
      await pause();
      expect(stops()).toEqual(["sell 100 at 56000"]);
    }),
  );

  it(
    "does not put back a stop that the program has canceled",
    held(async (it) => {
      const open = await it.exchange.getOpenOrders({ symbol });
      await it.exchange.cancelOrder(open.find(({ positionStop }) => positionStop === "take_profit")!);
      it.other("buy", 10);
      await it.settle();
      expect(it.stops()).toEqual(["sell 110 at 55000"]);
    }),
  );

  it(
    "lets a setStops that follows the entry at once have the last word",
    scene(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.exchange.setStops(symbol, { stopLoss: 58_000 });
      await it.pause();
      expect(it.stops()).toEqual(["sell 100 at 58000", "sell 100 at 65000"]);
    }),
  );

  it(
    "sets none for an entry that only shrinks the other side",
    scene(async (it) => {
      await it.exchange.moveToPosition(symbol, -300);
      await it.exchange.placeOrder(ENTRY);
      await it.pause();
      await it.exchange.moveToPosition(symbol, 50);
      await it.settle();
      expect([it.stops(), failures(it)]).toEqual([[], []]);
    }),
  );

  it(
    "sets them when a trigger entry fires",
    scene(async ({ exchange, engine, pause, stops }) => {
      await exchange.placeOrder({ ...ENTRY, trigger: { price: 61_000, direction: "rising" } });
      await pause();
      expect(stops()).toEqual([]);
      engine.setPrice(symbol, 61_000);
      await pause();
      expect(stops()).toEqual(both(100));
    }),
  );

  it(
    "sets them for an entry that ended as outcome_unknown",
    scene(
      async (it) => {
        it.simulator.faults.next("late_reset", { match: "POST /fapi/v1/order", delayMs: 3000 });
        await expect(it.exchange.placeOrder(ENTRY)).rejects.toMatchObject({ kind: "outcome_unknown" });
        await it.pause();
        expect(it.stops()).toEqual(both(100));
      },
      { recoveryMs: 1 },
    ),
  );

  it(
    "sets them after a halt, which cancels the rest of the entry",
    scene(async (it) => {
      await it.exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      await it.pause();
      it.engine.trade(symbol, { side: "sell", price: 59_000, quantity: 40 });
      await it.exchange.halt();
      await it.pause();
      expect(it.engine.openOrders()).toHaveLength(2);
      expect(it.stops()).toEqual(both(40));
    }),
  );

  it(
    "tells when the price has passed a stop, and sets it once it can",
    scene(async (it) => {
      await it.exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      await it.pause();
      it.engine.setPrice(symbol, 54_000);
      await it.time.sleep(4000);
      expect(failures(it)).toMatchObject([{ step: "failed", stop: "stop_loss", side: "long", symbol }]);
      await it.pause();
      expect([it.stops(), failures(it).length]).toEqual([["sell 100 at 65000"], 1]);
      it.engine.setPrice(symbol, 57_000);
      await it.pause();
      expect([it.stops(), steps(it).at(-1)]).toEqual([both(100), "set stop_loss"]);
    }),
  );

  it(
    "tells of an outage, and sets them after it",
    scene(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      it.simulator.faults.set({ rate: 1, kinds: ["reset_before"] });
      await it.time.sleep(3000);
      expect(steps(it)).toEqual(["failed stop_loss", "failed take_profit"]);
      await it.settle();
      it.simulator.faults.set();
      await it.pause();
      expect([it.stops(), steps(it).slice(2)]).toEqual([both(100), ["set stop_loss", "set take_profit"]]);
    }),
  );

  it(
    "sets them before close() returns, and says that it looks after them no longer",
    scene(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.exchange.close();
      expect(it.stops()).toEqual(both(100));
      expect(steps(it).slice(-2)).toEqual(["abandoned stop_loss", "abandoned take_profit"]);
    }),
  );

  it(
    "warns of an entry that close() leaves resting, if nobody listens",
    scene(
      async ({ exchange }) => {
        const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
        onTestFinished(() => warn.mockRestore());
        await exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000, takeProfit: undefined });
        await exchange.close();
        expect(warn.mock.calls).toEqual([
          [
            expect.stringMatching(/stop-loss at 55000 .* no longer looked after/),
            { code: "PERPKIT_CLIENT_STOP" },
          ],
        ]);
      },
      { onEvent: undefined },
    ),
  );

  it(
    "holds nothing for an order that was refused",
    scene(
      async (it) => {
        await expect(it.exchange.placeOrder(ENTRY)).rejects.toMatchObject({ kind: "risk_limit" });
        await it.exchange.close();
        expect([it.news, it.engine.orders()]).toEqual([[], []]);
      },
      { risk: { maxOrderValue: 50 } },
    ),
  );
});

describe("stops that others change", () => {
  it("puts back one that has gone, and says so", () =>
    playBracket("futuresopenapi", {}, async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.pause();
      it.engine.cancelOrders(it.engine.openOrders());
      await it.settle();
      expect(it.stops()).toEqual(both(100));
      expect(failures(it).map(({ error }) => error)).toEqual(["not_found", "not_found"]);
    }));

  it("leaves a later position the stop that another program gave it", () =>
    playBracket("futuresopenapi", { lag: { ordersMs: 0, positionsMs: 0 } }, async (it) => {
      await it.exchange.placeOrder({ ...ENTRY, takeProfit: undefined });
      await it.pause();
      it.other("sell", 100, true);
      it.engine.cancelOrders(it.engine.openOrders());
      it.other("buy", 70);
      it.engine.setStops(symbol, { stopLoss: 50_000 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 70 at 50000"]);
    }));
});
