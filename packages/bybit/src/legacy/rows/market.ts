import type { Decimal, Side } from "@perpkit/core";
import { type Codec, codec, type Row } from "@perpkit/core/adapter";
import { side } from "../../common.js";

const { decimal, id, isoTime, optional, positive, positiveOrAbsent, row, seconds, size, string } = codec;

export interface SymbolRow extends Row {
  readonly name: string;
  readonly status: string | undefined;
  readonly base_currency: string;
  readonly quote_currency: string;
  readonly maker_fee: Decimal | undefined;
  readonly taker_fee: Decimal | undefined;
  readonly leverage_filter: (Row & { readonly max_leverage: Decimal | undefined }) | undefined;
  readonly price_filter: Row & { readonly tick_size: Decimal };
  readonly lot_size_filter: Row & {
    readonly qty_step: Decimal;
    readonly min_trading_qty: Decimal | undefined;
    readonly max_trading_qty: Decimal | undefined;
  };
}

export const SymbolRow: Codec<SymbolRow> = row({
  name: id,
  status: optional(string),
  base_currency: id,
  quote_currency: id,
  maker_fee: optional(decimal),
  taker_fee: optional(decimal),
  leverage_filter: optional(
    row<NonNullable<SymbolRow["leverage_filter"]>>({ max_leverage: positiveOrAbsent }),
  ),
  price_filter: row({ tick_size: positive }),
  lot_size_filter: row({
    qty_step: positive,
    min_trading_qty: positiveOrAbsent,
    max_trading_qty: positiveOrAbsent,
  }),
});

export interface TickerRow extends Row {
  readonly symbol: string;
  readonly last_price: Decimal | undefined;
  readonly bid_price: Decimal | undefined;
  readonly ask_price: Decimal | undefined;
  readonly mark_price: Decimal | undefined;
  readonly index_price: Decimal | undefined;
  readonly high_price_24h: Decimal | undefined;
  readonly low_price_24h: Decimal | undefined;
  readonly volume_24h: Decimal | undefined;
  readonly open_interest: Decimal | undefined;
  readonly funding_rate: Decimal | undefined;
  readonly next_funding_time: number | undefined;
}

export const TickerRow: Codec<TickerRow> = row({
  symbol: id,
  last_price: positiveOrAbsent,
  bid_price: positiveOrAbsent,
  ask_price: positiveOrAbsent,
  mark_price: positiveOrAbsent,
  index_price: positiveOrAbsent,
  high_price_24h: positiveOrAbsent,
  low_price_24h: positiveOrAbsent,
  volume_24h: optional(size),
  open_interest: optional(size),
  funding_rate: optional(decimal),
  next_funding_time: optional(isoTime),
});

export interface LevelRow extends Row {
  readonly side: Side;
  readonly price: Decimal;
  readonly size: Decimal;
}

export const LevelRow: Codec<LevelRow> = row({ side, price: positive, size });

/** Rows that have no time of their own, with that of their reply in epoch milliseconds. */
export interface Stamped<A> extends Row {
  readonly result: A[];
  readonly time_now: number;
}

export function stamped<A>(item: Codec<A>): Codec<Stamped<A>> {
  return row<Stamped<A>>({ result: codec.listOrNone(item), time_now: seconds });
}

export interface TradeRow extends Row {
  readonly id: string;
  readonly side: Side;
  readonly price: Decimal;
  readonly qty: Decimal;
  readonly time: number;
}

export const TradeRow: Codec<TradeRow> = row({ id, side, price: positive, qty: size, time: isoTime });

export interface KlineRow extends Row {
  /** Epoch milliseconds here; seconds on the wire. */
  readonly open_time: number;
  readonly open: Decimal;
  readonly high: Decimal;
  readonly low: Decimal;
  readonly close: Decimal;
  readonly volume: Decimal;
}

export const KlineRow: Codec<KlineRow> = row({
  open_time: seconds,
  open: size,
  high: size,
  low: size,
  close: size,
  volume: size,
});

export interface AnnouncementRow extends Row {
  readonly id: string;
  readonly title: string;
  readonly link: string;
  readonly summary: string | undefined;
  readonly created_at: number;
}

export const AnnouncementRow: Codec<AnnouncementRow> = row({
  id,
  title: string,
  link: string,
  summary: optional(string),
  created_at: isoTime,
});

export interface FundingRateRow extends Row {
  readonly symbol: string;
  readonly funding_rate: Decimal;
  readonly funding_rate_timestamp: number;
}

export const FundingRateRow: Codec<FundingRateRow> = row({
  symbol: id,
  funding_rate: decimal,
  funding_rate_timestamp: seconds,
});

export interface RiskLimitRow extends Row {
  readonly id: string;
  readonly coin: string;
  /** The largest position value, in `coin`. */
  readonly limit: Decimal;
  /** A percentage. */
  readonly maintain_margin: Decimal;
  /** A percentage. */
  readonly starting_margin: Decimal;
}

export const RiskLimitRow: Codec<RiskLimitRow> = row({
  id,
  coin: id,
  limit: size,
  maintain_margin: size,
  starting_margin: positive,
});
