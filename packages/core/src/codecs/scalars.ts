import { isLeft } from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import { Decimal } from "../decimal.js";
import { type Codec, define, mismatch, NO_PATH } from "./codec.js";

const LATEST_TIME = 8.64e15;
const ISO_WITH_ZONE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)$/;
const ABSENT = t.success(undefined);

/** A codec from a function that gives `undefined` for what it cannot read. */
export function scalar<A>(expected: string, read: (input: unknown) => A | undefined): Codec<A> {
  return define(expected, (input) => {
    const value = read(input);
    return value === undefined ? mismatch(input, expected) : t.success(value);
  });
}

/** Anything, unchecked. */
export const unknown: Codec<unknown> = t.unknown;

/** Any text, the empty one included. */
export const string: Codec<string> = scalar("text", (input) =>
  typeof input === "string" ? input : undefined,
);

/** An id or a name: text that is not empty, or an integer small enough to have kept its digits. */
export const id: Codec<string> = scalar("an id", (input) => {
  if (typeof input === "string") return input === "" ? undefined : input;
  return Number.isSafeInteger(input) ? String(input) : undefined;
});

/** A bare `true` or `false`. Text and numbers are refused. */
export const boolean: Codec<boolean> = scalar("true or false", (input) =>
  typeof input === "boolean" ? input : undefined,
);

/** A float has lost digits already, so only text passes. Lossless parsing turns bare numbers into text. */
function readDecimal(input: unknown): Decimal | undefined {
  return typeof input === "string" ? Decimal.parse(input) : undefined;
}

/** An exact decimal of either sign. */
export const decimal: Codec<Decimal> = scalar("a decimal", readDecimal);

/** A decimal of zero or more, such as a filled quantity. */
export const size: Codec<Decimal> = scalar("a decimal of zero or more", (input) => {
  const value = readDecimal(input);
  return value?.isNegative() ? undefined : value;
});

/** A decimal above zero, such as a price or a step. */
export const positive: Codec<Decimal> = scalar("a decimal above zero", (input) => {
  const value = readDecimal(input);
  return value?.isPositive() ? value : undefined;
});

/** A decimal above zero, for a field in which zero or less, like nothing at all, means "absent". */
export const positiveOrAbsent: Codec<Decimal | undefined> = define("a decimal", (input) => {
  if (isBlank(input)) return ABSENT;
  const value = readDecimal(input);
  if (!value) return mismatch(input, "a decimal");
  return value.isPositive() ? t.success(value) : ABSENT;
});

function readInteger(input: unknown): number | undefined {
  const value = typeof input === "string" ? valueOfDigits(input) : input;
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

/** NaN unless the text is 1 to 16 digits, perhaps after a minus. Most rows have two times, and `Number` is slow on those. */
function valueOfDigits(text: string): number {
  const start = text.startsWith("-") ? 1 : 0;
  if (text.length === start || text.length > start + 16) return Number.NaN;
  let value = 0;
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
  }
  return start === 0 ? value : -value;
}

/** A count or a code, bare or quoted. Never an id. */
export const integer: Codec<number> = scalar("an integer", readInteger);

function inTimeRange(time: number | undefined): number | undefined {
  return time !== undefined && time >= 0 && time <= LATEST_TIME ? time : undefined;
}

/** Epoch milliseconds, bare or quoted. */
export const time: Codec<number> = scalar("epoch milliseconds", (input) => inTimeRange(readInteger(input)));

/** Epoch seconds, perhaps with a fraction, read as milliseconds. */
export const seconds: Codec<number> = scalar("epoch seconds", (input) =>
  inTimeRange(Decimal.parse(input)?.mul(1000).round(0, "down").toNumber()),
);

/** An ISO 8601 time that states its zone, read as epoch milliseconds. */
export const isoTime: Codec<number> = scalar("an ISO 8601 time with a zone", (input) =>
  typeof input === "string" && ISO_WITH_ZONE.test(input) ? inTimeRange(Date.parse(input)) : undefined,
);

/** One of a table's keys, read as its value. Anything else is a failure. */
export function oneOf<const A>(table: Readonly<Record<string, A>>): Codec<A> {
  const values = new Map(Object.entries(table));
  return scalar(`one of ${[...values.keys()].join(", ")}`, (input) =>
    typeof input === "string" || typeof input === "number" ? values.get(String(input)) : undefined,
  );
}

/** One of a table's keys, read as its value. A word never seen before, or none, is read as `otherwise`. */
export function lookup<const A, const B>(table: Readonly<Record<string, A>>, otherwise: B): Codec<A | B> {
  const values = new Map(Object.entries(table).map(([key, value]) => [key, t.success(value)]));
  const fallback = t.success(otherwise);
  return define<A | B>("a word", (input) => {
    if (typeof input === "string" || typeof input === "number") return values.get(String(input)) ?? fallback;
    return isBlank(input) ? fallback : mismatch(input, "a word");
  });
}

function isBlank(input: unknown): boolean {
  return input === undefined || input === null || input === "";
}

/** Reads a missing field, `null` and the empty text as `undefined`. */
export function optional<A>(codec: Codec<A>): Codec<A | undefined> {
  return define(codec.name, (input) => (isBlank(input) ? ABSENT : codec.validate(input, NO_PATH)));
}

/** Transforms what a codec has read. */
export function mapped<A, B>(codec: Codec<A>, transform: (value: A) => B): Codec<B> {
  return define(codec.name, (input) => {
    const decoded = codec.validate(input, NO_PATH);
    return isLeft(decoded) ? decoded : t.success(transform(decoded.right));
  });
}

/** Picks a codec by looking at the input, for a field that comes in more than one shape. */
export function byShape<A>(choose: (input: unknown) => Codec<A>): Codec<A> {
  return define("one of several shapes", (input) => choose(input).validate(input, NO_PATH));
}

/** For a reply that says nothing but that the call succeeded. */
export const nothing: Codec<void> = define("anything", () => ABSENT);

/** Reshapes the input before a codec reads it. */
export function prepared<A>(prepare: (input: unknown) => unknown, codec: Codec<A>): Codec<A> {
  return define(codec.name, (input) => codec.validate(prepare(input), NO_PATH));
}
