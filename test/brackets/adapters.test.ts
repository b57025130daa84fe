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
