import { Decimal } from "@perpkit/core";
import { describe, expect, test } from "vitest";
import { BTC, INVERSE, NOW, plain } from "../client.fixture.js";
import { seeded } from "../random.js";
import { Engine } from "./engine.js";

const DAY = 86_400_000;
const create = (options: object = {}) => new Engine({ clock: () => NOW, ...options });

/** Takes a quantity at exactly one price. */
function take(
  engine: Engine,
  symbol: string,
  side: "buy" | "sell",
  quantity: string,
  price: number,
  more = {},
) {
  engine.setPrice(symbol, price);
  const level = [[price, quantity] as const];
  engine.setBook(symbol, { bids: side === "sell" ? level : [], asks: side === "buy" ? level : [] });
  return engine.placeOrder({ symbol, side, type: "market", quantity, ...more });
}

const limit = (engine: Engine, side: "buy" | "sell", quantity: string, price: string, more = {}) =>
  engine.placeOrder({ symbol: BTC, side, type: "limit", quantity, price, ...more });

const refusal = (kind: string, code: string) => expect.objectContaining({ kind, code });

describe("money", () => {
  test("linear profit, fees, margin and funding", () => {
    const engine = create({ balances: { USDT: 10_000 } });
    take(engine, BTC, "buy", "0.5", 60_000); // 30,000 × 0.00055 = 16.5
    take(engine, BTC, "buy", "0.5", 62_000); // 31,000 × 0.00055 = 17.05
    engine.setPrice(BTC, 63_000);
    expect(plain(engine.positions())).toMatchObject([
      { quantity: "1", entryPrice: "61000", unrealizedPnl: "2000", margin: "6100" },
    ]);
    expect(plain(engine.balance("USDT"))).toMatchObject({
      total: "9966.45",
      equity: "11966.45",
      available: "3866.45",
    });

    engine.settleFunding(BTC, "0.0001"); // 63,000 × 0.0001 = 6.3
    limit(engine, "sell", "0.4", "64000");
    engine.setPrice(BTC, 65_000); // 0.4 × 3000 = 1200, and 25,600 × 0.0002 = 5.12
    expect(plain(engine.fills().at(-1))).toMatchObject({
      price: "64000",
      fee: "5.12",
      liquidity: "maker",
      pnl: "1200",
    });
    // 1200 − 0.4 × 33.55 − 5.12 − 0.4 × 6.3
    expect(plain(engine.closedPnl())).toMatchObject([{ pnl: "1178.94", side: "long", quantity: "0.4" }]);
    expect(plain(engine.ledger()).map(({ amount }: any) => amount)).toEqual([
      "-16.5",
      "-17.05",
      "-6.3",
      "1194.88",
    ]);
    expect(String(engine.balance("USDT").total)).toBe("11155.03");
  });

  test("inverse profit, fees and funding", () => {
    const engine = create({ balances: { BTC: 1 } });
    take(engine, INVERSE, "buy", "1000", 40_000); // 0.025 × 0.00055
    engine.setPrice(INVERSE, 50_000);
    expect(plain(engine.positions())).toMatchObject([
      { entryValue: "0.025", unrealizedPnl: "0.005", margin: "0.0025" },
    ]);
    take(engine, INVERSE, "buy", "1000", 50_000); // 0.02 × 0.00055
    expect(String(engine.positions()[0]?.entryPrice)).toBe("44444.44444444"); // 2000 ÷ 0.045
    engine.settleFunding(INVERSE, "-0.001"); // the long receives 0.04 × 0.001
    take(engine, INVERSE, "sell", "2000", 50_000); // 0.045 − 0.04, less 0.04 × 0.00055
    expect(plain(engine.fills()).map(({ fee }: any) => fee)).toEqual(["0.00001375", "0.000011", "0.000022"]);
    expect(plain(engine.closedPositions())).toMatchObject([
      { pnl: "0.00499325", grossPnl: "0.005", funding: "0.00004" },
    ]);
    expect(plain(engine.balances())).toMatchObject([{ total: "1.00499325", available: "1.00499325" }]);
  });

  test("a one-way fill that flips the position splits its fee", () => {
    const engine = create();
    take(engine, BTC, "buy", "1", 60_000);
    take(engine, BTC, "sell", "3", 61_000); // 100.65 in all, a third of it for closing
    expect(plain(engine.closedPnl())).toMatchObject([{ closeFee: "33.55", pnl: "933.45" }]);
    expect(plain(engine.positions())).toMatchObject([{ side: "short", quantity: "2", entryPrice: "61000" }]);
  });

  test("orders hold margin, and closing needs none", () => {
    const engine = create({ balances: { USDT: 6100 } });
    const order = limit(engine, "buy", "1", "50000");
    expect(String(engine.balance("USDT").available)).toBe("1100");
    expect(() => limit(engine, "buy", "0.3", "50000")).toThrow(refusal("insufficient_funds", "funds"));
    expect(() => engine.setLeverage(BTC, 5)).toThrow(refusal("insufficient_funds", "funds"));
    expect(() => engine.withdraw("USDT", 1101)).toThrow(refusal("insufficient_funds", "funds"));
    engine.cancelOrder(order);
    take(engine, BTC, "buy", "1", 60_000);
    expect(limit(engine, "sell", "1", "61000").status).toBe("open");
    expect(() => limit(engine, "sell", "1", "61000")).toThrow(refusal("insufficient_funds", "funds"));
  });

  test("an isolated position loses its margin and no more", () => {
    const engine = create({ balances: { USDT: 10_000 }, marginMode: "isolated" });
    take(engine, BTC, "buy", "1", 60_000);
    expect(String(engine.positions()[0]?.liquidationPrice)).toBe("54300"); // 60,000 − (6000 − 300)
    engine.adjustMargin(BTC, 1000);
    expect(() => engine.adjustMargin(BTC, -1001)).toThrow(refusal("rejected", "margin"));
    engine.setPrice(BTC, "53300.1");
    expect(plain(engine.positions())).toMatchObject([{ liquidationPrice: "53300", margin: "7000" }]);
    engine.setPrice(BTC, 40_000);
    expect(plain(engine.fills().at(-1))).toMatchObject({
      price: "53000",
      fee: "0",
      order: { liquidation: true },
    });
    expect(plain(engine.balances())).toMatchObject([{ total: "2967", available: "2967" }]);
  });

  test("a cross position is backed by the wallet", () => {
    const engine = create({ balances: { BTC: "0.00501375" } });
    take(engine, INVERSE, "buy", "1000", 40_000);
    expect(String(engine.positions()[0]?.liquidationPrice)).toBe("33472.80334728"); // 1000 ÷ (0.025 + 0.005 − 0.000125)
    engine.setPrice(INVERSE, 33_473);
    expect(engine.positions()).toHaveLength(1);
    engine.setPrice(INVERSE, 33_472);
    expect(String(engine.fills().at(-1)?.price)).toBe("33333.33333333");
    expect([engine.positions(), engine.balances()]).toEqual([[], []]);
  });
});

