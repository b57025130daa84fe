import type { Decimal, MarginMode } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { type Leg, leg } from "./words.js";

const { decimal, id, list, optional, positive, positiveOrAbsent, row, size, time } = codec;

export const marginType: Codec<MarginMode | undefined> = codec.lookup(
  { cross: "cross", crossed: "cross", CROSSED: "cross", isolated: "isolated", ISOLATED: "isolated" },
  undefined,
);

export interface PositionRow extends Row {
  readonly symbol: string;
  readonly positionSide: Leg;
  /** Negative for a short. */
  readonly positionAmt: Decimal;
  readonly entryPrice: Decimal | undefined;
  readonly markPrice: Decimal | undefined;
  readonly unRealizedProfit: Decimal | undefined;
  readonly liquidationPrice: Decimal | undefined;
  readonly isolatedWallet: Decimal | undefined;
  /** USDⓈ-M alone has this, and COIN-M alone the next two. */
  readonly positionInitialMargin: Decimal | undefined;
  readonly leverage: Decimal | undefined;
  readonly marginType: MarginMode | undefined;
  readonly updateTime: number | undefined;
}

export const PositionRow: Codec<PositionRow> = codec.demand(
  row<PositionRow>({
    symbol: id,
    positionSide: leg,
    positionAmt: decimal,
    entryPrice: positiveOrAbsent,
    markPrice: positiveOrAbsent,
    unRealizedProfit: optional(decimal),
    liquidationPrice: positiveOrAbsent,
    isolatedWallet: optional(decimal),
    positionInitialMargin: positiveOrAbsent,
    leverage: positiveOrAbsent,
    marginType,
    updateTime: optional(time),
  }),
  ({ positionAmt, entryPrice }) =>
    positionAmt.isZero() || entryPrice ? undefined : ["entryPrice", "the price of an open position"],
);

export interface SymbolConfigRow extends Row {
  readonly symbol: string;
  readonly leverage: Decimal | undefined;
  readonly marginType: MarginMode | undefined;
}

export const SymbolConfigRow: Codec<SymbolConfigRow> = row({
  symbol: id,
  leverage: positiveOrAbsent,
  marginType,
});

export interface AssetRow extends Row {
  readonly asset: string;
  readonly walletBalance: Decimal;
  readonly unrealizedProfit: Decimal;
  readonly availableBalance: Decimal;
}

export interface AccountRow extends Row {
  readonly assets: AssetRow[];
  /** COIN-M alone says. */
  readonly canTrade: boolean | undefined;
}

export const AccountRow: Codec<AccountRow> = row({
  assets: list(
    row<AssetRow>({
      asset: id,
      walletBalance: decimal,
      unrealizedProfit: decimal,
      availableBalance: decimal,
    }),
  ),
  canTrade: optional(codec.boolean),
});

export interface IncomeRow extends Row {
  readonly incomeType: string;
  /** Positive when received. */
  readonly income: Decimal;
  readonly asset: string;
  readonly symbol: string | undefined;
  readonly time: number;
  /** Unique only within a type. */
  readonly tranId: string;
}

export const IncomeRow: Codec<IncomeRow> = row({
  incomeType: id,
  income: decimal,
  asset: id,
  symbol: optional(id),
  time,
  tranId: id,
});

export interface CommissionRow extends Row {
  readonly makerCommissionRate: Decimal;
  readonly takerCommissionRate: Decimal;
}

export const CommissionRow: Codec<CommissionRow> = row({
  makerCommissionRate: decimal,
  takerCommissionRate: decimal,
});

export interface Bracket extends Row {
  readonly initialLeverage: Decimal;
  readonly maintMarginRatio: Decimal;
  /** USDⓈ-M's bound, in quote currency. */
  readonly notionalCap: Decimal | undefined;
  /** COIN-M's, in coin. */
  readonly qtyCap: Decimal | undefined;
}

export interface BracketRow extends Row {
  readonly symbol: string;
  readonly brackets: Bracket[];
}

export const BracketRow: Codec<BracketRow> = row({
  symbol: id,
  brackets: list(
    row<Bracket>({
      initialLeverage: positive,
      maintMarginRatio: size,
      notionalCap: positiveOrAbsent,
      qtyCap: positiveOrAbsent,
    }),
  ),
});
