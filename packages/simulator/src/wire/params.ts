import { Decimal } from "@perpkit/core";
import { isLosslessNumber, LosslessNumber, parse, stringify } from "lossless-json";
import { decline } from "./front.js";

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isLosslessNumber(value);
}

/** A JSON object whose numbers keep every digit, or `undefined` if the text is not one. */
export function parseFields(text: string, read: (text: string) => unknown = parse): Fields | undefined {
  try {
    const value = read(text);
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function queryFields(query: string): Fields {
  return Object.fromEntries(new URLSearchParams(query));
}

/** A value that `toJson` writes without quotes, digit for digit. */
export function bare(value: Decimal | string): unknown {
  return new LosslessNumber(String(value));
}

export function toJson(value: unknown): string {
  return stringify(value) ?? "null";
}

/** Swaps the keys and values of a table of spellings. */
export function invert<A extends string, B extends string>(table: Readonly<Record<A, B>>): Record<B, A> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [value, key]));
}

/** How a venue treats bad parameters. */
export interface ParamRules {
  codeFor(name: string, isMissing: boolean): number;
  /** Whether a decimal must be a JSON string. */
  readonly quotedDecimals?: boolean;
}

/** Reads a request's parameters. `null` and the empty string count as absent. */
export class Params {
  readonly #fields: Fields;
  readonly #rules: ParamRules;

  constructor(fields: Fields, rules: ParamRules) {
    this.#fields = fields;
    this.#rules = rules;
  }

  refuse(name: string, problem: string): never {
    return decline(this.#rules.codeFor(name, false), `${name} ${problem}`);
  }

  missing(name: string): never {
    return decline(this.#rules.codeFor(name, true), `${name} is required`);
  }

  text(name: string): string | undefined {
    const value = this.#fields[name];
    if (value === undefined || value === null || value === "") return undefined;
    return isFields(value) || Array.isArray(value)
      ? this.refuse(name, "must be a single value")
      : String(value);
  }

  need(name: string): string {
    return this.text(name) ?? this.missing(name);
  }

  /** The meaning of one of some spellings. */
  choice<A>(name: string, meanings: Readonly<Record<string, A>>): A | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (Object.hasOwn(meanings, text)) return meanings[text];
    return this.refuse(name, `must be one of ${Object.keys(meanings).join(", ")}`);
  }

  needChoice<A>(name: string, meanings: Readonly<Record<string, A>>): A {
    return this.choice(name, meanings) ?? this.missing(name);
  }

  oneOf<const A extends string>(name: string, names: readonly A[]): A | undefined {
    return this.choice(name, Object.fromEntries(names.map((each) => [each, each])));
  }

  flag(name: string): boolean {
    return this.choice(name, { true: true, false: false }) ?? false;
  }

  digits(name: string): string | undefined {
    const text = this.text(name);
    if (text !== undefined && !/^\d+$/.test(text)) this.refuse(name, "must be a whole number");
    return text?.replace(/^0+(?=\d)/, "");
  }

  integer(name: string, min = 0, max = 8e15): number | undefined {
    const text = this.digits(name);
    if (text === undefined) return undefined;
    const value = Number(text);
    return value >= min && value <= max ? value : this.refuse(name, `must be from ${min} to ${max}`);
  }

  /** The page size. One above the maximum is cut to it. */
  limit(usual: number, most: number, name = "limit"): number {
    return Math.min(this.integer(name, 1) ?? usual, most);
  }

  /** The page number, from 1. */
  page(): number {
    return this.integer("page", 1) ?? 1;
  }

  decimal(name: string): Decimal | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (this.#rules.quotedDecimals && typeof this.#fields[name] !== "string")
      this.refuse(name, "must be a string");
    const value = /^-?\d+(\.\d+)?$/.test(text) ? Decimal.parse(text) : undefined;
    return value ?? this.refuse(name, "must be a plain decimal");
  }

  needDecimal(name: string): Decimal {
    return this.decimal(name) ?? this.missing(name);
  }

  /** A price for which 0 means "remove", given as `null`. */
  removable(name: string): Decimal | null | undefined {
    const value = this.decimal(name);
    return value?.isZero() ? null : value;
  }

  #list(name: string, most: number): unknown[] | undefined {
    const value = this.#fields[name];
    if (value === undefined) return undefined;
    const fits = Array.isArray(value) && value.length > 0 && value.length <= most;
    return fits ? value : this.refuse(name, `must be a list of 1 to ${most} items`);
  }

  /** Whether a list is absent or has no items. */
  isEmptyList(name: string): boolean {
    const value = this.#fields[name] ?? [];
    return Array.isArray(value) && value.length === 0;
  }

  texts(name: string, most: number): string[] | undefined {
    return this.#list(name, most)?.map((item) => new Params({ [name]: item }, this.#rules).need(name));
  }

  /** A list of objects, each with the given fields added. */
  items(name: string, most: number, shared: Fields = {}): Params[] {
    return (this.#list(name, most) ?? this.missing(name)).map((item) =>
      isFields(item)
        ? new Params({ ...item, ...shared }, this.#rules)
        : this.refuse(name, "must hold objects"),
    );
  }
}

/** One numbered page of a list. */
export function pageOf<A>(rows: readonly A[], page: number, limit: number): A[] {
  return rows.slice((page - 1) * limit, page * limit);
}