describe("matching", () => {
  test("a taker walks the book, and each time in force does its part", () => {
    const engine = create();
    expect(limit(engine, "buy", "3", "60000.2", { timeInForce: "fok" }).endReason).toBe("fok");
    expect(limit(engine, "buy", "1", "60000.1", { timeInForce: "post_only" }).endReason).toBe("post_only");
    expect(plain(limit(engine, "buy", "3", "60000.2", { timeInForce: "ioc" }))).toMatchObject({
      status: "canceled",
      filled: "2",
      averagePrice: "60000.15",
    });
    expect(limit(engine, "buy", "1.5", "60000.3").status).toBe("partially_filled");
    expect(plain(engine.orderBook(BTC, 1))).toMatchObject({
      bids: [{ price: "60000.3", quantity: "0.5" }],
      asks: [{ price: "60000.4" }],
    });
    expect(limit(engine, "sell", "1", "60000.3").endReason).toBe("self_trade");
  });

  test("a market order stops 5% from the best price", () => {
    const engine = create();
    engine.setBook(BTC, {
      bids: [],
      asks: [
        [60_000, 1],
        [63_000, 1],
        ["63000.1", 1],
      ],
    });
    expect(String(engine.placeOrder({ symbol: BTC, side: "buy", type: "market", quantity: 3 }).filled)).toBe(
      "2",
    );
  });

  test("an outside order fills by price and then time, and an amended order queues again", () => {
    const engine = create();
    const [first, second] = [limit(engine, "buy", "1", "59000"), limit(engine, "buy", "1", "59000")];
    engine.amendOrder(first, { quantity: 2 });
    engine.trade(BTC, { side: "sell", price: 59_000, quantity: "1.4" });
    expect(engine.order(second)?.status).toBe("filled");
    expect(() => engine.amendOrder(first, { quantity: "0.4" })).toThrow(
      refusal("invalid_request", "below_filled"),
    );
    expect(plain(engine.cancelOrder(first))).toMatchObject({ status: "canceled", filled: "0.4" });
    expect(() => engine.cancelOrder(first)).toThrow(refusal("not_open", "finished"));
  });

  test("a continued book does not offer again what was taken", () => {
    const engine = create();
    limit(engine, "buy", "5", "59000");
    for (const size of [2, 2, 3]) engine.setBook(BTC, { bids: [], asks: [[58_000, size]], continues: true });
    expect(engine.fills().map(({ quantity }) => String(quantity))).toEqual(["2", "1"]);
  });

  test("in hedge mode, side and reduceOnly choose the leg", () => {
    const engine = create({ positionMode: "hedge" });
    expect(() => limit(engine, "sell", "1", "70000", { reduceOnly: true })).toThrow(
      refusal("rejected", "nothing_to_reduce"),
    );
    take(engine, BTC, "buy", "2", 60_000);
    take(engine, BTC, "sell", "1", 60_000);
    const exit = limit(engine, "sell", "9", "70000", { reduceOnly: true });
    expect(String(exit.quantity)).toBe("2");
    take(engine, BTC, "sell", "0.5", 60_000, { reduceOnly: true });
    expect(String(engine.order(exit)?.quantity)).toBe("1.5");
    expect(engine.positions().map(({ side, quantity }) => `${side} ${quantity}`)).toEqual([
      "long 1.5",
      "short 1",
    ]);
    expect(() => engine.setPositionMode("one_way")).toThrow(refusal("rejected", "busy"));
  });

  test.each([
    ["buy", "rising", 61_000, 59_000],
    ["sell", "rising", 61_000, 59_000],
    ["buy", "falling", 59_000, 61_000],
    ["sell", "falling", 59_000, 61_000],
  ] as const)("a %s trigger waits for a %s price", (side, direction, price, away) => {
    const engine = create();
    const request = { symbol: BTC, side, type: "market", quantity: 1 } as const;
    expect(() => engine.placeOrder({ ...request, trigger: { price: away, direction } })).toThrow(
      /would fire at once/,
    );
    const order = engine.placeOrder({ ...request, trigger: { price, direction } });
    engine.setPrice(BTC, away);
    expect(engine.order(order)?.status).toBe("untriggered");
    engine.setPrice(BTC, price);
    expect(engine.order(order)?.status).toBe("filled");
  });

  test("stops follow the position, trail the price and go when it closes", () => {
    const engine = create();
    take(engine, BTC, "buy", "1", 60_000);
    expect(() => engine.setStops(BTC, { takeProfit: 70_000, stopLoss: 61_000 })).toThrow(
      refusal("invalid_request", "stop_reached"),
    );
    expect(() => engine.setStops(BTC, { stopLoss: 61_000 })).toThrow("A stop-loss at 61000 would fire");
    expect(engine.openOrders()).toEqual([]);
    engine.setStops(BTC, { takeProfit: 70_000, trailingDistance: 500 });
    take(engine, BTC, "buy", "1", 62_000);
    engine.setPrice(BTC, 61_600);
    expect(plain(engine.openOrders())).toMatchObject([
      { positionStop: "take_profit", quantity: "2" },
      { positionStop: "trailing_stop", trigger: { price: "61500" } },
    ]);
    engine.setPrice(BTC, 61_500);
    expect([engine.positions(), engine.openOrders()]).toEqual([[], []]);
  });

  test.each([
    [{ quantity: "0.0015" }, "quantity_step"],
    [{ quantity: "-1" }, "bad_value"],
    [{ quantity: "1001" }, "too_large"],
    [{ price: "100.05" }, "price_step"],
    [{ price: undefined }, "bad_value"],
    [{ quantity: "0.001", price: "100" }, "notional"],
    [{ symbol: "BTC" }, "unknown_symbol"],
  ])("refuses %o", (change, code) => {
    const engine = create();
    expect(() => limit(engine, "buy", "1", "50000", change)).toThrow(refusal("invalid_request", code));
    expect(engine.orders()).toEqual([]);
  });
});

