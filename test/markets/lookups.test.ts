import { expect, it } from "vitest";
import { BID, buy, play, type Scene, sell } from "../late/support.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";

const LIST = "/v5/market/instruments-info";
const scene = (body: (scene: Scene) => Promise<unknown>) => () => play("bybit", { lag: undefined }, body);
const listings = ({ requests }: Scene["simulator"]) => requests.filter(({ path }) => path === LIST).length;

it(
  "sends a close in a batch without waiting for the list on behalf of another order",
  scene(async ({ exchange, simulator, timed, net }) => {
    await exchange.moveToPosition(INVERSE, 100);
    simulator.faults.set({ rate: 1, kinds: ["hang_before"], match: LIST });
    const placing = exchange.placeOrders([
      { ...sell(100), reduceOnly: true },
      { ...buy(0.0001), symbol: LINEAR },
    ]);
    expect(await timed(placing)).toBeLessThan(1000);
    expect([(await placing).map(({ ok }) => ok), net()]).toEqual([[true, false], "0"]);
  }),
);

it(
  "reads the list for a close after other orders have spent the allowance",
  scene(async ({ exchange, engine }) => {
    await exchange.moveToPosition(INVERSE, 100);
    for (let count = 0; count < 4; count++)
      await failureOf(exchange.placeOrder({ ...BID, price: "59000.003" }));
    engine.changeMarket(INVERSE, { tickSize: "0.01" });
    await exchange.placeOrder({ ...BID, side: "sell", price: "61000.01", reduceOnly: true });
    expect(engine.openOrders()).toHaveLength(1);
  }),
);

it.each(["amendOrder", "setStops"])("learns a coarser tick from the refusal of %s", (name) =>
  scene(async ({ exchange, engine, time }) => {
    await exchange.moveToPosition(INVERSE, 100);
    const order = await exchange.placeOrder(BID);
    engine.changeMarket(INVERSE, { tickSize: "0.5" });
    const price = "55000.3";
    await failureOf(
      name === "setStops"
        ? exchange.setStops(INVERSE, { stopLoss: price })
        : exchange.amendOrder(order, { price }),
    );
    await time.sleep(100);
    expect(String(exchange.market(INVERSE).tickSize)).toBe("0.5");
  })(),
);

it(
  "bounds the search for 300 symbols that do not exist",
  scene(async ({ exchange, simulator }) => {
    const before = listings(simulator);
    await Promise.all(
      Array.from({ length: 300 }, (_, index) => failureOf(exchange.getTicker(`X${index}/USDT:USDT`))),
    );
    // One load of three lists, and ten searches through three statuses.
    expect(listings(simulator) - before).toBe(3 + 10 * 3);
  }),
);

it(
  "loads the list once for ten reads that meet the same new contract",
  scene(async ({ exchange, engine, simulator }) => {
    engine.addMarket({ base: "NEW", quote: "USDT", price: 4 });
    engine.placeOrder({ ...buy(10), symbol: "NEW/USDT:USDT" });
    const before = listings(simulator);
    const reads = await Promise.all(Array.from({ length: 10 }, () => exchange.getPositions()));
    expect([reads.flat().length, listings(simulator) - before]).toEqual([10, 3]);
  }),
);

it(
  "gives the last candles of a contract that was delisted a day ago",
  scene(async ({ engine, simulator, connectAnother, time }) => {
    // The simulator's candles go on, flat, after a delisting.
    let endedAt = Number.POSITIVE_INFINITY;
    const fetch = async (request: Request) => {
      const reply: any = await (await simulator.fetch(request)).json();
      if (request.url.includes("kline"))
        reply.result.list = reply.result.list.filter(([start]: string[]) => Number(start) <= endedAt);
      return Response.json(reply);
    };
    const exchange = await connectAnother({ fetch });
    for (const price of [60_100, 60_200, 60_300]) {
      await time.sleep(60_000);
      engine.setPrice(INVERSE, price);
    }
    engine.delistMarket(INVERSE);
    endedAt = time.venueClock.wall();
    await exchange.reloadMarkets();
    time.suspend(86_400_000);
    const candles = await exchange.getCandles(INVERSE, { interval: "1m", limit: 2 });
    expect(candles.map(({ close }) => String(close))).toEqual(["60200", "60300"]);
    await exchange.close();
  }),
);

it(
  "connects when only the pre-market list fails",
  scene(async ({ simulator, connectAnother }) => {
    simulator.faults.set({
      rate: 1,
      kinds: ["error_before"],
      match: ({ query }) => query.includes("PreLaunch"),
    });
    expect((await connectAnother()).market(LINEAR).active).toBe(true);
  }),
);

it(
  "amends a reduce-only stop that is above the largest order",
  scene(async ({ exchange, engine }) => {
    await exchange.moveToPosition(INVERSE, 1000);
    const trigger = { price: "55000", direction: "falling" } as const;
    const stop = await exchange.placeOrder({ ...sell(1000), reduceOnly: true, trigger });
    engine.changeMarket(INVERSE, { maxQuantity: 600, maxMarketQuantity: 600 });
    await exchange.reloadMarkets();
    const answer = await exchange.fp.amendOrder(stop, { quantity: 900 })();
    expect(JSON.stringify(answer)).not.toContain("above the largest");
  }),
);

it.each([
  ["watchPositions", "/v5/position/list", /"avgPrice":"[^"]+"/, '"avgPrice":"0"'],
  ["watchAccount", "/v5/account/wallet-balance", /"walletBalance":"[^"]+"/, '"walletBalance":""'],
] as const)("%s outlives a row that cannot be read", (method, path, field, broken) =>
  scene(async ({ exchange, simulator, connectAnother, time }) => {
    await exchange.moveToPosition(INVERSE, 100);
    const seen = { isBroken: false, events: [] as string[] };
    const fetch = async (request: Request) => {
      const text = await (await simulator.fetch(request)).text();
      return new Response(seen.isBroken && request.url.includes(path) ? text.replace(field, broken) : text);
    };
    const other = await connectAnother({ fetch, onEvent: ({ type }: any) => seen.events.push(type) });
    const stream = other[method]();
    await stream.next();
    seen.isBroken = true;
    const next = stream.next().then(
      () => "ended",
      () => "failed",
    );
    expect(await Promise.race([next, time.sleep(300_000)])).toBeUndefined();
    expect(seen.events).toContain("row_skipped");
    await other.close();
  })(),
);
