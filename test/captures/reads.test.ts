// The same replies as the other capture tests read, through the whole-market and cost calls.

import { expect, it } from "vitest";
import { INVERSE, LINEAR } from "../support.js";
import { check as v5 } from "./bybit.js";
import { type Checks, checker, describeWithCaptures, readCapture } from "./suite.js";

const HOUR = 3_600_000;
const legacy = checker("bybit-legacy");
const futures = checker("futuresopenapi");

/** A capture answers for both categories, and its row is given once. */
const scan = ({ exchange }: any) => Promise.all([exchange.getTickers(), exchange.getFundingRates()]);
const causes =
  (symbol: string) =>
  ({ exchange }: any) =>
    exchange.getFills({ symbol });

const CHECKS: Checks = {
  "bybit-v5/recorded/market-tickers.linear": v5("/v5/market/tickers", scan, [
    [{ symbol: LINEAR, last: "68641.3", markPrice: "68649.9", volume: "115859.112", time: 1730729903941 }],
    // This reply is older than fundingIntervalHour, so the interval is the instrument's.
    [{ symbol: LINEAR, rate: "0.0001", nextTime: 1730736000000, intervalMs: 8 * HOUR }],
  ]),
  "bybit-v5/documented/market-tickers.inverse": v5("/v5/market/tickers", scan, [
    [{ symbol: INVERSE, bid: "103401", ask: "109152.8", volume: "13713832" }],
    [{ symbol: INVERSE, rate: "0.0001", nextTime: 1760371200000, intervalMs: 8 * HOUR }],
  ]),
  "bybit-v5/documented/market-funding-history.linear": v5(
    "/v5/market/funding/history",
    ({ exchange }) => exchange.getFundingHistory("ETH/USDC:USDC"),
    [{ symbol: "ETH/USDC:USDC", rate: "0.0001", time: 1672041600000 }],
    { now: 1672051897447 },
  ),
  "bybit-v5/documented/account-fee-rate": v5(
    "/v5/account/fee-rate",
    ({ exchange }) => exchange.getFeeRates("ETH/USDT:USDT"),
    { maker: "0.0001", taker: "0.0006" },
  ),
  // 150 BTC at the simulator's mark of 60,000.
  "bybit-v5/documented/market-risk-limit.inverse": v5(
    "/v5/market/risk-limit",
    ({ exchange }) => exchange.getLeverageTiers(INVERSE),
    [{ minNotional: "0", maxNotional: "9000000", maxLeverage: "100", maintenanceMarginRate: "0.005" }],
  ),
  "bybit-v5/recorded/execution-list.linear.trade": v5(
    "/v5/execution/list",
    causes("LTC/USDT:USDT"),
    [{ cause: "order" }],
    { now: 1710762931079 },
  ),
  "bybit-legacy/v2-public-tickers": legacy("/v2/public/tickers", scan, [
    [{ symbol: INVERSE, last: "9499.5", markPrice: "9509.24", volume: "564198332", time: 1567109419049 }],
    [{ symbol: INVERSE, rate: "0", nextTime: Date.UTC(2019, 7, 30) }],
  ]),
  "bybit-legacy/v2-public-symbols": legacy(
    "/v2/public/symbols",
    ({ exchange }) => Promise.all([exchange.getFeeRates(INVERSE), exchange.getFundingRate(INVERSE)]),
    [{ maker: "-0.00025", taker: "0.00075" }, { intervalMs: 8 * HOUR }],
  ),
  // 3000 ETH at the simulator's mark of 3000.
  "bybit-legacy/open-api-wallet-risk-limit-list": legacy(
    "/open-api/wallet/risk-limit/list",
    ({ exchange }) => exchange.getLeverageTiers("ETH/USD:ETH"),
    [{ minNotional: "0", maxNotional: "9000000", maxLeverage: "50", maintenanceMarginRate: "0.01" }],
  ),
  "bybit-legacy/v2-private-execution-list": legacy(
    "/v2/private/execution/list",
    causes(INVERSE),
    [{ cause: "order" }],
    { now: 1545210000000 },
  ),
  // In the simulator's list a BTC contract is 0.0001 and an ETH contract 0.001.
  "futuresopenapi/ticker-all.chainup-doc": futures(
    "/fapi/v1/ticker_all",
    ({ exchange }) => exchange.getTickers(),
    [
      { symbol: LINEAR, last: "9200", volume: "0.1302", bid: undefined, markPrice: undefined },
      { symbol: "ETH/USDT:USDT", volume: "1.302", time: 1595563624731 },
    ],
  ),
  "futuresopenapi/contracts.koinbay": futures(
    "/fapi/v1/contracts",
    ({ exchange }) => exchange.getFeeRates(LINEAR),
    {
      maker: "0.00025",
      taker: "0.00075",
    },
  ),
  "futuresopenapi/contracts.aivora": futures("/fapi/v1/contracts", ({ exchange }) => exchange.capabilities, {
    feeRates: false,
  }),
  "futuresopenapi/index.koinbay": futures(
    "/fapi/v1/index",
    async ({ exchange }) => (await exchange.getFundingRates())[0],
    { rate: "0.00003799" },
  ),
};

describeWithCaptures("whole-market and cost reads of captures (needs PERPKIT_CAPTURES)", () => {
  it.each(Object.entries(CHECKS))("%s", async (name, check) => {
    expect.hasAssertions();
    await check(readCapture(name));
  });
});
