// Inputs on which other exchange libraries have failed their users.

import { describe, expect, it } from "vitest";
import { plain, stubbed } from "../native/stub.js";
import { gives } from "../native/tour.js";
import { failureOf, INVERSE, ONE_API_VENUES, open } from "../support.js";

const FINE = {
  base: "FINE",
  quote: "USD",
  settle: "FINE",
  price: "0.0000001",
  tickSize: "0.00000001",
  quantityStep: "0.00000001",
};
const fine = { symbol: "FINE/USD:FINE", simulator: { markets: [FINE], balances: { FINE: 1e9 } } };

describe.each([...ONE_API_VENUES, "paper"] as const)("on %s", (venue) => {
  it("rounds 123456.12345678912 down to a step of 0.00000001 without losing a digit", async () => {
    const market = (await open(venue, fine)).exchange.market(fine.symbol);
    const rounded = [
      market.roundQuantity("123456.12345678912", "down"),
      market.roundPrice("123456.12345678912", "down"),
    ];
    expect(plain(rounded)).toEqual(["123456.12345678", "123456.12345678"]);
  });

  it("sends the number 1e-8 in plain notation", async () => {
    const { exchange, engine, simulator } = await open(venue, fine);
    // The legacy API has whole quantities only.
    const [quantity, held] = venue === "bybit-legacy" ? [1, "1"] : [1e-8, "0.00000001"];
    await exchange.placeOrder({ symbol: fine.symbol, side: "buy", type: "limit", quantity, price: 2e-8 });
    await gives(engine.orders(), [{ quantity: held, price: "0.00000002" }]);
    const onWire = {
      bybit: ['"qty":"0.00000001"', '"price":"0.00000002"'],
      "bybit-legacy": ['"price":0.00000002,'],
      futuresopenapi: ['"volume":"1"', '"price":"0.00000002"'],
      okx: ['"px":"0.00000002"'],
      paper: [],
    };
    for (const text of onWire[venue])
      expect(simulator.requests.findLast(({ method }) => method === "POST")?.body).toContain(text);
  });

  it("values an inverse long of 1000 USD from 40000 to 50000 at 0.02 BTC, with 0.005 BTC of profit", async () => {
    const { exchange, engine } = await open(venue);
    await exchange.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 1000, price: 40_000 });
    engine.setPrice(INVERSE, 40_000);
    engine.setPrice(INVERSE, 50_000);
    const [position] = await exchange.getPositions();
    await gives(position, {
      side: "long",
      quantity: "1000",
      entryPrice: "40000",
      markPrice: "50000",
      unrealizedPnl: "0.005",
    });
    expect(String(exchange.market(INVERSE).value(position!.quantity, position!.markPrice!))).toBe("0.02");
  });

  it("books funding of -0.00005586 on 932 contracts as a payment received, and not as a fill", async () => {
    const { exchange, engine } = await open(venue, {
      simulator: {
        markets: [{ base: "XYZ", quote: "USD", settle: "XYZ", price: 940 }],
        balances: { XYZ: 10 },
      },
    });
    const symbol = "XYZ/USD:XYZ";
    engine.placeOrder({ symbol, side: "buy", type: "limit", quantity: 932, price: 932 });
    engine.setPrice(symbol, 932);
    engine.settleFunding(symbol, "-0.00005586");
    await gives(exchange.getFundingPayments({ symbol }), [{ symbol, amount: "0.00005586", currency: "XYZ" }]);
    await gives(exchange.getFills({ symbol }), [{ quantity: "932", fee: "0.0002" }]);
  });
});

