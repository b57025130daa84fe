import { describe, expect, it } from "vitest";
import { tap } from "../decoders/tap.js";
import { stubbed } from "../native/stub.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { openVirtual } from "../virtual.js";
import { instrument, listing, openBybit, refusal } from "./support.js";

const INSTRUMENTS = "/v5/market/instruments-info";
const ADA = "ADA/USDT:USDT";

describe("a pre-market contract", () => {
  async function inPhase(curAuctionPhase: string) {
    const venue = await openBybit();
    const row = instrument("ADA", { status: "PreLaunch", preListingInfo: { curAuctionPhase } });
    venue.edit(INSTRUMENTS, ({ result }, query) => {
      result.list = result.list.filter(({ symbol }: any) => symbol !== row.symbol);
      if (query.get("status") === "PreLaunch") result.list.push(row);
    });
    await venue.run(venue.exchange.reloadMarkets());
    return venue;
  }

  it("is opened and closed in continuous trading", async () => {
    const { exchange, engine, run } = await inPhase("ContinuousTrading");
    await run(exchange.moveToPosition(ADA, 100));
    expect(await run(exchange.getPositions())).toMatchObject([{ symbol: ADA, side: "long" }]);
    await run(exchange.moveToPosition(ADA, 0));
    expect(engine.positions()).toEqual([]);
  });

  it.each([
    ["NotStarted", false],
    ["CallAuction", true],
    ["CallAuctionNoCancel", true],
    ["CrossMatching", false],
    ["Finished", false],
  ])("in the phase %s is active: %s", async (phase, active) => {
    expect((await inPhase(phase)).exchange.market(ADA).active).toBe(active);
  });

  it("is done without where Bybit refuses to list any", async () => {
    const { exchange, stub, run } = await openBybit();
    stub(INSTRUMENTS, (query) => (query.has("status") ? refusal(10001) : undefined));
    await run(exchange.reloadMarkets());
    expect(exchange.market(LINEAR).active).toBe(true);
  });
});

describe("a contract that is no longer listed", () => {
  const closed = { status: "Closed" };
  const inverse = { contractType: "InversePerpetual", quoteCoin: "USD", settleCoin: "FOO" };
  const dated = { contractType: "LinearFutures", deliveryTime: String(Date.UTC(2025, 1, 21, 8)) };
  const rows = [
    instrument("FOO", { ...closed, symbol: "FOOBROKEN", priceFilter: {} }),
    instrument("FOO", { ...closed, ...dated, symbol: "FOOUSDT-21FEB25" }),
    instrument("FOO", { ...closed, symbol: "FOOPERP", quoteCoin: "USDC", settleCoin: "USDC" }),
    instrument("FOO", { ...closed, ...inverse, symbol: "FOOUSD" }),
    instrument("FOO", closed),
    instrument("BAR", { status: "Delivering" }),
  ];

  async function find(name: string) {
    const tapped = tap("bybit");
    const matching = ({ searchParams: query }: URL) => {
      const matches = (row: any) =>
        ["status", "symbol", "baseCoin"].every((key) => (query.get(key) ?? row[key]) === row[key]);
      return query.has("status") ? listing(rows.filter(matches)) : undefined;
    };
    await stubbed("bybit", { [INSTRUMENTS]: matching }, { config: { venue: tapped.venue } });
    return (await tapped.adapter.findMarket(name, {})) as any;
  }

  it.each([
    ["FOOUSDT", "FOO/USDT:USDT"],
    ["FOOPERP", "FOO/USDC:USDC"],
    ["FOOUSD", "FOO/USD:FOO"],
    ["FOOUSDT-21FEB25", "FOO/USDT:USDT-250221"],
    ["BARUSDT", "BAR/USDT:USDT"],
  ])("is found as %s and as %s", async (id, symbol) => {
    for (const name of [id, symbol])
      expect((await find(name)).right).toMatchObject({ id, symbol, active: false });
  });

  it("is absent if Bybit never had it, and an error if its own row is unreadable", async () => {
    for (const name of ["BAZUSDT", "BAZ/USDT:USDT", "FOO/EUR:EUR"])
      expect(await find(name)).toEqual({ _tag: "Right", right: undefined });
    expect((await find("FOOBROKEN")).left.kind).toBe("bad_reply");
  });
});

it("gives a ledger entry the symbol of a contract that was listed after connecting", async () => {
  const { exchange, engine, run } = await openBybit();
  const spec = {
    base: "SOL",
    quote: "USDT",
    settle: "USDT",
    price: "100",
    tickSize: "0.01",
    quantityStep: "1",
  };
  const { symbol } = engine.addMarket(spec);
  engine.placeOrder({ symbol, side: "buy", type: "market", quantity: 1 });
  expect(await run(exchange.getLedger({ wallet: "trading" }))).toMatchObject([{ symbol: "SOL/USDT:USDT" }]);
});

