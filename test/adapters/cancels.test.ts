import { describe, expect, it } from "vitest";
import { INVERSE, WIRE_VENUES } from "../support.js";
import { bid, buy, d, ETHER, kindOf, openAdapter, RISING, rightOf } from "./support.js";

const NOT_CANCELABLE = JSON.stringify({ code: "-1145", msg: "", data: null });
const LATE = { lag: { ordersMs: 4000 } };

describe("bulk cancels", () => {
  // OKX has no cancel-all.
  it.each(WIRE_VENUES.filter((venue) => venue !== "okx"))(
    "on %s take ordinary orders in one request, and no trigger or stop",
    async (venue) => {
      const { engine, simulator, adapter, market, run } = await openAdapter(venue);
      engine.placeOrder(buy());
      engine.setStops(INVERSE, { stopLoss: 50_000, takeProfit: 70_000 });
      engine.placeOrder({ ...buy(), trigger: RISING });
      const kept = engine.openOrders();
      const elsewhere = engine.placeOrder(bid(ETHER));
      for (let count = 0; count < 150; count++) engine.placeOrder(bid(INVERSE, 10));

      const before = simulator.stats.requests;
      const isEverywhere = venue === "futuresopenapi";
      rightOf(
        await run(
          isEverywhere
            ? adapter.cancelOrdinaryOrdersEverywhere({})
            : adapter.cancelOrdinaryOrders(market, {}),
        ),
      );
      expect(simulator.stats.requests - before).toBe(1);
      expect(engine.openOrders()).toEqual(isEverywhere ? kept : [...kept, elsewhere]);
    },
  );

  it("are not offered for FameEX, which documents none", async () => {
    const { adapter } = await openAdapter("futuresopenapi", { brand: "fameex", config: { brand: "fameex" } });
    expect(adapter.cancelOrdinaryOrdersEverywhere).toBeUndefined();
  });

  it("give each order of a V5 batch its own result", async () => {
    const { engine, adapter, place, run } = await openAdapter("bybit");
    const [first, second] = [await place(), await place()];
    const keys = [first, { ...first, id: "404" }, { ...second, id: undefined }];
    expect((await run(adapter.cancelOrders(keys, {}))).map(kindOf)).toEqual(["done", "not_found", "done"]);
    expect(engine.openOrders()).toEqual([]);
  });

  it("leave a V5 batch in doubt if its reply names other orders", async () => {
    const { adapter, place, run, rewrites } = await openAdapter("bybit");
    const key = await place();
    rewrites["/v5/order/cancel-batch"] = async (passOn) => (await passOn()).replace(key.id, "404");
    expect((await run(adapter.cancelOrders([key], {}))).map(kindOf)).toEqual(["outcome_unknown"]);
  });
});

describe("with orderEntry: socket", () => {
  const CLOSE = {
    side: "sell",
    type: "market",
    price: undefined,
    timeInForce: "ioc",
    reduceOnly: true,
  } as const;

  async function overSocket() {
    const opened = await openAdapter("bybit", { config: { orderEntry: "socket" } });
    const { id } = opened.engine.placeOrder(bid());
    opened.engine.placeOrder(buy());
    const key = { market: opened.market, id, clientOrderId: undefined, hasTrigger: false };
    const routes = () =>
      opened.simulator.requests.filter(({ method }) => method !== "GET").map(({ method }) => method);
    return { ...opened, key, routes, faults: opened.simulator.faults };
  }

  it.each([
    ["is up", () => {}, "WS"],
    ["is down", (faults: any) => faults.dropConnections(60_000), "POST"],
    ["is slow to log in", (faults: any) => faults.next("delay_login", { delayMs: 5000 }), "POST"],
    ["refuses the login", (faults: any) => faults.set({ rate: 1, kinds: ["refuse_login"] }), "POST"],
  ])("a cancel and a close leave once, within a second, when the socket %s", async (_, strike, route) => {
    const { engine, adapter, faults, key, place, routes, run, time, wait } = await overSocket();
    strike(faults);
    const startedAt = time.clock.monotonic();
    rightOf(await run(adapter.cancelOrder(key, {})));
    await place(CLOSE, { closes: true });
    expect(time.clock.monotonic() - startedAt).toBeLessThan(1000);
    await wait(10_000);
    expect([routes(), engine.openOrders(), engine.positions()]).toEqual([[route, route], [], []]);
  });

  it.each(["reset_after", "hang_after", "reset_before"] as const)(
    "a close that meets %s is left in doubt and not sent again, and the next cancel takes REST",
    async (fault) => {
      const { adapter, faults, key, place, routes, run } = await overSocket();
      faults.next(fault, { match: "order.create" });
      await expect(place({ ...CLOSE, quantity: d(40) }, { closes: true })).rejects.toMatchObject({
        kind: "outcome_unknown",
      });
      rightOf(await run(adapter.cancelOrder(key, {})));
      expect(routes()).toEqual(["WS", "POST"]);
    },
  );
});

