import { describe, expect, it } from "vitest";
import { BID, BUY, CLOSE, onBrand, refusal, STOP, symbol } from "./support.js";

async function long(options: Parameters<typeof onBrand>[0] = {}) {
  const venue = await onBrand({ brand: "bare", ...options });
  venue.engine.placeOrder(BUY);
  const strike = (kind: "error_before" | "hang_before", ...names: string[]) =>
    venue.faults.set({
      rate: 1,
      kinds: [kind],
      match: ({ path }) => names.includes(path.split("/").at(-1)!),
    });
  return { ...venue, strike };
}

describe.each(["error_before", "hang_before"] as const)("when the reads around a close meet %s", (kind) => {
  it("a market close leaves within a moment", async () => {
    const { exchange, engine, run, strike, held } = await long();
    strike(kind, "depth", "ticker", "index", "account");
    const startedAt = engine.now();
    await run(exchange.placeOrder(CLOSE));
    expect(held()).toEqual([]);
    expect(engine.now() - startedAt).toBeLessThan(1500);
  });

  it("a reduce-only stop is placed", async () => {
    const { exchange, run, strike, waiting } = await long();
    strike(kind, "depth", "ticker", "index", "account");
    await run(exchange.placeOrder(STOP));
    expect(waiting()).toEqual(["stop_loss 0.1 at 59000"]);
  });

  it("a move to zero gets there", async () => {
    const { exchange, run, strike, held } = await long();
    strike(kind, "depth", "ticker", "index");
    await run(exchange.moveToPosition(symbol, 0));
    expect(held()).toEqual([]);
  });

  it.each([[["depth"]], [["depth", "ticker"]]])("FameEX's close takes a price without %j", async (names) => {
    const { exchange, run, strike, held, posted } = await long({ brand: "fameex" });
    strike(kind, ...names);
    await run(exchange.placeOrder(CLOSE));
    // 1% below 60,000.
    expect([posted("order").map(({ price }) => price), held()]).toEqual([["59400"], []]);
  });

  it("a stop goes in without the trigger list, and is not called certain", async () => {
    const { exchange, strike, failure, waiting } = await long({ brand: "chainup" });
    strike(kind, "trigger_order_list");
    expect((await failure(exchange.setStops(symbol, { stopLoss: 58_000 }))).kind).toBe("outcome_unknown");
    expect(waiting()).toEqual(["stop_loss 0.1 at 58000"]);
  });
});

it("closes at market when the book is shown empty, but does not open", async () => {
  const { exchange, run, rewrites, failure, held } = await long();
  rewrites["/fapi/v1/depth"] = () => '{"bids":[],"asks":[]}';
  expect((await failure(exchange.placeOrder(BUY))).kind).toBe("rejected");
  await run(exchange.placeOrder(CLOSE));
  expect(held()).toEqual([]);
});

it.each([
  ["reads it from the position", 0, [2]],
  ["tries the other if the position is not shown yet", 60_000, [1, 2]],
])("the first close of an isolated position states its mode, and %s", async (_, positionsMs, stated) => {
  const { exchange, engine, run, posted, held } = await onBrand({ brand: "bare", lag: { positionsMs } });
  engine.setMarginMode("isolated", symbol);
  engine.placeOrder(BUY);
  await run(exchange.placeOrder(CLOSE));
  expect([posted("order").map(({ positionType }) => positionType), held()]).toEqual([stated, []]);
});

describe.each(["chainup", "bare"] as const)("a close that is larger than its position on %s", (brand) => {
  it("is trimmed to what our fills add up to, and not to a late read", async () => {
    const { exchange, run, wait, held } = await onBrand({ brand, lag: { positionsMs: 60_000 } });
    await run(exchange.placeOrder(BUY));
    await wait(70_000);
    await run(exchange.placeOrder({ ...BUY, quantity: "0.2" }));
    const order = await run(exchange.placeOrder({ ...CLOSE, quantity: 1 }));
    expect([String((await run(exchange.waitForOrder(order))).filled), held()]).toEqual(["0.3", []]);
  });

  it("is rejected at once if the position has turned", async () => {
    const { exchange, engine, run, failure } = await onBrand({ brand });
    await run(exchange.placeOrder(BUY));
    await run(exchange.moveToPosition(symbol, "-0.2"));
    await run(exchange.placeOrder(BUY));
    const startedAt = engine.now();
    expect((await failure(exchange.placeOrder(CLOSE))).kind).toBe("rejected");
    expect(engine.now() - startedAt).toBeLessThan(1000);
  });

  it("is trimmed after a plain order has shrunk the position", async () => {
    const { exchange, run, held } = await onBrand({ brand });
    await run(exchange.placeOrder({ ...BUY, quantity: "0.3" }));
    await run(exchange.placeOrder({ ...BUY, side: "sell" }));
    await run(exchange.placeOrder({ ...CLOSE, quantity: 1 }));
    expect(held()).toEqual([]);
  });

  it("is not sent again once cancelAllOrders has been called", async () => {
    const { exchange, engine, faults, run, wait, failure } = await onBrand({ brand });
    await run(exchange.placeOrder(BUY));
    faults.set({ rate: 1, kinds: ["delay"], delayMs: 3000, match: "account" });
    const placing = exchange.placeOrder({
      ...BID,
      side: "sell",
      price: 70_000,
      quantity: 1,
      reduceOnly: true,
    });
    placing.catch(() => {});
    await wait(1000);
    await run(exchange.cancelAllOrders());
    expect([(await failure(placing)).kind, engine.openOrders()]).toEqual(["aborted", []]);
  });
});

describe("error codes", () => {
  it.each([-2200, -9999, 10099])(
    "look an order up after %i, whose effect is not documented",
    async (code) => {
      const { exchange, engine, rewrites, run } = await onBrand({});
      rewrites["/fapi/v1/order"] = (passOn, sent) =>
        sent.includes("{") ? passOn().then(refusal(code)) : passOn();
      const { id } = await run(exchange.placeOrder(BID));
      expect(engine.orders().map((order) => order.id)).toEqual([id]);
    },
  );

  it("do not take a failed cancel for an order that is gone", async () => {
    const { exchange, rewrites, run, failure } = await onBrand({ config: { brand: "zke" } });
    const order = await run(exchange.placeOrder(BID));
    rewrites["/fapi/v1/cancel"] = refusal(-1164);
    expect(await failure(exchange.cancelOrder(order))).toMatchObject({ kind: "rejected", code: "-1164" });
  });
});
