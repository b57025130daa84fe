import { connect } from "perpkit";
import { expect, it } from "vitest";
import { LINEAR } from "../support.js";
import { BUY, CLOSE, openOkx } from "./support.js";

const DAY = 86_400_000;
const NO_INSTRUMENT = { code: "51001", msg: "Instrument ID does not exist", data: [] };
const rows = (data: unknown[]) => ({ code: "0", msg: "", data });

/** Lists one more future, with the terms of the linear swap. */
async function list({ exchange, edit, run }: Awaited<ReturnType<typeof openOkx>>, fields: object) {
  const swap = exchange.market(LINEAR).raw as object;
  edit("GET /public/instruments", (all) =>
    all[0]?.instType === "SWAP" ? all : [...all, { ...swap, instType: "FUTURES", ...fields }],
  );
  await run(exchange.reloadMarkets());
}

it("refuses funding rates from beyond three months, on paper too, unless a part will do", async () => {
  const { exchange, engine, run, time, simulator } = await openOkx();
  engine.settleFunding(LINEAR, "0.0001");
  const { fetch, openSocket } = simulator;
  const follow = { ...simulator.config("okx"), fetch, openSocket, clock: time.clock };
  const paper = await run(connect({ venue: "paper", follow, clock: time.clock }));
  const since = exchange.now() - 200 * DAY;
  for (const each of [exchange, paper]) {
    await expect(run(each.getFundingHistory(LINEAR, { since }))).rejects.toMatchObject({
      kind: "unsupported",
      message: expect.stringContaining("keeps funding rates for 89 days"),
    });
    expect(await run(each.getFundingHistory(LINEAR, { since, partial: true }))).toHaveLength(1);
    expect(await run(each.getFundingHistory(LINEAR, { limit: 500 }))).toHaveLength(1);
  }
});

it("lists the fills of a delivered future, whose orders cannot be looked up", async () => {
  const okx = await openOkx();
  const { exchange, engine, edit, stub, run, read, pass } = okx;
  await list(okx, { instId: "BTC-USDT-400330", expTime: String(Date.UTC(2040, 2, 30, 8)) });
  engine.placeOrder(BUY);
  await pass(10_000);
  const [fill] = await run(exchange.native.getFills({}));
  for (const path of ["fills", "fills-history"])
    stub(`GET /trade/${path}`, () => rows([{ ...(fill!.raw as object), instId: "BTC-USDT-200925" }]));
  stub("GET /trade/order", () => NO_INSTRUMENT);
  stub("GET /trade/orders-algo-history", () => NO_INSTRUMENT);
  edit("GET /trade/orders-history", () => []);
  const symbol = "BTC/USDT:USDT-200925";
  const expected = [{ symbol, quantity: "0.2", orderId: fill!.ordId }];
  expect(await read(exchange.getFills({ symbol }))).toMatchObject(expected);
  expect(await read(exchange.getFills())).toMatchObject(expected);
});

it.each([
  ["GONE-USDT-SWAP", "GONE/USDT:USDT"],
  ["GONE-USD-SWAP", "GONE/USD:GONE"],
  ["GONE-USD_UM-SWAP", "GONE/USD:USD"],
  ["GONE-USD_UM_XPERP-310404", "GONE/USD:USD-310404"],
])("gives the funding that was paid on the delisted %s", async (instId, symbol) => {
  const { exchange, stub, read } = await openOkx();
  const ts = String(exchange.now() - 1000);
  const bill = { billId: "7", type: "8", instType: "SWAP", instId, ccy: "USDT", balChg: "-1.5", ts };
  for (const path of ["bills", "bills-archive"]) stub(`GET /account/${path}`, () => rows([bill]));
  expect(await read(exchange.getFundingPayments())).toMatchObject([{ symbol, amount: "-1.5" }]);
  expect(await read(exchange.getLedger({ wallet: "trading" }))).toMatchObject([{ symbol, type: "funding" }]);
});

