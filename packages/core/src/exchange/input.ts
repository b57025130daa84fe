// Checks for what a caller passes. Types do not protect JavaScript users, or values read from elsewhere.

import { isLeft } from "fp-ts/lib/Either.js";
import { fieldAdvice, valueAdvice } from "../ccxt-habits.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import { done, fail, ok, type Result } from "../result.js";
import { misfit } from "../stale-markets.js";
import { describe, isRecord, suggest } from "../util/describe.js";
import type { Runtime } from "./runtime.js";

const NO_OPTIONS: Result<Call> = ok({});

export function invalid(message: string): Result<never> {
  return fail("invalid_request", message);
}

export function unsupported({ venue }: Runtime, what: string): Result<never> {
  return fail("unsupported", `${venue} does not support ${what}. See exchange.capabilities.`);
}

/** Refuses an unknown field: a misspelt `symbol` or `reduceOnly` must not be taken for an absent one. */
export function knownFields(name: string, value: unknown, fields: readonly string[]): Result<void> {
  if (!isRecord(value))
    return invalid(`${name} must be an object with ${fields.join(", ")}; got ${describe(value)}.`);
  for (const field in value) {
    if (fields.includes(field)) continue;
    const advice = fieldAdvice(field, fields) ?? suggest(field, fields);
    return invalid(`${describe(field)} is not a field of ${name}. ${advice}`);
  }
  return done;
}

/** Checks a call's options, which may have `signal` and the given fields. */
export function callOf(options: unknown, ...fields: string[]): Result<Call> {
  if (options === undefined) return NO_OPTIONS;
  const known = knownFields("the options", options, [...fields, "signal"]);
  if (isLeft(known)) return known;
  const { signal } = options as Call;
  return signal === undefined || signal instanceof AbortSignal
    ? ok({ signal })
    : invalid("signal must be an AbortSignal.");
}

function optionalMarket({ markets }: Runtime, symbol: unknown): Result<Market | undefined> {
  return symbol === undefined ? ok(undefined) : markets.find(symbol);
}

export function optional<T, A>(value: T | undefined, check: (value: T) => Result<A>): Result<A | undefined> {
  return value === undefined ? ok(undefined) : check(value);
}

export function oneOf<const A extends string | boolean>(
  name: string,
  value: unknown,
  allowed: readonly A[],
): Result<A> {
  if (allowed.includes(value as A)) return ok(value as A);
  const expected = allowed.map(describe).join(" or ");
  return invalid(`${name} must be ${expected}, not ${describe(value)}.${valueAdvice(name, value)}`);
}

export function wholeNumber(name: string, value: unknown, min: number, max: number): Result<number> {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max)
    return ok(value as number);
  return invalid(`${name} must be a whole number from ${min} to ${max}, not ${describe(value)}.`);
}

/** Epoch milliseconds. Seconds and microseconds are the usual slips, and both fall outside these bounds. */
export function moment(name: string, value: unknown): Result<number> {
  const isPlausible =
    value === 0 || (Number.isInteger(value) && (value as number) >= 1e11 && (value as number) < 1e14);
  return isPlausible
    ? ok(value as number)
    : invalid(`${name} must be in epoch milliseconds, not ${describe(value)}.`);
}

export function decimal(name: string, value: unknown): Result<Decimal> {
  const parsed = Decimal.parse(value);
  if (parsed) return ok(parsed);
  return invalid(
    `${name} must be a decimal such as "0.01", not ${describe(value)}.${valueAdvice(name, value)}`,
  );
}

export function positive(name: string, value: unknown): Result<Decimal> {
  const parsed = decimal(name, value);
  return isLeft(parsed) || parsed.right.isPositive()
    ? parsed
    : invalid(`${name} must be above zero, not ${parsed.right}.`);
}

export function onGrid(name: string, value: Result<Decimal>, step: Decimal, market: Market): Result<Decimal> {
  if (isLeft(value) || value.right.isMultipleOf(step)) return value;
  const neighbours = [value.right.roundTo(step, "down"), value.right.roundTo(step, "up")].filter(
    (near) => !near.isZero(),
  );
  return misfit(
    `${name} ${value.right} is off the grid of ${market.symbol}, whose step is ${step}. Nearest valid: ${neighbours.join(" or ")}.`,
  );
}

export function price(name: string, value: unknown, market: Market): Result<Decimal> {
  return onGrid(name, positive(name, value), market.tickSize, market);
}

/** The checks of a call that takes a symbol and options. */
export function onMarket(
  runtime: Runtime,
  symbol: unknown,
  options: unknown,
  ...fields: string[]
): {
  readonly call: Result<Call>;
  readonly market: Result<Market>;
} {
  return { call: callOf(options, ...fields), market: runtime.markets.find(symbol) };
}

/** The checks of a call whose options may name a symbol. */
export function onAccount(
  runtime: Runtime,
  options: { readonly symbol?: unknown } | undefined,
  ...fields: string[]
): {
  readonly call: Result<Call>;
  readonly market: Result<Market | undefined>;
} {
  return { call: callOf(options, "symbol", ...fields), market: optionalMarket(runtime, options?.symbol) };
}
