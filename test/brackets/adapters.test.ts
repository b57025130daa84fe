import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { type Adapter, map } from "perpkit/adapter";
import { expect, it } from "vitest";
import { both, ENTRY, playBracket, symbol } from "./support.js";

const NO_LAG = { ordersMs: 0, positionsMs: 0 };

function changed(change: (adapter: Adapter) => Partial<Adapter>) {
  const create = async (context: any) =>
    map(await futuresOpenApi.create(context), (adapter) => ({ ...adapter, ...change(adapter) }));
  return { lag: NO_LAG, config: { venue: { ...futuresOpenApi, create } } };
}

it.each([
  [
    "has no fills",
    changed(({ traits }) => ({ getFills: undefined, traits: { ...traits, lateness: undefined } })),
  ],
  ["is never late", changed(({ traits }) => ({ traits: { ...traits, lateness: NO_LAG } }))],
  ["is as late as it may be", { lag: { ordersMs: 5000, positionsMs: 60_000 } }],
])("holds a bracket, with no false alarm, on an adapter that %s", (_, options) =>
  playBracket("futuresopenapi", options, async ({ exchange, engine, time, stops, news }) => {
    const pause = () => time.sleep(30_000);
    await exchange.placeOrder({ ...ENTRY, type: "limit", price: 59_000 });
    await pause();
    engine.trade(symbol, { side: "sell", price: 59_000, quantity: 30 });
    await pause();
    expect(stops()).toEqual(both(30));
    engine.setPrice(symbol, 59_000);
    await pause();
    expect(stops()).toEqual(both(100));
    engine.setPrice(symbol, 55_000);
    await pause();
    expect([stops(), news.filter(({ error }) => error)]).toEqual([[], []]);
  }),
);

it("sets the stops anew when an equal bracket follows at once on one that was stopped out", () =>
  playBracket("futuresopenapi", {}, async ({ exchange, engine, pause, stops, news }) => {
    await exchange.placeOrder(ENTRY);
    await pause();
    engine.setPrice(symbol, 55_000);
    engine.setPrice(symbol, 60_000);
    await exchange.placeOrder(ENTRY);
    await pause();
    expect([stops(), news.filter(({ error }) => error)]).toEqual([both(100), []]);
  }));

it("leaves the stop that the program gave a later position before the fills showed it to be one", () =>
  playBracket("futuresopenapi", { lag: { ordersMs: 5000, positionsMs: 60_000 } }, async (it) => {
    await it.exchange.placeOrder(ENTRY);
    await it.settle();
    it.other("sell", 100, true);
    it.other("buy", 100);
    await it.exchange.setStops(symbol, { stopLoss: 50_000 });
    await it.settle();
    expect(it.stops()).toEqual(["sell 100 at 50000"]);
  }));

it("sets a stop for what has filled while the position is in doubt, though setStops waits for it", () =>
  playBracket("futuresopenapi", {}, async (it) => {
    it.other("buy", 30);
    await it.settle();
    it.time.suspend(600_000);
    it.other("buy", 20);
    await it.exchange.placeOrder({ ...ENTRY, takeProfit: undefined });
    const setting = it.exchange.setStops(symbol, { takeProfit: 66_000 });
    await it.time.sleep(10_000);
    expect(it.stops()).toContainEqual(expect.stringMatching(/^sell 1[035]0 at 55000$/));
    await setting;
    await it.settle();
    expect(it.stops()).toEqual(["sell 150 at 55000", "sell 150 at 66000"]);
  }));

it("gives an adapter that holds no stops an order without them", () => {
  const sent: object[] = [];
  const options = changed((adapter) => ({
    placeOrder: (order, call) => {
      sent.push(order);
      return adapter.placeOrder(order, call);
    },
  }));
  return playBracket("futuresopenapi", options, async ({ exchange }) => {
    await exchange.placeOrder(ENTRY);
    expect(sent.map((order) => "stopLoss" in order || "takeProfit" in order)).toEqual([false]);
  });
});

it("refuses stops on an adapter that has none", () =>
  playBracket(
    "futuresopenapi",
    changed(() => ({ setStops: undefined })),
    ({ exchange }) =>
      expect(exchange.placeOrder(ENTRY)).rejects.toMatchObject({
        kind: "unsupported",
        message: expect.stringContaining("stopLoss and takeProfit"),
      }),
  ));
