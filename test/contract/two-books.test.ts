import { fail, ok } from "perpkit/adapter";
import { describe, expect, test } from "vitest";
import { BUY, brief, DAY, openDesk, symbol, TRIGGER } from "./desk.js";

describe.each(["trigger", "child"] as const)("two books, in which the %s names the other", (naming) => {
  test("finds a fired trigger by either id, also after a restart", async () => {
    const { exchange, restart, run, fire, trade, pass } = await openDesk({ naming });
    const { createdAt } = await run<any>(exchange.placeOrder({ ...TRIGGER, clientOrderId: "mine" }));
    expect(await run(exchange.getOrder({ symbol, id: "T1" }))).toMatchObject({ status: "untriggered" });
    await pass(DAY);
    const { child } = fire("T1");
    const wanted = { id: "T1", clientOrderId: "mine", createdAt, trigger: { direction: "falling" } };
    const lookups = async (status: string) => {
      for (const ref of [{ id: "T1" }, { clientOrderId: "mine" }, { id: child.id }])
        for (const each of [exchange, await restart()])
          expect(await run(each.getOrder({ symbol, ...ref }))).toMatchObject({ ...wanted, status });
    };
    await lookups("open");
    trade(child.id);
    await lookups("filled");
  });

  test("keeps a fired trigger open until its child can be read", async () => {
    const { exchange, run, fire, change, hidden } = await openDesk({ naming });
    const order = await run(exchange.placeOrder(TRIGGER));
    hidden.add(fire("T1").child.id);
    expect(await run(exchange.getOrder(order))).toMatchObject({ id: "T1", status: "open" });
    expect(brief(await run(exchange.getOpenOrders()))).toEqual(["T1 open"]);
    expect(await run(exchange.getOrderHistory())).toEqual([]);
    change("O2", { status: "canceled" });
    hidden.clear();
    expect(await run(exchange.waitForOrder(order))).toMatchObject({ id: "T1", status: "canceled" });
  });

  test.each(["getOpenTriggers", "getOpenOrders"])(
    "lists it once if it fires just before %s",
    async (read) => {
      const { exchange, run, add, fire, once } = await openDesk({ naming });
      add(TRIGGER);
      once(read, () => void fire("T1"));
      expect(brief(await run(exchange.getOpenOrders()))).toEqual(["T1 open"]);
    },
  );

  test("does not go back when the trigger book is late", async () => {
    const { exchange, run, add, fire, triggers, hidden } = await openDesk({ naming });
    add(TRIGGER);
    const waiting = triggers.get("T1") as any;
    fire("T1");
    await run(exchange.getOpenOrders());
    triggers.set("T1", waiting);
    hidden.add("O2");
    expect(brief(await run(exchange.getOpenOrders()))).toEqual(["T1 open"]);
  });

  test("gives history and fills under the trigger's id and time, after a restart", async () => {
    const { restart, run, add, fire, trade, change, pass, now } = await openDesk({ naming });
    const start = now();
    for (const terms of [TRIGGER, TRIGGER, BUY]) add(terms);
    change("T2", { status: "canceled" });
    trade("O3");
    await pass(DAY);
    trade(fire("T1").child.id);
    const history = async (range: object) =>
      brief(await run((await restart()).getOrderHistory(range))).sort();
    const all = ["O3 filled", "T1 filled", "T2 canceled"];
    expect(await history({})).toEqual(all);
    expect(await history({ since: start, until: start + 1000 })).toEqual(all);
    expect(await history({ since: start + 1000 })).toEqual([]);
    expect(await run((await restart()).getFills())).toMatchObject([{ orderId: "O3" }, { orderId: "T1" }]);
  });

  test("traces a long list of fills in a few requests, and only once", async () => {
    const { exchange, run, add, fire, trade, pass, calls } = await openDesk({ naming });
    const ids = Array.from({ length: 200 }, (_, index) => add(index % 4 ? BUY : TRIGGER).id);
    await pass(20 * DAY);
    for (const id of ids) trade(id.startsWith("T") ? fire(id).child.id : id);
    await pass(5000);
    for (const most of [4, 1]) {
      calls.length = 0;
      expect((await run<any[]>(exchange.getFills())).map(({ orderId }) => orderId)).toEqual(ids);
      expect(calls.length).toBeLessThanOrEqual(most);
    }
  });

  test("asks the trigger book nothing about its own ordinary orders", async () => {
    const { exchange, run, trade, calls } = await openDesk({ naming });
    const order = await run(exchange.placeOrder(BUY));
    trade("O1");
    await run(exchange.getOrder(order));
    await run(exchange.getFills());
    expect(calls).toEqual(["placeOrder", "getOrder", "getFills"]);
  });

  test("does not take an order for the child of an old trigger with its client id", async () => {
    const { exchange, run, add, change } = await openDesk({ naming });
    change(add({ ...TRIGGER, clientOrderId: "again" }).id, { status: "canceled" });
    add({ ...BUY, clientOrderId: "again" });
    expect(brief(await run(exchange.getOpenOrders()))).toEqual(["O2 open"]);
  });

  test("cancels the child when the cancel races the firing", async () => {
    const { exchange, run, fire, once, orders, hidden, pass } = await openDesk({ naming });
    const order = await run(exchange.placeOrder(TRIGGER));
    once("cancelTrigger", () => void hidden.add(fire("T1").child.id));
    const canceling = exchange.cancelOrder(order);
    await pass(500);
    hidden.clear();
    await run(canceling);
    expect(orders.get("O2")?.status).toBe("canceled");
    await expect(run(exchange.cancelOrder(order))).rejects.toMatchObject({ kind: "not_open" });
  });

  test("says not_open when the child has filled first", async () => {
    const { exchange, run, fire, trade, once } = await openDesk({ naming });
    const order = await run(exchange.placeOrder(TRIGGER));
    once("cancelTrigger", () => void trade(fire("T1").child.id));
    await expect(run(exchange.cancelOrder(order))).rejects.toThrow("already filled, with 2 of 2");
  });

  test("amends the child when the amendment races the firing", async () => {
    const { exchange, run, fire, once, orders } = await openDesk({ naming, amendsTriggers: true });
    expect(exchange.capabilities.amendTriggers).toBe(true);
    const order = await run(exchange.placeOrder(TRIGGER));
    once("amendTrigger", () => void fire("T1"));
    expect(await run(exchange.amendOrder(order, { price: "51000" }))).toMatchObject({ id: "T1" });
    expect(String(orders.get("O2")?.price)).toBe("51000");
    await expect(run(exchange.amendOrder(order, { triggerPrice: "54000" }))).rejects.toThrow("has fired");
  });

  test("amends only a fired trigger where the book cannot amend", async () => {
    const { exchange, run, fire, orders } = await openDesk({ naming });
    expect(exchange.capabilities).toMatchObject({ amend: true, amendTriggers: false });
    const order = await run(exchange.placeOrder(TRIGGER));
    const amend = () => run(exchange.amendOrder(order, { price: "51000" }));
    await expect(amend()).rejects.toMatchObject({ kind: "unsupported", message: /amendTriggers/ });
    fire("T1");
    await amend();
    expect(String(orders.get("O2")?.price)).toBe("51000");
  });

  test.each([
    ["cancelAllOrders", { symbol }],
    ["cancelAllOrders", undefined],
    ["halt", undefined],
  ])("%s(%j) takes triggers and children, and spares a position's stop", async (name, options) => {
    const { exchange, run, add, fire, once } = await openDesk({ naming });
    add({ ...TRIGGER, side: "sell", reduceOnly: true, positionStop: "stop_loss" });
    for (let count = 0; count < 3; count++) add(TRIGGER);
    for (let count = 0; count < 12; count++) add(BUY);
    fire("T2");
    once("cancelTrigger", () => void fire("T3"));
    await run(exchange[name](options));
    expect(brief(await run(exchange.getOpenOrders()))).toEqual(["T1 untriggered"]);
  });

  test("halts ordinary orders although the trigger book fails, and says what may be open", async () => {
    const { exchange, run, add, before, orders } = await openDesk({ naming });
    add(BUY);
    before.getOpenTriggers = before.getTrigger = () => fail("unavailable", "Down.");
    await expect(run(exchange.halt())).rejects.toThrow("any trigger order");
    expect(orders.get("O1")?.status).toBe("canceled");
  });
});

