import { connect, loadConfig } from "perpkit";
import { afterAll, describe, expect, it, vi } from "vitest";

const symbol = "BTC/USDT:USDT";
const order = { symbol, side: "buy", type: "limit", quantity: "0.01", price: "50000" };
const ex: any = await connect({ venue: "paper" });
afterAll(() => ex.close());

const refusal = (kind: string, message: string) => ({ kind, message: expect.stringContaining(message) });

it.each<[string, unknown[], string]>([
  [
    "placeOrder",
    [symbol, "limit", "buy", 0.01, 50000],
    "Write placeOrder({ symbol, type, side, quantity, price }).",
  ],
  ["cancelOrder", ["123", symbol], "Write cancelOrder({ symbol, id })."],
  ["cancelOrder", [123], "Write cancelOrder({ symbol, id })."],
  ["getOrder", ["123", symbol], "Write getOrder({ symbol, id })."],
  [
    "amendOrder",
    ["123", symbol, "limit", "buy", 1, 2],
    "Write amendOrder({ symbol, id }, { price, quantity }).",
  ],
  ["cancelAllOrders", [symbol], "Write cancelAllOrders({ symbol })."],
  ["getOpenOrders", [symbol], "Write getOpenOrders({ symbol })."],
  ["getPositions", [[symbol]], "Write getPositions({ symbol })."],
  ["getFills", [symbol, 1735689600000], "Write getFills({ symbol, since, limit })."],
  ["getTickers", [[symbol]], "Write getTickers()."],
  ["getOrderBook", [symbol, 10], "Write getOrderBook(symbol, { depth })."],
  ["getCandles", [symbol, "1m"], "Write getCandles(symbol, { interval, since, limit })."],
  ["setLeverage", [10, symbol], "setLeverage(symbol, leverage)"],
  ["setLeverage", ["10", symbol], "setLeverage(symbol, leverage)"],
  ["setMarginMode", ["isolated", symbol], "Write setMarginMode(mode, { symbol })."],
  ["setPositionMode", [true, symbol], 'setPositionMode("hedge")'],
  ["getCandles", [symbol, { timeframe: "1m" }], '"timeframe" is not a field of the options. Use interval.'],
  ["getOrderBook", [symbol, { limit: 10 }], "Use depth."],
  ["getFills", [{ paginate: true }], "every page is read"],
  ["placeOrder", [order, { postOnly: true }], 'Put timeInForce: "post_only" in the order.'],
  ["placeOrder", [order, { clientOrderId: "a" }], "It goes in the order"],
  ["cancelOrder", [{ symbol, id: "1" }, { trigger: true }], "with no flag"],
  ["amendOrder", [{ symbol, id: "1" }, { amount: 1 }], "Use quantity"],
  ["amendOrder", [{ symbol, id: "1" }, { stopPrice: 1 }], "Use triggerPrice."],
  ["setStops", [symbol, { stopLossPrice: 1 }], "Use stopLoss."],
  ["cancelAllOrders", [{ symbol, trigger: true }], "cancels ordinary orders too"],
  ["cancelAllOrders", [undefined, { trigger: true }], "takes one argument, its options, and was given 2"],
  ["cancelAllOrders", [symbol, { trigger: true }], "Write cancelAllOrders({ symbol })."],
  ["placeOrder", [order, undefined, { reduceOnly: true }], "takes 2 arguments"],
  ["getFills", [undefined, 1735689600000, 5], "no since, limit or params can follow"],
  ["getTrades", [symbol, undefined, 5], "takes 2 arguments"],
  ["getTicker", ["BTC/USDT"], `Did you mean "${symbol}"?`],
  ["getTicker", ["BTC-USDT"], `Did you mean "${symbol}"?`],
  ["getTicker", ["BTC-USDT-SWAP"], `Did you mean "${symbol}"?`],
  ["getTicker", ["BTCUSD_PERP"], 'Did you mean "BTC/USD:BTC"?'],
])("%s with %j names the equivalent", async (method, args, message) => {
  await expect(ex[method](...args)).rejects.toMatchObject(refusal("invalid_request", message));
  expect((await ex.fp[method](...args)()).left).toMatchObject(refusal("invalid_request", message));
});

