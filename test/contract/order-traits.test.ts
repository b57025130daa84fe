import { codec, fail } from "perpkit/adapter";
import { protocolFor } from "../fifth-venue/protocol.js";
import "../../packages/core/src/http/ky-transport.js";
import { describe, expect, test } from "vitest";
import { BUY, brief, collect, DAY, HOUR, openDesk, symbol, TRIGGER } from "./desk.js";

const lost = () => fail("outcome_unknown", "No reply.");

describe("killCodes", () => {
  const PASSIVE = { ...BUY, timeInForce: "post_only" } as const;
  async function open(options: object = {}) {
    const desk = await openDesk({ traits: { killCodes: ["K1"] }, ...options });
    desk.before.placeOrder = ({ timeInForce }) =>
      timeInForce === "gtc"
        ? undefined
        : fail("rejected", "No.", { code: timeInForce === "fok" ? "X" : "K1" });
    return desk;
  }

  test("give a canceled order, about which the venue is never asked", async () => {
    const { exchange, run, calls } = await open();
    const order = await run<any>(exchange.placeOrder({ ...PASSIVE, clientOrderId: "mine" }));
    expect(order).toMatchObject({ status: "canceled", timeInForce: "post_only", raw: { code: "K1" } });
    for (const ref of [order, { symbol, id: order.id }, { symbol, clientOrderId: "mine" }]) {
      expect(await run(exchange.getOrder(ref))).toEqual(order);
      expect(await run(exchange.waitForOrder(ref))).toEqual(order);
      await expect(run(exchange.cancelOrder(ref))).rejects.toMatchObject({ kind: "not_open" });
      await expect(run(exchange.amendOrder(ref, { price: "1000" }))).rejects.toMatchObject({
        kind: "not_open",
      });
    }
    expect(calls).toEqual(["placeOrder"]);
    expect(await run(exchange.getOrderHistory())).toEqual([order]);
  });

  test("work in a batch, where other refusals stay errors", async () => {
    const { exchange, run } = await open();
    expect(await run(exchange.placeOrders([PASSIVE, BUY, { ...BUY, timeInForce: "fok" }]))).toMatchObject([
      { ok: true, order: { status: "canceled" } },
      { ok: true, order: { id: "O1" } },
      { ok: false, error: { code: "X" } },
    ]);
  });

  test.each([true, false])("reach the order stream once (pushes: %s)", async (pushes) => {
    const { exchange, run, pass } = await open({ pushes });
    const orders = collect(exchange.watchOrders());
    await pass(100);
    const order = await run(exchange.placeOrder(PASSIVE));
    await pass(120_000);
    expect(orders).toEqual([order]);
  });

  test("take no room under the limits", async () => {
    const { exchange, run } = await open({ config: { risk: { maxPositionValue: 150_000 } } });
    for (let count = 0; count < 3; count++) await run(exchange.placeOrder(PASSIVE));
    await run(exchange.placeOrder(BUY));
    await expect(run(exchange.placeOrder(BUY))).rejects.toMatchObject({ kind: "risk_limit" });
  });

  test("keep the made-up id from the venue after a restart", async () => {
    const { exchange, restart, run, calls } = await open();
    const order = await run(exchange.placeOrder(PASSIVE));
    await expect(run((await restart()).cancelOrder(order))).rejects.toMatchObject({ kind: "not_found" });
    expect(calls).toEqual(["placeOrder"]);
  });
});

