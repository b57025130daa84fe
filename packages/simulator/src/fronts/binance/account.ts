import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineBalance, EngineOrder } from "../../engine/rows.js";
import { remaining } from "../../engine/state.js";
import type { Params } from "../../wire/params.js";
import { type Binance, type Endpoints, marketsOf, selected } from "./context.js";
import {
  amountOf,
  breakEvenOf,
  isolatedWalletOf,
  type Slot,
  signed,
  slotsOf,
  walletFamily,
} from "./holdings.js";
import { worth } from "./market-rows.js";
import { isOrdinary } from "./order-rows.js";
import { capOf } from "./settings.js";

const { ZERO } = Decimal;

type Row = Readonly<Record<string, unknown>>;

/** Every figure of a position. Each reply picks its own. */
function figuresOf(binance: Binance, market: EngineMarket, { name, leg, position }: Slot): Row {
  const { engine, shown, catalog } = binance;
  const { symbol } = market;
  const { leverage, marginMode } = engine.settings(symbol);
  const markPrice = position?.markPrice ?? engine.price(symbol, "mark");
  const notional = signed(position, position && worth(market, position.quantity, markPrice));
  const where = (order: EngineOrder): boolean => isOrdinary(order) && order.leg === leg;
  const orders = shown.openOrders({ symbol, where });
  const sum = (passes: (order: EngineOrder) => boolean): Decimal =>
    Decimal.sum(
      orders.filter(passes).map((order) => worth(market, remaining(order), order.price ?? markPrice)),
    );
  const orderMargin = sum(({ reduceOnly }) => !reduceOnly).div(leverage, 8);
  const positionMargin = position?.entryValue.div(position.leverage, 8) ?? ZERO;
  const [pnl, isolatedWallet] = [position?.unrealizedPnl ?? ZERO, isolatedWalletOf(position)];
  return {
    isInUse: position !== undefined || orders.length > 0,
    symbol: catalog.name(symbol),
    positionSide: name,
    positionAmt: amountOf(market, position),
    entryPrice: position?.entryPrice ?? ZERO,
    breakEvenPrice: breakEvenOf(market, position),
    markPrice,
    unRealizedProfit: pnl,
    unrealizedProfit: pnl,
    liquidationPrice: position?.liquidationPrice ?? ZERO,
    isolatedWallet,
    isolatedMargin: isolatedWallet.isZero() ? ZERO : isolatedWallet.add(pnl),
    notional,
    notionalValue: notional,
    marginAsset: market.settle,
    initialMargin: positionMargin.add(orderMargin),
    maintMargin: position?.maintenanceMargin ?? ZERO,
    positionInitialMargin: positionMargin,
    openOrderInitialMargin: orderMargin,
    adl: 0,
    bidNotional: sum(({ side }) => side === "buy"),
    askNotional: sum(({ side }) => side === "sell"),
    leverage,
    marginType: marginMode,
    isolated: marginMode === "isolated",
    isAutoAddMargin: "false",
    maxQty: capOf(market),
    maxNotionalValue: capOf(market),
    updateTime: position?.updatedAt ?? 0,
  };
}

const COMMON = "symbol positionSide positionAmt isolatedWallet updateTime";
const RISK = `${COMMON} entryPrice breakEvenPrice markPrice unRealizedProfit liquidationPrice isolatedMargin`;
const MARGINS = "initialMargin maintMargin positionInitialMargin openOrderInitialMargin";

/** The fields of each reply's position rows. */
const FIELDS = {
  v3Risk: `${RISK} ${MARGINS} notional marginAsset adl bidNotional askNotional`,
  v2Risk: `${RISK} leverage marginType isAutoAddMargin notional maxNotionalValue`,
  coinRisk: `${RISK} leverage marginType isAutoAddMargin notionalValue maxQty`,
  v3Account: `${COMMON} unrealizedProfit isolatedMargin notional initialMargin maintMargin`,
  coinAccount: `${COMMON} ${MARGINS} unrealizedProfit entryPrice breakEvenPrice leverage isolated notionalValue maxQty`,
};

