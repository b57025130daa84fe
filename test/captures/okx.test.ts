import { expect } from "vitest";
import { plain } from "../native/stub.js";
import { gives } from "../native/tour.js";
import { LINEAR } from "../support.js";
import { asSwap, capture, replayOkx } from "./okx.js";
import { REST } from "./okx-rest.js";
import { type Checks, captureSuite } from "./suite.js";

const frame = (name: string) => JSON.stringify(capture(name));

const routed = (expected: object) => async (text: string) =>
  expect((await replayOkx()).sockets.route(text)).toEqual(expected);

/** A public stream takes a market and perhaps a depth or an interval, and a private one nothing. */
const pushed =
  (name: string, [symbol, ...rest]: unknown[], expected: object, edit = (text: string) => [text]) =>
  async (text: string) => {
    const { exchange, stream } = await replayOkx();
    await gives(
      stream(name, symbol ? [exchange.market(symbol as string), ...rest] : [], ...edit(text)),
      expected,
    );
  };

/** A ticker takes three channels, whose captures are of different instruments. */
const ticker = (expected: object) =>
  pushed("ticker", ["BTC-USDC-SWAP"], [expected], () => [
    frame("recorded/ws-tickers.linear"),
    frame("recorded/ws-mark-price.linear").replaceAll("USDT", "USDC"),
    frame("recorded/ws-index-tickers").replaceAll("BTC-USD", "BTC-USDC"),
  ]);

const bestLevels = {
  bids: { 0: { price: "8476.97", quantity: "2.56" } },
  asks: { 0: { price: "8476.98", quantity: "4.15" } },
  time: 1597026383085,
};

const SOCKETS: Checks = {
  "recorded/ws-tickers.linear": ticker({
    last: "27927.4",
    bid: "27933.2",
    ask: "27933.3",
    volume: "77.6509",
    time: 1681041600614,
  }),
  "recorded/ws-mark-price.linear": ticker({ markPrice: "81134.3" }),
  "recorded/ws-index-tickers": ticker({ indexPrice: "64280" }),
  "recorded/ws-candle1m.linear": pushed(
    "candles",
    [LINEAR, "1m"],
    [[{ time: 1786540440000, open: "63913", close: "63951.8", volume: "18.0361", closed: false }]],
  ),
  // The rows of `trades-all` have the same fields.
  "recorded/ws-trades.linear.aggregated": pushed(
    "trades",
    [LINEAR],
    [[{ id: "2832749645", side: "sell", price: "63913.4", quantity: "0.3495" }]],
    (text) => [text.replace('"trades"', '"trades-all"')],
  ),
  "documented/ws-books-snapshot.spot": pushed("orderBook", [LINEAR, 5], [bestLevels], (text) => [
    asSwap(text),
  ]),
  async "documented/ws-books-update.spot"(text) {
    const { exchange, stream, sockets } = await replayOkx();
    const frames = [frame("documented/ws-books-snapshot.spot"), text].map(asSwap);
    await gives(stream("orderBook", [exchange.market(LINEAR), 5], ...frames), [bestLevels, bestLevels]);
    expect(sockets.feed(asSwap(text))).toMatchObject({
      left: { message: "The book's update follows 123456, not 123457." },
    });
  },
  async "recorded/ws-orders.linear.filled"(text) {
    const common = { symbol: "LINK/USDT:USDT", side: "sell", price: "13.142", quantity: "0.1" };
    await pushed(
      "orders",
      [],
      [[{ ...common, id: "2657625147249614848", status: "filled", reduceOnly: true, filled: "0.1" }]],
    )(text);
    await pushed(
      "fills",
      [],
      [
        [
          {
            ...common,
            id: "293429690",
            fee: "0.00026284",
            liquidity: "maker",
            cause: "order",
            time: 1751705807467,
          },
        ],
      ],
    )(text);
  },
  "recorded/ws-positions.linear.net": pushed(
    "positions",
    [],
    [
      [
        {
          side: "long",
          position: {
            quantity: "100",
            entryPrice: "0.52668",
            liquidationPrice: "0.3287514731020614",
            margin: "17.564000000000004",
          },
        },
        { side: "short", position: undefined },
      ],
    ],
  ),
  "documented/ws-positions.inverse.snapshot": pushed(
    "positions",
    [],
    [
      [
        {
          symbol: "ETH/USD:ETH-210430",
          side: "long",
          position: { quantity: "10", marginMode: "isolated", margin: "0.0003896645377994" },
        },
      ],
      [{ side: "long", position: undefined }],
    ],
    (text) => [text, JSON.stringify({ ...JSON.parse(text), data: [] })],
  ),
  "recorded/ws-account.snapshot": pushed(
    "account",
    [],
    [[{ currency: "TUSD", total: "2900", available: "2900", unrealizedPnl: "0" }]],
  ),
  async "documented/ws-orders-algo.spot"(text) {
    const { sockets } = await replayOkx();
    Object.assign(sockets.adapter.streams, { triggers: sockets.adapter.triggerBook.watchTriggers });
    sockets.watch("triggers");
    expect(sockets.feed(text)).toMatchObject({ right: [] });
    const swap = asSwap(text).replace(/"posSide": ?""/, '"posSide":"net"');
    expect(plain(sockets.feed(swap))).toMatchObject({
      right: [
        [
          {
            order: {
              id: "581878926302093312",
              status: "untriggered",
              quantity: "0.11",
              trigger: { price: "1", direction: "falling" },
            },
          },
        ],
      ],
    });
  },
  // Ours always have an id.
  "recorded/ws-subscribe-ack": (text) =>
    routed({ kind: "subscribed", requestId: "7", refusal: undefined })(text.replace("{", '{"id":"7",')),
  "documented/ws-subscribe-error": routed({
    kind: "subscribed",
    requestId: "1512",
    refusal: { kind: "invalid_request", code: "60012", message: "Invalid request" },
  }),
  "documented/ws-login-ack": routed({ kind: "login", refusal: undefined }),
  "documented/ws-login-error": routed({
    kind: "login",
    refusal: { kind: "auth", code: "60009", message: "Login failed." },
  }),
  "documented/ws-notice.upgrade": routed({ kind: "reconnect" }),
  "documented/ws-channel-conn-count-error": routed({
    kind: "ended",
    topic: "orders",
    refusal: expect.objectContaining({ kind: "rate_limited" }),
  }),
  async "documented/ws-login.request"(text) {
    const [{ protocol }] = (await replayOkx()).sockets.watch("orders") as any;
    const login = protocol.login({
      apiKey: "<apiKey>",
      apiSecret: "s",
      passphrase: "<passphrase>",
      timestamp: 1538054050975,
    });
    expect(JSON.parse(login.replace(/"sign":"[^"]{44}"/, '"sign":"<sign>"'))).toEqual(JSON.parse(text));
  },
};

captureSuite(
  "okx",
  { ...REST, ...SOCKETS },
  {
    "Quotes come from the tickers channel, and books from books": ["recorded/ws-bbo-tbt.linear"],
    "No stream gives funding rates": ["recorded/ws-funding-rate.xperp"],
    "Orders go by REST": ["documented/ws-order.request"],
  },
);
