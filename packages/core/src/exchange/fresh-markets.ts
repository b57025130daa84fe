import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { urgent } from "../limits/lanes.js";
import { type AsyncResult, fail, failedAs, type Result } from "../result.js";
import { type Doubt, takeDoubt } from "../stale-markets.js";
import { DETACHED } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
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
  { markets, lifetime, config }: Runtime,
  { unknown }: Doubt,
  call: Call,
  step: () => Result<A> | AsyncResult<A>,
): AsyncResult<A> {
  const look = async (bounded: Call): AsyncResult<unknown> => {
    const loaded = await markets.refresh(urgent(bounded));
    const isMissing = unknown !== undefined && !isLeft(loaded) && isLeft(markets.find(unknown));
    return isMissing ? markets.search(unknown, bounded) : loaded;
  };
  const looked =
    (await withDeadline(lifetime, call, config.timeoutMs, look)) ??
    fail("timeout", `They did not come within ${config.timeoutMs} ms.`);
  if (isLeft(looked) && failedAs(looked, "aborted")) return looked;
  const result = await step();
  const isStillUnknown = takeDoubt(result)?.unknown !== undefined;
  if (!isStillUnknown || !isLeft(result) || !isLeft(looked) || !isTransient(looked.left)) return result;
  const message = `${result.left.message} It may be new, but the markets could not be read again. ${looked.left.message}`;
  return fail(result.left.kind, message);
}

/** The venue's own check may have failed on a grid or a cap that has changed, so the next call gets a fresh list. */
export function learnFrom({ markets }: Runtime, answer: Result<unknown>): void {
  if (failedAs(answer, "invalid_request")) void markets.refresh(DETACHED);
}