it("looks for a row's undescribed contract once in ten seconds, and never shows the account as flat", async () => {
  const { exchange, engine, edit, requestsTo, run, pass } = await openBybit();
  engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
  edit("/v5/position/list", ({ result }) => {
    for (const row of result.list) row.symbol = "ODDUSD";
  });
  const lookups: number[] = [];
  for (const pauseMs of [1000, 1000, 10_000, 1000]) {
    const before = requestsTo(INSTRUMENTS).length;
    expect((await run(failureOf(exchange.getPositions()))).kind).toBe("bad_reply");
    lookups.push(requestsTo(INSTRUMENTS).length - before);
    await pass(pauseMs);
  }
  // Three lists, and then three other statuses in two categories.
  expect(lookups).toEqual([9, 0, 0, 9]);
});

it("reads the whole legacy account though the API refuses to speak of a closed contract", async () => {
  const { exchange, engine, edit, stub, run } = await openBybit("bybit-legacy");
  engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 100, price: 50_000 });
  engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
  edit("/v2/public/symbols", ({ result }) => {
    for (const row of result) if (row.name === "ETHUSD") row.status = "Closed";
  });
  for (const path of ["/open-api/order/list", "/open-api/stop-order/list", "/v2/private/execution/list"])
    stub(path, (query) => (query.get("symbol") === "ETHUSD" ? { ret_code: 10001 } : undefined));
  await run(exchange.reloadMarkets());
  expect(await run(exchange.getOpenOrders())).toHaveLength(1);
  expect(await run(exchange.getFills())).toHaveLength(1);
  expect((await run(failureOf(exchange.getFills({ symbol: "ETH/USD:ETH" })))).kind).toBe("invalid_request");
});

describe("on a venue whose markets change", () => {
  const NEW = "NEW/USDT:USDT";
  const spec = { base: "NEW", quote: "USDT", price: 4 };

  it("a delisted contract's history is read by a program that connects afterwards", async () => {
    const { engine, connectAnother, time } = await openVirtual("bybit");
    const run = <A>(running: Promise<A>) => time.run(running);
    engine.addMarket(spec);
    engine.placeOrder({ symbol: NEW, side: "buy", type: "market", quantity: 10 });
    engine.delistMarket(NEW);
    for (const scope of [{ symbol: NEW }, {}]) {
      const exchange = await connectAnother();
      expect(await run(exchange.getLedger({ ...scope, wallet: "trading" }))).toMatchObject([
        { symbol: NEW },
        { symbol: NEW },
      ]);
      expect(await run(exchange.getFills(scope))).toMatchObject([{ side: "buy" }, { side: "sell" }]);
      expect(await run(exchange.getClosedPnl(scope))).toMatchObject([{ symbol: NEW, side: "long" }]);
    }
  });

  it("a delisted legacy contract's fills are read by a program that connects afterwards", async () => {
    const { engine, connectAnother, time } = await openVirtual("bybit-legacy");
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
    engine.delistMarket(INVERSE);
    const fills = await time.run((await connectAnother()).getFills({ symbol: INVERSE }));
    expect(fills.map(({ side, quantity }) => `${side} ${quantity}`)).toEqual(["buy 100", "sell 100"]);
  });

  it("a pre-market position is closed by a program that connects afterwards", async () => {
    const { engine, connectAnother, time } = await openVirtual("bybit");
    engine.addMarket({ ...spec, phase: "continuous" });
    engine.placeOrder({ symbol: NEW, side: "buy", type: "market", quantity: 10 });
    await time.run((await connectAnother()).moveToPosition(NEW, 0));
    expect(engine.positions()).toEqual([]);
  });

  it("an order rests in an auction, and is canceled with all the others", async () => {
    const { exchange, engine, run } = await openBybit();
    engine.addMarket({ ...spec, phase: "auction" });
    await run(exchange.placeOrder({ symbol: NEW, side: "buy", type: "limit", quantity: 10, price: 3 }));
    expect(engine.openOrders()).toHaveLength(1);
    await run(exchange.cancelAllOrders());
    expect(engine.openOrders()).toEqual([]);
  });

  it.each(["bybit", "bybit-legacy"] as const)(
    "%s shows and cancels what a paused one holds",
    async (name) => {
      const { engine, connectAnother, time } = await openVirtual(name);
      const run = <A>(running: Promise<A>) => time.run(running);
      engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
      engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 100, price: 50_000 });
      engine.changeMarket(INVERSE, { active: false });
      const exchange = await connectAnother();
      expect(await run(exchange.getPositions())).toMatchObject([{ symbol: INVERSE }]);
      expect(await run(exchange.getOpenOrders())).toHaveLength(1);
      await run(exchange.cancelAllOrders());
      expect(engine.openOrders()).toEqual([]);
    },
  );

  it("a position is seen though no contract in its settle coin is listed", async () => {
    const { engine, connectAnother, time } = await openVirtual("bybit");
    const symbol = "BTC/USDC:USDC";
    engine.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.1" });
    engine.changeMarket(symbol, { active: false });
    expect(await time.run((await connectAnother()).getPositions())).toMatchObject([{ symbol }]);
  });
});
