import { describe, expect, test } from "vitest";
import { DAY, instrument, listing, openBybit } from "../bybit/support.js";
import { plain } from "../native/stub.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";

const HOUR = DAY / 24;
const TICKERS = "/v5/market/tickers";
const INSTRUMENTS = "/v5/market/instruments-info";
const RISK = "/v5/market/risk-limit";
const ETHER = "ETH/USDT:USDT";

const symbols = (rows: readonly { symbol: string }[]) => rows.map(({ symbol }) => symbol);
const rowOf = (body: any, id: string) => body.result.list.find((row: any) => row.symbol === id) ?? {};
const tier = (symbol: string, limit: string, maintenance: string, initial: string, maxLeverage: string) => ({
  id: 1,
  symbol,
  riskLimitValue: limit,
  maintenanceMargin: maintenance,
  initialMargin: initial,
  maxLeverage,
});

describe.each(["getTickers", "getFundingRates"] as const)("%s", (name) => {
  test("costs one request for each category, however many markets there are", async () => {
    const markets = Array.from({ length: 300 }, (_, n) => ({ base: `C${n}`, quote: "USDT", price: 5 }));
    const { exchange, run, simulator } = await openBybit("bybit", { simulator: { markets } });
    const before = simulator.requests.length;
    expect(await run<unknown[]>(exchange[name]())).toHaveLength(306);
    expect(
      simulator.requests
        .slice(before)
        .map(({ path, query }) => `${path}?${query}`)
        .sort(),
    ).toEqual([`${TICKERS}?category=inverse`, `${TICKERS}?category=linear`]);
  });

  test("costs one request on the legacy API, whose linear rows are no markets", async () => {
    const { exchange, run, simulator, edit, skipped } = await openBybit("bybit-legacy");
    edit("/v2/public/tickers", ({ result }) => result.push({ ...result[0], symbol: "BTCUSDT" }));
    const before = simulator.requests.length;
    expect(symbols(await run<any>(exchange[name]()))).toEqual([INVERSE, "ETH/USD:ETH"]);
    expect([simulator.requests.length - before, skipped()]).toEqual([1, []]);
  });

  test("goes on without an unreadable row, and reports it once", async () => {
    const { exchange, run, edit, skipped } = await openBybit();
    edit(TICKERS, (body) => Object.assign(rowOf(body, "ETHUSDT"), { lastPrice: "n/a" }));
    await run<unknown>(exchange[name]());
    const read = symbols(await run<any>(exchange[name]()));
    expect([read.length, read.includes(ETHER)]).toEqual([5, false]);
    expect(skipped()).toEqual([expect.stringMatching(/ETHUSDT.*lastPrice/)]);
  });

  test("fails if no row can be read", async () => {
    const { exchange, run, stub } = await openBybit();
    stub(TICKERS, () => listing([{ symbol: "BTCUSDT", lastPrice: "n/a" }]));
    expect(await failureOf(run<unknown>(exchange[name]()))).toMatchObject({ kind: "bad_reply" });
  });

  test("fails if one category does, rather than give the other for the whole", async () => {
    const { exchange, run, stub } = await openBybit();
    stub(TICKERS, (query) => (query.get("category") === "inverse" ? { retCode: 0, result: {} } : undefined));
    expect(await failureOf(run<unknown>(exchange[name]()))).toMatchObject({ kind: "bad_reply" });
  });

  test("looks once for a market that a row names and the list lacks", async () => {
    const { exchange, run, edit, skipped, requestsTo } = await openBybit();
    edit(TICKERS, ({ result }) => result.list.push({ ...result.list[0], symbol: "GHOSTUSDT" }));
    const first = await run<unknown[]>(exchange[name]());
    expect([first.length, (await run<unknown[]>(exchange[name]())).length]).toEqual([6, 6]);
    // One load of the list takes three requests.
    expect(requestsTo(INSTRUMENTS)).toHaveLength(3);
    expect(requestsTo(TICKERS)).toHaveLength(4);
    expect(skipped()).toEqual([expect.stringContaining("GHOSTUSDT")]);
  });
});

test("a dated contract, and a pre-market one with empty fields, have a ticker and no funding", async () => {
  const markets = [
    { base: "SOL", quote: "USDT", price: 150, expiry: Date.UTC(2040, 0, 6, 8) },
    { base: "BIO", quote: "USDT", price: 1, phase: "auction" },
  ] as const;
  const { exchange, run, edit, skipped } = await openBybit("bybit", { simulator: { markets } });
  const empty = { lastPrice: "0", markPrice: "", volume24h: "", fundingRate: "", nextFundingTime: "" };
  edit(TICKERS, (body) => Object.assign(rowOf(body, "BIOUSDT"), empty));
  const tickers = await run(exchange.getTickers());
  expect(symbols(tickers)).toContain("SOL/USDT:USDT-400106");
  expect(tickers.find(({ symbol }) => symbol === "BIO/USDT:USDT")).toMatchObject({
    last: undefined,
    markPrice: undefined,
    volume: undefined,
  });
  expect([(await run(exchange.getFundingRates())).length, skipped()]).toEqual([6, []]);
  const refused = await failureOf(run(exchange.getFundingHistory("SOL/USDT:USDT-400106")));
  expect(refused).toMatchObject({ kind: "invalid_request", message: expect.stringContaining("dated") });
});

