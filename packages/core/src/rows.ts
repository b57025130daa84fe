import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Call } from "./contract/call.js";
import { ExchangeError, markRowError } from "./errors.js";
import type { Emit } from "./events.js";
import { ok, type Result } from "./result.js";
import { RecentMap } from "./util/recent-map.js";

/**
 * The rows of a list that was decoded with `codec.separately`. One that could not be read fails the list, unless
 * the call has `onUnreadable`: then it is reported there and left out. A list of positions is never read in part.
 */
export function readableRows<A>(rows: readonly (A | ExchangeError)[], { onUnreadable }: Call): Result<A[]> {
  const readable: A[] = [];
  for (const row of rows) {
    if (!(row instanceof ExchangeError)) readable.push(row);
    else if (onUnreadable) onUnreadable(row);
    else return left(markRowError(row));
  }
  return ok(readable);
}

/** Marks a failure as that of one row, so that a stream of positions or balances keeps its last value and goes on. */
export function ofRow<A>(result: Result<A>): Result<A> {
  return isLeft(result) ? left(markRowError(result.left)) : result;
}

const REMEMBERED_REASONS = 100;

/** An `onUnreadable` for polls, which meet the same row again and again, and report it once. */
export function skipReporter(emit: Emit): (error: ExchangeError) => void {
  const reported = new RecentMap<true>(REMEMBERED_REASONS);
  return ({ message: reason }) => {
    if (!reported.get(reason)) emit({ type: "row_skipped", reason });
    reported.set(reason, true);
  };
}

/** A call that also notes whether a row was left out, after which a list says nothing of what it lacks. */
export function watchingForSkips(call: Call): {
  readonly call: Call;
  readonly skips: readonly ExchangeError[];
} {
  const skips: ExchangeError[] = [];
  const { onUnreadable } = call;
  if (!onUnreadable) return { call, skips };
  const note = (error: ExchangeError): void => {
    skips.push(error);
    onUnreadable(error);
  };
  return { call: { ...call, onUnreadable: note }, skips };
}
