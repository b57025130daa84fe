import { type Either, left, right } from "fp-ts/lib/Either.js";
import { type ErrorDetails, type ErrorKind, ExchangeError } from "./errors.js";

/** A value, or the reason there is none. */
export type Result<A> = Either<ExchangeError, A>;

/** A `TaskEither` that has been started. It never rejects. */
export type AsyncResult<A> = Promise<Result<A>>;

/** A success. */
export function ok<A>(value: A): Result<A> {
  return right(value);
}

/** A success with nothing to report. */
export const done: Result<void> = right(undefined);

/** A failure. The message names the cause and, where there is one, the remedy. */
export function fail(kind: ErrorKind, message: string, details?: ErrorDetails): Result<never> {
  return left(new ExchangeError(kind, message, details));
}

/** A failure if the value is an error, as a row from `codec.separately` can be, and otherwise a success. */
export function resultOf<A>(value: A | ExchangeError): Result<A> {
  return value instanceof ExchangeError ? left(value) : right(value);
}

/** Transforms a success and passes a failure on. */
export function map<A, B>(result: Result<A>, transform: (value: A) => B): Result<B> {
  return result._tag === "Left" ? result : right(transform(result.right));
}

/** Runs the next step on a success and passes a failure on. */
export function chain<A, B extends Result<unknown> | AsyncResult<unknown>>(
  result: Result<A>,
  next: (value: A) => B,
): B | Result<never> {
  return result._tag === "Left" ? result : next(result.right);
}

/** Drops the value of a success. */
export function discard(result: Result<unknown>): Result<void> {
  return result._tag === "Left" ? result : done;
}

/** Joins lists, or gives the first failure among them. */
export function concat<A>(results: readonly Result<readonly A[]>[]): Result<A[]> {
  const lists: (readonly A[])[] = [];
  for (const result of results) {
    if (result._tag === "Left") return result;
    lists.push(result.right);
  }
  return right(lists.flat() as A[]);
}

/** Whether a result is a failure of one of the given kinds. */
export function failedAs(result: Result<unknown>, ...kinds: ErrorKind[]): boolean {
  return result._tag === "Left" && kinds.includes(result.left.kind);
}

/** The value of a success. A failure is thrown. */
export function unwrap<A>(result: Result<A>): A {
  if (result._tag === "Left") throw result.left;
  return result.right;
}

/** Gathers named results into one, or gives the first failure among them. */
export function all<A extends object>(results: { readonly [K in keyof A]: Result<A[K]> }): Result<A> {
  const values = {} as A;
  for (const name in results) {
    const result = results[name];
    if (result._tag === "Left") return result;
    values[name] = result.right;
  }
  return right(values);
}
