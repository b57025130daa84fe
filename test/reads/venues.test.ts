import { connect } from "perpkit";
import { describe, expect, test } from "vitest";
import { plain } from "../native/stub.js";
import { HOUR, MINUTE, openMeddled } from "../streams/virtual-support.js";
import { failureOf, INVERSE, LINEAR, VENUES } from "../support.js";
import { openVirtual } from "../virtual.js";

const SOL = { base: "SOL", quote: "USD", settle: "SOL", price: 150 };
const symbols = (rows: readonly { symbol: string }[]) => rows.map(({ symbol }) => symbol);

describe.each(VENUES)("%s", (venue) => {
  test.each(["getTickers", "getFundingRates"] as const)(
    "%s follows listings and delistings",
    async (name) => {
      const { exchange, engine, time, pass } = await openMeddled(venue);
      engine.addMarket(SOL);
      engine.delistMarket("ETH/USD:ETH");
      await pass(2 * MINUTE);
      const read = symbols(await time.run<any>(exchange[name]()));
      expect(read.filter((symbol) => symbol.includes("/USD:"))).toEqual([INVERSE, "SOL/USD:SOL"]);
    },
  );

  test("gives volume in the market's quantity unit", async () => {
    const { exchange, engine, time } = await openVirtual(venue);
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 300 });
    const tickers = await time.run(exchange.getTickers());
    expect(String(tickers.find(({ symbol }) => symbol === INVERSE)?.volume)).toBe("300");
  });

  test("says what it has", async () => {
    const { exchange, engine, time } = await openVirtual(venue);
    const { fundingHistory, feeRates, leverageTiers } = exchange.capabilities;
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
    const [fill] = await time.run(exchange.getFills({ symbol: INVERSE }));
    const { intervalMs } = await time.run(exchange.getFundingRate(INVERSE));
    expect([fundingHistory, feeRates, leverageTiers, intervalMs, fill?.cause]).toEqual(
      {
        bybit: [true, true, true, 8 * HOUR, "order"],
        "bybit-legacy": [false, true, true, 8 * HOUR, "order"],
        futuresopenapi: [false, true, false, undefined, undefined],
        binance: [true, true, true, 8 * HOUR, undefined],
        okx: [true, true, true, 8 * HOUR, "order"],
        paper: [true, true, true, 8 * HOUR, "order"],
      }[venue],
    );
  });
});

test.each([
  ["bybit", "getTickers", "instruments-info", '"status":"Trading"', '"status":"PendingOpen"'],
  ["bybit", "getFundingRates", "instruments-info", '"status":"Trading"', '"status":"PendingOpen"'],
  ["bybit", "getTickers", "instruments-info", '"symbol":"BTCUSD"', '"symbol":null'],
  ["futuresopenapi", "getTickers", "/contracts", '"status":1', '"status":0'],
] as const)(
  "on %s, %s finds a market that had a row before it opened",
  async (venue, name, path, open, shut) => {
    const { exchange, simulator, time, meddling, pass } = await openMeddled(venue);
    const count = async () => (await time.run<any>(exchange[name]())).length;
    meddling.reply = async (request) =>
      request.url.includes(path)
        ? new Response((await (await simulator.fetch(request)).text()).replace(open, shut))
        : undefined;
    await time.run(exchange.reloadMarkets());
    expect(await count()).toBeLessThan(6);
    meddling.reply = undefined;
    await pass(MINUTE + 1);
    expect(await count()).toBe(6);
  },
);

test.each(["bybit", "paper"] as const)("a delisting is a settlement on %s", async (venue) => {
  const { exchange, engine, time } = await openVirtual(venue);
  engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
  engine.delistMarket(INVERSE);
  const fills = await time.run(exchange.getFills({ symbol: INVERSE }));
  expect(fills.map(({ cause }) => cause)).toEqual(["order", "settlement"]);
});

test("the simulator refuses a funding interval that no venue could report", async () => {
  const { engine } = await openVirtual("paper");
  expect(() => engine.addMarket({ ...SOL, fundingIntervalMs: 8 })).toThrow(/whole hours/);
});

