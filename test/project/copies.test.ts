import { paper } from "@perpkit/simulator/paper";
import { connect, Decimal, ExchangeError, Market, merge } from "perpkit";
import { systemClock } from "perpkit/adapter";
import { createSimulator, createVirtualTime } from "perpkit/simulator";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { isRowError } from "../../packages/core/src/errors.js";
import { channelOf } from "../../packages/core/src/streams/channel.js";
import { unlistedName } from "../../packages/core/src/whole-market-rows.js";
import { failureOf, LINEAR as symbol } from "../support.js";

vi.resetModules();
const other = {
  ...(await import("perpkit")),
  ...(await import("perpkit/adapter")),
  ...(await import("perpkit/simulator")),
  ...(await import("@perpkit/bybit")),
  ...(await import("@perpkit/simulator/paper")),
};

async function opened(config: any, through = connect) {
  const exchange = await through(config);
  onTestFinished(() => exchange.close());
  return exchange;
}

it("has two copies to test", () => {
  expect(other.Decimal).not.toBe(Decimal);
  expect(other.ExchangeError).not.toBe(ExchangeError);
  expect(other.createSimulator).not.toBe(createSimulator);
});

describe("another copy's Decimal", () => {
  const theirs = other.Decimal.from("0.2");

  it("is an instance, and equal", () => {
    expect(theirs).toBeInstanceOf(Decimal);
    expect(Decimal.ONE).toBeInstanceOf(other.Decimal);
    expect(theirs).toEqual(Decimal.from("0.2"));
  });

  it("takes part in arithmetic", () => {
    const ours = Decimal.from("0.1");
    const results = [
      ours.add(theirs),
      ours.sub(theirs),
      ours.mul(theirs),
      ours.div(theirs),
      theirs.add(ours),
    ];
    expect(results.map(String)).toEqual(["0.3", "-0.1", "0.02", "0.5", "0.3"]);
    expect([ours.cmp(theirs), theirs.cmp(ours), ours.isMultipleOf(theirs)]).toEqual([-1, 1, false]);
    expect(String(Decimal.sum([ours, theirs, Decimal.max(ours, theirs)]))).toBe("0.5");
  });

  it("keeps more digits than a string may have", () => {
    let long = other.Decimal.ONE;
    for (let count = 0; count < 200; count++) long = long.mul("1e10");
    expect(String(Decimal.from(long).add(1))).toBe(`1${"0".repeat(1999)}1`);
  });

  it("is not confused with a look-alike", () => {
    for (const value of [{ text: "1", toString: () => "1" }, other.Decimal.prototype, Decimal, null, 1n]) {
      expect(value instanceof Decimal).toBe(false);
      expect(Decimal.parse(value)).toBeUndefined();
    }
  });

  it("is taken in an order, in a risk limit and in a native call", async () => {
    const simulator = createSimulator();
    const risk = { maxOrderValue: other.Decimal.from(20_000) };
    const exchange = await opened({ ...simulator.config("bybit"), fetch: simulator.fetch, risk });
    const order = { symbol, side: "buy", type: "limit", price: other.Decimal.from(50_000) } as const;
    await exchange.placeOrder({ ...order, quantity: theirs });
    expect((await failureOf(exchange.placeOrder({ ...order, quantity: theirs.mul(3) }))).kind).toBe(
      "risk_limit",
    );
    const native = { category: "linear", symbol: "BTCUSDT", side: "Buy", orderType: "Limit" };
    await (exchange.native as any).createOrder({ ...native, qty: theirs, price: order.price });
    expect(simulator.engine.orders().map(({ quantity, price }) => `${quantity} at ${price}`)).toEqual([
      "0.2 at 50000",
      "0.2 at 50000",
    ]);
  });
});

