import { expect } from "vitest";
import { plain } from "../native/stub.js";
import { gives } from "../native/tour.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { connectTo, dated, recorded, served } from "./binance.js";
import type { Checks } from "./suite.js";

const DAY = 86_400_000;

const check =
  (path: string, call: (connected: any) => unknown, expected: object, now?: number) => async (text: string) =>
    expect(await served(path, text, call, now)).toMatchObject(expected);

const history = (path: string, name: string, symbol: string, now: number, expected: object) =>
  check(path, ({ exchange }) => exchange[name]({ symbol, since: now - DAY }), expected, now);

const failing = (path: string, call: (exchange: any) => Promise<unknown>, expected: object) =>
  check(path, async ({ exchange }) => (await failureOf(call(exchange))).toJSON(), expected);

const keyOf = (exchange: any, symbol: string, id: string) => ({ market: exchange.market(symbol), id });

/** A write whose reply says only that it was done. */
const accepted = (path: string, call: (connected: any) => Promise<unknown>) =>
  check(path, call, { _tag: "Right" });

const canceled = (path: string, symbol: string, id: string) =>
  accepted(path, ({ exchange, sockets }) => sockets.adapter.cancelOrder(keyOf(exchange, symbol, id), {}));

const placed = (path: string, symbol: string, quantity: string, id: string, more: object = {}) =>
  check(
    path,
    ({ exchange }) =>
      exchange.placeOrder({ symbol, side: "buy", type: "limit", price: 5, quantity, ...more }),
    { id, status: "pending" },
  );

