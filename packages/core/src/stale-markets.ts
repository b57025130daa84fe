// A check against the market list can fail only because the list is old. Such failures are marked, and tried again.

import { isLeft, left } from "fp-ts/lib/Either.js";
import { sharedByCopies } from "./copies.js";
import { ExchangeError } from "./errors.js";
import type { Result } from "./result.js";

/** What a newer list might cure. `unknown` is the name that no market has, if that is the trouble. */
export interface Doubt {
  readonly unknown?: string | undefined;
}

const doubts = sharedByCopies("doubts", () => new WeakMap<ExchangeError, Doubt>());

/** The failure of a check against the market list, before anything was sent. */
export function misfit(message: string, doubt: Doubt = {}): Result<never> {
  const error = new ExchangeError("invalid_request", message);
  doubts.set(error, doubt);
  return left(error);
}

/** Says whether a newer list might cure a failure. It says so once, so that nothing is tried again twice. */
export function takeDoubt(result: Result<unknown>): Doubt | undefined {
  if (!isLeft(result)) return undefined;
  const doubt = doubts.get(result.left);
  doubts.delete(result.left);
  return doubt;
}
