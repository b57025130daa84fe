import { LINEAR } from "../support.js";
import { check, history } from "./bybit.js";
import type { Checks } from "./suite.js";

const LTC = "LTC/USDT:USDT";

export const RECORDED: Checks = {
  "account-transaction-log.linear.funding": history(
    "/v5/account/transaction-log",
    "getLedger",
    LTC,
    1707905594088,
    [
      {
        type: "funding",
        wallet: "trading",
        amount: "-0.0006935",
        currency: "USDT",
        symbol: LTC,
        time: 1707897600000,
      },
    ],
  ),
  // What is available is the balance less position margin and, for USDT, 42 locked in spot orders.
  "account-wallet-balance.unified": check(
    "/v5/account/wallet-balance",
    ({ exchange }) => exchange.getAccount(),
    {
      balances: [
        { currency: "BTC", total: "0.85581394", available: "0.85581394" },
        {
          currency: "USDT",
          total: "3322.25896609",
          available: "3229.64065465",
          equity: "3304.29766609",
          unrealizedPnl: "-17.9613",
        },
        { currency: "XRP", total: "40.05245888", available: "39.85440014" },
      ],
    },
  ),
  "execution-list.linear.funding-row": check(
    "/v5/execution/list",
    ({ exchange }) =>
      Promise.all([exchange.getFundingPayments({ symbol: LTC }), exchange.getFills({ symbol: LTC })]),
    [[{ amount: "-0.00867", currency: "USDT", rate: "0.0001", time: 1699948800000 }], []],
    { now: 1699976662476 },
  ),
  "execution-list.linear.trade": history("/v5/execution/list", "getFills", LTC, 1710762931079, [
    {
      id: "751c8dba-bdeb-5d0c-9dd3-dda6bf98cdaf",
      side: "buy",
      price: "85.11",
      quantity: "0.1",
      fee: "0.00468105",
      feeCurrency: "USDT",
      liquidity: "taker",
    },
  ]),
  "market-kline.linear": check(
    "/v5/market/kline",
    ({ exchange }) => exchange.getCandles(LINEAR, { interval: "1h", since: 1706630400000, limit: 3 }),
    [
      {
        time: 1706630400000,
        open: "43350.7",
        high: "43492.5",
        low: "43204.5",
        close: "43488",
        volume: "1341.261",
      },
      { time: 1706634000000 },
      { time: 1706637600000, close: "43352.8" },
    ],
  ),
  "market-open-interest.inverse": check(
    "/v5/market/open-interest",
    ({ native }) => native.getOpenInterest(),
    { list: [{ openInterest: "1536179414", timestamp: 1739725200000 }] },
  ),
  "market-open-interest.linear": check("/v5/market/open-interest", ({ native }) => native.getOpenInterest(), {
    list: [{ openInterest: "62129.455" }],
    nextPageCursor: "lastid%3D10860016%26lasttime%3D1739725200",
  }),
  "market-orderbook.linear": check("/v5/market/orderbook", ({ exchange }) => exchange.getOrderBook(LINEAR), {
    bids: [{ price: "42544.7", quantity: "172.404" }, { price: "42544.5" }],
    asks: [{ price: "42548", quantity: "108.998" }, { price: "42548.2" }],
    time: 1706803948569,
  }),
  "market-recent-trade.linear": check(
    "/v5/market/recent-trade",
    ({ exchange }) => exchange.getTrades(LINEAR),
    [{ side: "buy", price: "51444.4", quantity: "0.972", time: 1707905515968 }],
  ),
  "market-tickers.linear": check(
    "/v5/market/tickers",
    ({ exchange }) => Promise.all([exchange.getTicker(LINEAR), exchange.getFundingRate(LINEAR)]),
    [
      {
        last: "68641.3",
        bid: "68641.2",
        ask: "68641.3",
        markPrice: "68649.9",
        indexPrice: "68650.75",
        volume: "115859.112",
        time: 1730729903941,
      },
      { rate: "0.0001", nextTime: 1730736000000 },
    ],
  ),
  // The row's price of 123615.9 is Bybit's protective limit.
  "order-history.linear.filled-market": check(
    "/v5/order/history",
    ({ exchange }) => exchange.getOrder({ symbol: LINEAR, id: "aee7453a-a100-465f-857a-3db780e9329a" }),
    {
      type: "market",
      status: "filled",
      filled: "0.001",
      price: undefined,
      averagePrice: "123498",
      timeInForce: "ioc",
      clientOrderId: undefined,
    },
  ),
  // The cursor is not empty, though this is the last page.
  "order-realtime.linear.open-limit": check(
    "/v5/order/realtime",
    ({ exchange }) => exchange.getOpenOrders({ symbol: LINEAR }),
    [
      {
        status: "open",
        price: "102000",
        quantity: "0.001",
        filled: "0",
        averagePrice: undefined,
        trigger: undefined,
        createdAt: 1758189775648,
      },
    ],
  ),
  "position-list.linear.flat": check(
    "/v5/position/list",
    ({ exchange }) => exchange.getPositions({ symbol: LTC }),
    [],
  ),
  "position-list.linear.long": check(
    "/v5/position/list",
    ({ exchange }) => exchange.getPositions({ symbol: LTC }),
    [
      {
        side: "long",
        quantity: "1.2",
        entryPrice: "64.59947917",
        markPrice: "71.1",
        liquidationPrice: undefined,
        unrealizedPnl: "7.800625",
        leverage: "6",
      },
    ],
  ),
};
