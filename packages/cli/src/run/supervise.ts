import { getEventListeners } from "node:events";
import { ExchangeError } from "@perpkit/connect";

const WATCH_MS = 1000;
/** How long a strategy may clean up after an error that nothing in it caught. */
const CLEAN_UP_MS = 10_000;
/** How long a backtest's report waits for a strategy that ignores its signal. */
const BACKTEST_CLEAN_UP_MS = 3000;

/** How a strategy ended. It is `aborted` if the end of a wait that was cut short on purpose escaped from it. */
export type Ending =
  | { readonly how: "returned"; readonly value: unknown }
  | { readonly how: "threw"; readonly error: unknown }
  | { readonly how: "aborted" }
  | { readonly how: "stuck" };

export interface Circumstances {
  /** Aborted by Ctrl-C. */
  readonly interrupt: AbortSignal;
  /** On a live venue a strategy may wait for nothing but Ctrl-C, and then take as long as it needs. */
  readonly isLive: boolean;
  /** Whether there is nothing left to trade on, as at the end of a backtest's history. */
  isOver(): boolean;
}

/** Runs the user's code to its end, whatever it does: an error outside its promise, or a promise that hangs. */
export function supervise(
  work: (signal: AbortSignal, stop: () => void) => unknown,
  { interrupt, isLive, isOver }: Circumstances,
): Promise<Ending> {
  const stop = new AbortController();
  const { signal } = stop;
  const abort = (): void => stop.abort();
  const isExpected = (error: unknown): boolean => isAbort(error) && (signal.aborted || isOver());
  let stray: Ending | undefined;
  let wasOver = false;
  let deadline: NodeJS.Timeout | undefined;

  return new Promise((resolve) => {
    // A strategy that outlasts the history is told to stop, but only after it has had time to end by itself.
    const watch = setInterval(() => {
      if (wasOver) abort();
      wasOver = isOver();
    }, WATCH_MS).unref();
    signal.addEventListener("abort", () => {
      watch.unref();
      if (!isLive) deadline ??= setTimeout(() => end({ how: "aborted" }), BACKTEST_CLEAN_UP_MS).unref();
    });
    const ownListeners = getEventListeners(signal, "abort").length;

    function end(ending: Ending): void {
      clearInterval(watch);
      clearTimeout(deadline);
      interrupt.removeEventListener("abort", abort);
      process.off("beforeExit", onIdle).off("uncaughtException", onStray);
      resolve(stray ?? ending);
    }
    function onStray(error: unknown): void {
      if (stray || isExpected(error)) return;
      const ending: Ending = { how: "threw", error };
      stray = ending;
      deadline ??= setTimeout(() => end(ending), CLEAN_UP_MS).unref();
      abort();
    }
    function onIdle(): void {
      const isListening = !signal.aborted && getEventListeners(signal, "abort").length > ownListeners;
      if (isListening && isLive) watch.ref();
      else if (isListening && isOver()) setImmediate(abort);
      else end({ how: interrupt.aborted ? "aborted" : "stuck" });
    }

    process.on("beforeExit", onIdle).on("uncaughtException", onStray);
    interrupt.addEventListener("abort", abort);
    if (interrupt.aborted) end({ how: "aborted" });
    else
      (async () => work(signal, abort))().then(
        (value) => end({ how: "returned", value }),
        (error: unknown) => end(isExpected(error) ? { how: "aborted" } : { how: "threw", error }),
      );
  });
}

export function isAbort(error: unknown): boolean {
  return error instanceof ExchangeError
    ? error.kind === "aborted"
    : (error as Error | null)?.name === "AbortError";
}