test("takes a child's ids from the stop that fired, where one key stands for two", async () => {
  const { exchange, run, add, fire, change, before, triggers } = await openDesk({ naming: "child" });
  add({ ...TRIGGER, positionStop: "take_profit" });
  add({ ...TRIGGER, positionStop: "stop_loss" });
  change(fire("T2").child.id, { raw: { id: "pair" } });
  before.getTrigger = () => ok(triggers.get("T1"));
  await expect(run(exchange.getOpenOrders())).rejects.toMatchObject({ kind: "unavailable" });
  before.getTrigger = () => ok(triggers.get("T2"));
  expect(brief(await run(exchange.getOpenOrders())).sort()).toEqual(["T1 untriggered", "T2 open"]);
});

test("halts by an adapter's own survey, which may list triggers too", async () => {
  const { exchange, run, add, adapter, orders, triggers, calls } = await openDesk();
  const open = [add(TRIGGER), add(BUY)];
  adapter.surveyOpenOrders = async (_, found) => {
    found?.(open);
    return { orders: open, gaps: [] };
  };
  await run(exchange.halt());
  expect([triggers.get("T1")?.order.status, orders.get("O2")?.status]).toEqual(["canceled", "canceled"]);
  expect(calls.filter((name) => name.startsWith("cancel")).sort()).toEqual(["cancelOrder", "cancelTrigger"]);
});

test("halts ordinary orders while the trigger book hangs", async () => {
  const { exchange, add, before, orders, pass } = await openDesk();
  add(BUY);
  before.getOpenTriggers = before.getTrigger = () => new Promise(() => {});
  void exchange.halt();
  await pass(3000);
  expect(orders.get("O1")?.status).toBe("canceled");
});

test("follows an adapter's getters and its missing members", async () => {
  const { exchange, adapter } = await openDesk({ amendsTriggers: true });
  const missing = new Set<string>();
  Object.defineProperty(adapter, "missing", { get: () => missing });
  expect(exchange.capabilities).toMatchObject({ amendTriggers: true, streams: { orders: "push" } });
  missing.add("amendOrder").add("streams");
  expect(exchange.capabilities).toMatchObject({ amendTriggers: false, streams: { orders: "poll" } });
});
