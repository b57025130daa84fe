import { setImmediate as nextTurn } from "node:timers/promises";
import { type Exchange, ExchangeError } from "@perpkit/connect";

/** More streams than this, opened after the end, can only come from a loop that will never stop. */
const MOST_LATE_STREAMS = 10_000;

/**
 * A backtest that calls `stop` when the strategy starts another wait after the end of the history. Such a wait
 * is over at once, so a loop on `!signal.aborted` would spin and let no timer or Ctrl-C in. Stopping at the end
 * itself would be too soon: the calls that close a strategy's last position may carry the signal.
 */
export function stoppingAtEnd(exchange: Exchange, isOver: () => boolean, stop: () => void): Exchange {
  let lateStreams = 0;

  async function lateSleep(ms: number): Promise<void> {
    stop();
    await nextTurn();
    return exchange.sleep(ms);
  }

  function noteLateStream(): void {
    stop();
    if (++lateStreams > MOST_LATE_STREAMS) throw new ExchangeError("aborted", "The history has ended.");
  }

  const members: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(exchange);
  const replace = (name: string, value: unknown): void => {
    members[name] = { ...members[name], value };
  };
  const sleep: Exchange["sleep"] = (ms, options) => (isOver() ? lateSleep(ms) : exchange.sleep(ms, options));
  replace("sleep", sleep);
  for (const [name, { value: watch }] of Object.entries(members)) {
    if (!name.startsWith("watch")) continue;
    replace(name, (...args: unknown[]): unknown => {
      if (isOver()) noteLateStream();
      return watch(...args);
    });
  }
  return Object.create(Object.getPrototypeOf(exchange), members);
}