test("the interval is the ticker's, else the instrument's, else absent", async () => {
  const { exchange, run, edit, stub } = await openBybit();
  const listed = [instrument("BTC", { fundingInterval: 480 }), instrument("ETH", { fundingInterval: 240 })];
  stub(INSTRUMENTS, () => listing([...listed, instrument("ADA")]));
  await run(exchange.reloadMarkets());
  edit(TICKERS, (body) => {
    for (const row of body.result.list) row.fundingIntervalHour = row.symbol === "BTCUSDT" ? "1" : undefined;
  });
  const rates = await run(exchange.getFundingRates());
  expect(rates.map(({ symbol, intervalMs }) => [symbol, intervalMs])).toEqual([
    ["ADA/USDT:USDT", undefined],
    [LINEAR, HOUR],
    [ETHER, 4 * HOUR],
  ]);
});

test("funding history stops at the page that has enough, and sees a rate dated just ahead of our clock", async () => {
  const { exchange, run, stub, requestsTo } = await openBybit();
  const latest = exchange.now() + 2000;
  stub("/v5/market/funding/history", (query) => {
    const times = Array.from({ length: 1000 }, (_, n) => latest - n * HOUR);
    const page = times.filter((time) => time <= Number(query.get("endTime"))).slice(0, 200);
    return listing(page.map((time) => ({ symbol: "BTCUSDT", fundingRate: "0", fundingRateTimestamp: time })));
  });
  const rates = await run(exchange.getFundingHistory(LINEAR, { limit: 201 }));
  expect([rates[0]?.time, rates.at(-1)?.time]).toEqual([latest - 200 * HOUR, latest]);
  expect(requestsTo("/v5/market/funding/history")).toHaveLength(2);
  expect(await run(exchange.getFundingHistory(LINEAR, { since: 0 }))).toHaveLength(1000);
});

test("tiers are sorted, and their margins are fractions whichever way they came", async () => {
  const { exchange, run, stub } = await openBybit();
  stub(RISK, () =>
    listing([
      tier("BTCUSDT", "2600000", "0.56", "1.11", "90"),
      tier("BTCUSDT", "2000000", "0.005", "0.01", "100"),
    ]),
  );
  expect(plain(await run(exchange.getLeverageTiers(LINEAR)))).toMatchObject([
    { minNotional: "0", maxNotional: "2000000", maxLeverage: "100", maintenanceMarginRate: "0.005" },
    { minNotional: "2000000", maxNotional: "2600000", maxLeverage: "90", maintenanceMarginRate: "0.0056" },
  ]);
});

test("an inverse market's tiers are valued at the mark price", async () => {
  const { exchange, engine, run, stub } = await openBybit();
  engine.setPrice(INVERSE, 50_100, { mark: 50_000 });
  stub(RISK, () =>
    listing([tier("BTCUSD", "150", "0.5", "1", "100"), tier("BTCUSD", "300", "60", "100", "1")]),
  );
  expect(plain(await run(exchange.getLeverageTiers(INVERSE)))).toMatchObject([
    { maxNotional: "7500000", maintenanceMarginRate: "0.005" },
    { minNotional: "7500000", maxNotional: "15000000", maintenanceMarginRate: "0.6" },
  ]);
});

test.each([
  ["margins in no known unit", [tier("BTCUSDT", "1", "0.05", "0.1", "100")], /neither a fraction/],
  ["another market's rows", [tier("ETHUSDT", "1", "0.005", "0.01", "100")], /no risk limit/],
])("tiers fail on %s", async (_, rows, cause) => {
  const { exchange, run, stub } = await openBybit();
  stub(RISK, () => listing(rows));
  expect((await failureOf(run(exchange.getLeverageTiers(LINEAR)))).message).toMatch(cause);
});

test.each([
  ["Trade", "CreateByStopLoss", "order"],
  ["Trade", undefined, "order"],
  ["Trade", "CreateByLiq", "liquidation"],
  ["BustTrade", "", "liquidation"],
  ["AdlTrade", "CreateByAdl_PassThrough", "deleveraging"],
  ["Delivery", "", "settlement"],
  ["Settle", "", "settlement"],
  ["Trade", "CreateByAdminClosing", undefined],
  ["MovePosition", "", undefined],
  ["UNKNOWN", "", undefined],
])("an execution of type %s, created as %s, has the cause %s", async (execType, createType, cause) => {
  const { exchange, engine, run, edit } = await openBybit();
  engine.placeOrder({ symbol: LINEAR, side: "buy", type: "market", quantity: "0.01" });
  edit("/v5/execution/list", (body) => Object.assign(rowOf(body, "BTCUSDT"), { execType, createType }));
  expect((await run(exchange.getFills({ symbol: LINEAR }))).map((fill) => fill.cause)).toEqual([cause]);
});
