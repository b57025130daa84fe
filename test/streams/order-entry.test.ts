import { expect, test } from "vitest";
import { failureOf } from "../support.js";
import { buy, openWatched, scriptedSocket, until } from "./support.js";

async function overSocket(config: object = {}, simulator: object = {}) {
  const opened = await openWatched("bybit", { orderEntry: "socket", ...config }, simulator);
  const writes = () =>
    opened.simulator.requests
      .filter(({ method }) => method !== "GET")
      .map(({ method, topic }) => `${method} ${topic}`);
  const resting = () => opened.engine.openOrders().map(({ price }) => String(price));
  return { ...opened, writes, resting };
}

test("placing, batches, amending and canceling go over one socket", async () => {
  const { exchange, simulator, writes, resting } = await overSocket();
  const order = await exchange.placeOrder(buy("59000"));
  const results = await exchange.placeOrders([buy("58000"), { ...buy("57000"), clientOrderId: "second" }]);
  await exchange.amendOrder(order, { price: "59500" });
  await exchange.cancelOrder({ symbol: order.symbol, clientOrderId: "second" });

  expect(results.map(({ ok }) => ok)).toEqual([true, true]);
  expect(resting().sort()).toEqual(["58000", "59500"]);
  expect(writes()).toEqual(["create", "create-batch", "amend", "cancel"].map((op) => `WS order.${op}`));
  expect(simulator.stats.connections).toBe(1);
});

test("a refusal has the same kind and code as over REST", async () => {
  const { exchange } = await overSocket({}, { balances: { BTC: "0.000001" } });
  expect(await failureOf(exchange.placeOrder(buy()))).toMatchObject({
    kind: "insufficient_funds",
    code: "110007",
  });
});

test.each(["reset_before", "reset_after", "hang_after", "error_after", "late_reset", "garbled"] as const)(
  "each write takes effect once after %s",
  async (fault) => {
    const { exchange, engine, simulator, resting } = await overSocket({ timeoutMs: 500, recvWindowMs: 1000 });
    simulator.faults.next(fault, { match: "order.create" });
    const order = await exchange.placeOrder(buy("59000"));
    simulator.faults.next(fault, { match: "order.amend" });
    await exchange.amendOrder(order, { price: "59500" });
    expect(resting()).toEqual(["59500"]);
    simulator.faults.next(fault, { match: "order.cancel" });
    await exchange.cancelOrder(order);
    expect(engine.orders().map(({ id, status }) => [id, status])).toEqual([[order.id, "canceled"]]);
    expect(simulator.stats.faults).toBe(3);
  },
);

test("a socket that swallows a request is replaced at once", async () => {
  const { exchange, simulator, connections } = await overSocket({ timeoutMs: 500 });
  simulator.faults.next("hang_after", { match: "order.create" });
  await exchange.placeOrder(buy("59000"));
  expect(connections().map(({ reason }) => reason)).toContain("a request went unanswered");
});

test("an amendment between reconnecting and logging in waits, and nothing given up is replayed", async () => {
  const { streamUrl, received, send } = await scriptedSocket(({ reqId, op }, socket) => {
    if (reqId)
      socket.send(JSON.stringify({ reqId, op, retCode: 0, retMsg: "OK", data: { orderId: order.id } }));
  });
  const { exchange, engine } = await overSocket({ streamUrl });
  const order = engine.placeOrder(buy("59000"));
  const ref = { symbol: order.symbol, id: order.id };
  const sent = () => received.map(({ op, args }) => (op === "auth" ? op : args[0].price));
  const acceptLogin = () => send({ op: "auth", retCode: 0, retMsg: "OK" });

  const first = exchange.amendOrder(ref, { price: "59100" });
  await until(() => expect(sent()).toEqual(["auth"]));
  acceptLogin();
  await first;
  send("an unreadable frame, which ends the connection");
  await until(() => expect(sent()).toEqual(["auth", "59100", "auth"]));

  const givenUp = await failureOf(
    exchange.amendOrder(ref, { price: "59200" }, { signal: AbortSignal.timeout(100) }),
  );
  expect(givenUp.kind).toBe("aborted");
  const waiting = exchange.amendOrder(ref, { price: "59300" });
  await exchange.getOrder(ref);
  expect(sent()).toHaveLength(3);
  acceptLogin();
  await waiting;
  expect(sent()).toEqual(["auth", "59100", "auth", "59300"]);
});

test("an order that waits for the login is stopped by a halt", async () => {
  const { exchange, engine, simulator, states } = await overSocket();
  simulator.faults.next("delay_login", { delayMs: 1000 });
  const placing = exchange.fp.placeOrder(buy("59000"))();
  await until(() => expect(states()).toContain("connecting"));
  await exchange.halt();
  expect(await placing).toMatchObject({ left: { kind: "risk_limit" } });
  expect(engine.orders()).toEqual([]);
});

test("a refused login fails the order as auth, with nothing sent", async () => {
  const { exchange, simulator, writes } = await overSocket();
  simulator.faults.next("refuse_login");
  expect((await failureOf(exchange.placeOrder(buy()))).kind).toBe("auth");
  expect(writes()).toEqual([]);
});

test("a burst keeps to the rate limit", async () => {
  const { exchange, engine, simulator } = await overSocket({ rateLimit: true }, { rateLimits: true });
  await Promise.all(Array.from({ length: 15 }, () => exchange.placeOrder(buy("59000"))));
  expect(engine.orders()).toHaveLength(15);
  expect(simulator.stats.throttled).toBe(0);
});

test("risk limits stop an order before the socket", async () => {
  const { exchange, writes } = await overSocket({ risk: { maxOrderValue: "99" } });
  expect((await failureOf(exchange.placeOrder(buy("59000")))).kind).toBe("risk_limit");
  expect(writes()).toEqual([]);
});

test("while the socket stays down an order fails as unavailable, and does not go by REST", async () => {
  const { exchange, simulator, writes } = await overSocket({ streams: { silenceMs: 20 } });
  simulator.faults.dropConnections(60_000);
  expect((await failureOf(exchange.placeOrder(buy()))).kind).toBe("unavailable");
  expect(writes()).toEqual([]);
});