describe("another copy's ExchangeError", () => {
  it("is an instance, though not of a subclass", () => {
    class Narrower extends ExchangeError {}
    const theirs = new other.ExchangeError("timeout", "Late.");
    expect(theirs).toBeInstanceOf(ExchangeError);
    expect(theirs).not.toBeInstanceOf(Narrower);
    expect(new Narrower("timeout", "Late.")).toBeInstanceOf(Narrower);
    expect(new Narrower("timeout", "Late.")).toBeInstanceOf(other.ExchangeError);
    expect(Object.assign(new Error(), { name: "ExchangeError", kind: "timeout" })).not.toBeInstanceOf(
      ExchangeError,
    );
  });

  it("is still known as one row's, or as an unlisted market's", () => {
    const row: any = other.ofRow(other.fail("bad_reply", "Unreadable."));
    expect(isRowError(row.left)).toBe(true);
    const rows: any = other.wholeMarketRows(["NEW"], { byId: () => undefined }, String, other.ok, {});
    expect(unlistedName(rows.left)).toBe("NEW");
  });
});

describe("another copy's adapter", () => {
  async function onBybit() {
    const simulator = createSimulator({ balances: { USDT: 1000 } });
    const { fetch, openSocket } = simulator;
    const exchange = await opened({ ...simulator.config("bybit"), venue: other.bybit, fetch, openSocket });
    return { ...simulator, exchange };
  }

  it("trades, and its refusals keep their kind", async () => {
    const { exchange } = await onBybit();
    expect(exchange.market(symbol)).toBeInstanceOf(Market);
    const order = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
    expect(String(Decimal.ONE.add((await exchange.waitForOrder(order)).filled))).toBe("1.01");
    const large = exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 5, price: 59_000 });
    expect((await failureOf(large)).kind).toBe("insufficient_funds");
  });

  it.each([
    ["unavailable", 2],
    ["forbidden", 1],
  ] as const)("has a cancel that fails once as %s sent %i times", async (kind, expected) => {
    let tries = 0;
    const failingOnce = (adapter: any) => ({
      ...adapter,
      cancelOrder: async (...args: unknown[]) =>
        ++tries === 1 ? other.fail(kind, "Not now.") : adapter.cancelOrder(...args),
    });
    const create = async (context: any) => other.map(await other.paper.create(context), failingOnce);
    const exchange = await opened({ venue: { ...other.paper, create } });
    const order = await exchange.placeOrder({
      symbol,
      side: "buy",
      type: "limit",
      quantity: "0.01",
      price: 50_000,
    });
    const failure = await exchange.cancelOrder(order).then(
      () => undefined,
      (error) => error.kind,
    );
    expect([tries, failure]).toEqual([expected, expected === 1 ? kind : undefined]);
  });
});

describe("another copy's simulator", () => {
  it("keeps its lag behind paper", async () => {
    const time = other.createVirtualTime();
    const { engine } = other.createSimulator({ time, lag: { positionsMs: 2000 } });
    await time.run(async () => {
      // By name, the venue would be imported only now, and so be the other copy's.
      const exchange = await connect({ venue: paper, engine, clock: time.clock });
      engine.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.01" });
      expect(await exchange.getPositions()).toEqual([]);
      await exchange.sleep(2001);
      expect(await exchange.getPositions()).toHaveLength(1);
      await exchange.close();
    });
  });
});

it("merges another copy's streams as its own", async () => {
  const exchange = await opened({ venue: "paper" }, other.connect);
  const tickers = exchange.watchTicker(symbol);
  // A backtest's clock moves only for a wait that `merge` reports through the channel.
  expect(channelOf(tickers)).toBeDefined();
  const merged = merge({ tickers });
  expect(String((await merged.next()).value?.value.last)).toBe("60000");
  await merged.return();
});

it("spends one rate budget with another copy", async () => {
  const time = createVirtualTime();
  const simulator = createSimulator({ time });
  const { fetch, openSocket } = simulator;
  const config = { ...simulator.config("bybit"), fetch, openSocket, clock: time.clock };
  const order = { symbol, side: "buy", type: "limit", quantity: "0.001", price: 50_000 } as const;
  await time.run(async () => {
    const both = [await connect(config), await other.connect(config)];
    // Bybit takes ten orders a second from an account.
    await Promise.all(
      both.flatMap((exchange) => Array.from({ length: 15 }, () => exchange.placeOrder(order))),
    );
    for (const exchange of both) await exchange.close();
  });
  expect(simulator.engine.orders()).toHaveLength(30);
  expect(simulator.stats.throttled).toBe(0);
  // Budgets go by the clock, and outside virtual time this is the one.
  expect(other.systemClock).toBe(systemClock);
});
