import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { type AsyncResult, failedAs, type Result } from "../result.js";
import type { Lifetime } from "./lifetime.js";

/** Runs a task under a signal that also fires at a deadline. Gives `undefined` if the deadline ended it. */
export async function withDeadline<A>(
  lifetime: Lifetime,
  call: Call,
  ms: number,
  task: (call: Call) => AsyncResult<A>,
): Promise<Result<A> | undefined> {
  const controller = new AbortController();
  const cancel = lifetime.clock.after(ms, () => controller.abort(), call);
  const stopListening = lifetime.onEnd(call.signal, () => controller.abort());
  if (call.signal?.aborted) controller.abort();
  try {
    const result = await task({ ...call, signal: controller.signal });
    const hitDeadline = controller.signal.aborted && !isLeft(lifetime.check(call.signal));
    return hitDeadline && failedAs(result, "aborted") ? undefined : result;
  } finally {
    cancel();
    stopListening();
  }
}
