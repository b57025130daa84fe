import Big from "big.js";
import { recogniseCopies } from "./copies.js";
import { canonical, compareText, MAX_DECIMAL_EXPONENT, MAX_DECIMAL_LENGTH } from "./decimal-text.js";
import { fits, refined, safe, textOf, unitsOf } from "./decimal-units.js";
import { ExchangeError } from "./errors.js";
import { describe } from "./util/describe.js";

/** Anything that can be read as a Decimal. A number counts as the digits that JavaScript prints for it. */
export type DecimalInput = Decimal | string | number;

/** `down` is towards minus infinity, `up` towards plus infinity, and `nearest` sends ties away from zero. */
export type Rounding = "down" | "up" | "nearest";

const DIVISION_PLACES = 24;

/** A private big.js constructor, so that its settings neither affect nor depend on other users of big.js. */
const Exact = Big();

/**
 * An immutable, exact decimal number. Use its methods: `<` and `+` throw rather than give a wrong answer.
 *
 * @example
 * ```ts
 * const cost = Decimal.from("0.1").add("0.2").mul(60_000);
 * console.log(String(cost), cost.gt(10_000)); // 18000 true
 * ```
 */
export class Decimal {
  /** The value 0. */
  static readonly ZERO: Decimal = new Decimal("0");
  /** The value 1. */
  static readonly ONE: Decimal = new Decimal("1");

  /** An ordinary property, so that deep-equality checks tell two values apart. */
  private readonly text: string;
  /** The digits as an integer, once they have been needed. NaN if they are too many. */
  #units: number | undefined;
  #places = -1;

  private constructor(text: string) {
    this.text = text;
  }

