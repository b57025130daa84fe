// The fields of a parsed JSON frame, checked.

import type { BookLevel, Decimal, Side } from "@perpkit/core";
import { aboveZero, numberReader, sizeOf } from "../cells/numbers.js";
import { readId } from "../cells/trades.js";
import type { Sizing } from "../contracts.js";
import { Flaw, quote } from "../faults.js";
import type { Pass } from "../file.js";
import type { InOrder } from "../in-order.js";
import { cellOf } from "../input/json.js";
import type { BookRow, RowKind, TradeRow } from "../rows.js";

export type Frame = Readonly<Record<string, unknown>>;

export interface FrameContext {
  readonly out: InOrder;
  readonly pass: Pass;
  readonly contract: Decimal | undefined;
  /** The first frames of the file. */
  readonly sample: readonly Frame[];
}

export interface FrameDecoder {
  /** `arrived` is the recorder's own time, where the line has one. */
  frame(frame: Frame, arrived: number | undefined): void;
  end?(): void;
}

/** One venue's frames, a line each. */
export interface Dialect {
  readonly format: string;
  /** What a file of them may hold. */
  readonly kinds: readonly RowKind[];
  owns(frame: Frame): boolean;
  marketOf(frame: Frame): unknown;
  timeOf(frame: Frame): unknown;
  sizing(market: string): Sizing;
  decoder(context: FrameContext): FrameDecoder;
}

const number = numberReader(".");

/** The last moment that a Date can hold. */
const MAX_TIME = 8.64e15;

export function wholeOf(value: unknown, what: string): number {
  const whole = typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof whole === "number" && Number.isInteger(whole) && whole >= 0 && whole <= MAX_TIME) return whole;
  throw new Flaw(
    value === undefined
      ? `the ${what} is missing.`
      : `the ${what} ${quote(cellOf(value))} is not a whole number.`,
  );
}

export function positiveOf(value: unknown, what: string): Decimal {
  return aboveZero(number(cellOf(value), what), what);
}

function levelsOf(value: unknown, what: string, contract: Decimal | undefined): BookLevel[] {
  if (!Array.isArray(value)) throw new Flaw(`the ${what} are not a list.`);
  return value.map((level: unknown) => {
    if (!Array.isArray(level)) throw new Flaw(`one of the ${what} is not a list of a price and a size.`);
    return {
      price: positiveOf(level[0], "price"),
      quantity: sizeOf(number(cellOf(level[1]), "size"), "size", contract),
    };
  });
}

export function bookRow(
  time: unknown,
  snapshot: boolean,
  [bids, asks]: readonly [unknown, unknown],
  contract: Decimal | undefined,
): BookRow {
  return {
    kind: "book",
    time: wholeOf(time, "time"),
    snapshot,
    bids: levelsOf(bids, "bids", contract),
    asks: levelsOf(asks, "asks", contract),
  };
}

export function tradeRow(
  { time, id, price, quantity }: Readonly<Record<"time" | "id" | "price" | "quantity", unknown>>,
  side: Side,
  contract: Decimal | undefined,
): TradeRow {
  return {
    kind: "trade",
    time: wholeOf(time, "time"),
    id: readId(cellOf(id)),
    side,
    price: positiveOf(price, "price"),
    quantity: sizeOf(positiveOf(quantity, "quantity"), "quantity", contract),
  };
}

/** Once a change is missing no level can be trusted, so the book is emptied rather than left wrong. */
export function breakBook(out: InOrder, time: number, cause: string): void {
  out.warn(
    "breaks in the book",
    `the book's sequence breaks, as ${cause}. It is empty until the next snapshot.`,
  );
  out.add({ kind: "book", time, snapshot: true, bids: [], asks: [] });
}
