import { expect } from "vitest";
import { unwrap } from "../../packages/core/src/result.js";
import { plain } from "../native/stub.js";
import { gives } from "../native/tour.js";
import { LINEAR } from "../support.js";
import { connectTo, dated, recorded } from "./binance.js";
import type { Checks } from "./suite.js";

/** The tap feeds a frame to both families' user sockets, so only the first delivery is looked at. */
const user = (name: string, expected: object) => async (text: string) => {
  const { sockets, stream } = await connectTo({});
  (sockets.adapter.streams as any).triggers = sockets.adapter.triggerBook.watchTriggers;
  await gives(stream(name, [], text)[0], expected);
};

const pushed =
  (name: string, [symbol, ...rest]: unknown[], expected: object, now?: number, markets?: object[]) =>
  async (text: string) => {
    const { exchange, stream } = await connectTo({}, now, markets);
    await gives(stream(name, [exchange.market(symbol as string), ...rest], text), [expected]);
  };

/** Gives a book's reader a snapshot and then some frames, and returns what it makes of the last. */
async function bookAfter(symbol: string, snapshot: string, ...frames: string[]) {
  const { exchange, sockets } = await connectTo({ "/fapi/v1/depth": snapshot, "/dapi/v1/depth": snapshot });
  const [{ read, topic }] = sockets.watch("orderBook", exchange.market(symbol), 50) as any;
  unwrap(read(unwrap(await topic.snapshot({}))));
  return plain(frames.map((frame) => unwrap(sockets.feed(frame))[0]).at(-1));
}

const sushi = (...frames: string[]) => bookAfter("SUSHIUSDT", recorded("fapi-depth"), ...frames);
const levels = (side: { price: string; quantity: string }[]) =>
  side.map(({ price, quantity }) => `${quantity}@${price}`);

/** A ticker needs all three of its streams, so the other two are given empty frames. */
const ticker =
  (symbol: string, expected: object, now?: number, markets?: object[]) => async (text: string) => {
    const { exchange, sockets } = await connectTo({}, now, markets);
    const market = exchange.market(symbol);
    for (const { name } of sockets.watch("ticker", market))
      sockets.feed(JSON.stringify({ stream: name, data: { s: market.id } }));
    const frame = text.includes('"stream"')
      ? text
      : `{"stream":"${market.id.toLowerCase()}@ticker","data":${text}}`;
    await gives(unwrap(sockets.feed(frame)), [expected]);
  };

const DOGE = {
  id: "1000000033225453",
  symbol: "DOGE/USDT:USDT",
  quantity: "38",
  trigger: { price: "0.13855", direction: "rising" },
};

