import { ExchangeError } from "@perpkit/core";
import { decline, USER_ID } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import type { Endpoints, V5 } from "./context.js";
import { marketsIn } from "./market-data.js";
import { walletRow } from "./wallet-row.js";

const OPENED_AT = "2020-01-01T00:00:00Z";

function walletBalance(v5: V5, params: Params): object {
  params.needChoice("accountType", { UNIFIED: true });
  const coins = params.text("coin")?.split(",");
  const balances = v5.shown.balances().filter(({ currency }) => coins?.includes(currency) ?? true);
  return { list: [walletRow(v5, balances)] };
}

function setMarginMode({ engine }: V5, params: Params): object {
  const modes = {
    ISOLATED_MARGIN: "isolated",
    REGULAR_MARGIN: "cross",
    PORTFOLIO_MARGIN: "portfolio",
  } as const;
  const mode = params.needChoice("setMarginMode", modes);
  if (mode === "portfolio") decline(3400045, "Portfolio margin is not simulated.");
  try {
    engine.setMarginMode(mode);
  } catch (error) {
    if (!(error instanceof ExchangeError)) throw error;
    decline(3400045, error.message);
  }
  return { reasons: [] };
}

function keyInfo({ credentials }: V5): object {
  return {
    id: "1",
    note: "simulator",
    apiKey: credentials.apiKey,
    secret: "",
    readOnly: credentials.readOnly ? 1 : 0,
    permissions: {
      ContractTrade: ["Order", "Position"],
      Derivatives: ["DerivativesTrade"],
      Wallet: [],
      Spot: [],
    },
    ips: ["127.0.0.1"],
    type: 1,
    deadlineDay: -2,
    expiredAt: "1970-01-01T00:00:00Z",
    createdAt: OPENED_AT,
    unified: 0,
    uta: 1,
    userID: USER_ID,
    isMaster: true,
    parentUid: "0",
    vipLevel: "No VIP",
  };
}

export const ACCOUNT: Endpoints = {
  "GET /v5/account/wallet-balance": { limit: [50, 1000], run: walletBalance },
  "POST /v5/account/set-margin-mode": { limit: [5, 1000], run: setMarginMode },
  "GET /v5/account/info": {
    limit: [50, 1000],
    run: ({ engine }) => ({
      marginMode: engine.settings().marginMode === "isolated" ? "ISOLATED_MARGIN" : "REGULAR_MARGIN",
      unifiedMarginStatus: 5,
      isMasterTrader: false,
      spotHedgingStatus: "OFF",
      updatedTime: String(Date.parse(OPENED_AT)),
    }),
  },
  "GET /v5/account/fee-rate": {
    limit: [5, 1000],
    run: (v5, params) => ({
      list: marketsIn(v5, params).map(({ symbol, takerFee, makerFee }) => ({
        symbol: v5.catalog.name(symbol),
        takerFeeRate: takerFee,
        makerFeeRate: makerFee,
      })),
    }),
  },
  "GET /v5/account/query-dcp-info": {
    limit: [5, 1000],
    run: ({ disconnectWindows }) => ({
      dcpInfos: [...disconnectWindows].map(([product, seconds]) => ({
        product,
        dcpStatus: "ON",
        timeWindow: String(seconds),
      })),
    }),
  },
  "GET /v5/user/query-api": { limit: [10, 1000], run: keyInfo },
  "GET /v5/asset/coin/query-info": {
    limit: [5, 1000],
    run: ({ engine }) => ({
      rows: engine
        .balances()
        .map(({ currency }) => ({ name: currency, coin: currency, remainAmount: "0", chains: [] })),
    }),
  },
};
