import { isLeft, toUnion } from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import type { ExchangeError } from "../errors.js";
import { ofRow } from "../rows.js";
import { describe, isRecord } from "../util/describe.js";
import { type Codec, decode, define, mismatch, NO_PATH, type Row, under } from "./codec.js";

/** A codec for each field of a row. An optional field needs none, so that a model can gain one. */
export type RowFields<A> = { readonly [K in keyof A as Exclude<K, "raw">]: Codec<A[K]> };

/** An object. Only the named fields are required; the rest stay reachable under `raw`. */
export function row<A extends Row>(fields: RowFields<A>): Codec<A> {
  const entries = Object.entries(fields as Record<string, Codec<unknown> | undefined>).filter(
    (entry): entry is [string, Codec<unknown>] => entry[1] !== undefined,
  );
  // Copying a template gives every row one hidden class, and keeps wide rows out of dictionary mode.
  const template = Object.fromEntries([...entries.map(([name]) => [name, undefined]), ["raw", undefined]]);
  return define("an object", (input) => {
    if (!isRecord(input)) return mismatch(input, "an object");
    const output: Record<string, unknown> = { ...template };
    for (const [name, codec] of entries) {
      const decoded = codec.validate(input[name], NO_PATH);
      if (isLeft(decoded)) return under(name, codec, decoded.left);
      output[name] = decoded.right;
    }
    output.raw = input;
    return t.success(output as A);
  });
}

/** One field of an object, or one item of a list. */
export function field<A>(key: string | number, codec: Codec<A>): Codec<A> {
  const expected = typeof key === "number" ? "a list" : "an object";
  return define(expected, (input) => {
    if (typeof key === "number" ? !Array.isArray(input) : !isRecord(input)) return mismatch(input, expected);
    const decoded = codec.validate((input as Record<string | number, unknown>)[key], NO_PATH);
    return isLeft(decoded) ? under(key, codec, decoded.left) : decoded;
  });
}

/** A list in which every item must be readable. */
export function list<A>(item: Codec<A>): Codec<A[]> {
  return define("a list", (input) =>
    Array.isArray(input) ? items(input, input.length, () => item) : mismatch(input, "a list"),
  );
}

/** A list that the venue sends as `null`, or leaves out, when it is empty. */
export function listOrNone<A>(item: Codec<A>): Codec<A[]> {
  const whole = list(item);
  return define("a list", (input) => whole.validate(input ?? [], NO_PATH));
}

/** The first items of a list, each with its own codec. */
export function tuple<A extends unknown[]>(...codecs: { [K in keyof A]: Codec<A[K]> }): Codec<A> {
  const codecAt = (index: number): Codec<unknown> => codecs[index] as Codec<unknown>;
  return define("a list", (input) =>
    Array.isArray(input)
      ? (items(input, codecs.length, codecAt) as t.Validation<A>)
      : mismatch(input, "a list"),
  );
}

function items<A>(
  input: readonly unknown[],
  count: number,
  codecAt: (index: number) => Codec<A>,
): t.Validation<A[]> {
  const output: A[] = [];
  for (let index = 0; index < count; index++) {
    const decoded = codecAt(index).validate(input[index], NO_PATH);
    if (isLeft(decoded)) return under(index, codecAt(index), decoded.left);
    output.push(decoded.right);
  }
  return t.success(output);
}

/** An object with any keys and values of one kind. */
export function dictionary<A>(item: Codec<A>): Codec<Record<string, A>> {
  return define("an object", (input) => {
    if (!isRecord(input)) return mismatch(input, "an object");
    const output: [string, A][] = [];
    for (const [key, value] of Object.entries(input)) {
      const decoded = item.validate(value, NO_PATH);
      if (isLeft(decoded)) return under(key, item, decoded.left);
      output.push([key, decoded.right]);
    }
    return t.success(Object.fromEntries(output));
  });
}

/** Adds a rule that spans a row's fields. `check` names the field at fault and what was expected of it. */
export function demand<A extends Row>(
  codec: Codec<A>,
  check: (row: A) => readonly [field: string, expected: string] | undefined,
): Codec<A> {
  return define(codec.name, (input) => {
    const decoded = codec.validate(input, NO_PATH);
    const [name, expected] = (!isLeft(decoded) && check(decoded.right)) || [];
    if (name === undefined) return decoded;
    return t.failure((input as Record<string, unknown>)[name], [{ key: name, type: codec }], expected);
  });
}

/** Reads a row, or gives an error in its place, so that it can fail alone. That names it by its `nameField`. */
export function separately<A>(nameField: string, item: Codec<A>): Codec<A | ExchangeError> {
  return define(item.name, (input) => {
    const name = isRecord(input) ? input[nameField] : undefined;
    const decoded = item.validate(input, NO_PATH);
    return t.success(
      toUnion(isLeft(decoded) ? ofRow(decode(item, input, `The row of ${describe(name)}`)) : decoded),
    );
  });
}