export const RECORDED: Checks = {
  "fapi-exchangeInfo": check(
    "/fapi/v1/exchangeInfo",
    ({ exchange }) => exchange.markets.filter(({ kind }: any) => kind === "linear"),
    [
      {
        symbol: LINEAR,
        active: true,
        tickSize: "0.1",
        quantityStep: "0.001",
        maxQuantity: "1000",
        maxMarketQuantity: "120",
        minNotional: "50",
        expiry: undefined,
      },
      { symbol: "ETH/BTC:BTC", kind: "linear" },
      { symbol: "BTC/USDT:USDT-261225", expiry: 1798185600000 },
      { symbol: "币安人生/USDT:USDT" },
      { symbol: "XAU/USDT:USDT", expiry: undefined },
      { symbol: "OMG/USDT:USDT", active: false, expiry: undefined },
      { symbol: "BTCST/USDT:USDT", active: false },
    ],
  ),
  "dapi-exchangeInfo": check(
    "/dapi/v1/exchangeInfo",
    ({ exchange }) => exchange.markets.filter(({ kind }: any) => kind === "inverse"),
    [
      {
        symbol: INVERSE,
        id: "BTCUSD_PERP",
        active: true,
        quantityStep: "100",
        maxQuantity: "100000000",
        maxMarketQuantity: "6000000",
      },
      { symbol: "ETH/USD:ETH", quantityStep: "10" },
      { symbol: "BTC/USD:BTC-261225" },
    ],
  ),
  "fapi-ticker-24hr": check("/fapi/v1/ticker/24hr", ({ exchange }) => exchange.getTicker(LINEAR), {
    last: "64278.7",
    high: "64370.9",
    low: "63136.2",
    volume: "99179.261",
  }),
  // 1,325,319 contracts of 100 dollars.
  "dapi-ticker-24hr": check("/dapi/v1/ticker/24hr", ({ exchange }) => exchange.getTicker(INVERSE), {
    last: "64380.9",
    volume: "132531900",
  }),
  "fapi-ticker-bookTicker": check(
    "/fapi/v1/ticker/bookTicker",
    ({ exchange }) => exchange.getTicker(LINEAR),
    { bid: "19115.95", ask: "19116.5" },
  ),
  "fapi-premiumIndex": check(
    "/fapi/v1/premiumIndex",
    ({ exchange }) => Promise.all([exchange.getTicker(LINEAR), exchange.getFundingRate(LINEAR)]),
    [
      { markPrice: "26780.82240476", indexPrice: "26798.25197802" },
      { rate: "0.00001226", nextTime: 1687248000000 },
    ],
  ),
  "dapi-premiumIndex": check("/dapi/v1/premiumIndex", ({ exchange }) => exchange.getFundingRate(INVERSE), {
    rate: "0.0001",
    nextTime: 1602835200000,
  }),
  "fapi-depth": check("/fapi/v1/depth", ({ exchange }) => exchange.getOrderBook("SUSHIUSDT", { depth: 1 }), {
    bids: [{ price: "7.611", quantity: "6" }],
    asks: [{ price: "7.612", quantity: "297" }],
    time: 1626992741261,
  }),
  "fapi-aggTrades": check("/fapi/v1/aggTrades", ({ exchange }) => exchange.getTrades(LINEAR), [
    { id: "3347982252", side: "sell", price: "64077", quantity: "0.001", time: 1781993746360 },
    { quantity: "0.047" },
    { quantity: "0.019" },
  ]),
  "fapi-trades": check("/fapi/v1/trades", ({ native }) => native.usdm.getTrades({ symbol: "BTCUSDT" }), [
    { id: "229020336", price: "11494.06", qty: "0.007", isBuyerMaker: false },
    {},
    {},
  ]),
  "dapi-trades": check("/dapi/v1/trades", ({ native }) => native.coinm.getTrades({ symbol: "BTCUSD_PERP" }), [
    { id: "604904882", qty: "21" },
    {},
    {},
  ]),
  "fapi-klines": check(
    "/fapi/v1/klines",
    ({ exchange }) => exchange.getCandles(LINEAR, { interval: "1m", since: 1781993460000 }),
    [
      {
        time: 1781993460000,
        open: "63996.7",
        high: "63996.7",
        low: "63974.6",
        close: "63978.7",
        volume: "16.957",
        closed: true,
      },
      {},
      { close: "64134.2" },
    ],
    1781993700000,
  ),
  "dapi-klines": check(
    "/dapi/v1/klines",
    ({ exchange }) => exchange.getCandles(INVERSE, { interval: "1d", since: 1672531200000 }),
    [{ time: 1672531200000, close: "16607.9", volume: "206795900" }, {}, {}],
    1673136000000,
  ),
  "dapi-klines.error": failing(
    "/dapi/v1/klines",
    (exchange) => exchange.getCandles(INVERSE, { interval: "1d" }),
    { kind: "invalid_request", code: "-4088" },
  ),
  "fapi-fundingRate": check(
    "/fapi/v1/fundingRate",
    ({ exchange }) => exchange.getFundingHistory(LINEAR),
    [
      { rate: "-0.0002227", time: 1600128000000 },
      { rate: "-0.00002796", time: 1600156800000 },
      { time: 1600185600000 },
    ],
    1600200000000,
  ),
  "error.bad-key": failing("/dapi/v1/account", (exchange) => exchange.getAccount(), {
    kind: "auth",
    code: "-2014",
  }),
  "error.bad-symbol": failing("/fapi/v1/ticker/24hr", (exchange) => exchange.getTicker(LINEAR), {
    kind: "invalid_request",
    code: "-1121",
  }),

  "fapi-order.post": placed("/fapi/v1/order", LINEAR, "100", "23242404286"),
  "dapi-order.post": placed("/dapi/v1/order", INVERSE, "100", "3415589084"),
  "fapi-order.delete": canceled("/fapi/v1/order", LINEAR, "23242404286"),
  "dapi-order.delete": canceled("/dapi/v1/order", INVERSE, "3415589084"),
  "fapi-order.get": check(
    "/fapi/v1/order",
    ({ exchange }) => exchange.getOrder({ symbol: LINEAR, id: "23242404286" }),
    {
      clientOrderId: "gp8JUB9tMRASj2EZMprnpl",
      side: "buy",
      type: "limit",
      status: "open",
      quantity: "0.002",
      filled: "0",
      price: "53131",
      averagePrice: undefined,
      timeInForce: "gtc",
      reduceOnly: false,
      createdAt: 1784677224174,
    },
  ),
  "dapi-order.get": check(
    "/dapi/v1/order",
    ({ exchange }) => exchange.getOrder({ symbol: INVERSE, id: "3415589084" }),
    { quantity: "100", price: "32185", reduceOnly: false },
  ),
  "fapi-openOrders": check("/fapi/v1/openOrders", ({ exchange }) => exchange.getOpenOrders(), [
    { id: "22153792706", symbol: LINEAR, price: "50000", createdAt: 1784227711471, updatedAt: 1784227711480 },
  ]),
  "fapi-algoOrder.get.finished": check(
    "/fapi/v1/algoOrder",
    ({ exchange, sockets }) =>
      sockets.adapter.triggerBook.getTrigger(keyOf(exchange, LINEAR, "1000001270850379"), {}),
    {
      right: {
        hasFired: true,
        childId: "974828356187",
        order: {
          id: "1000001270850379",
          type: "market",
          status: "filled",
          filled: "0.002",
          averagePrice: "69067.6",
          reduceOnly: true,
          trigger: { price: "69080.2", direction: "rising", by: "last" },
          positionStop: undefined,
        },
      },
    },
  ),
  "fapi-userTrades": history("/fapi/v1/userTrades", "getFills", LINEAR, 1784461000000, [
    {
      id: "519043017",
      orderId: "22721518189",
      side: "buy",
      price: "64567.6",
      quantity: "0.002",
      fee: "0.05165408",
      feeCurrency: "USDT",
      liquidity: "taker",
    },
    { side: "sell" },
    { time: 1784460960188 },
  ]),
  "fapi-income": history(
    "/fapi/v1/income",
    "getLedger",
    LINEAR,
    1785716500000,
    ["-0.03030441", "-0.019136", "-0.01009376", "-0.040192", "-0.02018675"].map((amount) => ({
      amount,
      type: "trade",
      symbol: LINEAR,
      currency: "USDT",
    })),
  ),
  "fapi-leverageBracket": check(
    "/fapi/v1/leverageBracket",
    ({ exchange }) => exchange.getLeverageTiers(LINEAR),
    [
      { minNotional: "0", maxNotional: "50000", maxLeverage: "125", maintenanceMarginRate: "0.004" },
      { minNotional: "50000", maxNotional: "250000", maxLeverage: "100" },
      { maxNotional: "3000000" },
    ],
  ),
  "fapi-symbolConfig": check("/fapi/v1/symbolConfig", ({ native }) => native.usdm.getSymbolConfig(), [
    { symbol: "SNTUSDT", leverage: undefined, marginType: "cross" },
    {},
    {},
  ]),
  "fapi-v3-positionRisk.flat": check(
    "/fapi/v3/positionRisk",
    ({ exchange }) => exchange.getPositions({ symbol: LINEAR }),
    [],
  ),
  "dapi-positionRisk.hedge-flat": check(
    "/dapi/v1/positionRisk",
    ({ exchange }) => Promise.all([exchange.getPositions(), exchange.getPositions({ symbol: INVERSE })]),
    [[], []],
  ),

  async "dapi-account"(text) {
    const { exchange } = await connectTo({ "/dapi/v1/account": text, "/fapi/v3/account": { assets: [] } });
    await gives(exchange.getAccount(), {
      balances: [
        { currency: "BTC", total: "0.01", available: "0.01", equity: "0.01" },
        { currency: "NEAR", total: "90" },
        { currency: "WLD" },
      ],
    });
  },
  // BNB is available though none is held, and both wallets hold 0.01 BTC.
  async "fapi-v3-account.multi-assets"(text) {
    const { exchange } = await connectTo({
      "/fapi/v3/account": text,
      "/dapi/v1/account": recorded("dapi-account"),
    });
    await gives(exchange.getAccount(), {
      balances: [
        { currency: "BTC", total: "0.02" },
        {},
        { currency: "USDT", total: "4999.02208425", available: "10560.11892592" },
        {},
      ],
    });
  },
};

