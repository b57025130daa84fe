import { describe, expect, it } from "vitest";
import { on } from "../faults/support.js";
import { failureOf, LINEAR } from "../support.js";
import { openVirtual } from "../virtual.js";
import { BUY, CLOSE, openOkx } from "./support.js";

const FALLING = { price: "55000", direction: "falling" } as const;

it("sends contracts, and never sends again an order whose reply was lost", async () => {
  const { exchange, simulator, engine, read, bodiesTo } = await openOkx({
    lag: { ordersMs: 5000, positionsMs: 5000 },
  });
  simulator.faults.next("error_after", on("POST /api/v5/trade/order"));
  expect(await read(exchange.placeOrder(BUY))).toMatchObject({ status: "filled", filled: "0.2" });
  expect(bodiesTo("/trade/order")).toMatchObject([{ sz: "20", tdMode: "cross" }]);
  expect(engine.fills()).toHaveLength(1);
});

const ISOLATED_BEFORE = { simulator: { marginMode: "isolated" }, config: { marginMode: "cross" } } as const;

it("lets no late copy of a setting undo the next one", async () => {
  const { exchange, simulator, engine, run } = await openOkx();
  simulator.faults.next("late_reset", on("POST /api/v5/account/set-leverage", { delayMs: 20_000 }));
  await run(exchange.setLeverage(LINEAR, 20));
  await run(exchange.setLeverage(LINEAR, 5));
  await run(exchange.sleep(30_000));
  expect([simulator.stats.faults, String(engine.settings(LINEAR).leverage)]).toEqual([1, "5"]);
});

it("follows an isolated position from before a restart with its first order", async () => {
  const { engine, simulator, time, connectAnother } = await openVirtual("okx", ISOLATED_BEFORE);
  engine.placeOrder(BUY);
  await time.run((await connectAnother()).placeOrder(BUY));
  const orders = simulator.requests.filter(({ method }) => method === "POST");
  expect(orders.map(({ body }) => JSON.parse(body).tdMode)).toEqual(["isolated"]);
});

describe("with an isolated position that someone else has opened", () => {
  it.each([
    ["adds to it", BUY, "0.4"],
    ["closes it", CLOSE, undefined],
  ] as const)("%s", async (_, request, size) => {
    const { exchange, engine, run } = await openOkx(ISOLATED_BEFORE);
    engine.placeOrder(BUY);
    await run(exchange.placeOrder(request));
    expect(engine.positions()[0]?.quantity.toString()).toBe(size);
    expect(engine.settings(LINEAR).marginMode).toBe("isolated");
  });

  it("refuses to call it cross", async () => {
    const { exchange, engine, run } = await openOkx(ISOLATED_BEFORE);
    engine.placeOrder(BUY);
    expect((await failureOf(run(exchange.setMarginMode("cross", { symbol: LINEAR })))).kind).toBe("rejected");
  });
});

it("opens positions in the config's margin mode, and sets both isolated legs' leverage", async () => {
  const { exchange, run, bodiesTo } = await openOkx({
    config: { marginMode: "isolated" },
    simulator: { positionMode: "hedge" },
  });
  await run(exchange.setLeverage(LINEAR, 4));
  await run(exchange.placeOrder(BUY));
  expect(bodiesTo("/account/set-leverage").map(({ posSide }) => posSide)).toEqual(["long", "short"]);
  expect(bodiesTo("/trade/order")).toMatchObject([{ tdMode: "isolated", posSide: "long" }]);
});

it("repeats a setting that an open order blocks, but does not change it", async () => {
  const { exchange, run } = await openOkx();
  await run(exchange.placeOrder({ ...BUY, type: "limit", price: "50000" }));
  await run(exchange.setLeverage(LINEAR, 10));
  await run(exchange.setPositionMode("one_way"));
  expect((await failureOf(run(exchange.setLeverage(LINEAR, 5)))).kind).toBe("rejected");
});

it("adds up a cross and an isolated position on one side, and sets no stop on half of it", async () => {
  const { exchange, engine, edit, read, run } = await openOkx();
  engine.placeOrder(BUY);
  edit("GET /account/positions", ([row]) => [
    { ...row, avgPx: "50000" },
    { ...row, mgnMode: "isolated", pos: "60", avgPx: "70000" },
  ]);
  expect(await read(exchange.getPositions())).toMatchObject([
    { quantity: "0.8", entryPrice: "65000", marginMode: undefined },
  ]);
  expect((await failureOf(run(exchange.setStops(LINEAR, { stopLoss: "40000" })))).kind).toBe("unsupported");
});

