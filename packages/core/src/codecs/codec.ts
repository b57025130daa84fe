import { isLeft } from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import { fail, type Result } from "../result.js";
import { ofRow } from "../rows.js";
import { describe } from "../util/describe.js";

/** Reads one part of a reply. Any io-ts codec is one. */
export type Codec<A> = t.Decoder<unknown, A>;

/** A row's codec yields its declared fields, and the whole row as the venue sent it. */
export interface Row {
  /** The whole row, with the fields that the codec does not declare. */
  readonly raw: unknown;
}

/**
 * Codecs are given no path. A container adds its own key to a failure on the way out, so that the usual
 * case, success, allocates nothing for error reports.
 */
export const NO_PATH: t.Context = [];

/** Builds a codec. `name` says what it expects, in words that fit an error message. */
export function define<A>(name: string, validate: (input: unknown) => t.Validation<A>): Codec<A> {
  return new t.Type<A, unknown>(name, (input): input is A => !isLeft(validate(input)), validate, t.identity);
}

/** The failure of a codec that expected something else. */
export function mismatch(input: unknown, expected: string): t.Validation<never> {
  return t.failure(input, NO_PATH, expected);
}

/** Places a failure under a key. */
export function under(key: string | number, type: Codec<unknown>, errors: t.Errors): t.Validation<never> {
  return t.failures(
    errors.map((error) => ({ ...error, context: [{ key: String(key), type }, ...error.context] })),
  );
}

/** Runs a codec. A failure is `bad_reply`, with the path of the broken field. */
export function decode<A>(codec: Codec<A>, input: unknown, subject = "The reply"): Result<A> {
  const decoded = codec.validate(input, NO_PATH);
  if (!isLeft(decoded)) return decoded;
  const [error] = decoded.left;
  const path = error?.context.flatMap(({ key }) => key || []).join(".") || "its top level";
  const expected = error?.message ?? error?.context.at(-1)?.type.name ?? codec.name;
  const failure = fail(
    "bad_reply",
    `${subject} is unreadable at ${path}: expected ${expected}, got ${describe(error?.value)}.`,
  );
  const isInList = error?.context.some(({ key }) => /^\d+$/.test(key));
  return isInList ? ofRow(failure) : failure;
}
