import type { Decimal, MarginMode, PositionSide } from "@perpkit/core";
import { type Codec, codec, decode, isLeft, isRecord, type Row, type RowFields } from "@perpkit/core/adapter";
import { serial } from "./orders.js";

const {
  decimal,
  id,
  integer,
  list,
  listOrNone,
  lookup,
  optional,
  positive,
  positiveOrAbsent,
  row,
  size,
  string,
  time,
} = codec;

const positionSide = codec.oneOf({ BUY: "long", SELL: "short" });
const marginMode = lookup({ 1: "cross", 2: "isolated" }, undefined);

export interface PositionRow extends Row {
  readonly id: string;
  readonly side: PositionSide;
  /** Contracts held now. */
  readonly volume: Decimal;
  /** 1 while the position is live. */
  readonly status: number | undefined;
  /** The true entry price. `avgPrice` is reset at each settlement. */
  readonly openPrice: Decimal | undefined;
  /** The mark price, despite its name. */
  readonly indexPrice: Decimal | undefined;
  /** The liquidation price. */
  readonly reducePrice: Decimal | undefined;
  /** Unrealized profit from `openPrice`, despite its name. */
  readonly openRealizedAmount: Decimal | undefined;
  /** Unrealized profit since the last settlement. */
  readonly unRealizedAmount: Decimal | undefined;
  readonly leverageLevel: Decimal | undefined;
  readonly positionType: MarginMode | undefined;
  readonly holdAmount: Decimal | undefined;
}

type Figures = Omit<PositionRow, "id">;

const FIGURES: RowFields<Figures> = {
  side: positionSide,
  volume: size,
  status: optional(integer),
  openPrice: positiveOrAbsent,
  indexPrice: positiveOrAbsent,
  reducePrice: positiveOrAbsent,
  openRealizedAmount: optional(decimal),
  unRealizedAmount: optional(decimal),
  leverageLevel: positiveOrAbsent,
  positionType: marginMode,
  holdAmount: positiveOrAbsent,
};

export function isLive({ volume, status }: Figures): boolean {
  return volume.isPositive() && status !== 0;
}

function withEntryPrice<A extends Figures>(position: Codec<A>): Codec<A> {
  return codec.demand(position, (read) =>
    isLive(read) && !read.openPrice ? ["openPrice", "an entry price on an open position"] : undefined,
  );
}

export interface NamedPositionRow extends PositionRow {
  readonly contractName: string;
}

export const NamedPositionRow: Codec<NamedPositionRow> = withEntryPrice(
  row<NamedPositionRow>({ ...FIGURES, id, contractName: id }),
);

/** A position as the unified calls read it. Koinbay's example has no id, which only a change of margin needs. */
export type HeldRow = Omit<NamedPositionRow, "id">;

export const HeldRow: Codec<HeldRow> = withEntryPrice(row<HeldRow>({ ...FIGURES, contractName: id }));

export interface PositionPage<A = NamedPositionRow> extends Row {
  readonly records: A[];
  readonly total: number | undefined;
}

export function positionPage<A>(item: Codec<A>): Codec<PositionPage<A>> {
  return row<PositionPage<A>>({ records: list(item), total: optional(integer) });
}

/** One margin coin. */
export interface AccountRow<A = PositionRow> extends Row {
  readonly marginCoin: string;
  /** The balance, including the margin of cross positions. Absent on a coin that is not in use. */
  readonly accountNormal: Decimal | undefined;
  /** Margin frozen by orders. */
  readonly accountLock: Decimal | undefined;
  /** The margin of isolated positions. */
  readonly partPositionNormal: Decimal | undefined;
  /** The margin of cross positions. */
  readonly totalPositionNormal: Decimal | undefined;
  readonly unrealizedAmount: Decimal | undefined;
  readonly positionVos: (Row & { readonly contractName: string; readonly positions: A[] })[];
}

