import { Decimal } from "perpkit";
import { expect } from "vitest";
import { plain, type Replies } from "../native/stub.js";
import { failureOf, INVERSE, LINEAR } from "../support.js";
import { asSwap, capture, direct, type Replayed, replayOkx, reply } from "./okx.js";
import type { Checks } from "./suite.js";

interface Options {
  now?: number;
  edit?: (text: string) => string;
  also?: () => Replies;
}

/** Serves a capture at a path. A list that is asked by type gives it for one type alone. */
const at =
  (
    path: string,
    call: (connected: Replayed) => unknown,
    expected: unknown,
    { now, edit = String, also }: Options = {},
  ) =>
  async (text: string) => {
    const serve = ({ searchParams: query }: URL) => {
      const [row] = JSON.parse(edit(text)).data;
      const differs = (name: string) =>
        query.has(name) && row?.[name] && !query.get(name)!.includes(row[name]);
      return ["instType", "ordType", "state"].some(differs) ? reply() : edit(text);
    };
    const connected = await replayOkx({ ...also?.(), [path]: serve }, now);
    expect({ result: plain(await call(connected)) }).toMatchObject({ result: expected });
  };

const order = { symbol: LINEAR, side: "buy", type: "limit", quantity: "0.01", price: "50000" } as const;
const trigger = { price: "55000", direction: "falling" } as const;
const keyOf = ({ exchange }: Replayed, id: string) => ({
  market: exchange.market(LINEAR),
  id,
  clientOrderId: undefined,
  hasTrigger: undefined,
});
const markets = ({ exchange }: Replayed) => exchange.markets.filter(({ raw }: any) => raw.instIdCode);
const triggers = ({ sockets }: Replayed) =>
  direct(sockets.adapter.triggerBook.getOpenTriggers(undefined, {}));
const endedTriggers = ({ sockets }: Replayed) =>
  direct(sockets.adapter.triggerBook.getTriggerHistory({ market: undefined, since: 0, until: 2e12 }, {}));
const prices = () => ({
  "/market/ticker": capture("documented/market-tickers.inverse"),
  "/public/mark-price": reply(),
  "/market/index-tickers": reply(),
});
const linearTicker = () => ({ ...prices(), "/market/ticker": reply({ instId: "BTC-USDT-SWAP" }) });

