import { syncBuiltinESMExports } from "node:module";

/** Settles when `process.exit` is called, as a strategy's own return or failure would. `stop` is called first. */
export type HeldExit = (stop: () => void) => Promise<void>;

/** Keeps a strategy's `process.exit` from ending the process before a backtest's results are written. */
export async function holdingExit<A>(work: (exit: HeldExit) => Promise<A>): Promise<A> {
  const { exit } = process;
  let onExit: ((code: number) => void) | undefined;
  const replace = (replacement: typeof exit): void => {
    process.exit = replacement;
    syncBuiltinESMExports();
  };
  replace((code) => {
    onExit?.(Number(code ?? process.exitCode ?? 0));
    // The code after the call must not run.
    throw new DOMException("The strategy called process.exit.", "AbortError");
  });
  try {
    return await work(
      (stop) =>
        new Promise((resolve, reject) => {
          onExit = (code) => {
            stop();
            if (code === 0) resolve();
            else reject(new Error(`The strategy called process.exit(${code}).`));
          };
        }),
    );
  } finally {
    replace(exit);
  }
}
