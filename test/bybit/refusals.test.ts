import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { openBybit, refusal } from "./support.js";

const CREATE = "/v5/order/create";
const bid = { symbol: LINEAR, side: "buy", type: "limit", quantity: "0.01", price: "50000" } as const;

it("takes the legacy API's -1 as a refusal, and does not ask again", async () => {
  const { exchange, engine, stub, run, requestsTo } = await openBybit("bybit-legacy");
  engine.setMarginMode("isolated");
  stub("/user/leverage/save", () => ({ ret_code: -1, ret_msg: "failed" }));
  expect(await run(failureOf(exchange.setLeverage(INVERSE, 5)))).toMatchObject({
    kind: "rejected",
    code: "-1",
  });
  expect(requestsTo("/user/leverage/save")).toHaveLength(1);
});

describe("a legacy order", () => {
  const PATH = "/v2/private/order/create";
  const order = { ...bid, symbol: INVERSE, quantity: 100 };

  it("that gets -1 is refused, and sent once", async () => {
    const { exchange, stub, run, requestsTo } = await openBybit("bybit-legacy");
    stub(PATH, () => ({ ret_code: -1, ret_msg: "failed" }));
    expect((await run(failureOf(exchange.placeOrder(order)))).kind).toBe("rejected");
    expect(requestsTo(PATH)).toHaveLength(1);
  });

  it.each([10007, 10016, 39999])("is looked up after the code %i", async (ret_code) => {
    const { exchange, engine, edit, run } = await openBybit("bybit-legacy");
    edit(PATH, (body) => Object.assign(body, { ret_code, result: null }));
    const placed = await run(exchange.placeOrder(order));
    expect(engine.openOrders().map(({ id }) => id)).toEqual([placed.id]);
  });
});

it.each([3400214, 170007, 110999])("looks an order up after the code %i", async (code) => {
  const { exchange, engine, edit, run } = await openBybit();
  edit(CREATE, (body) => Object.assign(body, refusal(code)));
  const order = await run(exchange.placeOrder(bid));
  expect(engine.openOrders().map(({ id }) => id)).toEqual([order.id]);
});

it.each([110003, 110021, 110063, 110090, 110095, 110103, 110137, 30228, 3200403])(
  "takes the documented code %i as a refusal",
  async (code) => {
    const { exchange, stub, run, requestsTo } = await openBybit();
    stub(CREATE, () => refusal(code));
    expect((await run(failureOf(exchange.placeOrder(bid)))).kind).toBe("rejected");
    expect(requestsTo(CREATE)).toHaveLength(1);
  },
);

it("sends a reduce-only stop above the largest order, which Bybit splits", async () => {
  const { exchange, engine, run } = await openBybit();
  engine.changeMarket(LINEAR, { maxQuantity: 1, maxMarketQuantity: 1 });
  await run(exchange.reloadMarkets());
  await run(exchange.moveToPosition(LINEAR, 2));
  const trigger = { price: "50000", direction: "falling" } as const;
  const stop = { symbol: LINEAR, side: "sell", type: "market", quantity: 2, trigger } as const;
  expect((await run(failureOf(exchange.placeOrder(stop)))).kind).toBe("invalid_request");
  await run(exchange.placeOrder({ ...stop, reduceOnly: true }));
  expect(engine.openOrders().map(({ status, quantity }) => `${status} ${quantity}`)).toEqual([
    "untriggered 2",
  ]);
});

describe("demo trading", () => {
  it("says at once that it lacks a call, and how to do without", async () => {
    const { exchange, stub, run, requestsTo } = await openBybit();
    stub("/v5/asset/deposit/query-record", () => refusal(10032));
    expect(await run(failureOf(exchange.getLedger()))).toMatchObject({
      kind: "unsupported",
      message: expect.stringContaining('wallet: "trading"'),
    });
    expect(requestsTo("/v5/asset/deposit/query-record")).toHaveLength(1);
  });

  it("gets inverse orders one by one, as it has no batches of them", async () => {
    const { exchange, engine, run, requestsTo } = await openBybit("bybit", {
      config: { environment: "demo" },
    });
    const inverse = { ...bid, symbol: INVERSE, quantity: 100 };
    await run(exchange.placeOrders([inverse, inverse]));
    expect([engine.openOrders().length, requestsTo(CREATE).length]).toEqual([2, 2]);
    await run(exchange.placeOrders([bid, bid]));
    expect(requestsTo(`${CREATE}-batch`)).toHaveLength(1);
  });
});