describe("retention", () => {
  const retention = { unfilledOrdersMs: 2 * HOUR, ordersMs: 90 * DAY, fillsMs: 3 * DAY, ledgerMs: 30 * DAY };
  const traits = { retention };

  test("refuses a named range that cannot be whole", async () => {
    const { exchange, run, now } = await openDesk({ traits });
    expect(exchange.capabilities.retention).toEqual(retention);
    for (const [read, range, cause] of [
      ["getOrderHistory", { since: now() - 3 * HOUR }, "without a fill for 2 hours"],
      ["getFills", { since: now() - 4 * DAY }, "fill history for 3 days"],
      ["getFills", { until: now() - 4 * DAY }, "fill history for 3 days"],
      ["getLedger", { since: now() - 31 * DAY }, "30 days"],
    ] as const) {
      const error = await run<any>(exchange[read](range)).catch((thrown) => thrown);
      expect([error.kind, error.message]).toEqual(["unsupported", expect.stringContaining(cause)]);
      expect(await run(exchange[read]({ ...range, partial: true }))).toEqual([]);
    }
    await expect(run(exchange.watchFills({ since: now() - 4 * DAY }).next())).rejects.toThrow("3 days");
    await expect(run(exchange.getFills({ partial: "yes" }))).rejects.toThrow("partial must be true or false");
  });

  test("serves a default range, and asks only for what is kept", async () => {
    const { exchange, run, now, before, add, trade, pass } = await openDesk({ traits });
    trade(add(BUY).id);
    await pass(DAY);
    expect(brief(await run(exchange.getOrderHistory()))).toEqual(["O1 filled"]);
    const keptFrom = now() - 3 * DAY;
    before.getFills = ({ since }) => (since < keptFrom ? fail("invalid_request", "Too old.") : undefined);
    expect(await run(exchange.getFills())).toHaveLength(1);
  });

  test("says that not_found is no proof", async () => {
    const { exchange, run } = await openDesk({ traits });
    await expect(run(exchange.getOrder({ symbol, id: "O9" }))).rejects.toThrow("forgotten after 2 hours");
  });

  test("ends a forgotten order as canceled in the stream, and frees its room", async () => {
    const config = { risk: { maxPositionValue: 150_000 }, streams: { reconcileMs: HOUR } };
    const { exchange, run, pass, orders } = await openDesk({ traits, config });
    await run(exchange.placeOrder(BUY));
    const seen = collect(exchange.watchOrders());
    await pass(2.5 * HOUR);
    orders.clear();
    await pass(HOUR);
    expect(brief(seen)).toEqual(["O1 open", "O1 canceled"]);
    expect(await run(exchange.placeOrder(BUY))).toMatchObject({ id: "O2" });
  });

  test("gives up on an order as unknown once one that traded would be forgotten too", async () => {
    const short = { retention: { ordersMs: HOUR } };
    const { exchange, run, pass, orders } = await openDesk({
      traits: short,
      config: { streams: { reconcileMs: HOUR } },
    });
    const order = await run(exchange.placeOrder(BUY));
    const seen = collect(exchange.watchOrders());
    await pass(1.5 * HOUR);
    orders.clear();
    await pass(2 * HOUR);
    expect(brief(seen)).toEqual(["O1 open", "O1 unknown"]);
    await expect(run(exchange.waitForOrder(order))).rejects.toMatchObject({ kind: "not_found" });
  });

  test.each([
    ["trigger", "canceled"],
    ["child", "not_found"],
  ] as const)(
    "does not leave a trigger open whose child is forgotten (%s names)",
    async (naming, outcome) => {
      const { restart, run, pass, add, fire, orders } = await openDesk({ traits, naming });
      add(TRIGGER);
      await pass(DAY);
      fire("T1");
      orders.clear();
      const look = async () =>
        run<any>((await restart()).getOrder({ symbol, id: "T1" })).then(
          ({ status }) => status,
          ({ kind }) => kind,
        );
      expect(await look()).toBe("open");
      await pass(3 * HOUR);
      expect(await look()).toBe(outcome);
    },
  );

  test("does not send a lost order again once the venue may have forgotten it", async () => {
    const { exchange, run, once, adapter, now, calls } = await openDesk({
      traits: { retention, uniqueClientOrderIds: true },
    });
    once("placeOrder", () => {
      adapter.now = () => now() + 3 * HOUR;
      return lost();
    });
    await expect(run(exchange.placeOrder(BUY))).rejects.toMatchObject({ kind: "outcome_unknown" });
    expect(calls.filter((name) => name === "placeOrder")).toHaveLength(1);
  });
});

describe("otherWritesLiveMs", () => {
  const traits = { otherWritesLiveMs: 30_000 };

  test.each([
    ["an ordinary order", BUY, "placed"],
    ["a trigger", TRIGGER, "risk_limit"],
  ])("decides whether %s that was lost 15 s ago still counts", async (_, request, outcome) => {
    const config = { recoveryMs: 1000, risk: { maxPositionValue: 150_000 } };
    const { exchange, run, pass, once } = await openDesk({ traits, config });
    once("placeOrder", lost);
    await expect(run(exchange.placeOrder(request))).rejects.toMatchObject({ kind: "outcome_unknown" });
    const next = () =>
      run(exchange.placeOrder(BUY)).then(
        () => "placed",
        ({ kind }) => kind,
      );
    await pass(15_000);
    expect(await next()).toBe(outcome);
    await pass(30_000);
    expect(await next()).toBe(outcome === "placed" ? "risk_limit" : "placed");
  });

  test("waits out a lost setting, which could undo the next", async () => {
    const replies = [new Response("", { status: 502 }), Response.json({ ok: true, result: {} })];
    const setting = {
      method: "POST",
      path: "/gearing",
      signed: false,
      effect: "idempotent",
      reply: codec.nothing,
    } as const;
    const { exchange, run, now } = await openDesk({
      traits,
      config: { fetch: async () => replies.shift() },
      extras({ pipeline }) {
        const api = pipeline(protocolFor("http://127.0.0.1:2"));
        return { setLeverage: (_market, _leverage, call) => api.send(setting, {}, call) };
      },
    });
    const start = now();
    await run(exchange.setLeverage(symbol, 3));
    expect(replies).toEqual([]);
    expect(now() - start).toBeGreaterThanOrEqual(30_000);
  });

  test("waits out a lost bulk cancel, which could take the next order along", async () => {
    const { exchange, run, add, once, now } = await openDesk({ traits });
    for (let count = 0; count < 12; count++) add(BUY);
    once("cancelAllOrders", lost);
    const start = now();
    await run(exchange.cancelAllOrders({ symbol }));
    expect(now() - start).toBeGreaterThanOrEqual(30_000);
  });

  test.each([
    ["amendOrder", BUY, 5000],
    ["amendTrigger", TRIGGER, 30_000],
  ])("repeats a lost %s only when the first has expired", async (write, request, livesMs) => {
    const { exchange, run, once, now } = await openDesk({
      traits,
      amendsTriggers: true,
      config: { recoveryMs: 60_000 },
    });
    const order = await run(exchange.placeOrder(request));
    once(write, lost);
    const start = now();
    await run(exchange.amendOrder(order, { price: "51000" }));
    expect(now() - start).toBeGreaterThanOrEqual(livesMs);
    expect(now() - start).toBeLessThan(livesMs + 3000);
  });
});
