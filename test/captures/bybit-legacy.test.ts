import { INVERSE } from "../support.js";
import { captureSuite, checker } from "./suite.js";

const check = checker("bybit-legacy", { markets: [{ base: "XRP", quote: "USD", settle: "XRP", price: 1 }] });
const symbol = INVERSE;

/** For a reply that only `native` reads. The capture answers whatever the parameters are. */
const native = (path: string, name: string, expected: unknown) =>
  check(path, (connected) => connected.native[name](), expected);

/** These examples hold the word "string" in place of each enum, so real words are put in. */
function withWords(next: (text: string) => Promise<unknown>) {
  const words = {
    symbol: "BTCUSD",
    side: "Sell",
    order_type: "Limit",
    order_status: "New",
    stop_order_status: "Untriggered",
  };
  return (text: string) =>
    next(
      Object.entries(words).reduce(
        (all, [name, word]) => all.replace(new RegExp(`"${name}":\\s*"string"`), `"${name}":"${word}"`),
        text,
      ),
    );
}

const placeholder = {
  id: "string",
  side: "sell",
  price: undefined,
  timeInForce: undefined,
  createdAt: Date.UTC(2018, 9, 15, 4, 12, 19),
};
const found = { symbol, id: "efa44157-c355-4a98-b6d6-1d846a936b93" };

