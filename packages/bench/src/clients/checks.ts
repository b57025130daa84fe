import {
  ACK_PREFIX,
  DELTA_CYCLE,
  deltaAt,
  type Entry,
  type Level,
  type Sides,
  snapshot,
} from "../scenario.js";

/** An Entry as a client has it: amounts may be text, floats or Decimals. */
export type SeenEntry = { readonly [K in keyof Entry]: unknown };

export type SeenLevel = readonly [price: unknown, quantity: unknown];

/** Decimal text without trailing zeros, so that "64000.0" equals 64000. */
export function plain(amount: unknown): string {
  const text = String(amount);
  return text.includes(".") ? text.replace(/\.?0*$/, "") : text;
}

export function checkLines(what: string, actual: readonly string[], expected: readonly string[]): void {
  if (actual.length !== expected.length)
    throw new Error(`There are ${actual.length} ${what}, not ${expected.length}.`);
  const index = expected.findIndex((line, at) => line !== actual[at]);
  if (index >= 0) throw new Error(`Among the ${what} is "${actual[index]}", not "${expected[index]}".`);
}

export function checkAck(id: unknown): void {
  if (!String(id).startsWith(ACK_PREFIX)) throw new Error(`The server gave no order the id ${id}.`);
}

export function checkAcks(ids: readonly unknown[], count: number): void {
  for (const id of ids) checkAck(id);
  const distinct = new Set(ids).size;
  if (distinct !== count) throw new Error(`There are ${distinct} orders, not ${count}.`);
}

/** Clients differ in how they sort a list, so any order will do. */
export function checkEntries(actual: readonly SeenEntry[], expected: readonly Entry[]): void {
  const line = ({ id, side, price, quantity }: SeenEntry): string =>
    `${id} ${String(side).toLowerCase()} ${plain(quantity)} at ${plain(price)}`;
  checkLines("rows", actual.map(line).sort(), expected.map(line).sort());
}

/** Checks every level of a book, in order, against a replay of the feed up to an update. */
export function checkBook(actual: Sides<SeenLevel>, update: number): void {
  const first = snapshot();
  const replayed = { bids: new Map(first.bids), asks: new Map(first.asks) };
  for (let at = Math.max(2, update - DELTA_CYCLE); at <= update; at++) {
    const { bids, asks } = deltaAt(at);
    for (const level of bids) replayed.bids.set(...level);
    for (const level of asks) replayed.asks.set(...level);
  }
  const line = ([price, quantity]: SeenLevel): string => `${plain(quantity)} at ${plain(price)}`;
  const rising = (side: Map<string, string>): Level[] =>
    [...side].filter(([, quantity]) => quantity !== "0").sort(([a], [b]) => a.localeCompare(b));
  checkLines("bids", actual.bids.map(line), rising(replayed.bids).reverse().map(line));
  checkLines("asks", actual.asks.map(line), rising(replayed.asks).map(line));
}
