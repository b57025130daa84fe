import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { urgent } from "../limits/lanes.js";
import { type AsyncResult, fail, failedAs, type Result } from "../result.js";
import { type Doubt, takeDoubt } from "../stale-markets.js";
import type { Runtime } from "./runtime.js";

/** Runs a check. If it fails on the market list, which may be out of date, it runs once more on a fresh one. */
export function onFreshMarkets<A>(
  runtime: Runtime,
  call: Call,
  check: () => Result<A>,
): Result<A> | AsyncResult<A> {
  const checked = check();
  const doubt = takeDoubt(checked);
  return doubt ? tryAgain(runtime, doubt, call, check) : checked;
}

/** Brings the market list up to date, and repeats a step that had failed on it without sending anything. */
export async function tryAgain<A>(
  { markets }: Runtime,
  { unknown }: Doubt,
  call: Call,
  step: () => Result<A> | AsyncResult<A>,
): AsyncResult<A> {
  const loaded = await markets.refresh(urgent(call));
  const isMissing = unknown !== undefined && !isLeft(loaded) && isLeft(markets.find(unknown));
  const looked = isMissing ? await markets.search(unknown, call) : loaded;
  if (isLeft(looked) && failedAs(looked, "aborted")) return looked;
  const result = await step();
  const isStillUnknown = takeDoubt(result)?.unknown !== undefined;
  if (!isStillUnknown || !isLeft(result) || !isLeft(looked) || !isTransient(looked.left)) return result;
  const message = `${result.left.message} It may be new, but the markets could not be read again. ${looked.left.message}`;
  return fail(result.left.kind, message);
}