describe("history", () => {
  test("is found by time, also after the clock was set back", () => {
    let now = NOW;
    const engine = create({ clock: () => now });
    for (const [day, amount] of [
      [0, 1],
      [9, 2],
      [4, 3],
      [12, 4],
    ] as const) {
      now = NOW + day * DAY;
      engine.deposit("USDT", amount);
    }
    const amounts = (since: number, until: number) =>
      engine
        .ledger({ since: NOW + since * DAY, until: NOW + until * DAY })
        .map(({ amount }) => String(amount));
    expect([amounts(0, 5), amounts(5, 12), amounts(12, 13)]).toEqual([["1", "3"], ["2"], ["4"]]);
  });

  test("candles have no gaps", () => {
    const start = Date.UTC(2024, 0, 31, 23, 58);
    const engine = create({ startTime: start });
    for (const price of [60_100, 59_900, 60_050]) engine.setPrice(BTC, price);
    engine.advance(120_000);
    engine.setPrice(BTC, 61_000);
    expect(plain(engine.candles(BTC, "1m"))).toEqual([
      { time: start, open: "60000", high: "60100", low: "59900", close: "60050", volume: "0.003" },
      { time: start + 60_000, open: "60050", high: "60050", low: "60050", close: "60050", volume: "0" },
      { time: start + 120_000, open: "61000", high: "61000", low: "61000", close: "61000", volume: "0.001" },
    ]);
    expect(engine.candles(BTC, "1M").map(({ time }) => time)).toEqual([Date.UTC(2024, 0), Date.UTC(2024, 1)]);
    expect(engine.candles(BTC, "1w").map(({ time }) => time)).toEqual([Date.UTC(2024, 0, 29)]);
  });
});

