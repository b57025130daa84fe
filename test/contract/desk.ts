// A made-up venue that a test drives by hand. It keeps triggers in a book of their own.

import { connect, Decimal, type Fill, isFinal, type Order } from "perpkit";
import {
  type Adapter,
  type AdapterContext,
  done,
  fail,
  ok,
  type Result,
  type Traits,
  type TriggerRow,
} from "perpkit/adapter";
import { createVirtualTime } from "perpkit/simulator";
import { marketWith } from "../../packages/core/src/model/market.fixture.js";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
const market = marketWith();
export const { symbol } = market;
export const BUY = { symbol, side: "buy", type: "limit", quantity: "2", price: "50000" } as const;
export const TRIGGER = { ...BUY, trigger: { price: "55000", direction: "falling" } } as const;

/** `trigger`: it names its child, which keeps its client id. `child`: that names its trigger, which names nothing. */
export type Naming = "trigger" | "child";

export interface DeskOptions {
  naming?: Naming;
  traits?: Partial<Traits>;
  pushes?: boolean;
  amendsTriggers?: boolean;
  config?: object;
  /** Gives further members of the adapter. */
  extras?(context: AdapterContext<object>): Partial<Adapter>;
}

export async function openDesk({ naming = "trigger", pushes = true, ...options }: DeskOptions = {}) {
  const time = createVirtualTime({ seed: 1 });
  const now = () => time.clock.wall();
  const orders = new Map<string, Order>();
  const triggers = new Map<string, TriggerRow>();
  const fills: Fill[] = [];
  /** Ids that no read shows. */
  const hidden = new Set<string>();
  const calls: string[] = [];
  /** Runs before a method does. A result takes the place of the method's. */
  const before: Record<string, ((...args: any[]) => unknown) | undefined> = {};
  const sinks = { orders: new Set<any>(), triggers: new Set<any>(), fills: new Set<any>() };
  let count = 0;

  const method =
    (name: string, run: (...args: any[]) => unknown) =>
    async (...args: any[]): Promise<any> => {
      calls.push(name);
      await new Promise<void>((resolve) => time.clock.after(5, resolve));
      return (await before[name]?.(...args)) ?? run(...args);
    };
  const watch = (set: Set<any>) => (sink: any) => {
    set.add(sink);
    sink.live();
    return { stop: () => void set.delete(sink) };
  };
  const push = (name: keyof typeof sinks, ...rows: unknown[]) => {
    for (const sink of [...sinks[name]]) sink.next(rows);
  };
  const shown = () => [...orders.values()].filter(({ id }) => !hidden.has(id));
  const shownTriggers = () => [...triggers.values()].filter(({ order }) => !hidden.has(order.id));
  const names = (key: any, order: Order) =>
    key.id === undefined ? order.clientOrderId === key.clientOrderId : order.id === key.id;
  const waits = ({ order, hasFired }: TriggerRow) => !hasFired && !isFinal(order);
  const within = ({ since, until }: any, at: number) => at >= since && at < until;
  const missing = () => fail("not_found", "No such order.");

  function add(terms: any = {}): Order {
    const id = `${terms.trigger ? "T" : "O"}${++count}`;
    const order: Order = {
      id,
      clientOrderId: terms.clientOrderId ?? `other${count}`,
      symbol,
      side: terms.side ?? "buy",
      type: "limit",
      status: terms.trigger ? "untriggered" : "open",
      quantity: Decimal.from(terms.quantity ?? 2),
      filled: Decimal.ZERO,
      price: Decimal.from(terms.price ?? 50000),
      averagePrice: undefined,
      timeInForce: terms.timeInForce ?? "gtc",
      reduceOnly: terms.reduceOnly ?? false,
      trigger: terms.trigger && { by: "last", ...terms.trigger, price: Decimal.from(terms.trigger.price) },
      positionStop: terms.positionStop,
      createdAt: now(),
      updatedAt: now(),
      raw: terms.raw,
    };
    if (terms.trigger) triggers.set(id, { order, hasFired: false, childId: undefined });
    else orders.set(id, order);
    return order;
  }

  function change(id: string, changes: Partial<Order>): Order {
    const row = triggers.get(id);
    const order = { ...(row?.order ?? (orders.get(id) as Order)), ...changes, updatedAt: now() };
    if (row) triggers.set(id, { ...row, order });
    else orders.set(id, order);
    return order;
  }

  /** Fires a trigger, and pushes nothing. Its own row then says `filled`, which is not to be believed. */
  function fire(id: string) {
    const order = change(id, { status: "filled" });
    const parent = { id, clientOrderId: order.clientOrderId };
    const own = naming === "trigger" ? {} : { clientOrderId: undefined, raw: parent };
    const child = add({ ...order, trigger: undefined, positionStop: undefined, ...own });
    const row = { order, hasFired: true, childId: naming === "trigger" ? child.id : undefined };
    triggers.set(id, row);
    return { row, child };
  }

  function trade(id: string) {
    const { quantity, price = Decimal.ZERO, side } = orders.get(id) as Order;
    const order = change(id, { status: "filled", filled: quantity, averagePrice: price });
    const costs = { fee: Decimal.ZERO, feeCurrency: "USDT", liquidity: "taker" } as const;
    const fill = {
      id: `F${++count}`,
      orderId: id,
      symbol,
      side,
      price,
      quantity,
      ...costs,
      time: now(),
      raw: 0,
    };
    fills.push(fill);
    return { order, fill };
  }

  const write = (found: Order | undefined, isOpen: boolean, changes: Partial<Order>): Result<void> => {
    if (!found || !isOpen) return missing();
    change(found.id, changes);
    return done;
  };
  const toOrder = (key: any, changes: Partial<Order>) => {
    const found = shown().findLast((order) => names(key, order));
    return write(found, found !== undefined && !isFinal(found), changes);
  };
  const toTrigger = (key: any, changes: Partial<Order>) => {
    const found = shownTriggers().findLast(({ order }) => names(key, order));
    return write(found?.order, found !== undefined && waits(found), changes);
  };
  const place = (order: any) => ok({ id: add(order).id, raw: undefined });

  const adapter: Adapter = {
    traits: {
      linear: true,
      inverse: false,
      candleIntervals: [],
      triggerSources: ["last"],
      finishedTriggers: true,
      batchSize: 5,
      uniqueClientOrderIds: false,
      crossLeverage: false,
      marginMode: false,
      positionMode: false,
      trailingStops: false,
      clientOrderId: { pattern: /^\w{1,32}$/, rule: "1 to 32 letters and digits" },
      reportsWholeOrders: true,
      maxBookDepth: 1,
      listsByMarket: false,
      timeResolutionMs: 1,
      ...options.traits,
    },
    native: undefined,
    now,
    getTime: async () => ok(now()),
    getMarkets: async () => ok([ok(market)]),
    getTicker: method("getTicker", () => ok({ symbol, markPrice: Decimal.from(60000) })),
    getOrderBook: async () => fail("unsupported", "No book."),
    getBalances: async () => ok([]),
    getPositions: async () => ok([]),
    placeOrder: method("placeOrder", place),
    placeOrders: method("placeOrders", (list) =>
      list.map((one: any) => before.placeOrder?.(one) ?? place(one)),
    ),
    amendOrder: method("amendOrder", (key, { price }) => toOrder(key, { price })),
    cancelOrder: method("cancelOrder", (key) => toOrder(key, { status: "canceled" })),
    cancelOrders: method("cancelOrders", (keys) =>
      keys.map((key: any) => toOrder(key, { status: "canceled" })),
    ),
    cancelAllOrders: method("cancelAllOrders", () => {
      for (const { id } of shown()) toOrder({ id }, { status: "canceled" });
      return done;
    }),
    getOrder: method("getOrder", (key) => {
      const found = shown().findLast((order) => names(key, order));
      return found ? ok(found) : missing();
    }),
    getOpenOrders: method("getOpenOrders", () => ok(shown().filter((order) => !isFinal(order)))),
    getOrderHistory: method("getOrderHistory", (range) =>
      ok(shown().filter((order) => isFinal(order) && within(range, order.createdAt))),
    ),
    getFills: method("getFills", (range) => ok(fills.filter((fill) => within(range, fill.time)))),
    getLedger: method("getLedger", () => ok([])),
    streams: pushes ? { orders: watch(sinks.orders), fills: watch(sinks.fills) } : undefined,
    triggerBook: {
      getTrigger: method("getTrigger", (key) => {
        const found = shownTriggers().findLast(({ order }) => names(key, order));
        return found ? ok(found) : missing();
      }),
      cancelTrigger: method("cancelTrigger", (key) => toTrigger(key, { status: "canceled" })),
      getOpenTriggers: method("getOpenTriggers", () => ok(shownTriggers().filter(waits))),
      getTriggerHistory: method("getTriggerHistory", (range) =>
        ok(shownTriggers().filter((row) => !waits(row) && within(range, row.order.createdAt))),
      ),
      watchTriggers: watch(sinks.triggers),
      parentOf: ({ clientOrderId, raw }) =>
        naming === "trigger" ? { id: undefined, clientOrderId } : (raw as any),
      findChild: method("findChild", ({ order }) => ok(shown().find(({ raw }: any) => raw?.id === order.id))),
      ...(options.amendsTriggers && {
        amendTrigger: method("amendTrigger", (key, { price }) => toTrigger(key, { price })),
      }),
    },
  };

  const venue = {
    name: "desk",
    settings: {},
    keyless: true,
    create: (context: any) => ok(Object.assign(adapter, options.extras?.(context))),
  };
  const restart = () =>
    time.run(connect({ venue, clock: time.clock, ...options.config } as any)) as Promise<any>;
  const run = <A>(work: Promise<A>) => time.run(work);
  const pass = (ms: number) => run(new Promise<void>((resolve) => time.clock.after(ms, resolve)));
  const once = (name: string, action: () => unknown) => {
    before[name] = () => {
      before[name] = undefined;
      return action();
    };
  };
  const state = { adapter, orders, triggers, hidden, calls, before, sinks };
  return {
    exchange: await restart(),
    restart,
    run,
    pass,
    now,
    add,
    change,
    fire,
    trade,
    push,
    once,
    ...state,
  };
}

/** Gathers what a stream delivers, and the error that ends it. */
export function collect(stream: AsyncIterable<any>): any[] {
  const seen: any[] = [];
  void (async () => {
    for await (const value of stream) seen.push(value);
  })().catch((error) => seen.push(error));
  return seen;
}

export const brief = (orders: readonly Order[]) => orders.map(({ id, status }) => `${id} ${status}`);