describe("futuresopenapi", () => {
  const onBrand = (brand: "chainup" | "koinbay" | "fameex" | "bare") =>
    openMeddled("futuresopenapi", { simulator: { brand } });
  const asksEther = ({ url }: Request) => url.includes("/index?contractName=E-ETH-USDT");

  test.each([
    ["chainup", true, 1],
    ["koinbay", true, 1],
    // A ticker and an index for each of six contracts, and on the bare brand a book too.
    ["fameex", false, 12],
    ["bare", false, 18],
  ] as const)("on %s fee rates are %s, and all tickers cost %i requests", async (brand, feeRates, count) => {
    const { exchange, simulator, time } = await onBrand(brand);
    expect(exchange.capabilities.feeRates).toBe(feeRates);
    await time.run(exchange.getTickers());
    const before = simulator.requests.length;
    expect(await time.run(exchange.getTickers())).toHaveLength(6);
    expect(simulator.requests.length - before).toBe(count);
  });

  test("gives each contract's period on fameex from one request, and the rate alone if that fails", async () => {
    const markets = [{ ...SOL, fundingIntervalMs: 4 * HOUR }];
    const { exchange, simulator, time, meddling, pass } = await openMeddled("futuresopenapi", {
      simulator: { brand: "fameex", markets },
    });
    const rates = await time.run(exchange.getFundingRates());
    expect(rates.map(({ intervalMs }) => Number(intervalMs) / HOUR).sort()).toEqual([4, 8, 8, 8, 8, 8, 8]);
    expect(simulator.requests.filter(({ path }) => path.includes("contract_config"))).toHaveLength(1);
    await pass(2 * MINUTE);
    meddling.reply = ({ url }) => (url.includes("contract_config") ? new Promise(() => {}) : undefined);
    const { rate, intervalMs } = await time.run(exchange.getFundingRate(INVERSE));
    expect([String(rate), intervalMs]).toEqual(["0.0001", undefined]);
  });

  test("asks eight contracts at a time", async () => {
    const markets = Array.from({ length: 34 }, (_, n) => ({ base: `C${n}`, quote: "USDT", price: 5 }));
    const { exchange, time } = await openVirtual("futuresopenapi", { simulator: { markets, latencyMs: 50 } });
    const start = time.clock.monotonic();
    expect(await time.run(exchange.getFundingRates())).toHaveLength(40);
    // Five rounds of two hops.
    expect(time.clock.monotonic() - start).toBe(500);
  });

  test("goes on without a contract that is refused, and reports it", async () => {
    const { exchange, time, meddling, events } = await onBrand("chainup");
    meddling.reply = (request) =>
      asksEther(request) ? Response.json({ code: "-1121", msg: "" }) : undefined;
    expect(await time.run(exchange.getFundingRates())).toHaveLength(5);
    expect(events.filter(({ type }) => type === "row_skipped")).toMatchObject([
      { reason: expect.stringContaining("ETH/USDT:USDT") },
    ]);
  });

  test("fails when the venue is down for a contract, or the call is aborted", async () => {
    const { exchange, time, meddling } = await onBrand("chainup");
    meddling.reply = (request) => (asksEther(request) ? new Response("", { status: 503 }) : undefined);
    expect((await failureOf(time.run(exchange.getFundingRates()))).kind).toBe("unavailable");
    const controller = new AbortController();
    meddling.reply = () => void controller.abort();
    const aborted = exchange.getFundingRates({ signal: controller.signal });
    expect((await failureOf(time.run(aborted))).kind).toBe("aborted");
  });

  test("gives the dearer of the opening and closing fee", async () => {
    const { exchange, simulator, time, meddling } = await onBrand("chainup");
    meddling.reply = async (request) => {
      const text = await (await simulator.fetch(request)).text();
      return new Response(text.replaceAll('"closeTakerFee":0.00055', '"closeTakerFee":0.0007'));
    };
    expect(plain(await time.run(exchange.getFeeRates(LINEAR)))).toEqual({ maker: "0.0002", taker: "0.0007" });
  });
});

describe("paper that follows a venue", () => {
  async function following(venue: "bybit" | "futuresopenapi") {
    const markets = [{ ...SOL, takerFee: "0.001", maxLeverage: 25 }];
    const opened = await openVirtual(venue, { simulator: { markets } });
    const { time, config: follow } = opened;
    return { ...opened, paper: await time.run(connect({ venue: "paper", follow, clock: time.clock })) };
  }

  test("gives that venue's tickers and rates, for the same requests", async () => {
    const { paper, engine, simulator, time } = await following("bybit");
    for (const rate of ["0.0001", "-0.0002", "0.0003"]) {
      engine.settleFunding(LINEAR, rate);
      await time.run(time.sleep(1000));
    }
    const before = simulator.requests.length;
    expect(await time.run(paper.getTickers())).toHaveLength(7);
    expect(await time.run(paper.getFundingRates())).toHaveLength(7);
    expect(simulator.requests.length - before).toBe(4);
    const rates = async (options: object) =>
      (await time.run(paper.getFundingHistory(LINEAR, options))).map(({ rate }) => String(rate));
    expect(await rates({})).toEqual(["0.0001", "-0.0002", "0.0003"]);
    expect(await rates({ limit: 2 })).toEqual(["-0.0002", "0.0003"]);
    expect(await rates({ since: 0, limit: 2 })).toEqual(["0.0001", "-0.0002"]);
  });

  test("gives the fees and the tier that its own orders meet", async () => {
    const { paper, time } = await following("futuresopenapi");
    const symbol = "SOL/USD:SOL";
    expect(paper.capabilities.fundingHistory).toBe(false);
    expect(plain(await time.run(paper.getFeeRates(symbol)))).toEqual({ maker: "0.0002", taker: "0.00055" });
    expect(plain(await time.run(paper.getLeverageTiers(symbol)))).toMatchObject([
      { minNotional: "0", maxNotional: undefined, maxLeverage: "25", maintenanceMarginRate: "0.005" },
    ]);
  });
});
