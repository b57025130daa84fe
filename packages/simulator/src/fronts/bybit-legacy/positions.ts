import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { decline, present, reject } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import { sideName, turnover } from "../bybit/common.js";
import { type Endpoints, iso, type Legacy, marketOf, seconds } from "./context.js";
import { lowestRiskId, positionRow } from "./position-row.js";

/** This API has one setting for both: 0 is cross margin, and any other leverage is isolated. */
function shownLeverage({ engine }: Legacy, symbol: string): Decimal {
  const { leverage, marginMode } = engine.settings(symbol);
  return marginMode === "cross" ? Decimal.ZERO : leverage;
}

function saveLeverage(legacy: Legacy, params: Params): null {
  const { symbol } = marketOf(legacy, params);
  const leverage = params.needDecimal("leverage");
  if (leverage.eq(shownLeverage(legacy, symbol))) reject(34036, "leverage not modified");
  if (!leverage.isZero()) legacy.engine.setLeverage(symbol, leverage);
  legacy.engine.setMarginMode(leverage.isZero() ? "cross" : "isolated", symbol);
  return null;
}

function tradingStop(legacy: Legacy, params: Params): object {
  const market = marketOf(legacy, params);
  const [takeProfit, stopLoss] = [params.removable("take_profit"), params.removable("stop_loss")];
  const { side } = legacy.engine.positions(market.symbol)[0] ?? decline(30024, "there is no position");
  const isLong = side === "long";
  const gain = (price: Decimal): number => price.cmp(legacy.engine.price(market.symbol)) * (isLong ? 1 : -1);
  if (takeProfit && gain(takeProfit) <= 0) decline(isLong ? 30027 : 30030, "take_profit has been reached");
  if (stopLoss && gain(stopLoss) >= 0) decline(isLong ? 30028 : 30029, "stop_loss has been reached");
  legacy.engine.setStops(market.symbol, {
    takeProfit,
    stopLoss,
    trailingDistance: params.removable("trailing_stop"),
  });
  return positionRow(present(legacy), market);
}

interface RiskRow {
  readonly id: number;
  readonly section: readonly string[];
  readonly [field: string]: unknown;
}

function riskRows(legacy: Legacy, market: EngineMarket): RiskRow[] {
  return [1, 2].map((tier) => ({
    id: lowestRiskId(legacy, market) + tier - 1,
    coin: market.settle,
    limit: bare(market.value(market.maxQuantity.mul(10 * tier), market.firstPrice).round(0, "up")),
    maintain_margin: market.maintenanceRate.mul(100 * tier),
    starting_margin: Decimal.from(100 * tier).div(market.maxLeverage, 2),
    section: ["1", "2", "3", "5", "10", "25", "50", "100"].filter((step) =>
      market.maxLeverage.div(tier).gte(step),
    ),
    is_lowest_risk: tier === 1 ? 1 : 0,
    created_at: iso(0),
    updated_at: iso(0),
  }));
}

function setRiskLimit(legacy: Legacy, params: Params): object {
  const market = marketOf(legacy, params);
  const id = params.integer("risk_id") ?? params.missing("risk_id");
  const risk = riskRows(legacy, market).find((row) => row.id === id) ?? params.refuse("risk_id", "invalid");
  if (id === (legacy.riskIds.get(market.symbol) ?? lowestRiskId(legacy, market)))
    decline(34026, "the limit is no change");
  legacy.riskIds.set(market.symbol, id);
  return {
    position: positionRow(present(legacy), market),
    risk: { ...risk, section: JSON.stringify(risk.section) },
  };
}

/** The rate that was set at the last funding time, which is the one to be charged at the next. */
function previousRate(legacy: Legacy, params: Params): object {
  const { rate, nextTime, intervalMs } = legacy.engine.fundingRate(marketOf(legacy, params).symbol);
  return {
    symbol: params.text("symbol"),
    funding_rate: rate,
    funding_rate_timestamp: seconds(nextTime - intervalMs),
  };
}

function previousPayment(legacy: Legacy, params: Params): object | null {
  const [payment] = legacy.shown.fundingPayments({
    symbol: marketOf(legacy, params).symbol,
    newestFirst: true,
    limit: 1,
  });
  if (!payment) return null;
  return {
    symbol: params.text("symbol"),
    side: sideName(payment.side),
    size: bare(payment.quantity),
    funding_rate: bare(payment.rate),
    exec_fee: bare(payment.amount.neg()),
    exec_timestamp: seconds(payment.time),
  };
}

function predictedFunding(legacy: Legacy, params: Params): object {
  const market = marketOf(legacy, params);
  const { rate } = legacy.engine.fundingRate(market.symbol);
  const fees = legacy.shown
    .positions(market.symbol)
    .map(({ side, quantity, markPrice }) =>
      turnover(market, quantity.mul(side === "long" ? rate : rate.neg()), markPrice),
    );
  return { predicted_funding_rate: bare(rate), predicted_funding_fee: bare(Decimal.sum(fees)) };
}

export const POSITIONS: Endpoints = {
  "GET /user/leverage": {
    group: "positions",
    run(legacy) {
      const { catalog } = legacy;
      return Object.fromEntries(
        catalog
          .all()
          .map(({ symbol }) => [catalog.name(symbol), { leverage: bare(shownLeverage(legacy, symbol)) }]),
      );
    },
  },
  "POST /user/leverage/save": { group: "settings", run: saveLeverage },
  "GET /position/list": {
    group: "positions",
    run: (legacy) => legacy.catalog.all().map((market) => positionRow(legacy, market)),
  },
  "GET /v2/private/position/list": {
    group: "positions",
    run: (legacy, params) => positionRow(legacy, marketOf(legacy, params), true),
  },
  "POST /position/change-position-margin": {
    group: "settings",
    run(legacy, params) {
      legacy.engine.adjustMargin(marketOf(legacy, params).symbol, params.needDecimal("margin"));
      return null;
    },
  },
  "POST /open-api/position/trading-stop": { group: "settings", run: tradingStop },
  "POST /open-api/wallet/risk-limit": { group: "settings", run: setRiskLimit },
  "GET /open-api/wallet/risk-limit/list": {
    group: "risk",
    run: (legacy) => legacy.catalog.all().flatMap((market) => riskRows(legacy, market)),
  },
  "GET /open-api/funding/prev-funding-rate": { group: "funding", run: previousRate },
  "GET /open-api/funding/prev-funding": { group: "funding", run: previousPayment },
  "GET /open-api/funding/predicted-funding": { group: "funding", run: predictedFunding },
};
