import { expect } from "vitest";
import { gives } from "../native/tour.js";
import { failureOf, LINEAR } from "../support.js";
import { captureSuite, checker, readCapture, replaying } from "./suite.js";

// In the simulator's list, which these replies are read against, a BTC contract is 0.0001 and an ETH contract 0.001.
const MARKETS = { markets: [{ base: "ZIL", quote: "USDT", price: 1, quantityStep: 100 }] };
const symbol = LINEAR;
const fameex = { config: { brand: "fameex" } };
const at = checker("futuresopenapi", MARKETS);
const check: typeof at = (name, ...rest) => at(`/fapi/v1/${name}`, ...rest);

const markets = (expected: object[]) => check("contracts", ({ exchange }) => exchange.markets, expected);
const placed = (id: string) =>
  check(
    "order",
    ({ exchange }) => exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: 1, price: 9 }),
    { id },
  );
const refused = (kind: string, code: string) =>
  check("order", ({ native }) => failureOf(native.createOrder()), { kind, code });
const index = (ticker: object, rate: string, options = {}) =>
  check(
    "index",
    ({ exchange }) => Promise.all([exchange.getTicker(symbol), exchange.getFundingRate(symbol)]),
    [ticker, { rate }],
    options,
  );
const holdings = (balances: object[], position: object) =>
  check("account", ({ exchange }) => Promise.all([exchange.getAccount(), exchange.getPositions()]), [
    { balances },
    [position],
  ]);

const pushed =
  (name: string, [market, ...rest]: string[], expected: object, edit = (text: string) => [text]) =>
  async (text: string) => {
    const { exchange, stream } = await replaying("futuresopenapi", {}, MARKETS);
    await gives(stream(name, [exchange.market(market!), ...rest], ...edit(text)), expected);
  };