export const REST: Checks = {
  "recorded/public-time": at("/public/time", ({ native }) => native.getTime(), 1712250348676),
  "recorded/public-instruments.swap": at("/public/instruments", markets, [
    {
      symbol: LINEAR,
      kind: "linear",
      tickSize: "0.1",
      quantityStep: "0.0001",
      maxMarketQuantity: "340",
      maxLeverage: "100",
      active: true,
    },
    { symbol: INVERSE, kind: "inverse", quantityStep: "10", minQuantity: "10", maxMarketQuantity: "5400000" },
    { symbol: "BTC/USD:USD", id: "BTC-USD_UM-SWAP", quantityStep: "0.0001" },
    { symbol: "PEPE/USDT:USDT", quantityStep: "1000000", tickSize: "0.000000001" },
  ]),
  "recorded/public-instruments.futures": at("/public/instruments", markets, [
    { symbol: "BTC/USDT:USDT-260626", expiry: 1782460800000, quantityStep: "0.0001" },
    { symbol: "BTC/USD:BTC-260626", kind: "inverse" },
    { symbol: "BTC/USD:USD-260626", kind: "linear" },
    { symbol: "BTC/USD:USD-310404", id: "BTC-USD_UM_XPERP-310404", expiry: undefined },
  ]),
  "recorded/public-instruments.swap.demo-preopen": at("/public/instruments", markets, [
    { symbol: LINEAR, maxMarketQuantity: "1200", raw: { instIdCode: 2021032601102993 } },
  ]),
  "recorded/public-funding-rate.any": at(
    "/public/funding-rate",
    ({ exchange }) => exchange.getFundingRates(),
    [
      { symbol: INVERSE, rate: "0.0000342525147661", nextTime: 1777305600000, intervalMs: 28_800_000 },
      { symbol: LINEAR, rate: "-0.0000768071865029" },
      { symbol: "LAYER/USDT:USDT", rate: "0.00005", nextTime: 1777291200000, intervalMs: 14_400_000 },
    ],
    { now: 1777284965000 },
  ),
  "recorded/public-funding-rate-history.xperp": at(
    "/public/funding-rate-history",
    ({ exchange }) => exchange.getFundingHistory("BTC/USD:USD-310404"),
    [
      { rate: "0.0001", time: 1777219200000 },
      { rate: "0.0001", time: 1777248000000 },
      { rate: "-0.0001143515677237", time: 1777276800000 },
    ],
    { now: 1777284965000 },
  ),
  "recorded/market-books.linear": at("/market/books", ({ exchange }) => exchange.getOrderBook(LINEAR), {
    bids: [
      { price: "43466.3", quantity: "138.07" },
      { price: "43466.2", quantity: "171.51" },
    ],
    asks: [
      { price: "43466.4", quantity: "148.81" },
      { price: "43466.5", quantity: "146.24" },
    ],
    time: 1706612067750,
  }),
  "recorded/market-candles.inverse": at(
    "/market/candles",
    ({ exchange }) => exchange.getCandles(INVERSE, { interval: "1m", limit: 3 }),
    [
      {
        time: 1678928640000,
        open: "24300.2",
        high: "24324.1",
        low: "24288",
        close: "24324.1",
        volume: "330400",
        closed: true,
      },
      { volume: "256500", closed: true },
      { volume: "62800", closed: false },
    ],
    { now: 1678928790000 },
  ),
  "documented/market-tickers.inverse": at(
    "/market/tickers",
    ({ exchange }) => exchange.getTickers(),
    [
      {
        symbol: INVERSE,
        last: "9999.99",
        bid: "8888.88",
        ask: "9999.99",
        high: "10000",
        low: "8888.88",
        volume: "222200",
        time: 1597026383085,
      },
      { symbol: "LTC/USD:LTC", volume: "22220" },
    ],
    { also: prices },
  ),
  "documented/public-mark-price": at(
    "/public/mark-price",
    ({ exchange }) => exchange.getTicker(LINEAR),
    { markPrice: "200" },
    { also: linearTicker },
  ),
  "documented/market-index-tickers": at(
    "/market/index-tickers",
    ({ exchange }) => exchange.getTicker(LINEAR),
    { indexPrice: "43350" },
    { also: linearTicker },
  ),
  "documented/market-trades.spot": at("/market/trades", ({ exchange }) => exchange.getTrades(LINEAR), [
    { id: "242720719", side: "sell", price: "29964.1", quantity: "0.0000001", time: 1654161641568 },
    { id: "242720720" },
  ]),
  // 50 contracts of 100 USD.
  "documented/public-position-tiers.spot": at(
    "/public/position-tiers",
    ({ exchange }) => exchange.getLeverageTiers(INVERSE),
    [{ minNotional: "0", maxNotional: "5000", maxLeverage: "10", maintenanceMarginRate: "0.03" }],
  ),
  "documented/account-trade-fee.spot": at(
    "/account/trade-fee",
    ({ exchange }) => exchange.getFeeRates("LTC-USDT-SWAP"),
    { maker: "0.0008", taker: "0.001" },
    { edit: asSwap },
  ),

  // The equity, and the 7.5456 that is lost on paper.
  "documented/account-balance": at("/account/balance", ({ exchange }) => exchange.getAccount(), {
    balances: [
      {
        currency: "USDT",
        total: "5000.435693622894006",
        equity: "4992.890093622894",
        available: "4834.3170936228935",
      },
    ],
  }),
  "documented/account-config": at("/account/config", ({ native }) => native.getConfig(), {
    acctLv: "2",
    posMode: "long_short_mode",
    perm: "read_only,withdraw,trade",
    ip: undefined,
  }),
  "recorded/account-positions.linear.hedge-long": at(
    "/account/positions",
    ({ exchange }) => exchange.getPositions(),
    [
      {
        symbol: "LTC/USDT:USDT",
        side: "long",
        quantity: "0.001",
        entryPrice: "68.24",
        liquidationPrice: undefined,
        leverage: "3",
        marginMode: "cross",
        margin: "0.0227466666666667",
      },
    ],
  ),
  "recorded/account-positions-history.linear.long": at(
    "/account/positions-history",
    ({ exchange }) => exchange.getClosedPnl(),
    [
      {
        symbol: "XRP/USDT:USDT",
        side: "long",
        quantity: "2700",
        entryPrice: "0.623",
        exitPrice: "0.6330444444444444",
        pnl: "13.553935820658092",
        time: 1711088748170,
      },
    ],
    { now: 1711090000000 },
  ),
  "recorded/account-positions-history.linear.short": at(
    "/account/positions-history",
    ({ exchange }) => exchange.getClosedPnl(),
    [{ side: "short", quantity: "40", pnl: "-0.4551036", currency: "USDT" }],
    { now: 1708360000000 },
  ),
  "recorded/account-bills.inverse.funding": at(
    "/account/bills",
    ({ exchange }) => exchange.getFundingPayments({ since: 1636380000000 }),
    [
      {
        id: "377970609204146187",
        symbol: "ETH/USD:ETH",
        amount: "0.000014875271224",
        currency: "ETH",
        time: 1636387215588,
      },
    ],
    { now: 1636390000000 },
  ),
  "documented/account-bills.spot": at(
    "/account/bills",
    ({ exchange }) => exchange.getLedger({ wallet: "trading", since: 1695030000000 }),
    [
      {
        id: "623950854533513219",
        type: "trade",
        amount: "0.021933823221",
        currency: "USDT",
        symbol: undefined,
      },
    ],
    { now: 1695040000000 },
  ),
  "documented/asset-bills": at(
    "/asset/bills",
    ({ exchange }) => exchange.getLedger({ wallet: "funding" }),
    [{ id: "12344", type: "deposit", wallet: "funding", amount: "2", currency: "BTC" }],
    { now: 1597030000000 },
  ),
  "recorded/account-leverage-info": at(
    "/account/leverage-info",
    ({ native }) => native.getLeverage({ instId: "BTC-USDT-SWAP", mgnMode: "isolated" }),
    [{ lever: "5", posSide: "net" }],
  ),
  "recorded/account-set-leverage": at(
    "/account/set-leverage",
    ({ exchange }) => exchange.setLeverage(LINEAR, 5),
    undefined,
  ),
  "recorded/account-set-leverage.error-posSide": at(
    "/account/set-leverage",
    ({ exchange }) => failureOf(exchange.setLeverage(LINEAR, 5)),
    { kind: "invalid_request", code: "51000" },
  ),
  "recorded/account-set-position-mode": at(
    "/account/set-position-mode",
    ({ exchange }) => exchange.setPositionMode("one_way"),
    undefined,
  ),
  "recorded/account-position-margin-balance.inverse": at(
    "/account/position/margin-balance",
    async ({ exchange, sockets, sent }) => {
      const position: any = { side: "short", marginMode: "isolated", raw: { posSide: "net" } };
      const result = await sockets.adapter.adjustMargin(
        exchange.market("ETH-USD-SWAP"),
        position,
        Decimal.from("-0.01"),
        {},
      );
      return [result._tag, JSON.parse(sent.at(-1)!.body)];
    },
    ["Right", { instId: "ETH-USD-SWAP", posSide: "net", type: "reduce", amt: "0.01" }],
  ),

  "recorded/trade-order.ack": at("/trade/order", ({ exchange }) => exchange.placeOrder(order), {
    id: "2896576259728695296",
  }),
  "recorded/trade-order.error-posSide": at(
    "/trade/order",
    ({ exchange }) => failureOf(exchange.placeOrder(order)),
    { kind: "invalid_request", code: "51000" },
  ),
  "recorded/trade-order-algo.ack": at(
    "/trade/order-algo",
    ({ exchange }) => exchange.placeOrder({ ...order, trigger }),
    { id: "2896574163517353984" },
  ),
  "recorded/trade-order-algo.error-tdMode": at(
    "/trade/order-algo",
    ({ exchange }) => failureOf(exchange.placeOrder({ ...order, trigger })),
    { kind: "invalid_request", code: "51000" },
  ),
  "recorded/trade-batch-orders.ack": at(
    "/trade/batch-orders",
    ({ exchange }) =>
      exchange.placeOrders(
        ["c7f2a1b4c4509f82", "0b9993fe642d8f62"].map((id) => ({
          ...order,
          clientOrderId: `e847386590ce4dBC${id}`,
        })),
      ),
    [{ order: { id: "636305438765568000" } }, { order: { id: "636305438765568001" } }],
  ),
  // A socket's reply to an order is the REST envelope.
  "recorded/ws-batch-orders.reply": at(
    "/trade/batch-orders",
    ({ native }) => native.createOrders({ orders: [] }),
    [{ ordId: "599823446566084608", sCode: "0" }],
  ),
  "documented/ws-batch-orders.partial.reply": at(
    "/trade/batch-orders",
    ({ exchange }) => exchange.placeOrders([order, order]),
    [{ order: { id: "12345689" } }, { error: { kind: "insufficient_funds", code: "51008" } }],
  ),
  "recorded/trade-amend-order.ack": at(
    "/trade/amend-order",
    ({ native }) => native.amendOrder({ instId: "BTC-USDT-SWAP" }),
    { ordId: "559176536793178112", sCode: "0" },
  ),
  "documented/trade-amend-algos.ack": at(
    "/trade/amend-algos",
    ({ native }) => native.amendAlgo({ instId: "BTC-USDT-SWAP" }),
    { algoId: "2510789768709120", algoClOrdId: "algo_01" },
  ),
  "recorded/trade-cancel-order.ack": at(
    "/trade/cancel-order",
    (on) => on.sockets.adapter.cancelOrder(keyOf(on, "317251910906576896"), {}),
    { _tag: "Right" },
  ),
  "recorded/trade-cancel-algos.ack": at(
    "/trade/cancel-algos",
    (on) => on.sockets.adapter.triggerBook.cancelTrigger(keyOf(on, "431375349042380800"), {}),
    { _tag: "Right" },
  ),
  "documented/trade-cancel-all-after": at(
    "/trade/cancel-all-after",
    ({ native }) => native.cancelAllAfter({ timeOut: "60" }),
    1587971460000,
  ),
  "recorded/trade-orders-pending.linear.post-only": at(
    "/trade/orders-pending",
    ({ exchange }) => exchange.getOpenOrders(),
    [
      {
        id: "645348448086081536",
        symbol: "ADA/USDT:USDT",
        status: "open",
        timeInForce: "post_only",
        price: "0.2",
        quantity: "5000",
        averagePrice: undefined,
        reduceOnly: false,
      },
    ],
  ),
  "recorded/trade-orders-history.linear.filled-market": at(
    "/trade/orders-history",
    ({ exchange }) => exchange.getOrderHistory({ since: 1706612000000 }),
    [
      {
        id: "672515387010932736",
        type: "market",
        status: "filled",
        price: undefined,
        filled: "0.001",
        averagePrice: "68.24",
        createdAt: 1706612162995,
      },
    ],
    { now: 1706613000000 },
  ),
  "recorded/trade-fills-history.spot": async (text) => {
    const fills = ({ sockets }: Replayed) =>
      direct(sockets.adapter.getFills({ market: undefined, since: 1698835000000, until: 1698835093028 }, {}));
    await at("/trade/fills", fills, [], { now: 1698836000000 })(text);
    await at(
      "/trade/fills-history",
      fills,
      [
        {
          id: "56181695",
          orderId: "639895991331667968",
          price: "67.84",
          quantity: "0.0001",
          fee: "0.0001",
          feeCurrency: "LTC",
          liquidity: "taker",
          time: 1698835093027,
        },
      ],
      { now: 1699836000000, edit: asSwap },
    )(text);
  },
  "recorded/trade-orders-algo-pending.conditional": at("/trade/orders-algo-pending", triggers, [
    {
      hasFired: false,
      order: {
        id: "2017146754403004416",
        status: "untriggered",
        type: "market",
        quantity: "0.001",
        reduceOnly: false,
        positionStop: undefined,
        trigger: { price: "100", direction: "rising", by: "last" },
      },
    },
  ]),
  "recorded/trade-orders-algo-pending.trigger": at("/trade/orders-algo-pending", triggers, [
    {
      order: {
        id: "431375349042380800",
        clientOrderId: undefined,
        type: "limit",
        price: "50000",
        quantity: "0.01",
        trigger: { price: "50000", direction: "rising" },
      },
    },
  ]),
  "recorded/trade-orders-algo-history.canceled": at("/trade/orders-algo-history", endedTriggers, [
    {
      order: {
        id: "433845797218942976",
        status: "canceled",
        price: "29000",
        quantity: "0.04",
        trigger: { price: "30000", direction: "falling" },
      },
    },
  ]),
  "documented/trade-orders-algo-history.fired": at("/trade/orders-algo-history", endedTriggers, [
    {
      hasFired: false,
      order: {
        id: "1880721064716505088-sl",
        status: "canceled",
        positionStop: "stop_loss",
        trigger: { price: "57000", by: "mark" },
      },
    },
    {
      hasFired: true,
      childId: "1884789786215137280",
      order: { id: "1880721064716505088-tp", positionStop: "take_profit", quantity: "1", reduceOnly: true },
    },
  ]),
};
