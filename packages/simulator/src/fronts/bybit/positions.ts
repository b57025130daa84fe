import type { EngineMarket } from "../../engine/market.js";
import type { EnginePosition } from "../../engine/rows.js";
import { closingSide } from "../../engine/state.js";
import { decline, present, reject } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { isIdle, ORDER_TYPES, SOURCES } from "./common.js";
import {
  canHedge,
  categoryOf,
  type Endpoints,
  isHedged,
  marketOf,
  requireNarrowed,
  scopeOf,
  sliceOf,
  type V5,
} from "./context.js";
import { marketsIn } from "./market-data.js";
import { positionRows } from "./rows.js";
import { isUnchanged, legOf } from "./trading.js";

const WRITE = [10, 1000] as const;

function list(v5: V5, params: Params): object {
  const scope = scopeOf(v5, params);
  if (scope.category === "linear") requireNarrowed(scope);
  const { engine, shown } = v5;
  const limit = params.limit(20, 200);
  if (scope.symbol) {
    const { rows, cursor } = sliceOf(positionRows(v5, engine.market(scope.symbol)), params, limit);
    return { category: scope.category, nextPageCursor: cursor, list: rows };
  }
  const { rows, cursor } = sliceOf(shown.positions().filter(scope.covers), params, limit);
  return {
    category: scope.category,
    nextPageCursor: cursor,
    list: rows.map((position) => rowOf(v5, position)),
  };
}

function rowOf(v5: V5, { symbol, side }: EnginePosition): object {
  const [first, second] = positionRows(v5, v5.engine.market(symbol));
  return (side === "short" ? (second ?? first) : first) ?? {};
}

function openPosition(v5: V5, market: EngineMarket, params: Params): EnginePosition | undefined {
  const leg = legOf(v5, market, params);
  return v5.engine.positions(market.symbol).find(({ side }) => leg === undefined || side === leg);
}

function setLeverage(v5: V5, params: Params): object {
  const { symbol } = marketOf(v5, params);
  const leverage = params.needDecimal("buyLeverage");
  if (!leverage.eq(params.needDecimal("sellLeverage")))
    params.refuse("sellLeverage", "must equal buyLeverage");
  if (leverage.eq(v5.engine.settings(symbol).leverage)) reject(110043, "leverage not modified");
  v5.engine.setLeverage(symbol, leverage);
  return {};
}

function switchMode(v5: V5, params: Params): object {
  const { engine } = v5;
  const mode = params.needChoice("mode", { 0: "one_way", 3: "hedge" } as const);
  const changes = (market: EngineMarket): boolean => isHedged(v5, market) !== (mode === "hedge");
  if (params.text("symbol") !== undefined) {
    const market = marketOf(v5, params);
    if (mode === "hedge" && !canHedge(market)) decline(110029, "Hedge mode is not supported for this symbol");
    if (!changes(market)) decline(110025, "Position mode is not modified");
    if (engine.usage(market.symbol).positions === 0 && !isIdle(engine, market.symbol)) {
      decline(110028, "You have existing open orders, so position mode cannot be switched");
    }
    engine.setPositionMode(mode, market.symbol);
    return {};
  }
  const [category, coin] = [categoryOf(params), params.need("coin")];
  if (mode === "hedge" && coin !== "USDT") decline(110029, "Hedge mode is not supported for this coin");
  const inCoin = v5.catalog.all().filter((market) => market.kind === category && market.settle === coin);
  const markets = inCoin.filter((market) => canHedge(market) && changes(market));
  if (markets.length === 0) decline(110025, "Position mode is not modified");
  for (const { symbol } of markets) if (isIdle(engine, symbol)) engine.setPositionMode(mode, symbol);
  return {};
}

