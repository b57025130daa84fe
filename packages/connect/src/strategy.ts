import type { Exchange } from "@perpkit/core";

/** What `perpkit run` gives a strategy besides its exchange. */
export interface StrategyContext {
  /** Aborted when the strategy should stop, as on Ctrl-C. The exchange works until the strategy returns. */
  readonly signal: AbortSignal;
  /** Each `--param name=value`. Values are text, so that an amount keeps every digit. */
  readonly params: Readonly<Record<string, string | undefined>>;
}

/**
 * The default export of a file for `perpkit run`, which connects, calls it, and closes the exchange once it
 * has returned.
 *
 * @example
 * ```ts
 * import type { Strategy } from "perpkit";
 *
 * const strategy: Strategy = async (exchange, { signal, params }) => {
 *   const symbol = params.symbol ?? "BTC/USDT:USDT";
 *   for await (const candle of exchange.watchCandles(symbol, { interval: "1h", closed: true, signal })) {
 *     await exchange.moveToPosition(symbol, candle.close.gt(candle.open) ? "0.01" : 0);
 *   }
 * };
 * export default strategy;
 * ```
 */
export type Strategy = (exchange: Exchange, context: StrategyContext) => unknown;