export const DOCUMENTED: Checks = {
  "fapi-algoOrder.post": placed("/fapi/v1/algoOrder", "BNBUSDT", "10", "2146760", {
    trigger: { price: 6, direction: "falling" },
  }),
  "fapi-algoOrder.delete": accepted("/fapi/v1/algoOrder", ({ exchange, sockets }) =>
    sockets.adapter.triggerBook.cancelTrigger(keyOf(exchange, LINEAR, "2146760"), {}),
  ),
  "fapi-allOpenOrders.delete": accepted("/fapi/v1/allOpenOrders", ({ exchange, sockets }) =>
    sockets.adapter.cancelOrdinaryOrders(exchange.market(LINEAR), {}),
  ),
  "fapi-leverage": accepted("/fapi/v1/leverage", ({ exchange }) => exchange.fp.setLeverage(LINEAR, 21)()),
  "fapi-positionMargin": check(
    "/fapi/v1/positionMargin",
    async ({ native }) => [
      await native.usdm.changePositionMargin({ symbol: "BTCUSDT", amount: "100", type: 1 }),
    ],
    [undefined],
  ),
  "fapi-countdownCancelAll": check(
    "/fapi/v1/countdownCancelAll",
    async ({ native }) => [
      await native.usdm.countdownCancelAll({ symbol: "BTCUSDT", countdownTime: 100_000 }),
    ],
    [undefined],
  ),
  "fapi-order.put": check(
    "/fapi/v1/order",
    ({ native }) =>
      native.usdm.modifyOrder({
        symbol: "BTCUSDT",
        orderId: "20072994037",
        side: "BUY",
        quantity: "1",
        price: "30005",
      }),
    {
      orderId: "20072994037",
      clientOrderId: "LJ9R4QZDihCaS8UAOOLpgW",
    },
  ),
  "fapi-openAlgoOrders": check("/fapi/v1/openAlgoOrders", ({ exchange }) => exchange.getOpenOrders(), [
    {
      id: "2148627",
      symbol: "BNB/USDT:USDT",
      side: "sell",
      type: "limit",
      status: "untriggered",
      price: "750",
      quantity: "0.01",
      averagePrice: undefined,
      trigger: { price: "750", direction: "rising" },
    },
  ]),
  "fapi-batchOrders.post": check(
    "/fapi/v1/batchOrders",
    async ({ exchange }) => {
      const order = { symbol: LINEAR, side: "sell", type: "market", quantity: 10 };
      const results = await exchange.placeOrders([{ ...order, clientOrderId: "testOrder" }, order]);
      return results.map((result: any) =>
        result.ok ? result.order.id : `${result.error.kind} ${result.error.code}`,
      );
    },
    ["22542179", "rejected -2022"],
  ),
  "fapi-commissionRate": check("/fapi/v1/commissionRate", ({ exchange }) => exchange.getFeeRates(LINEAR), {
    maker: "0.0002",
    taker: "0.0004",
  }),
  "fapi-v3-positionRisk.long": check("/fapi/v3/positionRisk", ({ exchange }) => exchange.getPositions(), [
    {
      symbol: "ADA/USDT:USDT",
      side: "long",
      quantity: "30",
      entryPrice: "0.385",
      markPrice: "0.4104759",
      unrealizedPnl: "0.764277",
      liquidationPrice: undefined,
      marginMode: "cross",
      margin: "0.61571385",
    },
  ]),
  // 50 BTC at the simulator's mark of 60,000.
  "dapi-v2-leverageBracket": check(
    "/dapi/v2/leverageBracket",
    ({ exchange }) => exchange.getLeverageTiers(INVERSE),
    [{ minNotional: "0", maxNotional: "3000000", maxLeverage: "125", maintenanceMarginRate: "0.004" }],
  ),

  async "dapi-userTrades"(text) {
    const fill = {
      id: "6",
      orderId: "28",
      symbol: "BTC/USD:BTC-200626",
      side: "sell",
      price: "8800",
      quantity: "100",
      fee: "0.00000454",
      feeCurrency: "BTC",
    };
    // Once while the contract is listed, and once after its delivery.
    for (const [now, markets] of [
      [1590743500000, [dated("BTC", 2020, 6, 26)]],
      [1593200000000, []],
    ] as const) {
      const { exchange } = await connectTo({ "/dapi/v1/userTrades": text }, now, [...markets]);
      await gives(exchange.getFills({ since: 1590743000000, until: 1590743500000 }), [fill]);
    }
  },

  async "fapi-listenKey"(text) {
    const { sockets } = await connectTo({ "/fapi/v1/listenKey": text, "/dapi/v1/listenKey": text });
    const keys = await Promise.all(sockets.watch("orders").map(({ protocol }) => protocol.key!.fetch({})));
    expect(plain(keys)).toMatchObject([
      {
        right: {
          secret: "LISTEN_KEY",
          url: expect.stringMatching(
            /\/private\/ws\?listenKey=LISTEN_KEY&events=ORDER_TRADE_UPDATE\/ALGO_UPDATE\//,
          ),
        },
      },
      { right: { secret: "LISTEN_KEY", url: expect.stringMatching(/\/binance\/ws\/LISTEN_KEY$/) } },
    ]);
  },
};