/** Adds stops of a fixed size. */
function addPartialStops({ engine }: V5, { symbol, side }: EnginePosition, params: Params): void {
  const kinds = [
    { positionStop: "take_profit", field: "takeProfit", prefix: "tp", rising: side === "long" },
    { positionStop: "stop_loss", field: "stopLoss", prefix: "sl", rising: side === "short" },
  ] as const;
  const requests = kinds
    .filter(({ field }) => params.removable(field))
    .map(({ positionStop, field, prefix, rising }) => ({
      symbol,
      side: closingSide(side),
      positionStop,
      type: params.choice(`${prefix}OrderType`, ORDER_TYPES) ?? "market",
      quantity: params.needDecimal(`${prefix}Size`),
      price: params.decimal(`${prefix}LimitPrice`),
      trigger: {
        price: params.needDecimal(field),
        direction: rising ? ("rising" as const) : ("falling" as const),
        by: params.choice(`${prefix}TriggerBy`, SOURCES),
      },
    }));
  const [first, second] = requests;
  if (!first) reject(34040, "not modified");
  if (second && !second.quantity.eq(first.quantity)) params.refuse("slSize", "must equal tpSize");
  engine.placeStops(requests);
}

function tradingStop(v5: V5, params: Params): object {
  const market = marketOf(v5, params);
  params.need("positionIdx");
  const position =
    openPosition(v5, market, params) ?? reject(10001, "can not set tp/sl/ts for zero position");
  if (params.needChoice("tpslMode", { Full: false, Partial: true })) {
    addPartialStops(v5, position, params);
    return {};
  }
  const stops = {
    takeProfit: params.removable("takeProfit"),
    stopLoss: params.removable("stopLoss"),
    trailingDistance: params.removable("trailingStop"),
  };
  const names = Object.keys(stops) as (keyof typeof stops)[];
  if (names.every((name) => isUnchanged(stops[name], position[name]))) reject(34040, "not modified");
  v5.engine.setStops(market.symbol, stops, {
    side: position.side,
    takeProfitBy: params.choice("tpTriggerBy", SOURCES),
    stopLossBy: params.choice("slTriggerBy", SOURCES),
    activation: params.removable("activePrice") ?? undefined,
  });
  return {};
}

/** The reply to `add-margin` has fewer fields than a row of the list. */
const MARGIN_REPLY = new Set(
  `symbol positionIdx riskId riskLimitValue size positionValue avgPrice liqPrice bustPrice markPrice leverage
  autoAddMargin positionStatus positionIM positionMM unrealisedPnl cumRealisedPnl stopLoss takeProfit
  trailingStop createdTime updatedTime`.split(/\s+/),
);

function addMargin(v5: V5, params: Params): object {
  const market = marketOf(v5, params);
  const margin = params.needDecimal("margin");
  if (margin.places() > 4) params.refuse("margin", "must have at most 4 decimals");
  const position =
    openPosition(v5, market, params) ?? reject(110033, "You can't set margin without an open position");
  v5.engine.adjustMargin(market.symbol, margin, position.side);
  const fields = Object.entries(rowOf(present(v5), position));
  return { category: market.kind, ...Object.fromEntries(fields.filter(([name]) => MARGIN_REPLY.has(name))) };
}

function setAutoAddMargin(v5: V5, params: Params): object {
  const market = marketOf(v5, params);
  if (market.kind !== "linear") params.refuse("category", "must be linear");
  const on = params.needChoice("autoAddMargin", { 0: false, 1: true });
  legOf(v5, market, params);
  if (v5.engine.settings(market.symbol).marginMode !== "isolated")
    decline(110015, "The position is in cross margin mode");
  if (on) v5.autoAddMargin.add(market.symbol);
  else v5.autoAddMargin.delete(market.symbol);
  return {};
}

function symbolInfo(v5: V5, params: Params): object {
  const rows = marketsIn(v5, params).flatMap((market) => positionRows(v5, market));
  return {
    category: categoryOf(params),
    list: rows.map(({ symbol, leverage, positionIdx }) => ({ symbol, leverage, positionIdx })),
  };
}

export const POSITIONS: Endpoints = {
  "GET /v5/position/list": { limit: [50, 1000], run: list },
  "GET /v5/position/symbol-info": { limit: [50, 1000], run: symbolInfo },
  "POST /v5/position/set-leverage": { limit: WRITE, run: setLeverage },
  "POST /v5/position/switch-mode": { limit: WRITE, run: switchMode },
  "POST /v5/position/trading-stop": { limit: WRITE, run: tradingStop },
  "POST /v5/position/add-margin": { limit: WRITE, run: addMargin },
  "POST /v5/position/set-auto-add-margin": { limit: WRITE, run: setAutoAddMargin },
};
