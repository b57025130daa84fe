// No source says which end of an overfull window survives. Here the newest rows do, unless an id to start from is given.

import type { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { Query } from "../../engine/inputs.js";
import type { EngineFill, EngineLedgerEntry, EngineOrder } from "../../engine/rows.js";
import { compareIds } from "../../engine/timeline.js";
import { decline } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import {
  type Binance,
  type Endpoints,
  isOwn,
  limitOf,
  marketOf,
  selected,
  symbolOf,
  toWire,
} from "./context.js";
import { walletFamily } from "./holdings.js";
import { isKept, KEPT_MS } from "./lookup.js";
import { boundsOf } from "./market-data.js";
import { namesOf } from "./market-rows.js";
import {
  isAlgo,
  isOrdinary,
  orderIdOf,
  orderTimeOf,
  positionSideOf,
  readAlgoRow,
  readRow,
} from "./order-rows.js";

const WEEK_MS = 7 * DAY_MS;
const YEAR_MS = 365 * DAY_MS;

interface Window {
  readonly since: number;
  readonly until: number;
}

/** The span that a request selects: a week from its one bound, or back from now. */
function windowOf({ engine }: Binance, params: Params, mostMs: number): Window {
  const [start, end] = boundsOf(params);
  const since = start ?? (end ?? engine.now()) - mostMs;
  const last = end ?? since + mostMs;
  if (last - since > mostMs) decline(-1127, "the span is too long");
  return { since, until: last + 1 };
}

/** The markets that a history is about. USDⓈ-M's orders without a symbol include COIN-M's. */
function scopeOf(binance: Binance, params: Params, needsSymbol: boolean): Query<{ readonly symbol: string }> {
  if (params.text("symbol") === undefined && binance.family === "fapi" && !needsSymbol)
    return { where: ({ symbol }) => binance.catalog.name(symbol) !== "" };
  if (binance.family === "fapi" || params.text("pair") === undefined) params.need("symbol");
  const symbols = selected(binance, params).map(({ symbol }) => symbol);
  return { symbol: symbolOf(binance, params), where: ({ symbol }) => symbols.includes(symbol) };
}

function allOrders(binance: Binance, params: Params): object[] {
  const { shown } = binance;
  const scope = scopeOf(binance, params, false);
  const { since, until } = windowOf(binance, params, WEEK_MS - 1);
  const limit = binance.family === "fapi" ? limitOf(params, 500, 1000) : limitOf(params, 50, 100);
  const fromId = params.digits("orderId");
  const where = (order: EngineOrder): boolean => {
    const time = orderTimeOf(order);
    const isWanted = time >= since && time < until && compareIds(orderIdOf(order), fromId ?? "0") >= 0;
    return isWanted && isOrdinary(order) && isKept(binance, order, time) && scope.where?.(order) === true;
  };
  const direct = (order: EngineOrder): boolean => !isAlgo(order) && where(order);
  const orders = [
    ...shown.orders({ symbol: scope.symbol, since, until, where: direct, newestFirst: !fromId, limit }),
    ...shown.triggerOrders({ symbol: scope.symbol, until, where }),
  ].sort((a, b) => compareIds(orderIdOf(a), orderIdOf(b)));
  return (fromId ? orders.slice(0, limit) : orders.slice(-limit)).map((order) => readRow(binance, order));
}

function allAlgoOrders(binance: Binance, params: Params): object[] {
  const { symbol } = marketOf(binance, params);
  const fromId = params.digits("algoId");
  const orders = binance.shown.triggerOrders({
    symbol,
    ...windowOf(binance, params, WEEK_MS - 1),
    where: (order) => isKept(binance, order, order.createdAt) && compareIds(order.id, fromId ?? "0") >= 0,
    newestFirst: !fromId,
    limit: limitOf(params, 500, 1000),
  });
  return (fromId ? orders : orders.toReversed()).map((order) => readAlgoRow(binance, order));
}

function fillRow(binance: Binance, fill: EngineFill): object {
  const market = binance.engine.market(fill.symbol);
  return {
    ...namesOf(binance, market),
    id: bare(fill.id),
    orderId: bare(orderIdOf(fill.order)),
    side: fill.side.toUpperCase(),
    positionSide: positionSideOf(fill.order),
    price: fill.price,
    qty: toWire(market, fill.quantity),
    ...(market.kind === "linear"
      ? { quoteQty: fill.value }
      : { baseQty: fill.value, marginAsset: market.settle }),
    realizedPnl: fill.pnl,
    commission: fill.fee,
    commissionAsset: fill.feeCurrency,
    buyer: fill.side === "buy",
    maker: fill.liquidity === "maker",
    time: fill.time,
  };
}

function userTrades(binance: Binance, params: Params): object[] {
  const scope = scopeOf(binance, params, true);
  const [fromId, orderId] = [params.digits("fromId"), params.digits("orderId")];
  if (fromId && boundsOf(params).some((bound) => bound !== undefined))
    decline(-1128, "fromId excludes times");
  const { since, until } = fromId ? { since: 0, until: Infinity } : windowOf(binance, params, WEEK_MS);
  const fills = binance.shown.fills({
    symbol: scope.symbol,
    since: Math.max(since, binance.engine.now() - KEPT_MS),
    until,
    where: (fill) =>
      scope.where?.(fill) === true &&
      compareIds(fill.id, fromId ?? "0") >= 0 &&
      (orderId === undefined || orderIdOf(fill.order) === orderId),
    newestFirst: !fromId,
    limit: binance.family === "fapi" ? limitOf(params, 500, 1000) : limitOf(params, 50, 1000),
  });
  return (fromId ? fills : fills.toReversed()).map((fill) => fillRow(binance, fill));
}

function incomesOf({ fill, payment, amount }: EngineLedgerEntry): (readonly [string, Decimal])[] {
  if (!fill) return [[payment ? "FUNDING_FEE" : "TRANSFER", amount]];
  const parts = [
    ["REALIZED_PNL", fill.pnl],
    ["COMMISSION", fill.fee.neg()],
  ] as const;
  return parts.filter(([, income]) => !income.isZero());
}

/** Times are whole seconds, and the bounds apply to those. The rows of one fill share a `tranId`. */
function income(binance: Binance, params: Params): object[] {
  const { engine, shown, catalog, family } = binance;
  const [[start, end], type] = [boundsOf(params), params.text("incomeType")];
  const last = end ?? engine.now();
  const first = start ?? last - (family === "fapi" ? WEEK_MS : YEAR_MS);
  if (family === "dapi" && last - first > YEAR_MS) decline(-1127, "the span is over a year");
  const since = Math.ceil(Math.max(first, family === "fapi" ? engine.now() - KEPT_MS : 0) / 1000) * 1000;
  const partsOf = (entry: EngineLedgerEntry) => incomesOf(entry).filter(([name]) => name === (type ?? name));
  const limit = limitOf(params, 100, 1000);
  const where = (entry: EngineLedgerEntry): boolean => {
    const { symbol, currency } = entry;
    const isOurs = symbol ? isOwn(binance, { symbol }) : walletFamily(binance, currency) === family;
    return isOurs && partsOf(entry).length > 0;
  };
  const until = last - (last % 1000) + 1000;
  return shown
    .ledger({ symbol: symbolOf(binance, params), since, until, where, newestFirst: true, limit })
    .toReversed()
    .flatMap((entry) =>
      partsOf(entry).map(([incomeType, amount]) => ({
        symbol: catalog.name(entry.symbol),
        incomeType,
        income: amount,
        asset: entry.currency,
        info: entry.fill?.id ?? incomeType,
        time: entry.time - (entry.time % 1000),
        tranId: bare(`9003${entry.id.padStart(15, "0")}`),
        tradeId: entry.fill?.id ?? "",
      })),
    )
    .slice(-limit);
}

export const HISTORY: Endpoints = {
  "GET v1/allOrders": { weight: 5, run: allOrders },
  "GET v1/allAlgoOrders": { weight: 5, run: allAlgoOrders },
  "GET v1/userTrades": { weight: 5, run: userTrades },
  "GET v1/income": { weight: (_params, family) => (family === "fapi" ? 30 : 20), run: income },
};
