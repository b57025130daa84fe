// The simulator's reads never lag, so these tests put a wayward adapter in front of its engine.

import { connect, type Order } from "perpkit";
import { type Adapter, fail, map, ok, type Venue } from "perpkit/adapter";
import { createSimulator } from "perpkit/simulator";
import { expect, onTestFinished, test } from "vitest";
import { paper } from "../../packages/simulator/src/paper/index.js";
import { INVERSE } from "../support.js";
import { buy, collect, until } from "./support.js";

async function wayward(change: (honest: Adapter) => Partial<Adapter>, markets: any[] = []) {
  const { engine } = createSimulator({ clock: () => 1_700_000_000_000, markets });
  const venue: Venue<any> = {
    ...paper,
    create: async (context) =>
      map(await paper.create(context), (honest) => ({ ...honest, ...change(honest) })),
  };
  const exchange = await connect({ venue, engine, streams: { pollMs: 1, reconcileMs: 1 } });
  onTestFinished(() => exchange.close());
  return { engine, exchange };
}

/** An adapter whose lists and lookups know no order. */
function forgetful() {
  const lookups = { count: 0 };
  const change = (): Partial<Adapter> => ({
    getOpenOrders: async () => ok([]),
    async getOrder() {
      lookups.count++;
      return fail("not_found", "No such order.");
    },
  });
  return { lookups, change };
}

const statuses = (orders: Order[]) => orders.map(({ status }) => status);

test("a pushed trigger order is not given up while REST has yet to hear of it", async () => {
  const { lookups, change } = forgetful();
  const { engine, exchange } = await wayward(change);
  const orders = collect(exchange.watchOrders());
  await exchange.placeOrder({ ...buy(), trigger: { price: "61000", direction: "rising" } });
  await until(() => expect(lookups.count).toBeGreaterThan(2));
  engine.setPrice(INVERSE, "61000");
  await until(() => expect(statuses(orders.values).at(-1)).toBe("filled"));
  expect(statuses(orders.values)).not.toContain("unknown");
});

test("an order that stays missing is reported as unknown and looked up no more, but can still finish", async () => {
  const { lookups, change } = forgetful();
  let polls = 0;
  const { engine, exchange } = await wayward(() => ({
    ...change(),
    async getOrderHistory() {
      polls++;
      return ok([]);
    },
  }));
  const orders = collect(exchange.watchOrders());
  const order = engine.placeOrder(buy("59000"));
  await until(() => expect(lookups.count).toBeGreaterThan(1));
  engine.advance(30_000);
  await until(() => expect(statuses(orders.values)).toEqual(["open", "unknown"]));
  const [lookupsThen, pollsThen] = [lookups.count, polls];
  await until(() => expect(polls).toBeGreaterThan(pollsThen + 2));
  expect(lookups.count).toBe(lookupsThen);
  engine.cancelOrder(order);
  await until(() => expect(statuses(orders.values)).toEqual(["open", "unknown", "canceled"]));
});

test("a slow list does not undo an amendment that was pushed meanwhile", async () => {
  let meanwhile: (() => void) | undefined;
  let polls = 0;
  const { engine, exchange } = await wayward((honest) => ({
    async getOpenOrders(market, call) {
      const act = meanwhile;
      meanwhile = undefined;
      const orders = await honest.getOpenOrders(market, call);
      act?.();
      polls++;
      return orders;
    },
  }));
  const orders = collect(exchange.watchOrders());
  const order = engine.placeOrder(buy("59000"));
  meanwhile = () => engine.amendOrder(order, { price: "59500" });
  await until(() => expect(polls).toBeGreaterThan(4));
  expect(orders.values.map(({ price }) => String(price))).toEqual(["59000", "59500"]);
});

test("a fill that history shows late is found, if it is within the overlap", async () => {
  let isLagging = true;
  let polls = 0;
  const { engine, exchange } = await wayward((honest) => ({
    streams: undefined,
    async getFills(range, call) {
      polls++;
      return isLagging ? ok([]) : (honest.getFills?.(range, call) ?? ok([]));
    },
  }));
  const fills = collect(exchange.watchFills());
  engine.placeOrder(buy());
  engine.advance(29_000);
  await until(() => expect(polls).toBeGreaterThan(3));
  isLagging = false;
  await until(() => expect(fills.values).toHaveLength(1));
});

test("among many markets the traded one is polled in every round, and the rest are all reached", async () => {
  const spec = { quote: "USDT", settle: "USDT", price: "100", tickSize: "0.01", quantityStep: "1" };
  const markets = Array.from({ length: 40 }, (_, index) => ({
    ...spec,
    base: `C${index}`,
    active: index !== 5,
  }));
  const asked: (string | undefined)[] = [];
  const { engine, exchange } = await wayward(
    (honest) => ({
      streams: undefined,
      traits: { ...honest.traits, listsByMarket: true },
      async getOpenOrders(market, call) {
        asked.push(market?.symbol);
        return market?.active ? honest.getOpenOrders(market, call) : fail("invalid_request", "It is closed.");
      },
    }),
    markets,
  );
  await exchange.placeOrder(buy("59000"));
  engine.placeOrder({ symbol: "C39/USDT:USDT", side: "buy", type: "limit", price: "90", quantity: "1" });
  const orders = collect(exchange.watchOrders());
  await until(() => expect(orders.values.map(({ symbol }) => symbol)).toEqual([INVERSE, "C39/USDT:USDT"]));
  // 45 other markets, 8 to a round.
  expect(asked.slice(0, asked.indexOf("C39/USDT:USDT")).filter((symbol) => symbol === INVERSE)).toHaveLength(
    6,
  );
  expect(orders.ended).toBe(false);
});
