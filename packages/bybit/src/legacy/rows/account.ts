import type { Decimal, MarginMode, PositionSide } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { RiskLimitRow } from "./market.js";

const {
  boolean,
  decimal,
  id,
  isoTime,
  listOrNone,
  lookup,
  optional,
  positiveOrAbsent,
  row,
  seconds,
  size,
  string,
} = codec;

const positionSide = lookup({ Buy: "long", buy: "long", Sell: "short", sell: "short" }, undefined);

export interface PositionRow extends Row {
  readonly symbol: string;
  /** Absent when flat. */
  readonly side: PositionSide | undefined;
  readonly size: Decimal;
  readonly entry_price: Decimal | undefined;
  /** 999999 stands for none. */
  readonly liq_price: Decimal | undefined;
  readonly leverage: Decimal | undefined;
  /** 1 on the wire is cross margin, and 0 isolated. */
  readonly auto_add_margin: MarginMode | undefined;
  readonly position_margin: Decimal | undefined;
  readonly unrealised_pnl: Decimal | undefined;
  readonly take_profit: Decimal | undefined;
  readonly stop_loss: Decimal | undefined;
  readonly trailing_stop: Decimal | undefined;
  readonly wallet_balance: Decimal | undefined;
}

export const PositionRow: Codec<PositionRow> = codec.demand(
  row<PositionRow>({
    symbol: id,
    side: positionSide,
    size,
    entry_price: positiveOrAbsent,
    liq_price: positiveOrAbsent,
    leverage: positiveOrAbsent,
    auto_add_margin: lookup({ 0: "isolated", 1: "cross" }, undefined),
    position_margin: positiveOrAbsent,
    unrealised_pnl: optional(decimal),
    take_profit: positiveOrAbsent,
    stop_loss: positiveOrAbsent,
    trailing_stop: positiveOrAbsent,
    wallet_balance: optional(decimal),
  }),
  (position) => {
    if (position.size.isZero()) return undefined;
    if (!position.side) return ["side", "Buy or Sell on an open position"];
    return position.entry_price ? undefined : ["entry_price", "an entry price on an open position"];
  },
);

export interface LeverageRow extends Row {
  /** 0 means cross margin. */
  readonly leverage: Decimal;
}

export const LeverageRow: Codec<LeverageRow> = row({ leverage: size });

export interface RiskLimitChange extends Row {
  readonly position: PositionRow;
  readonly risk: RiskLimitRow;
}

export const RiskLimitChange: Codec<RiskLimitChange> = row({ position: PositionRow, risk: RiskLimitRow });

export interface BalanceRow extends Row {
  readonly wallet_balance: Decimal;
  readonly available_balance: Decimal | undefined;
  readonly equity: Decimal | undefined;
  readonly unrealised_pnl: Decimal | undefined;
}

export const BalanceRow: Codec<BalanceRow> = row({
  wallet_balance: decimal,
  available_balance: optional(decimal),
  equity: optional(decimal),
  unrealised_pnl: optional(decimal),
});

export interface FundRow extends Row {
  readonly id: string;
  readonly coin: string;
  readonly type: string;
  readonly amount: Decimal;
  /** On realized profit, this holds the symbol. */
  readonly address: string | undefined;
  readonly wallet_balance: Decimal | undefined;
  readonly exec_time: number;
}

export const FundRow: Codec<FundRow> = row({
  id,
  coin: id,
  type: string,
  amount: decimal,
  address: optional(string),
  wallet_balance: optional(decimal),
  exec_time: isoTime,
});

export interface WithdrawalRow extends Row {
  readonly id: string;
  readonly coin: string;
  readonly status: string;
  readonly amount: Decimal;
  readonly fee: Decimal | undefined;
  readonly tx_id: string | undefined;
  readonly submited_at: number;
}

export const WithdrawalRow: Codec<WithdrawalRow> = row({
  id,
  coin: id,
  status: string,
  amount: size,
  fee: optional(size),
  tx_id: optional(string),
  submited_at: isoTime,
});

export interface FundingRow extends Row {
  readonly symbol: string;
  readonly side: PositionSide | undefined;
  readonly size: Decimal;
  readonly funding_rate: Decimal;
  /** Positive when paid. */
  readonly exec_fee: Decimal;
  readonly exec_timestamp: number;
}

export const FundingRow: Codec<FundingRow> = row({
  symbol: id,
  side: positionSide,
  size,
  funding_rate: decimal,
  exec_fee: decimal,
  exec_timestamp: seconds,
});

export interface PredictedFundingRow extends Row {
  readonly predicted_funding_rate: Decimal;
  readonly predicted_funding_fee: Decimal;
}

export const PredictedFundingRow: Codec<PredictedFundingRow> = row({
  predicted_funding_rate: decimal,
  predicted_funding_fee: decimal,
});

export interface ApiKeyRow extends Row {
  readonly note: string | undefined;
  readonly ips: string[];
  readonly permissions: string[];
  readonly read_only: boolean | undefined;
  readonly expired_at: number | undefined;
}

export const ApiKeyRow: Codec<ApiKeyRow> = row({
  note: optional(string),
  ips: listOrNone(string),
  permissions: listOrNone(string),
  read_only: optional(boolean),
  expired_at: optional(isoTime),
});