captureSuite(
  "bybit-legacy",
  {
    "open-api-api-key": native("/open-api/api-key", "getApiKeys", [
      { ips: ["192.0.2.1"], read_only: true, expired_at: undefined },
    ]),
    "open-api-funding-predicted-funding": native(
      "/open-api/funding/predicted-funding",
      "getPredictedFunding",
      { predicted_funding_rate: "0.001", predicted_funding_fee: "0.000234" },
    ),
    "open-api-funding-prev-funding-rate": native(
      "/open-api/funding/prev-funding-rate",
      "getPreviousFundingRate",
      { funding_rate: "0.00375", funding_rate_timestamp: 1539950401000 },
    ),
    "open-api-funding-prev-funding": native("/open-api/funding/prev-funding", "getPreviousFunding", {
      side: "long",
      size: "10",
      exec_fee: "0.00000116",
    }),
    "open-api-order-cancel": native("/open-api/order/cancel", "cancelOrderV1", { order_id: "string" }),
    "open-api-order-create": native("/open-api/order/create", "createOrderV1", { order_id: found.id }),
    "open-api-order-list": withWords(
      check("/open-api/order/list", ({ exchange }) => exchange.getOpenOrders({ symbol }), [
        { ...placeholder, status: "open" },
      ]),
    ),
    "open-api-order-replace": native(
      "/open-api/order/replace",
      "replaceOrder",
      "89a38056-80f1-45b2-89d3-4d8e3a203a79",
    ),
    "open-api-position-trading-stop": native("/open-api/position/trading-stop", "setTradingStop", {
      side: undefined,
      size: "0",
      stop_loss: undefined,
    }),
    "open-api-stop-order-cancel": native("/open-api/stop-order/cancel", "cancelStopOrder", {
      stop_order_id: "string",
    }),
    "open-api-stop-order-create": native("/open-api/stop-order/create", "createStopOrder", {
      stop_order_id: "string",
    }),
    "open-api-stop-order-list": withWords(
      check("/open-api/stop-order/list", ({ exchange }) => exchange.getOpenOrders({ symbol }), [
        { ...placeholder, status: "untriggered" },
      ]),
    ),
    "open-api-stop-order-replace": native(
      "/open-api/stop-order/replace",
      "replaceStopOrder",
      "041e523d-2376-42c7-9998-252a5fff9e75",
    ),
    "open-api-wallet-fund-records": check(
      "/open-api/wallet/fund/records",
      ({ exchange }) => exchange.getLedger(),
      [
        {
          id: "128495",
          type: "trade",
          amount: "1.18826225",
          currency: "XRP",
          time: Date.UTC(2019, 8, 25, 0, 0, 15),
        },
      ],
      { now: 1569395810140 },
    ),
    "open-api-wallet-risk-limit-list": native("/open-api/wallet/risk-limit/list", "getRiskLimits", [
      { limit: "150", maintain_margin: "0.5" },
      { id: "11", coin: "ETH" },
    ]),
    "open-api-wallet-risk-limit": native("/open-api/wallet/risk-limit", "setRiskLimit", {
      position: { wallet_balance: "1000" },
      risk: { id: "2", starting_margin: "1.5" },
    }),
    "open-api-wallet-withdraw-list": native("/open-api/wallet/withdraw/list", "getWithdrawals", {
      data: [{ status: "Pending", amount: "20", fee: "0.25", tx_id: undefined }],
    }),
    "position-change-position-margin": native(
      "/position/change-position-margin",
      "changePositionMargin",
      undefined,
    ),
    "position-list": check("/position/list", ({ exchange }) => exchange.getPositions(), []),
    "user-leverage-save": native("/user/leverage/save", "setLeverage", undefined),
    "user-leverage": native("/user/leverage", "getLeverage", {
      BTCUSD: { leverage: "1" },
      XRPUSD: { leverage: "1" },
    }),
    "v2-private-execution-list": check(
      "/v2/private/execution/list",
      ({ exchange }) => exchange.getFills({ symbol, since: 1545200000000 }),
      [
        {
          side: "sell",
          price: "4202",
          quantity: "1",
          fee: "-0.00000005",
          feeCurrency: "BTC",
          liquidity: "maker",
          time: 1545203567000,
        },
      ],
    ),
    "v2-private-order-cancel": native("/v2/private/order/cancel", "cancelOrder", {
      order_id: "3bd1844f-f3c0-4e10-8c25-10fea03763f6",
    }),
    "v2-private-order-cancelAll": native("/v2/private/order/cancelAll", "cancelAllOrders", [
      { clOrdID: "89a38056-80f1-45b2-89d3-4d8e3a203a79", cross_status: "PendingCancel" },
    ]),
    "v2-private-order-create": check(
      "/v2/private/order/create",
      ({ exchange }) => exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 8800 }),
      { id: "335fd977-e5a5-4781-b6d0-c772d5bfb95b", status: "pending" },
    ),
    "v2-private-order": check("/v2/private/order", ({ exchange }) => exchange.getOrder(found), {
      side: "sell",
      status: "open",
      price: "8083",
      quantity: "10",
      filled: "0",
      timeInForce: "gtc",
      createdAt: Date.UTC(2019, 9, 21, 7, 28, 19, 396),
    }),
    "v2-private-position-list": check(
      "/v2/private/position/list",
      ({ exchange }) => exchange.getPositions({ symbol }),
      [
        {
          side: "long",
          quantity: "11",
          entryPrice: "7041.53223741",
          liquidationPrice: "3530",
          leverage: "1",
          marginMode: "isolated",
          margin: "0.00156216",
        },
      ],
    ),
    "v2-private-stop-order-cancelAll": native("/v2/private/stop-order/cancelAll", "cancelAllStopOrders", [
      { cross_status: "Deactivated" },
    ]),
    "v2-private-stop-order": native("/v2/private/stop-order", "getStopOrder", {
      order_id: found.id,
      order_status: "open",
      price: "8083",
    }),
    "v2-private-wallet-balance": check(
      "/v2/private/wallet/balance",
      ({ exchange }) => exchange.getAccount(),
      {
        balances: [
          { currency: "BTC", total: "1000", available: "999.99987471", equity: "1002", unrealizedPnl: "2" },
        ],
      },
    ),
    "v2-public-announcement": native("/v2/public/announcement", "getAnnouncements", [
      { id: "1", created_at: Date.UTC(2019, 9, 29, 11, 24, 1) },
      { id: "3" },
    ]),
    "v2-public-kline-list": check(
      "/v2/public/kline/list",
      ({ exchange }) => exchange.getCandles(symbol, { interval: "1m", since: 1581231300000, limit: 2 }),
      [
        { time: 1581231300000, open: "10112.5", close: "10112", volume: "75981" },
        { time: 1581231360000, volume: "24616" },
      ],
    ),
    "v2-public-orderBook-L2": check(
      "/v2/public/orderBook/L2",
      ({ exchange }) => exchange.getOrderBook(symbol),
      {
        bids: [{ price: "9487", quantity: "336241" }],
        asks: [{ price: "9487.5", quantity: "522147" }],
        time: 1567108756834,
      },
    ),
    // The third row, BTCUSDT, is linear.
    "v2-public-symbols": check("/v2/public/symbols", ({ exchange }) => exchange.markets, [
      {
        symbol,
        kind: "inverse",
        tickSize: "0.5",
        quantityStep: "1",
        maxQuantity: "1000000",
        maxLeverage: "100",
      },
      { symbol: "EOS/USD:EOS", tickSize: "0.001" },
    ]),
    "v2-public-tickers": check(
      "/v2/public/tickers",
      ({ exchange }) => Promise.all([exchange.getTicker(symbol), exchange.getFundingRate(symbol)]),
      [
        {
          last: "9499.5",
          ask: "9500",
          markPrice: "9509.24",
          indexPrice: "9509",
          volume: "564198332",
          time: 1567109419049,
        },
        { rate: "0", nextTime: Date.UTC(2019, 7, 30) },
      ],
    ),
    "v2-public-time": native("/v2/public/time", "getServerTime", 1539778407210),
    "v2-public-trading-records": check(
      "/v2/public/trading-records",
      ({ exchange }) => exchange.getTrades(symbol),
      [
        {
          id: "7724919",
          side: "buy",
          price: "9499.5",
          quantity: "9500",
          time: Date.UTC(2019, 10, 19, 8, 3, 4, 77),
        },
      ],
    ),
  },
  {
    "The legacy socket is not used: streams on this API are polled": [
      "execution",
      "instrument",
      "instrument_info-delta",
      "instrument_info-snapshot",
      "insurance",
      "kline",
      "klineV2",
      "order",
      "orderBook25",
      "orderBookL2_25-delta",
      "orderBookL2_25-snapshot",
      "orderBook_200-delta",
      "orderBook_200-snapshot",
      "ping-reply",
      "position",
      "stop_order",
      "subscribe-reply",
      "trade",
    ].map((topic) => `ws-${topic}`),
  },
);