describe.each(ONE_API_VENUES)("on %s", (venue) => {
  it("cancels the bare number 8389766036995847940 by the same digits", async () => {
    const [create, cancel, body] = {
      bybit: [
        "/v5/order/create",
        "/v5/order/cancel",
        '{"retCode":0,"result":{"orderId":8389766036995847940}}',
      ],
      "bybit-legacy": [
        "/v2/private/order/create",
        "/v2/private/order/cancel",
        '{"ret_code":0,"result":{"order_id":8389766036995847940}}',
      ],
      futuresopenapi: ["/fapi/v1/order", "/fapi/v1/cancel", '{"orderId":8389766036995847940}'],
      okx: [
        "/api/v5/trade/order",
        "/api/v5/trade/cancel-order",
        '{"code":"0","data":[{"sCode":"0","ordId":8389766036995847940}]}',
      ],
    }[venue] as [string, string, string];
    const { exchange, sent } = await stubbed(venue, { [create]: body, [cancel]: body });
    const order = await exchange.placeOrder({
      symbol: INVERSE,
      side: "buy",
      type: "limit",
      quantity: 100,
      price: 50_000,
    });
    await exchange.cancelOrder(order);
    expect(order.id).toBe("8389766036995847940");
    expect(sent.find(({ url }) => url.pathname === cancel)?.body).toContain('"8389766036995847940"');
  });

  it.each([
    ["derives it from the margins", "1", { bybit: "8", "bybit-legacy": undefined, futuresopenapi: "8" }],
    [
      "leaves it absent if the margins are blank too",
      "",
      { bybit: undefined, "bybit-legacy": undefined, futuresopenapi: undefined },
    ],
  ])("given no available balance, %s", async (_name, margin, available) => {
    const coin = {
      coin: "BTC",
      walletBalance: "10",
      availableToWithdraw: "",
      totalOrderIM: margin,
      totalPositionIM: margin,
    };
    const { exchange } = await stubbed(venue, {
      "/v5/account/wallet-balance": { retCode: 0, result: { list: [{ coin: [coin] }] } },
      "/v2/private/wallet/balance": {
        ret_code: 0,
        result: { BTC: { wallet_balance: 10, available_balance: "" } },
      },
      "/api/v5/account/balance": {
        code: "0",
        data: [{ details: [{ ccy: "BTC", eq: "10", upl: "0", availEq: "", availBal: "" }] }],
      },
      "/fapi/v1/account": {
        account: [
          {
            marginCoin: "BTC",
            accountNormal: 10 - Number(margin),
            accountLock: margin,
            totalPositionNormal: margin,
          },
        ],
      },
    });
    await gives(exchange.getAccount(), {
      balances: [
        {
          currency: "BTC",
          total: "10",
          available: available[venue],
          equity: venue === "okx" ? "10" : undefined,
        },
      ],
    });
  });

  it("takes an error inside HTTP 200 as an error, and an empty success as an empty list", async () => {
    const [path, code, refusal, empty] = {
      bybit: [
        "/v5/order/realtime",
        "10001",
        '{"retCode":10001,"result":{}}',
        '{"retCode":0,"result":{"list":[],"nextPageCursor":""}}',
      ],
      "bybit-legacy": [
        "/open-api/order/list",
        "10001",
        '{"ret_code":10001,"result":null}',
        '{"ret_code":0,"result":null}',
      ],
      futuresopenapi: [
        "/fapi/v1/openOrders",
        "-1121",
        '{"code":"-1121","data":null}',
        '{"code":"0","data":null}',
      ],
      okx: ["/api/v5/trade/orders-pending", "51000", '{"code":"51000","data":[]}', '{"code":"0","data":[]}'],
    }[venue] as [string, string, string, string];
    const replies = { [path]: refusal };
    const { exchange } = await stubbed(venue, replies);
    expect(await failureOf(exchange.getOpenOrders({ symbol: INVERSE }))).toMatchObject({
      kind: "invalid_request",
      code,
      venue,
    });
    replies[path] = empty;
    expect(await exchange.getOpenOrders({ symbol: INVERSE })).toEqual([]);
  });
});

describe("on bybit", () => {
  const page = (list: object[], nextPageCursor = "") => ({ retCode: 0, result: { list, nextPageCursor } });

  it("signs the cursor a%3A1%2Cb as it is sent", async () => {
    const first = (url: URL) => (url.search.includes("cursor") ? undefined : page([long], "a%3A1%2Cb"));
    const long = { symbol: "BTCUSD", positionIdx: 0, side: "Buy", size: "1", avgPrice: "1" };
    const { exchange, sent } = await stubbed("bybit", { "/v5/position/list": first });
    // The simulator checks the signature before it looks at the cursor, which is not one of its own.
    expect((await failureOf(exchange.getPositions({ symbol: INVERSE }))).code).toBe("10001");
    expect(sent.findLast(({ url }) => url.pathname === "/v5/position/list")?.url.search).toMatch(
      /&cursor=a%3A1%2Cb$/,
    );
  });

  it("follows percent-encoded cursors to the last page", async () => {
    const { exchange, engine, simulator } = await open("bybit");
    for (let price = 1000; price < 1051; price++)
      engine.placeOrder({ symbol: INVERSE, side: "buy", type: "limit", quantity: 1, price });
    expect(await exchange.getOpenOrders({ symbol: INVERSE })).toHaveLength(51);
    expect(simulator.requests.at(-1)?.query).toMatch(/cursor=\w+%3A\w+%2C/);
  });

  it("counts every execution that moves a position as a fill", async () => {
    const types = ["Trade", "AdlTrade", "BustTrade", "Delivery", "Settle", "BlockTrade", "Funding"];
    const row = {
      orderId: "1",
      symbol: "BTCUSD",
      side: "Sell",
      execPrice: "9",
      execQty: "1",
      execFee: "0",
      isMaker: false,
      execTime: Date.now() - 1000,
    };
    const { exchange } = await stubbed("bybit", {
      "/v5/execution/list": page(types.map((type) => ({ ...row, execId: type, execType: type }))),
    });
    expect((await exchange.getFills({ symbol: INVERSE })).map(({ id }) => id).sort()).toEqual(
      types.slice(0, -1).sort(),
    );
  });

  it("does not report 999999 as a liquidation price", async () => {
    const short = {
      symbol: "BTCUSD",
      positionIdx: 0,
      side: "Sell",
      size: "1",
      avgPrice: "9",
      liqPrice: "999999.00",
    };
    const { exchange } = await stubbed("bybit", { "/v5/position/list": page([short]) });
    await gives(exchange.getPositions({ symbol: INVERSE }), [{ side: "short", liquidationPrice: undefined }]);
  });
});
