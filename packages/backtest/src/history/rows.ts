import type { BookLevel, Decimal, Side } from "@perpkit/core";

export interface CandleRow {
  readonly kind: "candle";
  /** When the candle opens, in epoch milliseconds. */
  readonly time: number;
  readonly open: Decimal;
  readonly high: Decimal;
  readonly low: Decimal;
  readonly close: Decimal;
  /** In the market's quantity unit. Zero where the file has none. */
  readonly volume: Decimal;
  /** Present on a candle that was still forming when the file was made. A backtest leaves it out. */
  readonly closed?: false;
}

export interface TradeRow {
  readonly kind: "trade";
  /** Epoch milliseconds. */
  readonly time: number;
  readonly id: string | undefined;
  /** The taker's side. */
  readonly side: Side;
  readonly price: Decimal;
  /** In the market's quantity unit. */
  readonly quantity: Decimal;
}

export interface FundingRow {
  readonly kind: "funding";
  /** When it was settled, in epoch milliseconds. */
  readonly time: number;
  /** The fraction of position value that longs paid shorts. */
  readonly rate: Decimal;
}

/** One change to a book. Each level has its new size, and a size of zero removes it. */
export interface BookRow {
  readonly kind: "book";
  /** Epoch milliseconds. */
  readonly time: number;
  /** Set when the levels replace the whole book. */
  readonly snapshot: boolean;
  readonly bids: readonly BookLevel[];
  readonly asks: readonly BookLevel[];
}

/** One row of a history file. */
export type HistoryRow = CandleRow | TradeRow | FundingRow | BookRow;

export type RowKind = HistoryRow["kind"];