captureSuite(
  "futuresopenapi",
  {
    // The total is 999.5606 + 23799.5017 frozen + 9110.7294 isolated.
    "account.chainup-doc": holdings(
      [{ currency: "USDT", total: "33909.7917", available: "999.5606", unrealizedPnl: "650.6385" }],
      {
        side: "long",
        quantity: "6.9642",
        entryPrice: "11840.2394",
        markPrice: "12151.1175",
        liquidationPrice: "9740.8083",
        unrealizedPnl: "2165.0173",
        leverage: "24",
        marginMode: "isolated",
      },
    ),
    // The fork's reply has the same shape, and is the only one with a cross position or a settlement.
    "account.bitrue-v2-doc": holdings(
      [{ total: "9999983.1254693377247375", available: "9999980.0693463411247375" }],
      {
        quantity: "0.003",
        entryPrice: "27117.691603",
        liquidationPrice: undefined,
        unrealizedPnl: "-3.29999999",
        marginMode: "cross",
      },
    ),
    "condition-order.fameex-doc": check(
      "conditionOrder",
      ({ exchange }) =>
        exchange.placeOrder({
          symbol,
          side: "buy",
          type: "market",
          quantity: 1,
          trigger: { price: 70_000, direction: "rising" },
        }),
      { id: "1322738336974712847" },
    ),
    "contracts.aivora": markets([
      {
        symbol,
        kind: "linear",
        tickSize: "0.1",
        quantityStep: "0.0001",
        minQuantity: "0.0001",
        active: true,
      },
      { symbol: "BTC/USDC:USDC" },
      { symbol: "TON/USDT:USDT", active: false },
    ]),
    "contracts.chainup-doc": markets([
      {
        symbol: "HT/USDT:USDT-H",
        tickSize: "0.00000001",
        quantityStep: "6",
        maxQuantity: "6000000",
        maxMarketQuantity: "600000",
        maxLeverage: "75",
      },
    ]),
    "contracts.fameex-doc": markets([
      { symbol: "ETC/USDT:USDT", tickSize: "0.001", quantityStep: "1" },
      { id: "E-ATOM-USDT", minNotional: "20" },
    ]),
    // The second row is linear but sized in USDT, and is skipped.
    "contracts.fameex": markets([
      { symbol: "1000PEPE/USDT:USDT", tickSize: "0.0000001", quantityStep: "1000" },
    ]),
    "contracts.koinbay": markets([
      { symbol, kind: "linear", quantityStep: "0.0001", maxMarketQuantity: "500", maxLeverage: "150" },
    ]),
    "depth-closed-contract.fameex": check("depth", ({ exchange }) => exchange.getOrderBook(symbol), {
      bids: [{ price: "0.002", quantity: "2.5" }],
      asks: [{ price: "25" }],
      time: undefined,
    }),
    "depth.bitrue": check("depth", ({ exchange }) => exchange.getOrderBook(symbol, { depth: 1 }), {
      bids: [{ price: "34916.4", quantity: "9.2065" }],
      asks: [{ price: "34916.5", quantity: "0.2582" }],
      time: 1699338305000,
    }),
    "error-bad-symbol.bitrue": refused("invalid_request", "-1121"),
    "error-bad-symbol.fameex": refused("invalid_request", "-1121"),
    "error-bad-symbol.koinbay": refused("invalid_request", "-1121"),
    "error-numeric-code.chainup-doc": refused("invalid_request", "-1121"),
    "error-no-key.bitrue": refused("auth", "-1002"),
    "error-no-key.fameex": refused("auth", "-1002"),
    "error-no-key.koinbay": refused("auth", "-1002"),
    "error-unknown.fameex": refused("outcome_unknown", "-1000"),
    "index.coinchief": index({ markPrice: "63091.88915390625", indexPrice: "63050.02" }, "0.00012"),
    "index.fameex-doc": index({ markPrice: "77607.4889394" }, "-0.0001071481385035", fameex),
    "index.koinbay": index({ markPrice: "84167.7", indexPrice: "84200.1866666666619925" }, "0.00003799", {
      config: { brand: "koinbay" },
    }),
    "klines.bitrue": check(
      "klines",
      ({ exchange }) => exchange.getCandles(symbol, { interval: "1m", since: 1699411680000, limit: 1 }),
      [{ time: 1699411680000, open: "35349.4", high: "35360.7", close: "35347.9", volume: "11.0288" }],
    ),
    "my-trades.fameex-doc": check(
      "myTrades",
      ({ exchange }) => exchange.getFills({ symbol: "ETH/USDT:USDT", since: 1701419186000 }),
      [
        {
          id: "1527",
          orderId: "1874564572563538059",
          side: "buy",
          price: "10",
          quantity: "0.01",
          fee: "0.00025",
          liquidity: "maker",
        },
        { id: "1528", orderId: "1874564572563538130", quantity: "0.003" },
      ],
    ),
    "ok-null.chainup-doc": check("edit_lever", ({ exchange }) => exchange.setLeverage(symbol, 5), undefined),
    "open-orders-empty.koinbay": check(
      "openOrders",
      ({ exchange }) => exchange.getOpenOrders({ symbol }),
      [],
    ),
    "open-orders.bitrue-v2-doc": check("openOrders", ({ native }) => native.getOpenOrders(), [
      { orderId: "1917641", clientOrderId: "2488514315", status: "pending" },
    ]),
    "open-orders.fameex-doc": check("openOrders", ({ exchange }) => exchange.getOpenOrders({ symbol }), [
      {
        id: "259396989397942275",
        quantity: "0.0001",
        filled: "0.00005",
        price: "72000",
        averagePrice: "71990",
      },
    ]),
    "order-create.bitrue-v2-doc": placed("1690615676032452985"),
    "order-create.chainup-doc": placed("256609229205684228"),
    "order-create.koinbay": placed("3302507625176983697"),
    "order-detail.chainup-doc": check(
      "order",
      ({ exchange }) => exchange.getOrder({ symbol, id: "259396989397942275" }),
      {
        id: "259396989397942275",
        status: "pending",
        price: "10000",
        quantity: "0.0001",
        averagePrice: undefined,
        createdAt: 1607702400000,
      },
    ),
    "order-detail.fameex-doc": check(
      "order",
      ({ exchange }) => exchange.getOrder({ symbol, id: "2006628907041292645" }),
      { status: "open", quantity: "0.0002", timeInForce: "gtc", reduceOnly: false },
    ),
    // The row's dealMoney of 4.1 confirms the size of the fill: 0.0001 at 41,000.
    "order-history.chainup-doc": check(
      "orderHistorical",
      ({ exchange }) => exchange.getOrderHistory({ symbol, since: 1632903411000 }),
      [
        {
          id: "777293886968070157",
          clientOrderId: undefined,
          status: "canceled",
          quantity: "0.0002",
          filled: "0.0001",
          averagePrice: "41000",
        },
      ],
    ),
    // The example is the first page of 23, so it is read through the endpoint and not as the whole list.
    "position-list.fameex-doc": check("positionList", ({ native }) => native.getPositionList(), {
      records: [
        {
          contractName: "E-BTC-USDT",
          side: "long",
          volume: "2",
          openPrice: "94777.1",
          unRealizedAmount: "-0.11638",
          holdAmount: undefined,
        },
      ],
    }),
    "positions.koinbay": check("positions", ({ native }) => native.getPositions(), [
      { positionSide: "long", positionVolume: "3", openPrice: "66969.4", positionType: "cross" },
    ]),
    "profit-history.chainup-doc": check(
      "profitHistorical",
      ({ exchange }) => exchange.getClosedPnl({ symbol, since: 1632882000000 }),
      [
        {
          id: "8764",
          side: "short",
          quantity: "0.09",
          entryPrice: "44500",
          exitPrice: undefined,
          pnl: "-50.23575",
          time: 1632882739000,
        },
      ],
    ),
    "ticker-all.chainup-doc": check("ticker_all", ({ native }) => native.getAllTickers(), {
      e_btcusdt: { last: "9200", vol: "1302", buy: undefined },
    }),
    "ticker.bitrue": check("ticker", ({ exchange }) => exchange.getTicker(symbol), {
      last: "34884.1",
      bid: "34883.9",
      ask: "34884",
      volume: "77930.8354",
      time: 1699348013000,
    }),
    "time.coinchief": check("time", ({ native }) => native.getServerTime(), 1790145388453),
    "time.koinbay": check("time", ({ native }) => native.getServerTime(), 1790232200595),
    "trigger-list-kol.chainup-doc": check(
      "trigger_order_list",
      ({ exchange }) => exchange.getOpenOrders({ symbol }),
      [
        {
          id: "20001",
          type: "market",
          status: "untriggered",
          reduceOnly: true,
          positionStop: "stop_loss",
          trigger: { price: "65000", direction: "falling" },
        },
      ],
    ),

    // This answers a channel that does not exist, and is no book even under the name of ours.
    "ws-depth-empty.bitrue": pushed("orderBook", [symbol, "25"], [], (text) => [
      text,
      text.replace("step9", "step0"),
    ]),
    "ws-depth.bitrue": pushed(
      "orderBook",
      [symbol, "25"],
      [
        {
          bids: [{ price: "86525.9", quantity: "5.172" }, {}, {}],
          asks: [{ price: "86526", quantity: "6.1555" }, {}, {}],
          time: 1790133525574,
        },
      ],
    ),
    "ws-depth.fameex": pushed(
      "orderBook",
      ["ZIL/USDT:USDT", "25"],
      [{ bids: [{ price: "0.003881", quantity: "400" }, {}, {}], asks: [{ price: "0.003882" }, {}, {}] }],
    ),
    "ws-kline.bitrue": pushed(
      "candles",
      [symbol, "1m"],
      [[{ time: 1657692000000, open: "19507.3", close: "19517.1", volume: "2032.594" }]],
    ),
    "ws-ticker.fameex": pushed(
      "ticker",
      [symbol],
      [{ last: "86849.6", low: "85070.2", volume: "4033.5896", bid: "86525.9", ask: "86526" }],
      (text) => [readCapture("futuresopenapi/ws-depth.bitrue"), text],
    ),
    "ws-trade.bitrue": pushed(
      "trades",
      [symbol],
      [[{ id: undefined, side: "sell", price: "66008.8", quantity: "2.5249", time: 1721743391398 }]],
    ),
    async "ws-ping.bitrue"(text) {
      expect((await replaying("futuresopenapi", {})).sockets.route(text)).toEqual({
        kind: "ping",
        frame: '{"pong":1790133532}',
      });
    },
  },
  {
    "Bitrue's v2 fork is not supported, and its fills name their time differently": [
      "my-trades.bitrue-v2-doc",
    ],
    "Only some brands push mark prices, so the channel is not used": ["ws-mark-price.idax"],
    "The private socket is not used: it is unsigned, and its orders have no status": [
      "ws-private-account.chainup-doc",
      "ws-private-order.chainup-doc",
      "ws-private-trigger.chainup-doc",
    ],
  },
);
