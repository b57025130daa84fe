import type { ExchangeError, MarginMode, Side } from "@perpkit/core";
import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";

/** A row as `codec.separately` gives it. */
export type Separate<A> = A | ExchangeError;

export type PosSide = "net" | "long" | "short";

/** A row that names its contract. */
export interface OnInstrument extends Row {
  readonly instId: string;
}

export const side: Codec<Side> = codec.oneOf({ buy: "buy", sell: "sell" });

export const posSide: Codec<PosSide> = codec.oneOf({ net: "net", long: "long", short: "short" });

export const marginMode: Codec<MarginMode> = codec.oneOf({ cross: "cross", isolated: "isolated" });

/** Rows spell a flag as text, and old ones leave it blank. */
export const flag: Codec<boolean | undefined> = codec.optional(
  codec.prepared(String, codec.oneOf({ true: true, false: false })),
);

/** The rows of a reply or a frame. */
export function rows<A>(row: Codec<A>): Codec<A[]> {
  return codec.field("data", codec.list(row));
}

export function firstRow<A>(row: Codec<A>): Codec<A> {
  return codec.field("data", codec.field(0, row));
}

/** Unfiltered lists and channels also hold the rows of spot, margin, options and events. */
export function isOtherProduct(row: unknown): boolean {
  return isRecord(row) && ["SPOT", "MARGIN", "OPTION", "EVENTS"].includes(String(row.instType));
}

/** The rows of swaps and futures. */
export function derivativeRows<A>(row: Codec<A>): Codec<A[]> {
  const kept = (data: unknown): unknown =>
    Array.isArray(data) ? data.filter((each) => !isOtherProduct(each)) : data;
  return codec.field("data", codec.prepared(kept, codec.list(row)));
}
