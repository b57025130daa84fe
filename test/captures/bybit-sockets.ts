import { expect } from "vitest";
import { gives } from "../native/tour.js";
import { LINEAR } from "../support.js";
import { MARKETS } from "./bybit.js";
import { type Checks, readCapture, replaying } from "./suite.js";

const documented = (name: string) => readCapture(`bybit-v5/documented/${name}`);
const connect = (config = {}) => replaying("bybit", {}, MARKETS, config);

const routed = (expected: object) => async (text: string) =>
  expect((await connect()).sockets.route(text)).toEqual(expected);

/** A public stream takes a market and perhaps a depth or an interval, and a private one nothing. */
const pushed =
  (name: string, [symbol, ...rest]: unknown[], expected: object, edit = (text: string) => [text]) =>
  async (text: string) => {
    const { exchange, stream } = await connect();
    await gives(
      stream(name, symbol ? [exchange.market(symbol as string), ...rest] : [], ...edit(text)),
      expected,
    );
  };

/** Places an order over the trade socket, which answers with the documented reply. */
async function placeOne() {
  const { exchange, sockets } = await connect({ orderEntry: "socket" });
  sockets.reply = documented("ws-trade-order-create.reply");
  const order = await exchange.placeOrder({
    symbol: "ETHUSDT",
    side: "buy",
    type: "limit",
    quantity: "0.2",
    price: 2800,
    timeInForce: "post_only",
  });
  return { order, sockets };
}

async function placeThree() {
  const { exchange, sockets } = await connect({ orderEntry: "socket" });
  sockets.reply = documented("ws-trade-order-create-batch.reply");
  const order = (step: number) =>
    ({
      symbol: "SOLUSDT",
      side: "buy",
      type: "limit",
      quantity: 10 * step,
      price: 500 * step,
      clientOrderId: `batch-00${step - 1}`,
    }) as const;
  return { results: await exchange.placeOrders([1, 2, 3].map(order)), sockets };
}

export const SOCKETS: Checks = {
  "ws-auth-ack.private": routed({ kind: "login", refusal: undefined }),
  "ws-trade-auth.reply": routed({ kind: "login", refusal: undefined }),
  "ws-pong.private": routed({ kind: "other" }),
  "ws-pong.public": routed({ kind: "other" }),
  "ws-trade-pong.reply": routed({ kind: "other" }),
  "ws-subscribe-ack.public": routed({ kind: "subscribed", requestId: "", refusal: undefined }),
  // The example answers a request that had no id. Ours have one, which Bybit repeats.
  "ws-subscribe-ack.private": (text) =>
    routed({ kind: "subscribed", requestId: "7", refusal: undefined })(text.replace("{", '{"req_id":"7",')),

  "ws-orderbook-snapshot.linear": pushed(
    "orderBook",
    [LINEAR, 50],
    [
      {
        bids: [{ price: "16493.5", quantity: "0.006" }, { price: "16493" }],
        asks: [{ price: "16611" }, { quantity: "0.213" }],
        time: 1672304484978,
      },
    ],
  ),
  // The documented snapshot is from another day, so the delta goes onto one made to precede it.
  "ws-orderbook-delta.linear": pushed(
    "orderBook",
    [LINEAR, 50],
    [
      {},
      {
        bids: [
          { price: "30247.2", quantity: "30.028" },
          { price: "30245.4" },
          { price: "30242.1" },
          { price: "30240.3" },
        ],
        asks: [{ price: "30249.3", quantity: "0.892" }, { price: "30249.5" }, { price: "30251.9" }],
      },
    ],
    (text) => {
      const data = {
        b: [
          ["30247.2", "1"],
          ["30240", "1"],
        ],
        a: [["30248.7", "1"]],
        u: 177400506,
      };
      return [JSON.stringify({ topic: "orderbook.50.BTCUSDT", type: "snapshot", data }), text];
    },
  ),
  "ws-tickers-snapshot.linear": pushed(
    "ticker",
    [LINEAR],
    [{ last: "66666.6", ask: "66666.7", indexPrice: "115418.19", volume: "73191.387", time: 1760325052630 }],
  ),
  "ws-tickers-snapshot.linear-futures": pushed(
    "ticker",
    ["BTC/USDC:USDC-251226"],
    [{ last: "109401.5", bid: "111254.5", volume: "0" }],
  ),
  "ws-publicTrade.linear": pushed(
    "trades",
    [LINEAR],
    [[{ side: "buy", price: "16578.5", quantity: "0.001", time: 1672304486865 }]],
  ),
  "ws-kline": pushed(
    "candles",
    [LINEAR, "5m"],
    [[{ time: 1672324800000, open: "16649.5", low: "16608", close: "16677", volume: "2.081" }]],
  ),

  "ws-execution.linear": pushed(
    "fills",
    [],
    [
      [
        {
          symbol: LINEAR,
          side: "sell",
          price: "95900.1",
          quantity: "0.5",
          fee: "26.3725275",
          time: 1746270400353,
        },
      ],
    ],
  ),
  // An option is not ours. The only example is one, so it is also read as if it were a linear order.
  "ws-order.option": pushed(
    "orders",
    [],
    [[], [{ side: "sell", status: "filled", filled: "1", price: undefined, averagePrice: "75" }]],
    (text) => [text, text.replace('"option"', '"linear"').replace("ETH-30DEC22-1400-C", "ETHUSDT")],
  ),
  "ws-position.linear": pushed("positions", [], [[{ symbol: LINEAR, side: "short", position: undefined }]]),
  "ws-wallet": pushed(
    "account",
    [],
    [[{ currency: "BTC", total: "0.00102964", available: undefined, unrealizedPnl: "0" }]],
  ),

  async "ws-trade-order-create.request"(text) {
    const { op, args } = JSON.parse(text);
    const header = { "X-BAPI-TIMESTAMP": expect.stringMatching(/^\d{13}$/), "X-BAPI-RECV-WINDOW": "5000" };
    expect((await placeOne()).sockets.requests).toMatchObject([{ op, args, header }]);
  },
  async "ws-trade-order-create.reply"(text) {
    const { order, sockets } = await placeOne();
    expect(order.id).toBe("a4c1718e-fe53-4659-a118-1f6ecce04ad9");
    expect(sockets.route(text)).toMatchObject({ kind: "reply", requestId: "test-005" });
  },
  // The example's first client id has a stray hyphen, which its reply lacks.
  async "ws-trade-order-create-batch.request"(text) {
    const { op, args } = JSON.parse(text.replace('"-batch', '"batch'));
    expect((await placeThree()).sockets.requests[0]).toMatchObject({ op, args });
  },
  async "ws-trade-order-create-batch.reply"() {
    expect((await placeThree()).results).toMatchObject(
      Array(3).fill({ ok: false, error: { kind: "invalid_request", code: "10001" } }),
    );
  },
};