it("gives a closed position its first entry price, and the coin that it was paid in", async () => {
  const { exchange, engine, edit, read, pass } = await openOkx();
  engine.placeOrder(BUY);
  engine.placeOrder(CLOSE);
  await pass(1000);
  const settled = { openAvgPx: "61000", nonSettleAvgPx: "59000", ccy: "USDC" };
  edit("GET /account/positions-history", (all) => all.map((row) => ({ ...row, ...settled })));
  expect(await read(exchange.getClosedPnl())).toMatchObject([{ entryPrice: "59000", currency: "USDC" }]);
});

it("takes a pre-market X-Perp for a perpetual", async () => {
  const okx = await openOkx();
  await list(okx, {
    instId: "NEW-USD_UM_XPERP-310404",
    instFamily: "NEW-USD_UM_XPERP",
    uly: "NEW-USD",
    settleCcy: "USD",
    ruleType: "pre_market",
    expTime: "1933056000000",
  });
  expect(okx.exchange.market("NEW/USD:USD-310404").expiry).toBeUndefined();
});

it("has the newest entries of the funding wallet in a long range, and names moves to sub-accounts", async () => {
  const { exchange, stub, read } = await openOkx();
  const bill = (type: string, ageMs: number) => ({
    billId: type,
    type,
    ccy: "USDT",
    balChg: "1",
    ts: String(exchange.now() - ageMs),
  });
  const [fresh, recent, old] = [bill("1", 2000), bill("21", DAY), bill("13", 40 * DAY)];
  stub("GET /asset/bills", () => rows([fresh, recent]));
  stub("GET /asset/bills-history", () => rows([recent, old]));
  const entries = await read(exchange.getLedger({ wallet: "funding", since: exchange.now() - 60 * DAY }));
  expect(entries).toMatchObject([{ type: "withdrawal" }, { type: "transfer" }, { type: "deposit" }]);
});

it.each([
  ["refused", (id: string) => ({ id, event: "error", code: "60018", msg: "doesn't exist" })],
  ["silent", (id: string) => ({ id, event: "subscribe" })],
])("gives a ticker without an index price where that channel is %s", async (_, answer) => {
  const { exchange, meddling, stub, run } = await openOkx();
  stub("GET /market/index-tickers", () => NO_INSTRUMENT);
  meddling.answer = ({ id, args }) => (args[0].channel === "index-tickers" ? answer(id) : undefined);
  const pushed = await run(exchange.watchTicker(LINEAR).next());
  for (const ticker of [pushed.value, await run(exchange.getTicker(LINEAR))])
    expect([String(ticker.markPrice), ticker.indexPrice]).toEqual(["60000", undefined]);
});

it("finds a liquidation that the list shows only after its order was pushed", async () => {
  const { exchange, engine, meddling, edit, pass } = await openOkx();
  let isListed = false;
  edit("GET /trade/fills", (all) =>
    isListed ? all.map((row) => ({ ...row, tradeId: "-12", subType: "106" })) : [],
  );
  meddling.garble = (frame) =>
    frame.arg?.channel === "orders" && frame.data
      ? {
          ...frame,
          data: frame.data.map((row: any) => ({ ...row, tradeId: "0", category: "full_liquidation" })),
        }
      : undefined;
  const seen: unknown[] = [];
  void (async () => {
    for await (const { id, cause } of exchange.watchFills({ symbol: LINEAR })) seen.push([id, cause]);
  })();
  await pass(1000);
  engine.placeOrder(BUY);
  await pass(1000);
  isListed = true;
  await pass(2000);
  expect(seen).toEqual([["-12", "liquidation"]]);
});

it("knows that nothing was done on a path that OKX does not have", async () => {
  const { exchange, run } = await openOkx();
  const sent = exchange.native.request({ method: "POST", path: "/api/v5/trade/cancel-all", params: {} });
  await expect(run(sent)).rejects.toMatchObject({ kind: "invalid_request", code: "404" });
});
