import type { BookLevel, Decimal, Side } from "@perpkit/core";

/** One candle of a history file. */
export interface CandleRow {
  /** Marks a candle. */
  readonly kind: "candle";
  /** When the candle opens, in epoch milliseconds. */
  readonly time: number;
  /** The first price of the interval. */
  readonly open: Decimal;
  /** The highest price of the interval. */
  readonly high: Decimal;
  /** The lowest price of the interval. */
  readonly low: Decimal;
  /** The last price of the interval. */
  readonly close: Decimal;
  /** In the market's quantity unit. Zero where the file has none. */
  readonly volume: Decimal;
  /** Present on a candle that was still forming when the file was made. A backtest leaves it out. */
  readonly closed?: false;
}

/** One public trade of a history file. */
export interface TradeRow {
  /** Marks a trade. */
  readonly kind: "trade";
  /** Epoch milliseconds. */
  readonly time: number;
  /** The venue's id for the trade. Absent where the file has none. */
  readonly id: string | undefined;
  /** The taker's side. */
  readonly side: Side;
  /** What it traded at, in quote currency. */
  readonly price: Decimal;
  /** In the market's quantity unit. */
  readonly quantity: Decimal;
}

/** One settled funding rate of a history file. */
export interface FundingRow {
  /** Marks a funding rate. */
  readonly kind: "funding";
  /** When it was settled, in epoch milliseconds. */
  readonly time: number;
  /** The fraction of position value that longs paid shorts. */
  readonly rate: Decimal;
}

/** One change to a book. Each level has its new size, and a size of zero removes it. */
export interface BookRow {
  /** Marks a change to the book. */
  readonly kind: "book";
  /** Epoch milliseconds. */
  readonly time: number;
  /** Set when the levels replace the whole book. */
  readonly snapshot: boolean;
  /** The buyers' levels that changed, or all of them in a snapshot. */
  readonly bids: readonly BookLevel[];
  /** The sellers' levels that changed, or all of them in a snapshot. */
  readonly asks: readonly BookLevel[];
}

/** One row of a history file. */
export type HistoryRow = CandleRow | TradeRow | FundingRow | BookRow;

/** What a row of history can be: a candle, a trade, a funding rate or a change to the book. */
export type RowKind = HistoryRow["kind"];
