import { left } from "fp-ts/lib/Either.js";
import type { Call } from "./contract/call.js";
import { ExchangeError } from "./errors.js";
import { ok, type Result } from "./result.js";

/**
 * The rows of a list that was decoded with `codec.separately`. One that could not be read fails the list, unless
 * the call has `onUnreadable`: then it is reported there and left out. A list of positions is never read in part.
 */
export function readableRows<A>(rows: readonly (A | ExchangeError)[], { onUnreadable }: Call): Result<A[]> {
  const readable: A[] = [];
  for (const row of rows) {
    if (!(row instanceof ExchangeError)) readable.push(row);
    else if (onUnreadable) onUnreadable(row);
    else return left(row);
  }
  return ok(readable);
}