/** Version 3 lists only what has a position or an order. The others list every symbol. */
function positionRows(binance: Binance, markets: readonly EngineMarket[], reply: keyof typeof FIELDS): Row[] {
  const names = FIELDS[reply].split(" ");
  return markets
    .flatMap((market) => slotsOf(binance, market).map((slot) => figuresOf(binance, market, slot)))
    .filter(({ isInUse }) => isInUse || !reply.startsWith("v3"))
    .map((figures) => Object.fromEntries(names.map((name) => [name, figures[name]])));
}

function assetRow(binance: Binance, balance: EngineBalance): Readonly<Record<string, Decimal>> {
  const { currency, total, unrealizedPnl, orderMargin, crossMargin, isolatedMargin } = balance;
  const isolated = binance.shown
    .positions()
    .filter(
      ({ symbol, marginMode }) =>
        marginMode === "isolated" && binance.engine.market(symbol).settle === currency,
    );
  return {
    walletBalance: total,
    unrealizedProfit: unrealizedPnl,
    marginBalance: balance.equity,
    maintMargin: balance.maintenanceMargin,
    initialMargin: orderMargin.add(crossMargin).add(isolatedMargin),
    positionInitialMargin: crossMargin.add(isolatedMargin),
    openOrderInitialMargin: orderMargin,
    crossWalletBalance: total.sub(isolatedMargin),
    crossUnPnl: unrealizedPnl.sub(Decimal.sum(isolated.map((position) => position.unrealizedPnl))),
    availableBalance: balance.available,
    maxWithdrawAmount: balance.available,
  };
}

/** A row for each of the family's margin assets, held or not. One whose wallet is the other family's shows 0. */
function assetRows(binance: Binance): Row[] {
  const { shown, family, engine } = binance;
  const isHome = (currency: string): boolean => walletFamily(binance, currency) === family;
  const held = shown.balances().map(({ currency }) => currency);
  const usual = family === "fapi" ? ["BNB", "BTC", "USDT"] : [];
  const assets = new Set([
    ...held.filter(isHome),
    ...marketsOf(binance).map(({ settle }) => settle),
    ...usual,
  ]);
  return [...assets].sort().map((asset) => {
    const figures = Object.entries(assetRow(binance, shown.balance(asset)));
    const row = Object.fromEntries(figures.map(([name, value]) => [name, isHome(asset) ? value : ZERO]));
    return { asset, ...row, updateTime: isHome(asset) && held.includes(asset) ? engine.now() : 0 };
  });
}

/** In single-asset mode the totals are those of USDT. */
function linearAccount(binance: Binance): object {
  const usdt = assetRow(binance, binance.shown.balance("USDT"));
  const total = (name: string): string =>
    /^(available|maxWithdraw)/.test(name) ? name : `total${name[0]?.toUpperCase()}${name.slice(1)}`;
  return {
    ...Object.fromEntries(Object.entries(usdt).map(([name, value]) => [total(name), value])),
    assets: assetRows(binance),
    positions: positionRows(binance, marketsOf(binance), "v3Account"),
  };
}

function coinAccount(binance: Binance): object {
  return {
    assets: assetRows(binance),
    positions: positionRows(binance, marketsOf(binance), "coinAccount"),
    canDeposit: true,
    canTrade: true,
    canWithdraw: true,
    feeTier: 0,
    updateTime: 0,
  };
}

/** It takes a pair or a margin asset, and ignores a symbol. */
function coinRisk(binance: Binance, params: Params): Row[] {
  const [pair, asset] = [params.text("pair"), params.text("marginAsset")];
  const markets = marketsOf(binance).filter(
    ({ base, quote, settle }) => (pair ?? base + quote) === base + quote && (asset ?? settle) === settle,
  );
  return positionRows(binance, markets, "coinRisk");
}

export const ACCOUNT: Endpoints = {
  "GET v3/positionRisk": {
    only: "fapi",
    weight: 5,
    run: (binance, params) => positionRows(binance, selected(binance, params), "v3Risk"),
  },
  "GET v2/positionRisk": {
    only: "fapi",
    weight: 5,
    run: (binance, params) => positionRows(binance, selected(binance, params), "v2Risk"),
  },
  "GET v1/positionRisk": { only: "dapi", weight: 1, run: coinRisk },
  "GET v3/account": { only: "fapi", weight: 5, run: linearAccount },
  "GET v1/account": { only: "dapi", weight: 5, run: coinAccount },
};