describe("a trigger", () => {
  it("that opens a hedge leg is refused if it is already met, as OKX would turn it round", async () => {
    const { exchange, engine, run, bodiesTo } = await openOkx();
    await run(exchange.setPositionMode("hedge"));
    const met = exchange.placeOrder({ ...BUY, trigger: { ...FALLING, direction: "rising" } });
    expect(await failureOf(run(met))).toMatchObject({
      kind: "invalid_request",
      message: expect.stringContaining("already met"),
    });
    const order = await run(exchange.placeOrder({ ...BUY, trigger: FALLING }));
    expect((await failureOf(run(exchange.amendOrder(order, { triggerPrice: "61000" })))).kind).toBe(
      "invalid_request",
    );
    expect(bodiesTo("/trade/order-algo")).toMatchObject([
      { ordType: "trigger", posSide: "long", orderPx: "-1" },
    ]);
    expect(engine.openOrders()).toMatchObject([{ trigger: { direction: "falling" } }]);
  });

  it.each([{ timeInForce: "post_only" }, { timeInForce: "ioc", reduceOnly: true }] as const)(
    "cannot be %j",
    async (terms) => {
      const { exchange, engine, run } = await openOkx();
      const order = exchange.placeOrder({
        ...BUY,
        type: "limit",
        price: "54000",
        trigger: FALLING,
        ...terms,
      });
      expect((await failureOf(run(order))).kind).toBe("unsupported");
      expect(engine.orders()).toEqual([]);
    },
  );

  it("keeps an amended price through the next amendment, though its row is late", async () => {
    const { exchange, engine, run, read } = await openOkx({ lag: { ordersMs: 5000 } });
    const order = await run(
      exchange.placeOrder({ ...BUY, type: "limit", price: "54000", timeInForce: "ioc", trigger: FALLING }),
    );
    await run(exchange.sleep(10_000));
    for (const changes of [{ price: "53000" }, { triggerPrice: "56000" }, { quantity: "0.3" }])
      await run(exchange.amendOrder(order, changes));
    expect(await read(Promise.resolve(engine.openOrders()))).toMatchObject([
      { price: "53000", quantity: "0.3", trigger: { price: "56000" } },
    ]);
  });

  it("keeps its id, though its row does not name its child", async () => {
    const { exchange, engine, edit, read, run } = await openOkx();
    edit("GET /trade/order-algo", (rows) => rows.map((row) => ({ ...row, ordId: "", ordIdList: [] })));
    const { id } = await run(exchange.placeOrder({ ...BUY, trigger: FALLING }));
    engine.setPrice(LINEAR, "55000");
    expect(await read(exchange.getOrder({ symbol: LINEAR, id }))).toMatchObject({
      id,
      status: "filled",
      filled: "0.2",
    });
  });
});

it("passes over spot rows, and pages past them", async () => {
  const { exchange, engine, edit, run } = await openOkx();
  for (let count = 0; count < 101; count++) engine.placeOrder({ ...BUY, type: "limit", price: "1000" });
  edit("GET /trade/orders-pending", (rows) =>
    rows.length < 100 ? rows : rows.map(({ ordId }) => ({ ordId, instType: "SPOT", instId: "BTC-USDT" })),
  );
  expect(await run(exchange.getOpenOrders())).toHaveLength(1);
});

it("reads the fills of a delivered future by the terms of its family", async () => {
  const { exchange, engine, edit, read, run } = await openOkx();
  engine.placeOrder(BUY);
  const future = { instType: "FUTURES", instId: "BTC-USDT-991231", expTime: "4102387200000", ctVal: "0.1" };
  const swap: any = exchange.market(LINEAR).raw;
  edit("GET /public/instruments", (rows) => (rows.length > 0 ? rows : [{ ...swap, ...future }]));
  edit("GET /trade/fills", (rows) =>
    rows.map((row) => ({
      ...row,
      instType: "FUTURES",
      instId: "BTC-USDT-210625",
      subType: "112",
      tradeId: "0",
    })),
  );
  await run(exchange.reloadMarkets());
  const [fill] = await read(exchange.getFills({ since: engine.now() - 60_000 }));
  expect(fill).toMatchObject({
    symbol: "BTC/USDT:USDT-210625",
    quantity: "2",
    cause: "settlement",
    id: fill.raw.billId,
  });
});

it.each([
  [{ environment: "testnet" }, 'Use "demo"'],
  [{ passphrase: undefined }, "passphrase is missing"],
  [{ cancelAfterMs: 5000 }, "10000 to 120000"],
])("does not connect with %j", async (config, words) => {
  expect(await failureOf(openOkx({ config }))).toMatchObject({
    kind: "config",
    message: expect.stringContaining(words),
  });
});
