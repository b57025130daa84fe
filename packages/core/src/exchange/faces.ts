import { isLeft, left } from "fp-ts/lib/Either.js";
import { callAdvice } from "../ccxt-habits.js";
import { amendError } from "../errors.js";
import { type AsyncResult, done, fail, type Result, unwrap } from "../result.js";
import { takeDoubt } from "../stale-markets.js";
import { drivenOf } from "../time/driven-clock.js";
import type { ExchangeCalls, FpCalls } from "./api.js";
import { tryAgain } from "./fresh-markets.js";
import type { Operations, Runtime } from "./runtime.js";
import { checkSurplus } from "./surplus.js";

type Operation = (...args: unknown[]) => AsyncResult<unknown>;

const WRITES: readonly (keyof Operations)[] = [
  "placeOrder",
  "placeOrders",
  "amendOrder",
  "cancelOrder",
  "cancelAllOrders",
  "moveToPosition",
  "setLeverage",
  "setMarginMode",
  "setPositionMode",
  "adjustMargin",
  "setStops",
  "halt",
];

/** Makes the `fp` face from the operations, and the Promise face from that. */
export function facesOf(
  runtime: Runtime,
  operations: Operations,
): { readonly fp: FpCalls; readonly calls: ExchangeCalls } {
  const { venue, config, lifetime } = runtime;
  const driven = drivenOf(runtime.clock);

  function mayRun(name: keyof Operations, args: readonly unknown[]): Result<void> {
    if (name === "close") return done;
    if (config.risk?.readOnly && WRITES.includes(name))
      return fail("risk_limit", `${name} is a write, and risk.readOnly is set.`);
    if (name === "sleep" && driven?.end) return left(driven.end.error);
    const counted = checkSurplus(name, args);
    return isLeft(counted) ? counted : lifetime.check(signalOf(args));
  }

  const fp: Record<string, (...args: unknown[]) => () => AsyncResult<unknown>> = {};
  const calls: Record<string, (...args: unknown[]) => Promise<unknown>> = {};
  for (const [name, operation] of Object.entries(operations) as [keyof Operations, Operation][]) {
    const task =
      (...args: unknown[]) =>
      async (): AsyncResult<unknown> => {
        const allowed = mayRun(name, args);
        const first = isLeft(allowed) ? allowed : await operation(...args);
        const doubt = takeDoubt(first);
        const result = doubt
          ? await tryAgain(runtime, doubt, { signal: signalOf(args) }, () => operation(...args))
          : first;
        if (name === "sleep" && driven?.end?.isEarly) return left(amendError(driven.end.error, { venue }));
        if (!isLeft(result)) return result;
        const advice = result.left.kind === "invalid_request" ? callAdvice(name, args) : undefined;
        return left(amendError(result.left, { venue, message: advice ?? result.left.message }));
      };
    fp[name] = task;
    calls[name] = async (...args) => unwrap(await task(...args)());
  }
  return { fp: fp as unknown as FpCalls, calls: calls as unknown as ExchangeCalls };
}

function signalOf(args: readonly unknown[]): AbortSignal | undefined {
  const signal = (args.at(-1) as { signal?: unknown } | undefined)?.signal;
  return signal instanceof AbortSignal ? signal : undefined;
}
