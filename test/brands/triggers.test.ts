import { DAY_MS } from "perpkit/adapter";
import { describe, expect, it } from "vitest";
import { BID, BUY, ENTRY, onBrand, STOP, symbol } from "./support.js";

const mine = { symbol, clientOrderId: "mine" };
const LOSE_REPLY = ["reset_after", { match: "conditionOrder" }] as const;

describe("a trigger whose reply is lost", () => {
  it.each(["chainup", "koinbay"] as const)("is found in the list of %s by its terms", async (brand) => {
    const { exchange, engine, faults, run, waiting } = await onBrand({ brand });
    faults.next(...LOSE_REPLY);
    const order = await run(exchange.placeOrder({ ...ENTRY, ...mine }));
    expect(order).toMatchObject({ ...mine, id: engine.openOrders()[0]!.id, status: "untriggered" });
    await run(exchange.cancelOrder(mine));
    expect(waiting()).toEqual([]);
  });

  it("stays unknown beside another with its terms, and is canceled by its client id", async () => {
    const { exchange, engine, faults, run, failure } = await onBrand({});
    const twin = engine.placeOrder(ENTRY);
    faults.next(...LOSE_REPLY);
    expect((await failure(exchange.placeOrder({ ...ENTRY, ...mine }))).kind).toBe("outcome_unknown");
    expect((await failure(exchange.getOrder(mine))).kind).toBe("outcome_unknown");
    await run(exchange.cancelOrder(mine));
    expect(engine.openOrders().map(({ id }) => id)).toEqual([twin.id]);
  });

  it("stays unknown on a bare brand until it fires, and no halt passes over it", async () => {
    const { exchange, engine, faults, run, wait, failure } = await onBrand({ brand: "bare" });
    faults.next(...LOSE_REPLY);
    expect((await failure(exchange.placeOrder({ ...ENTRY, ...mine }))).kind).toBe("outcome_unknown");
    await wait(600_000);
    expect((await failure(exchange.getOrder(mine))).kind).toBe("outcome_unknown");
    expect((await failure(exchange.halt())).message).toContain("with client id mine");
    engine.setPrice(symbol, 61_000);
    expect((await run(exchange.getOrder(mine))).status).toBe("filled");
  });
});

it("cancels an earlier program's trigger by its client id", async () => {
  const { exchange, engine, run, waiting } = await onBrand({});
  engine.placeOrder({ ...ENTRY, ...mine });
  await run(exchange.cancelOrder(mine));
  expect(waiting()).toEqual([]);
});

describe.each(["koinbay", undefined])("Koinbay, configured as brand %s,", (brand) => {
  const koinbay = () => onBrand({ brand: "koinbay", config: { brand } });

  it("cancels a trigger through its inner path", async () => {
    const { exchange, run, posted, waiting } = await koinbay();
    const order = await run(exchange.placeOrder(ENTRY));
    await run(exchange.cancelOrder(order));
    expect(posted("v1/inner/trigger_order_cancel")).toEqual([
      { contractName: "E-BTC-USDT", orderId: order.id },
    ]);
    expect(waiting()).toEqual([]);
  });

  it("sets stops as condition orders of types 1 and 2", async () => {
    const { exchange, run, posted, waiting } = await koinbay();
    await run(exchange.placeOrder(BUY));
    await run(exchange.setStops(symbol, { stopLoss: 58_000, takeProfit: 65_000 }));
    expect(posted("conditionOrder/")).toMatchObject([
      { triggerType: 1, triggerPrice: "58000", open: "CLOSE", side: "SELL", type: "MARKET" },
      { triggerType: 2, triggerPrice: "65000", open: "CLOSE", side: "SELL", type: "MARKET" },
    ]);
    expect(waiting()).toEqual(["stop_loss 0.1 at 58000", "take_profit 0.1 at 65000"]);
  });
});

