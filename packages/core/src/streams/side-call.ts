import type { Call } from "../contract/call.js";
import { type ExchangeError, isTransient } from "../errors.js";
import { type AsyncResult, fail } from "../result.js";
import { warnOf } from "../util/shield.js";

/** Makes a request for a socket. Nobody awaits it, so it keeps no program running, and a throw is a failure. */
export async function sideCall<A>(
  name: string,
  task: (call: Call) => AsyncResult<A>,
  signal: AbortSignal,
): AsyncResult<A> {
  try {
    return await task({ signal, detached: true });
  } catch (error) {
    warnOf(name, error);
    return fail("config", `${name} threw.`);
  }
}

/** Whether the failure of such a request will pass, as an outage, a lost reply and a ban do. */
export function willPass(error: ExchangeError): boolean {
  return isTransient(error) || error.kind === "outcome_unknown" || error.retryAfterMs !== undefined;
}
