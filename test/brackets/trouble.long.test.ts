import { describe, expect, it } from "vitest";
import { buy } from "../late/support.js";
import { type BracketScene, both, ENTRY, playBracket, symbol } from "./support.js";

const LOSS_ONLY = { ...ENTRY, takeProfit: undefined } as const;
const play = (run: (scene: BracketScene) => Promise<unknown>) => playBracket("futuresopenapi", {}, run);

describe("close()", () => {
  it("waits for the stops of a resting entry whose fill does not show yet", () =>
    play(async (it) => {
      await it.exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      await it.pause();
      it.engine.setPrice(symbol, 59_000);
      await it.exchange.close();
      expect(it.stops()).toEqual(both(100));
    }));

  it("waits to resize them for a plain order whose fill does not show yet", () =>
    play(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.exchange.placeOrder({ ...buy(50), type: "limit", price: 59_000 });
      await it.pause();
      it.engine.setPrice(symbol, 59_000);
      await it.exchange.close();
      expect(it.stops()).toEqual(both(150));
    }));

  it("says which stops stay, and which were never set", () =>
    play(async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.exchange.placeOrder({ ...LOSS_ONLY, type: "limit", price: 59_000, stopLoss: 54_000 });
      await it.exchange.close();
      expect(it.news.filter(({ step }) => step === "abandoned").map(({ message }) => message)).toEqual([
        expect.stringMatching(/at 55000 .* It stays on the venue\.$/),
        expect.stringMatching(/at 54000 .* it will not be set\.$/),
      ]);
    }));
});

describe.each(["error_before", "hang_before"] as const)("while reads fail with %s", (kind) => {
  const cut = ({ simulator }: BracketScene, match: string) =>
    simulator.faults.set({ rate: 1, kinds: [kind], match });

  it("sets the stops of an entry without the fills", () =>
    play(async (it) => {
      cut(it, "myTrades");
      await it.exchange.placeOrder(ENTRY);
      await it.pause();
      expect(it.stops()).toEqual(both(100));
    }));

  it("sets them for an entry that fills long after the fills were last read", () =>
    play(async (it) => {
      await it.exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
      cut(it, "myTrades");
      await it.settle();
      it.engine.setPrice(symbol, 59_000);
      await it.pause();
      expect(it.stops()).toEqual(both(100));
      it.simulator.faults.set();
      await it.settle();
      expect([it.stops(), it.news.at(-1)?.step]).toEqual([both(100), "set"]);
    }));

  it("gives the last word to the entry that filled last, once the fills tell which did", () =>
    playBracket("futuresopenapi", { simulator: { brand: "bare" } }, async (it) => {
      await it.exchange.placeOrder({ ...LOSS_ONLY, type: "limit", price: 58_000 });
      await it.exchange.placeOrder({ ...LOSS_ONLY, type: "limit", price: 59_000, stopLoss: 54_000 });
      await it.pause();
      cut(it, "myTrades");
      await it.pause();
      it.engine.setPrice(symbol, 59_000);
      it.engine.setPrice(symbol, 58_000);
      await it.pause();
      it.simulator.faults.set();
      await it.settle();
      expect(it.stops()).toEqual(["sell 200 at 55000"]);
    }));

  it("places a stop only once, though no list of triggers confirms it", () =>
    play(async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.pause();
      cut(it, "trigger_order_list");
      it.other("buy", 50);
      await it.time.sleep(400_000);
      expect(it.stops()).toEqual(["sell 100 at 55000", "sell 150 at 55000"]);
      it.simulator.faults.set();
      await it.settle();
      expect(it.stops()).toEqual(["sell 150 at 55000"]);
    }));
});

describe("beside another program", () => {
  it("resizes a stop at the price that it has just been moved to", () =>
    playBracket("futuresopenapi", { lag: { ordersMs: 0, positionsMs: 0 } }, async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.pause();
      it.engine.cancelOrders(it.engine.openOrders());
      it.engine.setStops(symbol, { stopLoss: 57_000 });
      it.other("buy", 50);
      await it.settle();
      expect(it.stops()).toEqual(["sell 150 at 57000"]);
    }));

  it("removes its own leftover from beside the stop of a later position", () =>
    playBracket("futuresopenapi", { lag: { ordersMs: 0, positionsMs: 0 } }, async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.pause();
      it.other("sell", 100, true);
      it.other("buy", 70);
      it.engine.setStops(symbol, { stopLoss: 50_000 });
      expect(it.stops()).toEqual(["sell 100 at 55000", "sell 70 at 50000"]);
      await it.settle();
      expect(it.stops()).toEqual(["sell 70 at 50000"]);
    }));
});

it("covers an entry whose fill is first seen in the read of what traded during a sleep", () =>
  playBracket(
    "okx",
    { lag: { ordersMs: 0, positionsMs: 2000 }, simulator: { latencyMs: 100 } },
    async (it) => {
      const resting = { ...ENTRY, type: "limit", price: 56_000, timeInForce: "post_only" } as const;
      await it.exchange.placeOrder(resting);
      await it.time.sleep(6000);
      it.time.suspend(600_000);
      for (const list of ["fills", "orders-pending"])
        it.simulator.faults.next("hang_before", { match: `GET /api/v5/trade/${list}` });
      await it.exchange.placeOrder(resting);
      await it.time.sleep(200);
      await it.exchange.placeOrder(ENTRY);
      await it.pause();
      expect(it.stops()).toEqual(both(100));
    },
  ));

it("tells of fills that hang while the position can be read, and then that all is well", () =>
  playBracket("okx", {}, async (it) => {
    await it.exchange.placeOrder(LOSS_ONLY);
    await it.pause();
    it.simulator.faults.next("hang_before", { match: "GET /api/v5/trade/fills" });
    await it.pause();
    expect(it.news.map(({ step }) => step)).toEqual(["set", "failed", "set"]);
    expect(it.news[1]?.message).toContain("The fills are slow to come.");
  }));

it("says that a resting entry may have no position yet, when the open orders hang", () =>
  playBracket("okx", {}, async (it) => {
    await it.exchange.placeOrder({ ...LOSS_ONLY, type: "limit", price: "59500" });
    await it.pause();
    it.simulator.faults.next("hang_before", { match: "GET /api/v5/trade/orders-pending" });
    await it.pause();
    expect(it.news[0]).toMatchObject({
      step: "failed",
      message: expect.stringContaining("only if its entry has filled"),
    });
  }));

it("sets the stops of an entry whose reply hangs, and which was first read by its id alone", () =>
  playBracket("futuresopenapi", {}, async (it) => {
    it.simulator.faults.next("hang_after", { match: "POST /fapi/v1/order" });
    const placing = it.exchange.placeOrder(ENTRY);
    await it.time.sleep(5000);
    await it.exchange.getOrder({ symbol, id: it.engine.orders()[0]!.id });
    await placing;
    await it.time.sleep(8000);
    expect(it.stops()).toEqual(both(100));
  }));