it("halts an opening trigger of a stop's type, and leaves a closing one", async () => {
  const { exchange, engine, run, waiting } = await onBrand({});
  engine.placeOrder(BUY);
  const terms = { contractName: "E-BTC-USDT", side: "SELL", type: "LIMIT", price: 57_000, positionType: 1 };
  for (const [open, triggerPrice] of [
    ["OPEN", 58_000],
    ["CLOSE", 59_000],
  ])
    await run(
      exchange.native.createConditionOrder({ ...terms, volume: 10, triggerType: 1, open, triggerPrice }),
    );
  const open = await run(exchange.getOpenOrders({ symbol }));
  expect(open.map(({ positionStop }) => positionStop)).toEqual([undefined, "stop_loss"]);
  await run(exchange.halt());
  expect(waiting()).toEqual([expect.stringMatching(/^stop_loss .* at 59000$/)]);
});

describe("a reduce-only trigger", () => {
  it("goes as a stop-loss or a take-profit, and is still an order to its Exchange", async () => {
    const { exchange, engine, run, posted, waiting } = await onBrand({ brandWays: { closingChases: false } });
    engine.placeOrder(BUY);
    await run(exchange.placeOrder(STOP));
    await run(exchange.placeOrder({ ...STOP, trigger: { price: 65_000, direction: "rising" } }));
    expect(posted("conditionOrder").map(({ triggerType }) => triggerType)).toEqual([1, 2]);
    await run(exchange.cancelAllOrders());
    expect(waiting()).toEqual([]);
  });

  it("goes as a chase only if it is refused for want of a position", async () => {
    const { exchange, run, posted, waiting } = await onBrand({});
    await run(exchange.placeOrder(STOP));
    expect(posted("conditionOrder").map(({ triggerType }) => triggerType)).toEqual([1, 1, 4]);
    expect(waiting()).toEqual(["order 0.1 at 59000"]);
  });

  it("is rejected without a position where chases cannot close", async () => {
    const { exchange, failure } = await onBrand({ brand: "bare", brandWays: { closingChases: false } });
    expect(await failure(exchange.placeOrder(STOP))).toMatchObject({ kind: "rejected", code: "10015" });
  });
});

it("gives a trigger no time in force, as the specification has none", async () => {
  const { exchange, run, posted } = await onBrand({ brand: "bare" });
  await run(exchange.placeOrder({ ...BUY, trigger: ENTRY.trigger }));
  const [sent] = posted("conditionOrder");
  // 1% beyond 61,000.
  expect([sent.type, sent.price, sent.timeInForce]).toEqual(["LIMIT", "61610", undefined]);
});

it.each([
  ["chainup", []],
  ["bare", ["unknown"]],
] as const)("does not show a stop as waiting on %s once it may have lapsed", async (brand, statuses) => {
  const { exchange, time, run } = await onBrand({ brand });
  await run(exchange.placeOrder(BUY));
  await run(exchange.setStops(symbol, { stopLoss: 58_000 }));
  time.suspend(14 * DAY_MS + 60_000);
  expect((await run(exchange.getOpenOrders({ symbol }))).map(({ status }) => status)).toEqual(statuses);
});

describe("where a lookup needs the order's id, an order whose reply is lost", () => {
  async function losing() {
    const venue = await onBrand({ brand: "bare" });
    venue.faults.next("reset_after", { match: "POST /fapi/v1/order " });
    return venue;
  }

  it.each([
    ["in history by its client id", BUY, "filled"],
    ["among the open orders by its terms", BID, "open"],
  ] as const)("is found %s", async (_, request, status) => {
    const { exchange, engine, run } = await losing();
    const order = await run(exchange.placeOrder({ ...request, ...mine }));
    expect([order.status, [order.id]]).toEqual([status, engine.orders().map(({ id }) => id)]);
  });

  it("stays unknown beside another with its terms", async () => {
    const { exchange, engine, failure } = await losing();
    engine.placeOrder(BID);
    expect((await failure(exchange.placeOrder({ ...BID, ...mine }))).kind).toBe("outcome_unknown");
  });
});