function randomRun(seed: number, positionMode: string) {
  const engine = create({ seed, positionMode });
  const random = seeded(seed);
  for (let round = 0; round < 400; round++) {
    const symbol = random() < 0.5 ? BTC : INVERSE;
    const side = random() < 0.5 ? "buy" : "sell";
    const quantity = engine
      .market(symbol)
      .levelQuantity.mul(Math.ceil(random() * 20))
      .div(10);
    const price = engine.price(symbol).add(Math.round(random() * 60 - 30));
    const reduceOnly =
      random() < 0.3 && engine.positions(symbol).some((leg) => (leg.side === "long") === (side === "sell"));
    engine.placeOrder({ symbol, side, type: "limit", quantity, price, reduceOnly });
    if (random() < 0.4) engine.step(symbol);
    if (random() < 0.05) engine.settleFunding(symbol);
    const { bids, asks } = engine.orderBook(symbol, 1);
    if (bids[0] && asks[0]) expect(bids[0].price.lt(asks[0].price)).toBe(true);
  }
  return engine;
}

test("a seed fixes everything", () => {
  const [first, again, other] = [7, 7, 8].map((seed) => plain(randomRun(seed, "one_way").fills()));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test.each(["one_way", "hedge"])("the books balance after random %s trading", (mode) => {
  const engine = randomRun(3, mode);
  engine.cancelOrders(engine.openOrders());
  for (const { symbol, side, quantity } of engine.positions()) {
    take(engine, symbol, side === "long" ? "sell" : "buy", String(quantity), 60_000, { reduceOnly: true });
  }
  for (const [symbol, currency, opening] of [
    [BTC, "USDT", 1_000_000],
    [INVERSE, "BTC", 100],
  ] as const) {
    const total = String(Decimal.sum(engine.closedPnl({ symbol }).map(({ pnl }) => pnl)).add(opening));
    expect(plain(engine.balance(currency))).toMatchObject({
      total,
      available: total,
      equity: total,
      orderMargin: "0",
    });
  }
});

test("a listener may trade, and every listener hears events in order", () => {
  const engine = create();
  const heard: string[] = [];
  engine.subscribe(
    (event) => event.type === "fill" && event.fill.side === "buy" && limit(engine, "sell", "1", "61000"),
  );
  engine.subscribe(
    (event) => event.type === "order" && heard.push(`${event.order.side} ${event.order.status}`),
  );
  limit(engine, "buy", "1", "59000");
  engine.setPrice(BTC, 59_000);
  expect(heard).toEqual(["buy open", "buy filled", "sell open"]);
});