describe("on futuresopenapi", () => {
  it.each([
    ["an order", "cancel", undefined, "open"],
    ["a trigger", "cancel_trigger_order", RISING, "untriggered"],
  ])("-1145 on %s is not_open, and no later lookup takes it for an end", async (_, path, trigger, status) => {
    const { adapter, place, run, rewrites, wait } = await openAdapter("futuresopenapi");
    const key = await place({ trigger });
    rewrites[`/fapi/v1/${path}`] = () => NOT_CANCELABLE;
    expect(kindOf(await run(adapter.cancelOrder(key, {})))).toBe("not_open");
    await wait(10_000);
    expect(rightOf(await run(adapter.getOrder(key, {}))).status).toBe(status);
  });

  it("a trigger that is not listed yet is not called canceled, can be canceled, and then stays so", async () => {
    const { engine, adapter, place, run, wait } = await openAdapter("futuresopenapi", LATE);
    const key = await place({ trigger: RISING });
    expect(kindOf(await run(adapter.getOrder(key, {})))).toBe("not_found");
    await wait(2500);
    rightOf(await run(adapter.cancelOrder({ ...key, id: undefined }, {})));
    expect(engine.openOrders()).toEqual([]);
    for (let second = 0; second < 6; second++) {
      expect(rightOf(await run(adapter.getOrder(key, {})))).toMatchObject({ id: key.id, status: "canceled" });
      await wait(1000);
    }
  });

  it("an order of unknown kind is canceled by id before any read shows it", async () => {
    const { engine, adapter, market, run } = await openAdapter("futuresopenapi", LATE);
    for (const trigger of [undefined, RISING]) {
      const { id } = engine.placeOrder({ ...bid(), trigger });
      rightOf(
        await run(adapter.cancelOrder({ market, id, clientOrderId: undefined, hasTrigger: undefined }, {})),
      );
    }
    expect(engine.openOrders()).toEqual([]);
  });

  it.each([
    ["reset_after", false, "canceled"],
    ["reset_before", false, "untriggered"],
    ["reset_before", true, "open"],
  ] as const)(
    "after %s on a trigger's cancel (it fires: %s), lookups say only %s",
    async (fault, fires, status) => {
      const { engine, simulator, adapter, place, run, wait } = await openAdapter("futuresopenapi", LATE);
      const key = await place({ trigger: RISING });
      await wait(2500);
      simulator.faults.next(fault, { match: "cancel_trigger_order" });
      expect(kindOf(await run(adapter.cancelOrder(key, {})))).toBe("outcome_unknown");
      if (fires) engine.setPrice(INVERSE, 61_000);
      const seen: string[] = [];
      for (let second = 0; second < 15; second++) {
        const found = await run(adapter.getOrder(key, {}));
        if (found._tag === "Right") seen.push(found.right.status);
        await wait(1000);
      }
      expect(seen.at(-1)).toBe(status);
      expect(seen.filter((each) => each !== status && each !== "untriggered")).toEqual([]);
    },
  );

  it("an older order with the same client id is not taken for a trigger that is not listed yet", async () => {
    const { adapter, place, run, wait } = await openAdapter("futuresopenapi", LATE);
    await place({ clientOrderId: "again", price: d(60_500) });
    await wait(5000);
    const key = await place({ clientOrderId: "again", trigger: RISING });
    expect(kindOf(await run(adapter.getOrder(key, {})))).toBe("not_found");
  });
});