  /** Reads a value, or throws `invalid_request`. */
  static from(value: DecimalInput): Decimal {
    // Only this copy's values have the field, and asking for it is quicker than `instanceof`.
    if (typeof value === "object" && value !== null && #places in value) return value;
    const decimal = Decimal.parse(value);
    if (decimal) return decimal;
    if (value === undefined)
      throw new ExchangeError(
        "invalid_request",
        "A decimal is needed, and the value is missing or undefined.",
      );
    throw new ExchangeError(
      "invalid_request",
      `${describe(value)} is not a decimal. Pass digits such as "0.01", with at most ` +
        `${MAX_DECIMAL_LENGTH} characters and an exponent within ±${MAX_DECIMAL_EXPONENT}.`,
    );
  }

  /** Reads a value, or gives `undefined`. A number beyond 2^53 is refused, as its digits may be lost. */
  static parse(value: unknown): Decimal | undefined {
    if (typeof value === "string") {
      const text = canonical(value);
      return text === undefined ? undefined : new Decimal(text);
    }
    if (typeof value === "number") {
      if (Number.isSafeInteger(value)) return Decimal.ofUnits(value, 0);
      return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? Decimal.parse(String(value)) : undefined;
    }
    if (typeof value !== "object" || value === null) return undefined;
    if (#places in value) return value;
    // Another copy's value. It may have been computed, and so be longer than a string may be.
    return value instanceof Decimal ? new Decimal(String(value)) : undefined;
  }

  /** The total of some values; zero if there are none. */
  static sum(values: Iterable<DecimalInput>): Decimal {
    // A string can be iterated too, and its digits would be added up.
    if (typeof values !== "object" || typeof values?.[Symbol.iterator] !== "function")
      throw new ExchangeError("invalid_request", "Give a list, as in Decimal.sum([a, b]).");
    let total = Decimal.ZERO;
    for (const value of values) total = total.add(value);
    return total;
  }

  /** The least of one or more values, as in `Decimal.min(...lows)`. With none it throws `invalid_request`. */
  static min(...values: DecimalInput[]): Decimal;
  /** The lesser of two values. It also serves as `lows.reduce(Decimal.min)`. */
  static min(a: DecimalInput, b: DecimalInput): Decimal;
  static min(...values: DecimalInput[]): Decimal {
    return extreme("min", values);
  }

  /** The greatest of one or more values, as in `Decimal.max(...highs)`. With none it throws `invalid_request`. */
  static max(...values: DecimalInput[]): Decimal;
  /** The greater of two values. It also serves as `highs.reduce(Decimal.max)`. */
  static max(a: DecimalInput, b: DecimalInput): Decimal;
  static max(...values: DecimalInput[]): Decimal {
    return extreme("max", values);
  }

  /** The exact sum. */
  add(other: DecimalInput): Decimal {
    const term = Decimal.from(other);
    return this.sumInUnits(term, 1) ?? Decimal.wrap(this.big().plus(term.big()));
  }

  /** This value minus the other, exactly. */
  sub(other: DecimalInput): Decimal {
    const term = Decimal.from(other);
    return this.sumInUnits(term, -1) ?? Decimal.wrap(this.big().minus(term.big()));
  }

  /** The exact product, with as many places as it takes. */
  mul(other: DecimalInput): Decimal {
    const factor = Decimal.from(other);
    return (
      Decimal.ofUnits(safe(this.units() * factor.units()), this.places() + factor.places()) ??
      Decimal.wrap(this.big().times(factor.big()))
    );
  }

  /**
   * The quotient, rounded once to `places` decimal places: by default to the nearest at 24. Dividing by zero
   * throws `invalid_request`.
   */
  div(other: DecimalInput, places: number = DIVISION_PLACES, rounding: Rounding = "nearest"): Decimal {
    const divisor = Decimal.from(other);
    if (divisor.isZero()) throw new ExchangeError("invalid_request", `Cannot divide ${this} by zero.`);
    Exact.DP = checkPlaces(places);
    Exact.RM = roundingMode(rounding, this.isNegative() !== divisor.isNegative());
    const whole = this.wholeQuotient(divisor);
    if (whole && whole.places() <= places) return whole;
    return Decimal.wrap(this.big().div(divisor.big()));
  }

  /** The same size with the opposite sign. */
  neg(): Decimal {
    if (this.isZero()) return this;
    return new Decimal(this.isNegative() ? this.text.slice(1) : `-${this.text}`);
  }

  /** The size without its sign. */
  abs(): Decimal {
    return this.isNegative() ? this.neg() : this;
  }

  /** Rounds to a number of decimal places. */
  round(places: number, rounding: Rounding): Decimal {
    return Decimal.wrap(this.big().round(checkPlaces(places), roundingMode(rounding, this.isNegative())));
  }

  /** Rounds to a multiple of `step`. */
  roundTo(step: DecimalInput, rounding: Rounding): Decimal {
    const size = Decimal.from(step).abs();
    // Checked here, as `div` would take a missing direction for "nearest".
    return this.div(size, 0, checkRounding(rounding)).mul(size);
  }

  /** Whether the value lies on a grid of `step`, such as a market's `tickSize`. */
  isMultipleOf(step: DecimalInput): boolean {
    const size = Decimal.from(step);
    if (/^(?:0\.0*)?1$/.test(size.text)) return this.places() <= size.places();
    return this.roundTo(size, "down").eq(this);
  }

  /** How many digits follow the decimal point. */
  places(): number {
    if (this.#places < 0) {
      const point = this.text.indexOf(".");
      this.#places = point < 0 ? 0 : this.text.length - point - 1;
    }
    return this.#places;
  }

  /** -1, 0 or 1 as this value is below, equal to or above the other. */
  cmp(other: DecimalInput): -1 | 0 | 1 {
    const that = Decimal.from(other);
    // A value that was computed is compared without a look at its text, which may not have been joined up yet.
    if (this.#units !== undefined || that.#units !== undefined) {
      const finer = that.places() - this.places();
      const gap =
        finer > 0
          ? refined(this.units(), finer) - that.units()
          : this.units() - refined(that.units(), 0 - finer);
      if (!Number.isNaN(gap)) return gap > 0 ? 1 : gap < 0 ? -1 : 0;
    }
    return compareText(this.text, that.text);
  }

  /** Whether the two are the same number, however they were written: `1.50` equals `1.5`. */
  eq(other: DecimalInput): boolean {
    return this.cmp(other) === 0;
  }

  /** Whether this value is below the other. */
  lt(other: DecimalInput): boolean {
    return this.cmp(other) < 0;
  }

  /** Whether this value is below or equal to the other. */
  lte(other: DecimalInput): boolean {
    return this.cmp(other) <= 0;
  }

  /** Whether this value is above the other. */
  gt(other: DecimalInput): boolean {
    return this.cmp(other) > 0;
  }

  /** Whether this value is above or equal to the other. */
  gte(other: DecimalInput): boolean {
    return this.cmp(other) >= 0;
  }

  /** Whether the value is exactly 0. */
  isZero(): boolean {
    return this.text === "0";
  }

  /** Whether the value is below zero. */
  isNegative(): boolean {
    return this.text.startsWith("-");
  }

  /** Whether the value is above zero. Zero is not positive. */
  isPositive(): boolean {
    return !this.isZero() && !this.isNegative();
  }

  /** The nearest float, for charts and statistics. Never send the result to a venue. */
  toNumber(): number {
    return Number(this.text);
  }

  /** Plain notation with no trailing zeros. */
  toString(): string {
    return this.text;
  }

  /** The text of `toString`, so that `JSON.stringify` writes a string and loses no digit. */
  toJSON(): string {
    return this.text;
  }

  /** Always throws, which is what stops `a < b` and `a + b`. */
  valueOf(): never {
    throw new TypeError(
      "A Decimal does not work with operators. Use add, sub, mul, div, lt, gt or eq, " +
        "String(value) for its text, or value.toNumber() for a float.",
    );
  }

  private big(): Big {
    return new Exact(this.text);
  }

  private units(): number {
    this.#units ??= unitsOf(this.text);
    return this.#units;
  }

  private sumInUnits(term: Decimal, sign: 1 | -1): Decimal | undefined {
    if (term.isZero()) return this;
    const finer = term.places() - this.places();
    return finer > 0
      ? Decimal.ofUnits(safe(refined(this.units(), finer) + sign * term.units()), term.places())
      : Decimal.ofUnits(safe(this.units() + sign * refined(term.units(), 0 - finer)), this.places());
  }

  /** The quotient, if the digits divide with at most three places more, as by a leverage or a quantity they mostly do. */
  private wholeQuotient(divisor: Decimal): Decimal | undefined {
    const units = refined(this.units(), divisor.places() + 3);
    return units % divisor.units() === 0
      ? Decimal.ofUnits(units / divisor.units(), this.places() + 3)
      : undefined;
  }

  private static ofUnits(given: number, givenPlaces: number): Decimal | undefined {
    if (!fits(given, givenPlaces)) return undefined;
    if (given === 0) return Decimal.ZERO;
    let units = given;
    let places = givenPlaces;
    for (; places > 0 && Math.floor(units / 10) * 10 === units; places--) units /= 10;
    const decimal = new Decimal(textOf(units, places));
    decimal.#units = units;
    decimal.#places = places;
    return decimal;
  }

  private static wrap(value: Big): Decimal {
    return new Decimal(value.toFixed());
  }
}

recogniseCopies(Decimal, "Decimal");

Object.defineProperty(Decimal.prototype, Symbol.for("nodejs.util.inspect.custom"), {
  value(this: Decimal): string {
    return `Decimal(${this})`;
  },
});

function extreme(which: "min" | "max", values: readonly DecimalInput[]): Decimal {
  // `reduce` passes an index and its list after the two values.
  const count = values.length === 4 && Array.isArray(values[3]) ? 2 : values.length;
  if (count === 0 || Array.isArray(values[0]))
    throw new ExchangeError("invalid_request", `Give one or more values, as in Decimal.${which}(...list).`);
  const better = which === "min" ? -1 : 1;
  let best = Decimal.from(values[0] as DecimalInput);
  for (let index = 1; index < count; index++) {
    const value = Decimal.from(values[index] as DecimalInput);
    if (value.cmp(best) === better) best = value;
  }
  return best;
}

function checkPlaces(places: number): number {
  if (Number.isInteger(places) && places >= 0 && places <= MAX_DECIMAL_LENGTH) return places;
  throw new ExchangeError(
    "invalid_request",
    `Decimal places must be a whole number from 0 to ${MAX_DECIMAL_LENGTH}, not ${describe(places)}.`,
  );
}

function checkRounding(rounding: Rounding): Rounding {
  if (rounding === "down" || rounding === "up" || rounding === "nearest") return rounding;
  throw new ExchangeError(
    "invalid_request",
    `Rounding must be "down", "up" or "nearest", not ${describe(rounding)}.`,
  );
}

function roundingMode(rounding: Rounding, negative: boolean): Big.RoundingMode {
  if (checkRounding(rounding) === "nearest") return Big.roundHalfUp;
  return (rounding === "down") === negative ? Big.roundUp : Big.roundDown;
}
