// The rows of positions and balances, which REST and the private socket share.

import { Decimal, type MarginMode } from "@perpkit/core";
import { type EngineMarket, money } from "../../engine/market.js";
import type { EngineBalance, EnginePosition } from "../../engine/rows.js";
import { closingSide } from "../../engine/state.js";
import { isHedged, type Okx } from "./context.js";
import { blanks, codeOf, contracts, typeOf } from "./instruments.js";
import { stopFields } from "./order-rows.js";
import { stopOf } from "./stops.js";

const FIRST_POSITION = 2_500_000_000_000_000_001n;

const BLANKS = blanks(
  "availPos avgPx bePx fee fundingFee imr interest liab liabCcy liqPx margin markPx mgnRatio mmr nonSettleAvgPx " +
    "notionalUsd pnl posCcy realizedPnl settledPnl tradeId upl uplRatio usdPx",
);

/** One id serves every position that an instrument has with the same margin mode and `posSide`. */
export function positionId({ engine }: Okx, symbol: string, mode: MarginMode, posSide: string): string {
  const slot = ["net", "long", "short"].indexOf(posSide) + (mode === "cross" ? 0 : 3);
  return String(FIRST_POSITION + BigInt(codeOf(engine, symbol) * 10 + slot));
}

function commonFields(okx: Okx, market: EngineMarket, mode: MarginMode, posSide: string): object {
  const { symbol } = market;
  return {
    ...BLANKS,
    instType: typeOf(market),
    instId: okx.catalog.name(symbol),
    posId: positionId(okx, symbol, mode, posSide),
    posSide,
    mgnMode: mode,
    ccy: market.settle,
    last: okx.engine.price(symbol),
    idxPx: okx.engine.price(symbol, "index"),
  };
}

function closeOrders({ shown, notes }: Okx, { symbol, side }: EnginePosition): object[] {
  const stops = shown.openOrders({
    symbol,
    where: (order) =>
      order.wholePosition && order.side === closingSide(side) && !order.trailing && !order.fired,
  });
  const algoId = (order: (typeof stops)[number]): string | undefined => notes.algoOf(order).ids[0];
  return [...new Set(stops.map(algoId))].map((id) => {
    const fields = Object.entries(stopFields(stops.filter((order) => algoId(order) === id).flatMap(stopOf)));
    const triggers = Object.fromEntries(fields.filter(([name]) => name.includes("Trigger")));
    return { algoId: id, ...triggers, closeFraction: "1" };
  });
}

export function positionRow(okx: Okx, position: EnginePosition): object {
  const { symbol, side, marginMode, margin, unrealizedPnl, markPrice } = position;
  const market = okx.engine.market(symbol);
  const size = contracts(market, position.quantity);
  const hedged = isHedged(okx, symbol);
  return {
    ...commonFields(okx, market, marginMode, hedged ? side : "net"),
    pos: hedged || side === "long" ? size : size.neg(),
    availPos: hedged ? size : "",
    avgPx: position.entryPrice,
    markPx: markPrice,
    liqPx: position.liquidationPrice ?? "",
    lever: position.leverage,
    [marginMode === "cross" ? "imr" : "margin"]: margin,
    mmr: position.maintenanceMargin,
    upl: unrealizedPnl,
    uplRatio: margin.isZero() ? "" : unrealizedPnl.div(margin, 16),
    realizedPnl: position.realizedPnl,
    notionalUsd: money(market.notional(position.quantity, markPrice)),
    adl: "1",
    closeOrderAlgo: closeOrders(okx, position),
    cTime: String(position.createdAt),
    uTime: String(position.updatedAt),
  };
}

/** The row of a position that has been closed. */
export function flatRow(okx: Okx, market: EngineMarket, posSide: string, time: number): object {
  const { marginMode, leverage } = okx.engine.settings(market.symbol);
  return {
    ...commonFields(okx, market, marginMode, posSide),
    pos: "0",
    lever: leverage,
    adl: "",
    closeOrderAlgo: [],
    cTime: String(time),
    uTime: String(time),
  };
}

/** A currency that is no market's base counts as a dollar. */
function dollarPrice({ engine }: Okx, currency: string): Decimal {
  const market = engine.markets().find(({ base, quote }) => base === currency && quote.startsWith("USD"));
  return market ? engine.price(market.symbol, "index") : Decimal.ONE;
}

/** These apply only to the account modes that pool currencies. */
const POOLED = blanks("adjEq availEq borrowFroz imr mgnRatio mmr notionalUsd ordFroz upl");

/** The account, with details for some of its currencies. */
export function accountRow(okx: Okx, balances: readonly EngineBalance[]): object {
  const { shown, engine } = okx;
  const uTime = String(engine.now());
  const inDollars = (currency: string, amount: Decimal): Decimal =>
    money(amount.mul(dollarPrice(okx, currency)));
  const isolated = shown.positions().filter(({ marginMode }) => marginMode === "isolated");
  const isolatedPnl = (currency: string): Decimal =>
    Decimal.sum(
      isolated
        .filter(({ symbol }) => engine.market(symbol).settle === currency)
        .map((each) => each.unrealizedPnl),
    );
  const isolatedEquity = ({ currency, isolatedMargin }: EngineBalance): Decimal =>
    isolatedMargin.add(isolatedPnl(currency));
  const total = (amountOf: (balance: EngineBalance) => Decimal): Decimal =>
    Decimal.sum(shown.balances().map((balance) => inDollars(balance.currency, amountOf(balance))));
  const details = balances.map((balance) => ({
    ccy: balance.currency,
    eq: balance.equity,
    eqUsd: inDollars(balance.currency, balance.equity),
    cashBal: balance.total.sub(balance.isolatedMargin),
    availBal: balance.available,
    availEq: balance.available,
    frozenBal: balance.orderMargin.add(balance.crossMargin),
    ordFrozen: balance.orderMargin,
    upl: balance.unrealizedPnl,
    isoEq: isolatedEquity(balance),
    isoUpl: isolatedPnl(balance.currency),
    liab: "",
    interest: "",
    uTime,
  }));
  return { ...POOLED, totalEq: total(({ equity }) => equity), isoEq: total(isolatedEquity), uTime, details };
}
