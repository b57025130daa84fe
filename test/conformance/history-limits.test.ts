import { describe, expect, it } from "vitest";
import { failureOf, LINEAR, open } from "../support.js";

const DAY = 86_400_000;
const symbol = LINEAR;

describe("a range that the venue cannot serve whole", () => {
  it("is an error on Bybit beyond the two years that it keeps", async () => {
    const { exchange } = await open("bybit");
    const error = await failureOf(exchange.getFills({ since: Date.now() - 731 * DAY }));
    expect(error).toMatchObject({ kind: "invalid_request", message: expect.stringContaining("730 days") });
  });

  it("is an error on futuresopenapi beyond one page of orders, and fine within it", async () => {
    const { exchange, engine } = await open("futuresopenapi");
    const miss = () =>
      engine.placeOrder({
        symbol,
        side: "buy",
        type: "limit",
        quantity: 1,
        price: 50_000,
        timeInForce: "ioc",
      });
    for (let count = 0; count < 400; count++) miss();
    engine.advance(2000);
    const since = engine.now();
    for (let count = 0; count < 200; count++) miss();

    expect(await failureOf(exchange.getOrderHistory({ symbol }))).toMatchObject({ kind: "unsupported" });
    expect(await exchange.getOrderHistory({ symbol, since })).toHaveLength(200);
  });
});

describe("futuresopenapi fills, which are paged by id", () => {
  async function withFills(count: number, config = {}) {
    const venue = await open("futuresopenapi", { config });
    for (let index = 0; index < count; index++) {
      venue.engine.placeOrder({
        symbol,
        side: index % 2 ? "sell" : "buy",
        type: "market",
        quantity: "0.001",
      });
    }
    return venue;
  }

  it.each([499, 500, 501, 1250])("are all there when there are %i", async (count) => {
    const { exchange, engine } = await withFills(count);
    const ids = (await exchange.getFills({ symbol })).map(({ id }) => id);
    expect(ids).toEqual(engine.fills().map(({ id }) => id));
  });

  it("are an error, not a part, on a brand that only ever gives the newest", async () => {
    let serve: typeof fetch = fetch;
    const { exchange, simulator } = await withFills(600, { fetch: (request: Request) => serve(request) });
    const newest = JSON.parse(
      JSON.stringify(await exchange.native.getMyTrades({ contractName: "E-BTC-USDT", limit: 500 })),
    );
    const rows = newest.map(({ raw }: any) => raw).sort((a: any, b: any) => b.tradeId - a.tradeId);
    serve = async (request) => {
      const { pathname, searchParams } = new URL((request as Request).url);
      const limit = Number(searchParams.get("limit"));
      return pathname.endsWith("myTrades") ? Response.json(rows.slice(0, limit)) : simulator.fetch(request);
    };
    expect(await failureOf(exchange.getFills({ symbol }))).toMatchObject({ kind: "unsupported" });
  });
});

it("lists futuresopenapi's orders though a closed contract is refused", async () => {
  let serve: typeof fetch = fetch;
  const { exchange, simulator } = await open("futuresopenapi", {
    config: { fetch: (request: Request) => serve(request) },
  });
  await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 50_000 });
  serve = async (request) =>
    (request as Request).url.includes("S-BTC-USDT")
      ? Response.json({ code: "-1121", data: null })
      : simulator.fetch(request);
  expect(await exchange.getOpenOrders()).toHaveLength(1);
});
