// The engine's rows, cut down to core's model. What is cut goes into `raw`, as plain JSON.

import type {
  Balance,
  ClosedPnl,
  FeeRates,
  Fill,
  FundingPayment,
  LedgerEntry,
  LeverageTier,
  Order,
  Position,
  Ticker,
} from "@perpkit/core";
import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../engine/market.js";
import type { EngineFill } from "../engine/rows.js";

function isScalar(value: unknown): boolean {
  return value instanceof Decimal || (typeof value !== "object" && value !== undefined);
}

function keeping<A extends { readonly raw: unknown }>(...names: (keyof A)[]): (row: A) => A {
  const kept = new Set<unknown>(names);
  return (row) => {
    const unified: Record<string, unknown> = {};
    const raw: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(row)) {
      if (kept.has(name)) unified[name] = value;
      else if (isScalar(value)) raw[name] = value instanceof Decimal ? String(value) : value;
    }
    unified.raw = raw;
    return unified as A;
  };
}

type Mapper<A> = (row: A) => A;

export const toOrder: Mapper<Order> = keeping(
  "id",
  "clientOrderId",
  "symbol",
  "side",
  "type",
  "status",
  "quantity",
  "filled",
  "price",
  "averagePrice",
  "timeInForce",
  "reduceOnly",
  "trigger",
  "positionStop",
  "createdAt",
  "updatedAt",
);

const cutFill: Mapper<Fill> = keeping(
  "id",
  "orderId",
  "symbol",
  "side",
  "price",
  "quantity",
  "fee",
  "feeCurrency",
  "liquidity",
  "time",
);

export function toFill(fill: EngineFill): Fill {
  const { liquidation, settlement } = fill.order;
  return { ...cutFill(fill), cause: liquidation ? "liquidation" : settlement ? "settlement" : "order" };
}

export function toFeeRates({ makerFee, takerFee }: EngineMarket): FeeRates {
  return { maker: makerFee, taker: takerFee };
}

/** The engine has the same margin rules for a position of any size. */
export function toTiers({ maxLeverage, maintenanceRate }: EngineMarket): LeverageTier[] {
  return [
    {
      minNotional: Decimal.ZERO,
      maxNotional: undefined,
      maxLeverage,
      maintenanceMarginRate: maintenanceRate,
      raw: {},
    },
  ];
}

export const toPosition: Mapper<Position> = keeping(
  "symbol",
  "side",
  "quantity",
  "entryPrice",
  "markPrice",
  "liquidationPrice",
  "unrealizedPnl",
  "leverage",
  "marginMode",
  "margin",
);

export const toBalance: Mapper<Balance> = keeping(
  "currency",
  "total",
  "available",
  "equity",
  "unrealizedPnl",
);

export const toTicker: Mapper<Ticker> = keeping(
  "symbol",
  "last",
  "bid",
  "ask",
  "markPrice",
  "indexPrice",
  "high",
  "low",
  "volume",
  "time",
);

export const toPayment: Mapper<FundingPayment> = keeping(
  "id",
  "symbol",
  "amount",
  "currency",
  "rate",
  "time",
);

export const toClosedPnl: Mapper<ClosedPnl> = keeping(
  "id",
  "symbol",
  "side",
  "quantity",
  "entryPrice",
  "exitPrice",
  "pnl",
  "currency",
  "time",
);

export const toLedgerEntry: Mapper<LedgerEntry> = keeping(
  "id",
  "type",
  "wallet",
  "amount",
  "currency",
  "symbol",
  "time",
);
