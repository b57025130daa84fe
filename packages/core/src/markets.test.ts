import fc from "fast-check";
import { expect, it } from "vitest";
import { Markets } from "./markets.js";
import { INVERSE, marketWith } from "./model/market.fixture.js";
import type { Market } from "./model/market.js";
import { fail, ok, type Result, unwrap } from "./result.js";
import { systemClock } from "./time/clock.js";
import { Lifetime } from "./time/lifetime.js";

const linear = marketWith();
const inverse = marketWith(INVERSE);
const ether = marketWith({ id: "ETHUSDT", base: "ETH" });

async function load(rows: Result<Market>[], delisted?: Market) {
  const skipped: unknown[] = [];
  const source = {
    getMarkets: async () => ok([...rows]),
    findMarket: async (id: string) => ok(id === delisted?.id ? delisted : undefined),
  };
  const markets = new Markets(
    () => source,
    (event) => void skipped.push(event),
  );
  unwrap(await markets.load({}));
  const symbolsOf = (ids: string[]) => markets.mapRows(ids, String, (_id, { symbol }) => symbol, {});
  return { markets, skipped, symbolsOf };
}

it("finds a market by symbol or id, in any letter case", async () => {
  const { markets } = await load([ok(linear), ok(inverse)]);
  for (const name of ["BTC/USD:BTC", "btc/usd:btc", "BTCUSD", " btcUsd "])
    expect(markets.find(name)).toEqual(ok(inverse));
});

it.each([
  ["BTC/USDT", 'Unknown symbol "BTC/USDT". Did you mean "BTC/USDT:USDT"?'],
  ["ETHUSTD", 'Unknown symbol "ETHUSTD". Did you mean "ETH/USDT:USDT"?'],
  [42, "symbol must be text, not 42."],
])("refuses %j with advice", async (name, message) => {
  const { markets } = await load([ok(inverse), ok(linear), ok(ether)]);
  expect(markets.find(name)).toMatchObject({ left: { kind: "invalid_request", message } });
});

it("reports an unreadable row and a second contract with the same symbol, and lists neither", async () => {
  const { markets, skipped } = await load([
    ok(linear),
    fail("bad_reply", "No tick."),
    ok(marketWith({ id: "OTHER" })),
    ok(linear),
  ]);
  expect(markets.all).toEqual([linear]);
  expect(skipped).toEqual([
    { type: "market_skipped", reason: "No tick." },
    { type: "market_skipped", reason: "OTHER would share BTC/USDT:USDT with BTCUSDT." },
  ]);
});

it("fetches the market of a row that is newly listed or delisted, and never skips a row", async () => {
  const rows = [ok(linear)];
  const { markets, symbolsOf } = await load(rows, ether);
  rows.push(ok(inverse));
  expect(await symbolsOf(["BTCUSD", "ETHUSDT"])).toEqual(ok(["BTC/USD:BTC", "ETH/USDT:USDT"]));
  expect(markets.all).toEqual([linear, inverse]);
  expect(await symbolsOf(["BTCUSD", "XRPUSD"])).toMatchObject({ left: { kind: "bad_reply" } });
});

it("answers any text with the market that it names, or with a short invalid_request", async () => {
  const { markets } = await load([ok(linear), ok(inverse)]);
  const parts = fc.constantFrom("BTC", "btc", "USD", "T", "/", ":", " ", "__proto__", "constructor", "\n");
  const names = fc.oneof(
    fc.string({ unit: parts, maxLength: 5 }),
    fc.string({ unit: "binary", size: "large" }),
  );
  const property = fc.property(names, (name) => {
    const named = [linear, inverse].find(({ id, symbol }) =>
      [id, symbol].includes(name.trim().toUpperCase()),
    );
    const refused = { left: { kind: "invalid_request", message: expect.stringMatching(/^[^\n]{1,450}$/) } };
    expect(markets.find(name)).toMatchObject(named ? { right: { id: named.id } } : refused);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it("refreshes three times at once and then once in ten seconds, and a signal ends no load for others", async () => {
  let [now, loads] = [0, 0];
  const source = { getMarkets: async () => ok(++loads === 1 ? [ok(linear)] : [ok(linear), ok(ether)]) };
  const markets = new Markets(
    () => source,
    () => {},
    new Lifetime({ ...systemClock, monotonic: () => now }),
  );
  const results = await Promise.all([markets.refresh({ signal: AbortSignal.abort() }), markets.refresh({})]);
  expect(results).toMatchObject([{ left: { kind: "aborted" } }, ok([linear])]);
  const loadsAt = [];
  for (now of [0, 0, 0, 9999, 10_000, 10_000, 20_000]) loadsAt.push((await markets.refresh({})) && loads);
  expect(loadsAt).toEqual([2, 3, 3, 3, 4, 4, 5]);
});

it.each(["NEW/USDT:USDT", "NEWUSDT", "NEW", "ETHFIUSDT", "ETHFI/USDT", "ETHW"])(
  "hints at no other coin for %s",
  async (name) => {
    const { markets } = await load([ok(ether), ok(marketWith({ id: "NEOUSDT", base: "NEO" }))]);
    expect(markets.find(name)).toMatchObject({ left: { message: `Unknown symbol "${name}".` } });
  },
);

it("admits a new market, unless another has its symbol", async () => {
  const { markets } = await load([ok(linear)]);
  expect(markets.admit(marketWith({ id: "OTHER" }))).toMatchObject({ left: { kind: "unsupported" } });
  markets.admit(ether);
  expect([markets.all, markets.find("ethusdt")]).toEqual([[linear, ether], ok(ether)]);
});
