import { setImmediate as nextTurn } from "node:timers/promises";
import { type Exchange, ExchangeError } from "@perpkit/connect";
import { outcomeOf } from "../outcome.js";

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

  /** A broken file ends the history too, and a loop that catches the error would spin as well. */
  async function onFailure(error: unknown): Promise<never> {
    if (await breakIn(exchange)) {
      stop();
      await nextTurn();
    }
    throw error;
  }

  function noteLateStream(): void {
    stop();
    if (++lateStreams > MOST_LATE_STREAMS) throw new ExchangeError("aborted", "The history has ended.");
  }

  const members: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(exchange);
  const replace = (name: string, value: unknown): void => {
    members[name] = { ...members[name], value };
  };
  const sleep: Exchange["sleep"] = (ms, options) =>
    isOver() ? lateSleep(ms) : exchange.sleep(ms, options).catch(onFailure);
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

/** What has cut a backtest's history short, if anything. A sleep fails with that before it looks at its signal. */
export async function breakIn(exchange: Exchange): Promise<ExchangeError | undefined> {
  const outcome = await outcomeOf(exchange.sleep(0, { signal: AbortSignal.abort() }));
  return outcome instanceof ExchangeError && outcome.kind !== "aborted" ? outcome : undefined;
}
