// Faults that the fault simulation found, each cut down to what it takes.

import { describe, expect, it } from "vitest";
import { failureOf, INVERSE } from "../support.js";
import { buy, play, sell } from "./support.js";

const bid = (quantity: number) => ({ ...buy(quantity), type: "limit", price: 59_000 }) as const;

describe("a late flat row that is dated to the moment of reading", () => {
  it("does not hide a trade from the same second", () =>
    play("bybit-legacy", { lag: { ordersMs: 0, positionsMs: 3000 } }, async ({ exchange, net }) => {
      await exchange.placeOrder(buy(700));
      await exchange.moveToPosition(INVERSE, -600);
      expect(net()).toBe("-600");
    }));

  it("does not hide a position that was closed and opened again", () =>
    play("bybit-legacy", { lag: { ordersMs: 0, positionsMs: 3000 } }, async (scene) => {
      const { exchange, engine, time, net, settle } = scene;
      engine.placeOrder(buy(100));
      await settle();
      await exchange.placeOrder(sell(100));
      await time.sleep(2000);
      await exchange.placeOrder(buy(100));
      await time.sleep(1500);
      await exchange.moveToPosition(INVERSE, 0);
      expect(net()).toBe("0");
    }));
});

it("does not take OKX's late flat row for current, when it has the date of a trade that flipped the position", () =>
  play("okx", { lag: { ordersMs: 0, positionsMs: 5000 } }, async ({ exchange, time, net }) => {
    await exchange.placeOrder(sell(200));
    await time.sleep(300);
    await exchange.placeOrder(buy(300));
    await exchange.moveToPosition(INVERSE, 0);
    expect(net()).toBe("0");
  }));

describe.each(["bybit", "bybit-legacy"] as const)("overlapping amendments on %s", (venue) => {
  const match = venue === "bybit" ? "/order/amend" : "/order/replace";

  it("take effect in the order of their calls, and each says so", () =>
    play(venue, {}, async ({ exchange, engine, simulator, time, settle }) => {
      const order = await exchange.placeOrder(bid(100));
      await settle();
      simulator.faults.next("hang_after", { match });
      const first = exchange.amendOrder(order, { price: 59_100 });
      await time.sleep(100);
      await Promise.all([first, exchange.amendOrder(order, { price: 59_200 })]);
      expect(String(engine.order(order)?.price)).toBe("59200");
    }));

  it("count an enlargement in doubt until it has expired, whatever was shown after it", () =>
    play(venue, { lag: {}, config: { risk: { maxPositionValue: 1000 } } }, async (scene) => {
      const { exchange, simulator, time, settle } = scene;
      const order = await exchange.placeOrder(bid(100));
      await settle();
      await exchange.amendOrder(order, { price: 59_100 });
      simulator.faults.next("delay", { match, delayMs: 4000 });
      const controller = new AbortController();
      const growing = failureOf(exchange.amendOrder(order, { quantity: 900 }, { signal: controller.signal }));
      await time.sleep(100);
      controller.abort();
      expect((await growing).kind).toBe("outcome_unknown");
      await exchange.amendOrder(order, { quantity: 50 });
      await exchange.getOrder(order);
      expect((await failureOf(exchange.placeOrder(bid(900)))).kind).toBe("risk_limit");
    }));
});

it("counts another's trade from the same second as the position's last change", () =>
  play("bybit-legacy", { lag: undefined }, async ({ exchange, engine, net }) => {
    engine.placeOrder(sell(280));
    await exchange.moveToPosition(INVERSE, 390);
    engine.placeOrder(buy(40));
    await exchange.moveToPosition(INVERSE, 460);
    expect(net()).toBe("460");
  }));

it("does not call an order unknown that ended while a slow lookup was out", () =>
  play("bybit-legacy", {}, async ({ exchange, simulator, time }) => {
    const order = await exchange.placeOrder({ ...bid(100), clientOrderId: "mine" });
    simulator.faults.next("hang_before", { match: "stop-order/list" });
    const amending = failureOf(
      exchange.amendOrder({ symbol: INVERSE, clientOrderId: "mine" }, { price: 59_100 }),
    );
    await time.sleep(100);
    await exchange.cancelOrder(order);
    await exchange.cancelAllOrders();
    expect((await amending).kind).toBe("not_open");
  }));

it("does not take a stop that was listed before for a trigger whose request was lost", () =>
  play("futuresopenapi", { lag: undefined }, async ({ exchange, simulator }) => {
    await exchange.moveToPosition(INVERSE, 100);
    await exchange.setStops(INVERSE, { stopLoss: 55_000 });
    await exchange.getOpenOrders({ symbol: INVERSE });
    simulator.faults.next("reset_before", { match: "conditionOrder" });
    const trigger = { price: 55_000, direction: "falling" } as const;
    const error = await failureOf(exchange.placeOrder({ ...sell(100), reduceOnly: true, trigger }));
    expect(error.kind).toBe("outcome_unknown");
  }));

it("does not take an order for gone that is missing from a list which was served earlier", () =>
  play("bybit", { lag: undefined }, async ({ engine, simulator, connectAnother, time }) => {
    // The first list is served after 100 ms. The second is served at once, and arrives after 200.
    const delays: [number, number][] = [];
    const fetch = async (request: Request) => {
      const [before, after] = (request.url.includes("order/realtime") && delays.shift()) || [0, 0];
      await time.sleep(before);
      const reply = await simulator.fetch(request);
      await time.sleep(after);
      return reply;
    };
    const exchange = await connectAnother({ fetch });
    delays.push([100, 0], [0, 200]);
    const first = exchange.getOpenOrders({ symbol: INVERSE });
    await time.sleep(5);
    const second = exchange.getOpenOrders({ symbol: INVERSE });
    await time.sleep(20);
    await exchange.placeOrder(bid(100));
    await Promise.all([first, second]);
    await exchange.halt();
    expect(engine.openOrders()).toEqual([]);
    await exchange.close();
  }));