const PositionRow = withEntryPrice(row<PositionRow>({ ...FIGURES, id }));

function isInUse(coin: AccountRow<unknown>): boolean {
  const margins = [coin.accountLock, coin.partPositionNormal, coin.totalPositionNormal];
  const legs = coin.positionVos.flatMap(({ raw }) => (isRecord(raw) && raw.positions) || []);
  return (
    margins.some((margin) => margin?.isPositive()) ||
    legs.map((leg) => decode(PositionRow, leg)).some((leg) => isLeft(leg) || isLive(leg.right))
  );
}

/** Whether positions hold some of a coin, and the reply has no list of them. */
export function hidesPositions({
  partPositionNormal,
  totalPositionNormal,
  raw,
}: AccountRow<unknown>): boolean {
  const holdsMargin = [partPositionNormal, totalPositionNormal].some((margin) => margin?.isPositive());
  return holdsMargin && !(isRecord(raw) && Array.isArray(raw.positionVos));
}

/** Brands send `null` for figures that they do not have. A coin without a balance must be one that is not in use. */
export function accountRow<A>(position: Codec<A>): Codec<AccountRow<A>> {
  const fields = row<AccountRow<A>>({
    marginCoin: id,
    accountNormal: optional(decimal),
    accountLock: optional(decimal),
    partPositionNormal: optional(decimal),
    totalPositionNormal: optional(decimal),
    unrealizedAmount: optional(decimal),
    positionVos: listOrNone(row({ contractName: id, positions: listOrNone(position) })),
  });
  return codec.demand(fields, (coin) => {
    const isUnused = isRecord(coin.raw) && coin.raw.accountNormal === null && !isInUse(coin);
    return coin.accountNormal || isUnused ? undefined : ["accountNormal", "a decimal"];
  });
}

export const AccountRows: Codec<AccountRow[]> = codec.field("account", list(accountRow(PositionRow)));

/** A row of Koinbay's `positions`. */
export interface BriefPositionRow extends Row {
  readonly symbol: string;
  readonly positionSide: PositionSide;
  readonly positionVolume: Decimal;
  readonly canCloseVolume: Decimal | undefined;
  readonly openPrice: Decimal | undefined;
  readonly leverage: Decimal | undefined;
  readonly positionType: MarginMode | undefined;
}

export const BriefPositionRow: Codec<BriefPositionRow> = row({
  symbol: id,
  positionSide,
  positionVolume: size,
  canCloseVolume: optional(size),
  openPrice: positiveOrAbsent,
  leverage: positiveOrAbsent,
  positionType: marginMode,
});

/** A position that has been closed. */
export interface ProfitRow extends Row {
  readonly id: string;
  readonly side: PositionSide;
  /** Contracts. */
  readonly volume: Decimal;
  readonly openPrice: Decimal;
  readonly closePrice: Decimal | undefined;
  /** Profit after fees and funding. */
  readonly historyRealizedAmount: Decimal;
  readonly mtime: number;
}

export const ProfitRow: Codec<ProfitRow> = row({
  id: serial,
  side: positionSide,
  volume: size,
  openPrice: positive,
  closePrice: positiveOrAbsent,
  historyRealizedAmount: decimal,
  mtime: time,
});

export interface TransactionRow extends Row {
  readonly id: string;
  /** The number of the type. `type` has it too, or a translated label. */
  readonly scene: string | undefined;
  readonly type: string | undefined;
  readonly contractOtherName: string | undefined;
  readonly amount: Decimal;
  readonly ctimeMillis: number;
}

export interface TransactionPage extends Row {
  readonly transList: TransactionRow[];
  readonly count: number | undefined;
}

export const TransactionPage: Codec<TransactionPage> = row({
  transList: list(
    row<TransactionRow>({
      id,
      scene: optional(id),
      type: optional(string),
      contractOtherName: optional(string),
      amount: decimal,
      ctimeMillis: time,
    }),
  ),
  count: optional(integer),
});
