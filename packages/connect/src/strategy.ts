import type { Exchange } from "@perpkit/core";

/** What `perpkit run` gives a strategy besides its exchange. */
export interface StrategyContext {
  /** Aborted when the strategy should stop, as on Ctrl-C. The exchange works until the strategy returns. */
  readonly signal: AbortSignal;
  /** Each `--param name=value`. Values are text, so that an amount keeps every digit. */
  readonly params: Readonly<Record<string, string | undefined>>;
}

/** The default export of a file for `perpkit run`. */
export type Strategy = (exchange: Exchange, context: StrategyContext) => unknown;