it.each<[object, string]>([
  [{ amount: 1 }, '"amount" is not a field of the order. Use quantity, in base currency'],
  [{ cost: 100 }, "market.quantityFor(cost, price)"],
  [{ postOnly: true }, 'Use timeInForce: "post_only".'],
  [{ timeInForce: "PO" }, 'Use "post_only".'],
  [{ stopPrice: 1 }, "Use trigger: { price, direction"],
  [{ triggerPrice: 1 }, "Use trigger: { price, direction"],
  [{ type: "stop_market" }, "For a stop order, add trigger"],
  [{ trigger: { price: "70000", direction: "ascending" } }, 'Use "rising".'],
  [{ stopLossPrice: 1 }, "use reduceOnly and trigger"],
  [{ stopLoss: { triggerPrice: 1 } }, "Give the trigger price itself."],
  [{ params: { clientOrderId: "a" } }, "such as reduceOnly or clientOrderId, in the order."],
  [{ orderLinkId: "a" }, "Use clientOrderId."],
  [{ hedged: true }, "side and reduceOnly choose the leg"],
  [{ positionSide: "SHORT" }, "needs reduceOnly: true, or it opens the other"],
  [{ closePosition: true }, "For a stop on the whole position, use setStops."],
  [{ quantiy: 1 }, 'Did you mean "quantity"?'],
])("an order with %j names the equivalent, and is not placed", async (fields, message) => {
  await expect(ex.placeOrder({ ...order, ...fields })).rejects.toMatchObject(
    refusal("invalid_request", message),
  );
  const [{ error }] = await ex.placeOrders([{ ...order, ...fields }]);
  expect(error).toMatchObject(refusal("invalid_request", message));
  expect(await ex.getOpenOrders()).toEqual([]);
});

it.each<[string, unknown[], string]>([
  ["watchOrderBook", [symbol, 10], "Write watchOrderBook(symbol, { depth })."],
  ["watchCandles", [symbol, "1m"], "Write watchCandles(symbol, { interval })."],
  ["watchCandles", [symbol, { timeframe: "1m" }], "Use interval."],
  ["watchOrders", [symbol], "Write watchOrders({ symbol })."],
  ["watchFills", [undefined, 1735689600000], "takes one argument"],
  ["watchPositions", [[symbol]], "Write watchPositions({ symbol })."],
])("%s with %j names the equivalent", async (method, args, message) => {
  await expect(ex[method](...args).next()).rejects.toMatchObject(refusal("invalid_request", message));
});

it("takes a method as the callback of a list", async () => {
  expect(await Promise.all([{ symbol }].map(ex.getPositions))).toEqual([[]]);
});

it("lets pass an argument too many that says nothing", async () => {
  expect(await ex.getOpenOrders(undefined, undefined, null, {})).toEqual([]);
});

it("has none of ccxt's own methods, by which a program may tell the two apart", () => {
  expect(["fetchBalance", "createOrder", "loadMarkets"].filter((name) => name in ex)).toEqual([]);
});

describe("a config", () => {
  const SECRET = "hunter2";
  const fetch = vi.fn();
  const local = { venue: "bybit", baseUrl: "http://127.0.0.1:2", fetch };

  it.each<[object, string]>([
    [{ testnet: true }, 'testnet is not a known field. Use environment: "testnet"'],
    [{ sandbox: true }, 'Use environment: "testnet"'],
    [{ secret: SECRET }, '"apiSecret"'],
    [{ privateKey: SECRET }, "Use apiSecret"],
    [{ venue: "okx", password: SECRET }, "Use passphrase."],
    [{ password: SECRET }, "this venue does not ask for one"],
    [{ enableRateLimit: true }, "Rate limiting is on unless you set rateLimit: false."],
    [{ rateLimit: 50 }, "The venue's own limits set the pace."],
    [{ timeout: 5000 }, "Use timeoutMs."],
    [{ options: { defaultType: "swap" } }, "the symbol stands for defaultType"],
    [{ httpsProxy: `http://user:${SECRET}@127.0.0.1:2` }, "Use proxy"],
    [{ venue: "binanceusdm" }, 'Use "binance"'],
    [{ venue: "myokx" }, 'Use "okx" with region: "eea".'],
    [{ venue: undefined, exchange: "bybit" }, 'Did you mean "venue" for "exchange"?'],
  ])("with %j names the equivalent, and shows no secret", async (fields, message) => {
    const error = await connect({ ...local, ...fields } as any).catch((failure) => failure);
    expect(error).toMatchObject(refusal("config", message));
    expect(error.stack + JSON.stringify(error)).not.toContain(SECRET);
    expect(fetch).not.toHaveBeenCalled();
  });

  it("that was not awaited says so", async () => {
    const loading: any = loadConfig(new URL("missing.yaml", import.meta.url)).catch(() => ({}));
    const awaited = refusal("config", "is a promise. Await it first: await loadConfig(path).");
    await expect(connect(loading)).rejects.toMatchObject(awaited);
    await expect(connect({ venue: "paper", follow: loading })).rejects.toMatchObject(awaited);
    await expect(connect({ ...loading, fetch })).rejects.toThrow(
      "If the config spreads loadConfig(path), await",
    );
  });
});

it("names what is missing from a config's path and from an order that was not awaited", async () => {
  await expect(connect("venue.yaml" as any)).rejects.toMatchObject(refusal("config", "loadConfig(path)"));
  await expect(ex.waitForOrder(Promise.resolve(order))).rejects.toMatchObject(
    refusal("invalid_request", "The order is a promise."),
  );
});
