// What the server holds and the clients must arrive at. Both sides derive it from here, by index.

export const API_KEY = "bench-key-0123456789";
export const API_SECRET = "bench-secret-0123456789-0123456789-0";

export const SYMBOL = "BTC/USDT:USDT";
export const MARKET_ID = "BTCUSDT";
export const CONTRACT = "E-BTC-USDT";

/** The limit buy that every client places. A futuresopenapi contract is 0.001 BTC. */
export const ORDER = { quantity: "0.012", contracts: "12", price: "64000.5" } as const;
/** Every acknowledged id starts with this, on either venue. */
export const ACK_PREFIX = "33025076";

export const USUAL_MARKETS = 550;
export const LISTED_ORDERS = 50;
export const BOOK_DEPTH = 200;
/** A book frame is dated this many milliseconds after the epoch, plus its update number. */
export const BOOK_TIME = 1_790_000_000_000;

/** An open order or a fill. */
export interface Entry {
  readonly id: string;
  readonly side: "buy" | "sell";
  readonly price: string;
  readonly quantity: string;
}

export type Level = readonly [price: string, quantity: string];

export interface Sides<A = Level> {
  readonly bids: readonly A[];
  readonly asks: readonly A[];
}

export function times<A>(count: number, make: (index: number) => A): A[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** A whole number of units as decimal text: `fixed(12, 3)` is "0.012". */
export function fixed(units: number, places: number): string {
  const digits = String(units).padStart(places + 1, "0");
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

export function uuid(prefix: string, index: number): string {
  return `${prefix}-5c1e-4a7b-9d20-${String(index).padStart(12, "0")}`;
}

/** A whole number below `count` that looks random, and is always the same for an index and a purpose. */
export function drawn(index: number, purpose: string, count: number): number {
  let hash = index;
  for (const letter of purpose) {
    hash = Math.imul(hash ^ letter.charCodeAt(0), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) % count;
}

function letters(value: number, count: number): string {
  return times(count, (place) => String.fromCharCode(65 + (Math.floor(value / 26 ** place) % 26))).join("");
}

/** Four to seven letters, of which the first four are this index's alone. */
export function coinAt(index: number): string {
  if (index === 0) return "BTC";
  return letters(index * 282_427, 4) + letters(drawn(index, "name", 26 ** 3), drawn(index, "length", 4));
}

export function tickAt(index: number): string {
  if (index === 0) return "0.10";
  return fixed([1, 5, 10][drawn(index, "tick", 3)] ?? 1, 2 + drawn(index, "scale", 6));
}

export function contractsAt(index: number): number {
  return 1 + ((index * 37) % 900);
}

export function entryAt(index: number): Entry {
  const side = index % 2 === 0 ? "buy" : "sell";
  const ticks = 650_000 + (side === "buy" ? -7 : 7) * (1 + (index % 5000));
  return {
    id: uuid("7f3a91c4", index),
    side,
    price: fixed(ticks, 1),
    quantity: fixed(contractsAt(index), 3),
  };
}

/** futuresopenapi sends ids as bare numbers that a float cannot hold. */
export function contractEntryAt(index: number): Entry {
  return { ...entryAt(index), id: `259396989397${String(index).padStart(6, "0")}` };
}

/** Each side has 201 prices, of which one near the top is empty. Every delta moves that gap. */
function gapAt(update: number): number {
  return (update * 7) % 40;
}

function sidesOf(slots: readonly number[], update: number): Sides {
  const side = (best: number, step: number): Level[] =>
    slots.map((slot) => [
      fixed(best + step * slot, 1),
      slot === gapAt(update) ? "0" : fixed(1 + ((update * 131 + slot * 17 + best) % 9000), 3),
    ]);
  return { bids: side(649_999, -1), asks: side(650_000, 1) };
}

/** The book at update 1. */
export function snapshot(): Sides {
  const slots = times(BOOK_DEPTH + 1, (slot) => slot).filter((slot) => slot !== gapAt(1));
  return sidesOf(slots, 1);
}

/** Any run of this many deltas overwrites every level that a delta ever touches. */
export const DELTA_CYCLE = 140;

/** Ten levels: on each side one deletion, one insertion and three new sizes. */
export function deltaAt(update: number): Sides {
  const gap = gapAt(update);
  const slots = [gap, gapAt(update - 1), gap + 1, gap + 20, 60 + ((update * 11) % DELTA_CYCLE)];
  return sidesOf(
    slots.sort((a, b) => a - b),
    update,
  );
}
