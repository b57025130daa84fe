import type { Decimal, MarginMode, PositionSide } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { marginMode, type OnInstrument, type PosSide, posSide } from "./envelope.js";

const { decimal, id, listOrNone, oneOf, optional, positive, positiveOrAbsent, row, size, time } = codec;

export interface ConfigRow extends Row {
  /** 1 is spot, 2 futures, 3 multi-currency margin and 4 portfolio margin. */
  readonly acctLv: string;
  readonly posMode: "net_mode" | "long_short_mode";
  /** The key's permissions, with commas between. */
  readonly perm: string | undefined;
  /** The addresses that the key is bound to. */
  readonly ip: string | undefined;
}

export const ConfigRow: Codec<ConfigRow> = row({
  acctLv: id,
  posMode: oneOf({ net_mode: "net_mode", long_short_mode: "long_short_mode" }),
  perm: optional(id),
  ip: optional(id),
});

export interface BalanceRow extends Row {
  readonly ccy: string;
  readonly eq: Decimal;
  readonly upl: Decimal | undefined;
  readonly availEq: Decimal | undefined;
  readonly availBal: Decimal | undefined;
}

export const BalanceRow: Codec<BalanceRow> = row({
  ccy: id,
  eq: decimal,
  upl: optional(decimal),
  availEq: optional(decimal),
  availBal: optional(decimal),
});

export interface PositionRow extends OnInstrument {
  readonly posSide: PosSide;
  /** Contracts, with a sign only if `posSide` is `net`. */
  readonly pos: Decimal;
  readonly mgnMode: MarginMode;
  readonly avgPx: Decimal | undefined;
  /** The entry price of a future whose `avgPx` is reset by daily settlement. */
  readonly nonSettleAvgPx: Decimal | undefined;
  readonly markPx: Decimal | undefined;
  readonly liqPx: Decimal | undefined;
  readonly upl: Decimal | undefined;
  readonly lever: Decimal | undefined;
  readonly margin: Decimal | undefined;
  readonly imr: Decimal | undefined;
}

export const PositionRow: Codec<PositionRow> = codec.demand(
  row<PositionRow>({
    instId: id,
    posSide: posSide,
    pos: decimal,
    mgnMode: marginMode,
    avgPx: positiveOrAbsent,
    nonSettleAvgPx: positiveOrAbsent,
    markPx: positiveOrAbsent,
    liqPx: positiveOrAbsent,
    upl: optional(decimal),
    lever: positiveOrAbsent,
    margin: optional(decimal),
    imr: optional(decimal),
  }),
  ({ pos, avgPx }) => (pos.isZero() || avgPx ? undefined : ["avgPx", "the entry price of an open position"]),
);

export interface LeverageRow extends OnInstrument {
  readonly mgnMode: MarginMode;
  readonly posSide: string | undefined;
  readonly lever: Decimal;
}

export const LeverageRow: Codec<LeverageRow> = row({
  instId: id,
  mgnMode: marginMode,
  posSide: optional(id),
  lever: positive,
});

/** A position that has been closed, in whole or in part. */
export interface ClosedRow extends OnInstrument {
  readonly posId: string;
  readonly type: string;
  readonly direction: PositionSide;
  readonly openAvgPx: Decimal;
  /** The entry price of a future whose `openAvgPx` is reset by daily settlement. */
  readonly nonSettleAvgPx: Decimal | undefined;
  readonly ccy: string | undefined;
  readonly closeAvgPx: Decimal | undefined;
  readonly closeTotalPos: Decimal;
  readonly realizedPnl: Decimal;
  readonly cTime: number;
  readonly uTime: number;
}

export const ClosedRow: Codec<ClosedRow> = row({
  instId: id,
  posId: id,
  type: id,
  direction: oneOf({ long: "long", short: "short" }),
  openAvgPx: positive,
  nonSettleAvgPx: positiveOrAbsent,
  ccy: optional(id),
  closeAvgPx: positiveOrAbsent,
  closeTotalPos: size,
  realizedPnl: decimal,
  cTime: time,
  uTime: time,
});

export interface BillRow extends Row {
  readonly billId: string;
  readonly type: string;
  readonly ccy: string;
  readonly balChg: Decimal;
  /** The change to an isolated position's margin, which `balChg` leaves out. */
  readonly posBalChg: Decimal | undefined;
  readonly instType: string | undefined;
  readonly instId: string | undefined;
  readonly ts: number;
}

export const BillRow: Codec<BillRow> = row({
  billId: id,
  type: id,
  ccy: id,
  balChg: decimal,
  posBalChg: optional(decimal),
  instType: optional(id),
  instId: optional(id),
  ts: time,
});

/** Rates are negative when paid. */
export interface FeeGroupRow extends Row {
  readonly groupId: string;
  readonly maker: Decimal;
  readonly taker: Decimal;
}

export const FeeGroupRow: Codec<FeeGroupRow> = row({
  groupId: id,
  maker: decimal,
  taker: decimal,
});

export interface FeeRow extends Row {
  readonly feeGroup: FeeGroupRow[];
}

export const FeeRow: Codec<FeeRow> = row({
  feeGroup: listOrNone(FeeGroupRow),
});
