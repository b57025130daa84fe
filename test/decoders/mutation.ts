import fc from "fast-check";
import { isLosslessNumber, LosslessNumber, parse, stringify } from "lossless-json";
import { Decimal, ExchangeError } from "perpkit";
import type { Result } from "perpkit/adapter";
import { expect } from "vitest";

type Path = (string | number)[];

/** Values that are no amount and do not mean "absent", so that no amount may come of them. */
const NEVER_AMOUNTS = [
  "NaN",
  "Infinity",
  "1e999",
  "0x10",
  "1,5",
  " 1",
  "9".repeat(300),
  "__proto__",
  "\ud800",
  { a: [] },
  [["x"]],
];
const OTHERS = [undefined, null, "", "0", "-1", "1e100", "1e-100", true, {}, [], "8640000000000000"];
const BARE_NUMBERS = ["0", "-1", "0.1", "1e400", "8389766036995847941"].map(
  (digits) => new LosslessNumber(digits),
);

/** Every place in a body. The first two items of a list stand for the rest, unless they are columns. */
function pathsIn(value: any, path: Path = []): Path[] {
  if (typeof value !== "object" || value === null || isLosslessNumber(value)) return [path];
  const keys = Array.isArray(value)
    ? [...value.keys()].slice(0, typeof value[0] === "string" ? 7 : 2)
    : Object.keys(value);
  return [path, ...keys.flatMap((key) => pathsIn(value[key], [...path, key]))];
}

function replaced(value: any, [key, ...rest]: Path, replacement: unknown): unknown {
  if (key === undefined) return replacement;
  const item = replaced(value[key], rest, replacement);
  return Array.isArray(value) ? value.with(key as number, item ?? null) : { ...value, [key]: item };
}

export interface Mutation {
  /** Which of the bodies it replaces. */
  readonly index: number;
  readonly text: string;
  readonly inventsNothing: boolean;
}

/** One of some bodies with one value swapped, or with a few characters cut out. */
export function mutationsOf(bodies: readonly string[]): fc.Arbitrary<Mutation> {
  const trees = bodies.map((body) => parse(body));
  const places = fc.constantFrom(
    ...trees.flatMap((tree, index) => pathsIn(tree).map((path) => ({ index, path }))),
  );
  const swap = (values: unknown[], inventsNothing: boolean) =>
    fc.tuple(places, fc.constantFrom(...values)).map(([{ index, path }, value]) => ({
      index,
      text: stringify(replaced(trees[index], path, value)) ?? "",
      inventsNothing,
    }));
  const cut = fc
    .tuple(fc.nat(bodies.length - 1), fc.noBias(fc.nat()), fc.integer({ min: 1, max: 9 }))
    .map(([index, place, length]) => {
      const [body, at] = [bodies[index]!, place % bodies[index]!.length];
      return { index, text: body.slice(0, at) + body.slice(at + length), inventsNothing: false };
    });
  return fc.noBias(
    fc.oneof(swap(NEVER_AMOUNTS, true), swap(OTHERS, false), swap([...OTHERS, ...BARE_NUMBERS], false), cut),
  );
}

const AMOUNT = /^-?\d+(\.\d+)?$/;
const isId = (value: unknown) => typeof value === "string" && value !== "";
const isAmount = (value: unknown) => value instanceof Decimal && !value.isNegative();
const isTime = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;

/** What a unified field must be wherever it is present. */
const RULES: Record<string, (value: any, row: any) => boolean> = {
  id: (value, row) =>
    isId(value) || (value === undefined && "price" in row && !("status" in row || "fee" in row)),
  orderId: (value, row) => isId(value) || !("liquidity" in row),
  quantity: isAmount,
  filled: isAmount,
  createdAt: isTime,
  time: (value) => value === undefined || isTime(value),
  side: (value) => [undefined, "buy", "sell", "long", "short", "linear", "inverse"].includes(value),
  tickSize: (value) => value.isPositive(),
  quantityStep: (value) => value.isPositive(),
};

/** Gathers the amounts in a value, and throws at anything unsound. `raw` is the venue's, and is not looked at. */
function inspect(value: any, amounts: Set<string>): Set<string> {
  if (value instanceof Decimal) {
    if (!AMOUNT.test(String(value))) throw new Error(`${value} is not a plain decimal.`);
    return amounts.add(String(value));
  }
  if (typeof value === "number" && !Number.isSafeInteger(value))
    throw new Error(`${value} is not an integer.`);
  if (typeof value !== "object" || value === null || value instanceof ExchangeError) return amounts;
  for (const [name, item] of Object.entries(value)) {
    if (Object.hasOwn(RULES, name) && !RULES[name]!(item, value))
      throw new Error(`${name} cannot be ${String(item)}.`);
    if (name !== "raw") inspect(item, amounts);
  }
  return amounts;
}

function amountsIn(result: Result<unknown>): Set<string> {
  if (result._tag === "Left") throw result.left;
  return inspect(result.right, new Set());
}

/** The amounts that junk elsewhere may leave in a result: those it had, and any but zero that the bodies spell. */
export function knownAmounts(result: Result<unknown>, bodies: readonly string[]): Set<string> {
  const spelled = bodies.flatMap((body) => body.match(/-?\d+(\.\d+)?/g) ?? []).map(Decimal.from);
  return new Set([...amountsIn(result), ...spelled.filter((amount) => !amount.isZero()).map(String)]);
}

/** Asserts that a result is a typed error or a sound value, and that junk has not turned into an amount. */
export function expectSound(result: Result<unknown>, { inventsNothing }: Mutation, original: Set<string>) {
  if (result._tag === "Left") expect(result.left).toBeInstanceOf(ExchangeError);
  else expect([...amountsIn(result)].filter((amount) => inventsNothing && !original.has(amount))).toEqual([]);
}

/** Seeded, and quick unless PERPKIT_RUNS asks for more. */
export const RUNS = { seed: 1, numRuns: Number(process.env.PERPKIT_RUNS ?? 60) };
