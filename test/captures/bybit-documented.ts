import { failureOf, INVERSE, LINEAR } from "../support.js";
import { check, history } from "./bybit.js";
import type { Checks } from "./suite.js";

const USDC = "ETH/USDC:USDC";
const buy = { symbol: LINEAR, side: "buy", type: "limit", quantity: "0.01", price: "50000" } as const;

/** For a reply that only `native` reads. The capture answers whatever the parameters are. */
const native = (path: string, name: string, expected: unknown) =>
  check(path, (connected) => connected.native[name](), expected);
const market = (symbol: string, expected: object) =>
  check("/v5/market/instruments-info", ({ exchange }) => exchange.market(symbol), expected);
const funds = (path: string, expected: object) =>
  check(path, ({ exchange }) => exchange.getLedger({ wallet: "funding" }), expected, { now: 1742800000000 });

export const DOCUMENTED: Checks = {
  "account-fee-rate": native("/v5/account/fee-rate", "getFeeRates", {
    list: [{ takerFeeRate: "0.0006", makerFeeRate: "0.0001" }],
  }),
  "account-info": check(
    "/v5/account/info",
    ({ exchange, engine }) => {
      engine.setMarginMode("isolated");
      engine.placeOrder({ ...buy, type: "market", price: undefined });
      return exchange.getPositions();
    },
    [{ marginMode: "cross" }],
  ),
  "account-query-dcp-info": native("/v5/account/query-dcp-info", "getDisconnectCancel", [
    { product: "SPOT" },
    { product: "DERIVATIVES", timeWindow: 10 },
  ]),
  "account-set-margin-mode.error": check(
    "/v5/account/set-margin-mode",
    async ({ exchange }) => {
      const { kind, code, message } = await failureOf(exchange.setMarginMode("isolated"));
      return [kind, code, message.includes("1000 USDC")];
    },
    ["rejected", "3400045", true],
  ),
  // The first two rows share an id.
  "account-transaction-log": history(
    "/v5/account/transaction-log",
    "getLedger",
    "XRP/USDT:USDT",
    1672132481405,
    [
      { type: "trade", amount: "-0.0026028" },
      { type: "trade", amount: "-0.0190872" },
      { type: "funding", amount: "-0.003676", time: 1672128000000 },
    ],
  ),
  "account-wallet-balance": check(
    "/v5/account/wallet-balance",
    ({ exchange, native }) => Promise.all([exchange.getAccount(), native.getWalletBalance()]),
    [{ balances: [] }, { list: [{ totalEquity: "3.31216591" }] }],
  ),
  "announcements-index": native("/v5/announcements/index", "getAnnouncements", {
    list: [{ dateTimestamp: 1679045608000 }],
  }),
  "asset-deposit-query-record": funds("/v5/asset/deposit/query-record", [
    { type: "deposit", amount: "999.0496", currency: "USDT", time: 1742728163000 },
  ]),
  "asset-withdraw-query-record": funds("/v5/asset/withdraw/query-record", [
    { type: "withdrawal", amount: "-952", currency: "USDT" },
    { type: "withdrawal", amount: "-46.43008", currency: "USDC", time: 1742738305000 },
  ]),
  "execution-list.linear": history("/v5/execution/list", "getFills", USDC, 1672283754510, [
    { price: "1190.15", quantity: "0.1", fee: "0.071409", feeCurrency: "USDC" },
  ]),
  "market-funding-history.linear": native("/v5/market/funding/history", "getFundingHistory", {
    list: [{ fundingRate: "0.0001", fundingRateTimestamp: 1672041600000 }],
  }),
  "market-index-price-kline.inverse": native("/v5/market/index-price-kline", "getIndexPriceKlines", {
    list: [{ low: "17161.9", close: "17163.07" }, { time: 1670608740000 }],
  }),
  "market-instruments-info.linear": market(LINEAR, {
    id: "BTCUSDT",
    kind: "linear",
    active: true,
    tickSize: "0.1",
    quantityStep: "0.001",
    maxQuantity: "1190",
    maxMarketQuantity: "500",
    minNotional: "5",
    maxLeverage: "100",
    expiry: undefined,
  }),
  "market-instruments-info.linear.prelisting": market("BIO/USDT:USDT", { active: true, tickSize: "0.0001" }),
  "market-kline.inverse": check(
    "/v5/market/kline",
    ({ exchange }) => exchange.getCandles(INVERSE, { interval: "1h", since: 1670601600000, limit: 3 }),
    [{ open: "17086.5", volume: "6356" }, { volume: "4177" }, { time: 1670608800000, volume: "268611" }],
  ),
  "market-mark-price-kline.linear": native("/v5/market/mark-price-kline", "getMarkPriceKlines", {
    list: [{ low: "17121.5", close: "17131.64" }],
  }),
  "market-open-interest.inverse": native("/v5/market/open-interest", "getOpenInterest", {
    list: [{ openInterest: "63910691" }, {}, { timestamp: 1780790400000 }],
  }),
  "market-orderbook.spot": check("/v5/market/orderbook", ({ exchange }) => exchange.getOrderBook(LINEAR), {
    bids: [{ price: "65485.47" }],
    asks: [{ quantity: "16.606555" }],
  }),
  "market-recent-trade.spot": check("/v5/market/recent-trade", ({ exchange }) => exchange.getTrades(LINEAR), [
    { id: "2100000000007764263", quantity: "0.00012" },
  ]),
  "market-risk-limit.inverse": native("/v5/market/risk-limit", "getRiskLimits", {
    list: [{ id: "1", riskLimitValue: "150", maintenanceMargin: "0.5" }],
  }),
  "market-tickers.inverse": check("/v5/market/tickers", ({ exchange }) => exchange.getTicker(INVERSE), {
    last: "120635.5",
    high: "131309.3",
    low: "102007.6",
    volume: "13713832",
  }),
  "market-time": native("/v5/market/time", "getServerTime", 1688639403423),
  "order-amend-batch.option": native("/v5/order/amend-batch", "amendOrders", [
    { code: "0", orderLinkId: undefined },
    { orderId: "fa6a595f-1a57-483f-b9d3-30e9c8235a52" },
  ]),
  "order-amend": native("/v5/order/amend", "amendOrder", { orderLinkId: "linear-004" }),
  "order-cancel-all": native("/v5/order/cancel-all", "cancelAllOrders", {
    list: [{ orderId: "1616024329462743808" }, {}],
    success: "1",
  }),
  "order-cancel-batch.spot": native("/v5/order/cancel-batch", "cancelOrders", [
    { code: "0" },
    { code: "170213", orderId: undefined },
  ]),
  "order-cancel": native("/v5/order/cancel", "cancelOrder", {
    orderId: "c6f055d9-7f21-4079-913d-e6523a9cfffa",
  }),
  "order-create-batch.spot": check(
    "/v5/order/create-batch",
    ({ exchange }) =>
      exchange.placeOrders(
        ["spot-btc-03", "spot-atom-03"].map((clientOrderId) => ({ ...buy, clientOrderId })),
      ),
    [{ order: { id: "1666800494330512128" } }, { order: { id: "1666800494330512129" } }],
  ),
  "order-create": check(
    "/v5/order/create",
    ({ exchange }) => exchange.placeOrder({ ...buy, clientOrderId: "spot-test-postonly" }),
    { id: "1321003749386327552", status: "pending" },
  ),
  "order-disconnected-cancel-all": native(
    "/v5/order/disconnected-cancel-all",
    "setDisconnectCancel",
    undefined,
  ),
  "order-history.linear": check(
    "/v5/order/history",
    ({ exchange }) => exchange.getOrder({ symbol: LINEAR, clientOrderId: "YLxaWKMiHU" }),
    {
      status: "canceled",
      timeInForce: "post_only",
      filled: "0",
      averagePrice: undefined,
      trigger: undefined,
      positionStop: undefined,
      reduceOnly: false,
    },
  ),
  "order-realtime.linear": check(
    "/v5/order/realtime",
    ({ exchange }) => exchange.getOpenOrders({ symbol: "ETHUSDT" }),
    [
      {
        clientOrderId: "test-000005",
        status: "open",
        price: "1600",
        quantity: "0.1",
        positionStop: undefined,
      },
    ],
  ),
  "position-add-margin.inverse": native("/v5/position/add-margin", "addMargin", {
    size: "200",
    positionIM: "0.01926611",
    liqPrice: "1550.8",
    stopLoss: undefined,
  }),
  "position-closed-pnl.linear": history("/v5/position/closed-pnl", "getClosedPnl", USDC, 1672284129153, [
    {
      side: "long",
      quantity: "3",
      entryPrice: "1194.97516667",
      exitPrice: "1180.59833333",
      pnl: "-47.4065323",
      currency: "USDC",
    },
  ]),
  "position-list.inverse": check(
    "/v5/position/list",
    ({ exchange }) => exchange.getPositions({ symbol: INVERSE }),
    [
      {
        side: "short",
        quantity: "300",
        entryPrice: "27464.50441675",
        unrealizedPnl: "-0.00029413",
        liquidationPrice: undefined,
      },
    ],
  ),
  "position-set-leverage": check(
    "/v5/position/set-leverage",
    ({ exchange }) => exchange.setLeverage(LINEAR, 3),
    undefined,
  ),
  "position-switch-mode": check(
    "/v5/position/switch-mode",
    ({ exchange }) => exchange.setPositionMode("hedge", { symbol: LINEAR }),
    undefined,
  ),
  "position-trading-stop": native("/v5/position/trading-stop", "setTradingStop", undefined),
  "system-status": native("/v5/system/status", "getSystemStatus", {
    list: [{ state: "completed", begin: 1751596902000, end: 1751597011000 }, {}, {}],
  }),
  "user-query-api": native("/v5/user/query-api", "getApiKey", {
    readOnly: true,
    permissions: { ContractTrade: ["Order", "Position"] },
    deadlineDay: -2,
    isMaster: true,
  }),
};
