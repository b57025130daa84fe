import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { decline } from "../../wire/front.js";
import { bare, type Params } from "../../wire/params.js";
import { type Binance, bySymbol, type Endpoints, marketOf, selected } from "./context.js";
import { recoded } from "./errors.js";
import { readLeg } from "./order-request.js";

const SUCCESS = { code: 200, msg: "success" };

/** The engine has no tiers, so one bracket reaches this far: in the quote currency, or on COIN-M in the coin. */
export function capOf({ kind }: EngineMarket): Decimal {
  return Decimal.from(kind === "linear" ? 1_000_000_000 : 1_000_000);
}

function brackets(binance: Binance, params: Params): object[] {
  return selected(binance, params).map((market) => ({
    symbol: binance.catalog.name(market.symbol),
    brackets: [
      {
        bracket: 1,
        initialLeverage: bare(market.maxLeverage.round(0, "down")),
        ...(market.kind === "linear"
          ? { notionalCap: bare(capOf(market)), notionalFloor: 0 }
          : { qtyCap: bare(capOf(market)), qtylFloor: 0 }),
        maintMarginRatio: bare(market.maintenanceRate),
        cum: 0,
      },
    ],
  }));
}

function setLeverage(binance: Binance, params: Params): object {
  const { engine, listenKey } = binance;
  const market = marketOf(binance, params);
  const [symbol, leverage] = [
    params.need("symbol"),
    params.integer("leverage", 1) ?? params.missing("leverage"),
  ];
  const before = engine.settings(market.symbol);
  if (
    before.marginMode === "isolated" &&
    before.leverage.gt(leverage) &&
    engine.usage(market.symbol).positions > 0
  )
    decline(-4161, "an isolated position's leverage cannot fall");
  recoded("funds", -2028, () => engine.setLeverage(market.symbol, leverage));
  if (!before.leverage.eq(leverage))
    listenKey.announce({ e: "ACCOUNT_CONFIG_UPDATE", ac: { s: symbol, l: leverage } });
  return { leverage, [market.kind === "linear" ? "maxNotionalValue" : "maxQty"]: capOf(market), symbol };
}

function requireIdle(
  { engine }: Binance,
  symbol: string | undefined,
  withOrders: number,
  withPosition: number,
): void {
  const { resting, waiting, positions } = engine.usage(symbol);
  if (resting + waiting > 0) decline(withOrders, "orders are open");
  if (positions > 0) decline(withPosition, "a position is open");
}

function setMarginType(binance: Binance, params: Params): object {
  const { symbol } = marketOf(binance, params);
  const mode = params.needChoice("marginType", { ISOLATED: "isolated", CROSSED: "cross" } as const);
  if (binance.engine.settings(symbol).marginMode === mode) decline(-4046, `the margin is ${mode} already`);
  requireIdle(binance, symbol, -4047, -4048);
  binance.engine.setMarginMode(mode, symbol);
  return SUCCESS;
}

function setPositionMode(binance: Binance, params: Params): object {
  const mode = params.needChoice("dualSidePosition", { true: "hedge", false: "one_way" } as const);
  if (binance.engine.settings().positionMode === mode) decline(-4059, `the mode is ${mode} already`);
  requireIdle(binance, undefined, -4067, -4068);
  binance.engine.setPositionMode(mode);
  return SUCCESS;
}

function moveMargin(binance: Binance, params: Params): object {
  const market = marketOf(binance, params);
  const [amount, type] = [params.needDecimal("amount"), params.needChoice("type", { 1: 1, 2: 2 })];
  if (!amount.isPositive()) decline(-4055, "amount must be above 0");
  const leg = readLeg(binance, market, params);
  recoded("funds", -4050, () =>
    binance.engine.adjustMargin(market.symbol, type === 1 ? amount : amount.neg(), leg),
  );
  return { amount: bare(amount), code: 200, msg: "Successfully modify position margin.", type };
}

function symbolConfig(binance: Binance, params: Params): object[] {
  return selected(binance, params).map((market) => {
    const { marginMode, leverage } = binance.engine.settings(market.symbol);
    return {
      symbol: binance.catalog.name(market.symbol),
      marginType: marginMode === "cross" ? "CROSSED" : "ISOLATED",
      isAutoAddMargin: false,
      leverage: bare(leverage),
      maxNotionalValue: capOf(market),
    };
  });
}

export const SETTINGS: Endpoints = {
  "GET v1/symbolConfig": { only: "fapi", weight: 5, run: symbolConfig },
  "GET v1/leverageBracket": { only: "fapi", weight: 1, run: brackets },
  "GET v2/leverageBracket": { only: "dapi", weight: bySymbol(1, 2), run: brackets },
  "POST v1/leverage": { weight: 1, run: setLeverage },
  "POST v1/marginType": { weight: 1, run: setMarginType },
  "POST v1/positionMargin": { weight: 1, run: moveMargin },
  "POST v1/positionSide/dual": { weight: 1, run: setPositionMode },
  "GET v1/positionSide/dual": {
    weight: 30,
    run: ({ engine }) => ({ dualSidePosition: engine.settings().positionMode === "hedge" }),
  },
  "GET v1/multiAssetsMargin": { only: "fapi", weight: 30, run: () => ({ multiAssetsMargin: false }) },
  "GET v1/commissionRate": {
    weight: 20,
    run(binance, params) {
      const { makerFee, takerFee } = marketOf(binance, params);
      return { symbol: params.need("symbol"), makerCommissionRate: makerFee, takerCommissionRate: takerFee };
    },
  },
};
