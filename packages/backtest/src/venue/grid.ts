// Telling a market's tick and step from its rows, as few files state them.

import { Decimal } from "@perpkit/core";
import type { HistoryRow } from "../history/rows.js";

/** A float that was printed in full has this many digits, and its last ones are noise. */
const FLOAT_DIGITS = 15;
/** So many different values that all end in 0 or 5 are no accident. */
const EVIDENCE = 50;

export function pricesOf(row: HistoryRow): Decimal[] {
  if (row.kind === "candle") return [row.open, row.high, row.low, row.close];
  if (row.kind === "book") return [...row.bids, ...row.asks].map(({ price }) => price);
  return row.kind === "trade" ? [row.price] : [];
}

export function quantitiesOf(row: HistoryRow): Decimal[] {
  if (row.kind === "candle") return [row.volume];
  if (row.kind === "book") return [...row.bids, ...row.asks].map(({ quantity }) => quantity);
  return row.kind === "trade" ? [row.quantity] : [];
}

/** The step that all of some values are on: a power of ten up to 1, or five times one. */
export function stepOf(values: readonly Decimal[]): Decimal | undefined {
  const isTelling = (text: string): boolean =>
    text !== "0" && text.replace(/^[0.]+|\./g, "").length < FLOAT_DIGITS;
  const telling = [...new Set(values.map(String))].filter(isTelling).map(Decimal.from);
  if (telling.length === 0) return undefined;
  const places = telling.reduce((most, value) => Math.max(most, value.places()), 0);
  const fives = `5e-${places}`;
  const isCoarser =
    places > 0 && telling.length >= EVIDENCE && telling.every((value) => value.isMultipleOf(fives));
  return Decimal.from(isCoarser ? fives : `1e-${places}`);
}

/** Whole volumes tell nothing of a dear coin's step, and no venue's is worth this much quote currency. */
const DEAREST_STEP = 1000;
const USUAL_STEP_WORTH = 200;

/** A step of base currency, made finer if it is too dear to be true. */
export function affordable(step: Decimal, price: Decimal): Decimal {
  if (step.mul(price).lte(DEAREST_STEP)) return step;
  let finer = step;
  while (finer.mul(price).gt(USUAL_STEP_WORTH)) finer = finer.mul("0.1");
  return finer;
}