export const RECORDED_FRAMES: Checks = {
  "ws-depth.1-stale": async (text) => expect(await sushi(text)).toBeUndefined(),
  async "ws-depth.2-bridge"(text) {
    const book = await sushi(recorded("ws-depth.1-stale"), text);
    expect(levels(book.bids).slice(4)).toEqual([
      "1234@7.605",
      "751@7.603",
      "3737@7.594",
      "2164@7.584",
      "478@7.56",
    ]);
  },
  async "ws-depth.3-next"(text) {
    const book = await sushi(recorded("ws-depth.2-bridge"), text);
    expect(levels(book.bids).slice(0, 2)).toEqual(["6@7.611", "202@7.608"]);
    expect(book.time).toBe(1626992741441);
    await expect(sushi(text)).rejects.toThrow(
      /at update 600859605926, and the next frame follows 600859607423/,
    );
  },
  // Contracts of 10 dollars.
  async "ws-depth.coin"(text) {
    const book = await bookAfter(
      "LINKUSD_PERP",
      '{"lastUpdateId":167006084212,"bids":[],"asks":[["15.070","1"]]}',
      text,
    );
    expect([levels(book.bids), levels(book.asks)]).toEqual([
      ["27390@15.057", "5620@15.055"],
      ["7040@15.077", "27560@15.079"],
    ]);
  },
  "ws-aggTrade": pushed(
    "trades",
    ["CTKUSDT"],
    [{ id: "16599292", side: "buy", price: "1.011", quantity: "10", time: 1626992741421 }],
  ),
  "ws-kline": pushed(
    "candles",
    ["CTKUSDT", "1m"],
    [{ time: 1626992700000, open: "1.01", close: "1.011", volume: "3917", closed: false }],
  ),
  "ws-kline.coin": pushed(
    "candles",
    ["ETHUSD_210924", "1m"],
    [{ high: "1993.71", volume: "18930" }],
    1626916405054,
    [dated("ETH", 2021, 9, 24)],
  ),
  "ws-bookTicker": ticker("SUSHIUSDT", { bid: "7.611", ask: "7.612", time: 1626992741012 }),
  "ws-markPrice": ticker(LINEAR, { markPrice: "11857.56", indexPrice: "11851.86949091" }),
  "ws-ticker.coin": ticker("BTCUSD_200925", { last: "9504.9", volume: "196760700" }, 1592265616654, [
    dated("BTC", 2020, 9, 25),
  ]),

  "ws-ORDER_TRADE_UPDATE.new": user("orders", [
    {
      id: "215456450616",
      symbol: "SOL/USDT:USDT",
      status: "open",
      quantity: "21.26",
      price: "85.67",
      reduceOnly: true,
      createdAt: 1779367929401,
    },
  ]),
  async "ws-ORDER_TRADE_UPDATE.trade"(text) {
    await user("orders", [
      { type: "market", timeInForce: "ioc", price: undefined, status: "filled", averagePrice: "39849.93" },
    ])(text);
    await user("fills", [
      {
        id: "154402974",
        orderId: "2611733004",
        price: "39849.93",
        quantity: "1",
        fee: "15.939972",
        liquidity: "taker",
        cause: "order",
      },
    ])(text);
  },
  // The flat rows of hedge mode must not undo the one-way long.
  "ws-ACCOUNT_UPDATE": user("positions", [
    {
      side: "long",
      position: { quantity: "5", entryPrice: "39560.5", unrealizedPnl: "1408.83485865", marginMode: "cross" },
    },
    { side: "short", position: undefined },
  ]),
  "ws-ALGO_UPDATE.triggering": user("triggers", [{ hasFired: true, childId: undefined, order: DOGE }]),
  "ws-ALGO_UPDATE.triggered": user("triggers", [
    { hasFired: true, childId: "88937381063", order: { ...DOGE, filled: "0" } },
  ]),
  "ws-ALGO_UPDATE.finished": user("triggers", [
    { childId: "88937381063", order: { ...DOGE, status: "filled", filled: "38", averagePrice: "0.13856" } },
  ]),
  // It repeats a fill, without the fee.
  "ws-TRADE_LITE": async (text) => expect((await connectTo({})).stream("fills", [], text)).toEqual([]),
};

export const DOCUMENTED_FRAMES: Checks = {
  "ws-ticker": ticker("BNBUSDT", { last: "0.0025", low: "0.001", volume: "10000" }),
  "ws-ALGO_UPDATE.canceled": user("triggers", [
    { hasFired: false, order: { id: "2148719", status: "canceled", price: "750" } },
  ]),
  "ws-listenKeyExpired": async (text) =>
    expect((await connectTo({})).sockets.route(text)).toEqual({ kind: "reconnect" }),
  async "ws-subscribe-ack"(text) {
    const { exchange, sockets } = await connectTo({});
    const [trades] = sockets.watch("trades", exchange.market(LINEAR));
    expect(trades?.protocol.route(JSON.parse(text))).toEqual({
      kind: "subscribed",
      requestId: "1",
      refusal: undefined,
    });
  },
  async "ws-ACCOUNT_CONFIG_UPDATE"(text) {
    const { stream } = await connectTo({});
    await gives(stream("positions", [], text, recorded("ws-ACCOUNT_UPDATE"))[0], [
      { position: { leverage: "25" } },
      {},
    ]);
  },
};
