import { describe, expect, it } from "vitest";
import { buy, sell } from "../late/support.js";
import { type BracketScene, ENTRY, playBracket, symbol } from "./support.js";

const LOSS_ONLY = { ...ENTRY, takeProfit: undefined } as const;
const RESTING = { ...LOSS_ONLY, type: "limit", price: 59_000 } as const;
const LATEST = { ordersMs: 5000, positionsMs: 60_000 };

describe.each(["chainup", "bare"] as const)("whose price a held stop has on %s", (brand) => {
  const scene = (run: (scene: BracketScene) => Promise<unknown>) => () =>
    playBracket("futuresopenapi", { lag: LATEST, simulator: { brand } }, run);

  it(
    "keeps a stop that setStops gave the position after the bracket's",
    scene(async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.settle();
      await it.exchange.placeOrder({ ...sell(100), reduceOnly: true });
      await it.exchange.placeOrder(buy(70));
      await it.exchange.setStops(symbol, { stopLoss: 50_000, takeProfit: 66_000 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 70 at 50000", "sell 70 at 66000"]);
    }),
  );

  it(
    "keeps a stop that setStops gave a position opened just after the last was stopped out",
    scene(async (it) => {
      await it.exchange.placeOrder(ENTRY);
      await it.settle();
      it.engine.setPrice(symbol, 55_000);
      await it.time.sleep(3000);
      await it.exchange.placeOrder(buy(70));
      await it.exchange.setStops(symbol, { stopLoss: 50_000 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 70 at 50000"]);
    }),
  );

  it(
    "keeps a stop that setStops gave a position which the fills do not show yet",
    scene(async (it) => {
      await it.exchange.placeOrder(LOSS_ONLY);
      await it.settle();
      it.other("sell", 100, true);
      await it.time.sleep(4000);
      it.other("buy", 100);
      await it.exchange.setStops(symbol, { stopLoss: 50_000 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 100 at 50000"]);
    }),
  );

  it.each([
    [57_000, ["sell 100 at 57000"]],
    [null, []],
  ])("lets a stop-loss of %s stand against an earlier fill that shows later", (stopLoss, left) =>
    scene(async (it) => {
      await it.exchange.placeOrder(RESTING);
      await it.pause();
      it.engine.trade(symbol, { side: "sell", price: 59_000, quantity: 40 });
      await it.settle();
      it.engine.trade(symbol, { side: "sell", price: 59_000, quantity: 60 });
      await it.time.sleep(2000);
      await it.exchange.setStops(symbol, { stopLoss });
      await it.settle();
      expect(it.stops()).toEqual(left);
    })(),
  );

  it(
    "brings the entry's price back with a fill that comes after setStops",
    scene(async (it) => {
      await it.exchange.placeOrder(RESTING);
      await it.pause();
      it.engine.trade(symbol, { side: "sell", price: 59_000, quantity: 40 });
      await it.settle();
      await it.exchange.setStops(symbol, { stopLoss: 57_000 });
      it.engine.trade(symbol, { side: "sell", price: 59_000, quantity: 60 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 100 at 55000"]);
    }),
  );

  it(
    "gives the last word to the entry that filled last",
    scene(async (it) => {
      await it.exchange.placeOrder(RESTING);
      await it.pause();
      it.engine.setPrice(symbol, 59_000);
      await it.exchange.placeOrder({ ...LOSS_ONLY, stopLoss: 56_000 });
      await it.settle();
      expect(it.stops()).toEqual(["sell 200 at 56000"]);
    }),
  );

  it(
    "looks after the stop-loss of a setStops whose take-profit is refused",
    scene(async (it) => {
      await it.exchange.placeOrder(buy(100));
      await it.settle();
      const refused = it.exchange.setStops(symbol, { stopLoss: 55_000, takeProfit: 50_000 });
      await expect(refused).rejects.toMatchObject({
        kind: expect.stringMatching(/rejected|invalid_request/),
      });
      it.other("buy", 50);
      await it.settle();
      expect(it.stops()).toEqual(["sell 150 at 55000"]);
    }),
  );

  it(
    "looks after what setStops gives a position that had no bracket, as after a restart",
    scene(async (it) => {
      it.other("buy", 100);
      await it.settle();
      await it.exchange.setStops(symbol, { stopLoss: 55_000, takeProfit: 65_000 });
      it.other("buy", 50);
      await it.settle();
      expect(it.stops()).toEqual(["sell 150 at 55000", "sell 150 at 65000"]);
      expect(it.news.at(-1)).toMatchObject({ step: "set", clientOrderId: undefined });
      it.engine.setPrice(symbol, 65_000);
      await it.settle();
      expect(it.stops()).toEqual([]);
    }),
  );
});

it("leaves the stops of setStops alone without clientStops", () =>
  playBracket("futuresopenapi", { config: { clientStops: false } }, async (it) => {
    await it.exchange.placeOrder(buy(100));
    await it.exchange.setStops(symbol, { stopLoss: 55_000 });
    it.other("buy", 50);
    await it.settle();
    expect([it.stops(), it.news]).toEqual([["sell 100 at 55000"], []]);
  }));
