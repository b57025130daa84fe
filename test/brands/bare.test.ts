// A brand with the 16 endpoints of the specification, and no others.

import { describe, expect, it } from "vitest";
import { BID, BUY, describeStop, ENTRY, onBrand, refusal, symbol } from "./support.js";

describe.each([404, -1002] as const)("a bare brand that answers any other path with %i", (unknownPath) => {
  const bare = (config = {}) => onBrand({ brand: "bare", brandWays: { unknownPath }, config });

  it("has only the capabilities that work", async () => {
    const { exchange, failure } = await bare();
    expect(exchange.capabilities).toMatchObject({
      stops: true,
      fills: true,
      leverage: false,
      marginMode: false,
      positionMode: false,
      adjustMargin: false,
      ledger: false,
      fundingPayments: false,
      streams: { ticker: "poll", orderBook: "poll", candles: "poll", trades: false },
    });
    expect((await failure(exchange.setLeverage(symbol, 5))).kind).toBe("unsupported");
    expect((await failure(exchange.getLedger())).kind).toBe("unsupported");
  });

  it("lists its orders and triggers, and does not go on asking for a missing path", async () => {
    const { exchange, run, sentTo } = await bare();
    const placed = [await run(exchange.placeOrder(BID)), await run(exchange.placeOrder(ENTRY))];
    for (const options of [{ symbol }, {}]) {
      const open = await run(exchange.getOpenOrders(options));
      expect(open.map(({ id, status }) => `${id} ${status}`).sort()).toEqual([
        `${placed[0]!.id} open`,
        `${placed[1]!.id} untriggered`,
      ]);
    }
    expect(sentTo("trigger_order_list")).toHaveLength(unknownPath === 404 ? 1 : 2);
  });

  it.each(["halt", "cancelAllOrders"] as const)("clears many orders and a trigger with %s", async (name) => {
    const { exchange, engine, run } = await bare();
    for (let count = 0; count < 12; count++) engine.placeOrder(BID);
    await run(exchange.placeOrder(ENTRY));
    await run(exchange[name]());
    expect(engine.openOrders()).toEqual([]);
  });

  it.each(["id", "clientOrderId"] as const)("cancels a trigger by its %s", async (name) => {
    const { exchange, run, waiting } = await bare();
    const order = await run(exchange.placeOrder(ENTRY));
    await run(exchange.cancelOrder({ symbol, [name]: order[name] } as any));
    expect(waiting()).toEqual([]);
    expect((await run(exchange.getOrder(order))).status).toBe("canceled");
  });

  it("streams a trigger from waiting to filled", async () => {
    const { exchange, engine, run } = await bare();
    const { clientOrderId } = await run(exchange.placeOrder(ENTRY));
    const seen: string[] = [];
    const watch = async () => {
      for await (const order of exchange.watchOrders({ symbol })) {
        if (order.clientOrderId === clientOrderId) seen.push(order.status);
        if (order.status === "filled") return;
        engine.setPrice(symbol, 61_000);
      }
    };
    await run(watch());
    expect([seen[0], seen.at(-1)]).toEqual(["untriggered", "filled"]);
  });

  it("sets, moves and removes stops", async () => {
    const { exchange, run, waiting } = await bare();
    await run(exchange.placeOrder(BUY));
    await run(exchange.setStops(symbol, { stopLoss: 58_000, takeProfit: 65_000 }));
    await run(exchange.setStops(symbol, { stopLoss: 59_000 }));
    const both = ["take_profit 0.1 at 65000", "stop_loss 0.1 at 59000"];
    expect(waiting()).toEqual(both);
    expect((await run(exchange.getOpenOrders({ symbol }))).map(describeStop)).toEqual(both);
    await run(exchange.setStops(symbol, { stopLoss: null, takeProfit: null }));
    expect(waiting()).toEqual([]);
  });

  it("counts a waiting trigger towards maxPositionValue", async () => {
    const { exchange, run, wait, failure } = await bare({ risk: { maxPositionValue: 10_000 } });
    // Each is worth about 6,000.
    await run(exchange.placeOrder(ENTRY));
    await wait(120_000);
    expect((await failure(exchange.placeOrder(BUY))).kind).toBe("risk_limit");
  });

  it("still blames a key that no path accepts", async () => {
    const { exchange, rewrites, run, failure, posted } = await onBrand({ brandWays: { unknownPath } });
    for (const path of ["cancel_all", "openOrders"]) rewrites[`/fapi/v1/${path}`] = refusal(-1002);
    expect((await failure(exchange.native.cancelAllOrders())).kind).toBe("auth");
    delete rewrites["/fapi/v1/cancel_all"];
    await run(exchange.native.cancelAllOrders());
    expect(posted("cancel_all")).toHaveLength(1);
  });
});

it("does not say that a trigger is canceled where cancel does not take one", async () => {
  const { exchange, run, failure, waiting } = await onBrand({
    brand: "bare",
    brandWays: { triggers: "separate" },
  });
  const order = await run(exchange.placeOrder(ENTRY));
  expect((await failure(exchange.cancelOrder(order))).kind).toBe("unsupported");
  expect((await failure(exchange.halt())).message).toContain(order.id);
  expect(waiting()).toHaveLength(1);
});

it("polls the ticker where baseUrl has no socket", async () => {
  const { exchange, engine, run, time } = await onBrand({ brandWays: { sockets: false } });
  const prices: string[] = [];
  const watch = async () => {
    for await (const { last } of exchange.watchTicker(symbol)) {
      if (prices.push(String(last)) === 2) return;
      await time.sleep(60_000);
      engine.setPrice(symbol, 61_000);
    }
  };
  await run(watch());
  expect([prices, exchange.capabilities.streams.ticker]).toEqual([["60000", "61000"], "poll"]);
});
