import { type AsyncResult, type Call, type Clock, fail, failedAs } from "@perpkit/core/adapter";

/** Makes a read that is worth having, but not worth holding up what comes after it. */
export async function briefly<A>(
  clock: Clock,
  ms: number,
  call: Call,
  read: (call: Call) => AsyncResult<A>,
): AsyncResult<A> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const cancelTimer = clock.after(ms, stop, call);
  call.signal?.addEventListener("abort", stop);
  if (call.signal?.aborted) stop();
  try {
    const result = await read({ ...call, signal: controller.signal });
    const isLate = controller.signal.aborted && !call.signal?.aborted && failedAs(result, "aborted");
    return isLate ? fail("timeout", `The venue did not answer within ${ms} ms.`) : result;
  } finally {
    cancelTimer();
    call.signal?.removeEventListener("abort", stop);
  }
}