describe.each([
  [10019, "ws trade service is restarting"],
  [10016, "Service is restarting"],
])("a trade socket that answers %i", (retCode, retMsg) => {
  async function restarting() {
    const venue = await openBybit("bybit", { config: { orderEntry: "socket" } });
    const order = await venue.run(venue.exchange.placeOrder(bid));
    const openings = () =>
      venue.events.filter((event) => event.type === "connection" && event.state === "open").length;
    venue.meddling.answer = ({ reqId, op }) =>
      reqId && openings() === 1 ? { reqId, op, retCode, retMsg, data: {} } : undefined;
    return { ...venue, order, openings, startedAt: venue.engine.now() };
  }

  it("is replaced, and the cancel gets through", async () => {
    const { exchange, engine, order, openings, startedAt, run, pass } = await restarting();
    await run(exchange.cancelOrder(order));
    expect(engine.openOrders()).toEqual([]);
    expect(engine.now() - startedAt).toBeLessThan(2000);
    await pass(2000);
    expect(openings()).toBe(2);
  });

  it("is replaced, and the order is placed once", async () => {
    const { exchange, engine, openings, run } = await restarting();
    await run(exchange.placeOrder(bid));
    expect([engine.openOrders().length, openings()]).toEqual([2, 2]);
  });
});

it("logs in again after one session too many, which has the code of a bad key", async () => {
  const { exchange, engine, meddling, run } = await openBybit("bybit", { config: { orderEntry: "socket" } });
  let refusals = 6;
  meddling.answer = ({ op }) =>
    op === "auth" && refusals-- > 0
      ? { op, retCode: 10003, retMsg: "Too many sessions under the same UID" }
      : undefined;
  const first = await run(exchange.fp.placeOrder(bid)());
  if (first._tag === "Left") expect(first.left.kind).not.toBe("auth");
  await run(exchange.placeOrder(bid));
  expect(engine.openOrders()).not.toEqual([]);
});

describe("cancel on disconnection", () => {
  async function arming(success: boolean) {
    const venue = await openBybit();
    const topics: string[] = [];
    venue.meddling.answer = ({ op, args, req_id }) => {
      if (op !== "subscribe") return undefined;
      topics.push(...args);
      return { op, req_id, success, ret_msg: success ? "" : "error:handler not found" };
    };
    const set = async (product: string) => {
      await venue.run(venue.exchange.native.setDisconnectCancel({ product, timeWindow: 10 }));
      await venue.pass(20_000);
    };
    return { ...venue, topics, set };
  }

  it("holds the product's topic once, and again on a new connection", async () => {
    const { topics, set, simulator, pass } = await arming(true);
    await set("DERIVATIVES");
    await set("DERIVATIVES");
    expect(topics).toEqual(["dcp.future"]);
    simulator.faults.dropConnections();
    await pass(5000);
    await set("SPOT");
    expect(topics).toEqual(["dcp.future", "dcp.future", "dcp.spot"]);
  });

  it("is reported as lost if Bybit refuses the topic", async () => {
    const { events, set } = await arming(false);
    await set("DERIVATIVES");
    expect(events).toContainEqual(
      expect.objectContaining({ type: "connection", name: "dcp.future", state: "closed" }),
    );
  });

  it("opens no socket if the setting is refused", async () => {
    const { topics, set, stub, pass } = await arming(true);
    stub("/v5/order/disconnected-cancel-all", () => refusal(10005));
    expect((await failureOf(set("DERIVATIVES"))).kind).toBe("auth");
    await pass(5000);
    expect(topics).toEqual([]);
  });
});
