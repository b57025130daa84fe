// The dead man's switch. Binance keeps a countdown for each symbol, and cancels the symbol's orders when it runs out.

import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  done,
  fail,
  isLeft,
  mapAll,
  type NewOrder,
  type Result,
  type SwitchKeeper,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "./endpoints/index.js";
import { hasCode } from "./errors.js";
import { WEIGHT } from "./limits.js";
import type { Session } from "./session.js";

export const LEAST_WINDOW_MS = 3000;
const RENEWAL_WEIGHT = 10;
const RENEWALS_PER_WINDOW = 3;
/** A contract that was delivered or delisted has no orders left to cover. */
const MARKET_IS_GONE = ["-1121", "-4141"];

/** How many markets' countdowns can be renewed on half of the rate limit. */
export function mostMarkets(afterMs: number): number {
  return Math.floor(
    ((WEIGHT.limit / 2) * afterMs) / (WEIGHT.windowMs * RENEWAL_WEIGHT * RENEWALS_PER_WINDOW),
  );
}

export interface Countdowns {
  /** Starts the countdown of a market before its first order that can rest. Gives nothing if there is no need. */
  cover(order: NewOrder, call: Call): AsyncResult<void> | undefined;
  /** `readOpen` gives the markets that have orders already, which an earlier run may have left under a countdown. */
  arm(readOpen: (call: Call) => AsyncResult<Market[]>): NonNullable<Adapter["armDeadManSwitch"]>;
}

/** One market's countdown. Times are on the monotonic clock. */
interface Countdown {
  readonly market: Market;
  /** Absent after a start that failed. */
  started: AsyncResult<void> | undefined;
  /** Whether a reduce-only order has gone ahead without waiting for the start. */
  isOwed: boolean;
  /** When an order was last sent there. */
  usedAt: number;
  /** The last renewal. */
  last?: { readonly sentAt: number; readonly result: Result<void> };
}

export function createCountdowns({ api, clock }: Session, keeper: SwitchKeeper): Countdowns {
  let windowMs: number | undefined;
  /** By market id, in order of arrival. */
  const covered = new Map<string, Countdown>();

  const restart = ({ kind, id }: Market, countdownTime: number, call: Call): AsyncResult<void> =>
    api.send(ENDPOINTS[kind].countdownCancelAll, { symbol: id, countdownTime }, call);

  const tooMany = (afterMs: number): string =>
    `At ${afterMs} ms, Binance's rate limit leaves room for the countdowns of ${mostMarkets(afterMs)} markets. Raise cancelAfterMs.`;

  /** Stops renewing a market that has had no order for a window, and has none now. Later arrivals do not count. */
  async function makeRoom(wanted: Market, afterMs: number, call: Call): Promise<boolean> {
    const hasRoom = (): boolean => [...covered.keys()].indexOf(wanted.id) < mostMarkets(afterMs);
    for (const [id, entry] of [...covered]) {
      if (hasRoom()) break;
      const { usedAt, market } = entry;
      if (clock.monotonic() - usedAt < Math.max(afterMs, 30_000)) continue;
      const { getOpenOrders, getOpenAlgoOrders } = ENDPOINTS[market.kind];
      const lists = await Promise.all([
        api.send(getOpenOrders, { symbol: id }, call),
        api.send(getOpenAlgoOrders, { symbol: id }, call),
      ]);
      if (lists.every((rows) => !isLeft(rows) && rows.right.length === 0) && entry.usedAt === usedAt)
        covered.delete(id);
    }
    return hasRoom();
  }

  /** Several orders may wait for this, so it heeds the signal of none. */
  async function start(entry: Countdown, afterMs: number): AsyncResult<void> {
    const { market } = entry;
    const call: Call = { readLane: "write" };
    const hasRoom = await makeRoom(market, afterMs, call);
    const result = hasRoom ? await restart(market, afterMs, call) : fail("rejected", tooMany(afterMs));
    if (!isLeft(result)) return result;
    entry.started = undefined;
    // The renewals go on trying for an order that rests already, and tell the program if they fail.
    if (!hasRoom || !entry.isOwed) covered.delete(market.id);
    const { kind, message } = result.left;
    const words = `Not placed: the dead man's switch could not be started in ${market.symbol}. ${message}`;
    return fail(kind === "outcome_unknown" ? "unavailable" : kind, words, result.left);
  }

  /** Core calls this every second while it fails. One market's trouble must not have all renewed so often. */
  async function renewAll(afterMs: number, call: Call): AsyncResult<void> {
    const sentAt = clock.monotonic();
    const periodMs = afterMs / RENEWALS_PER_WINDOW;
    const renew = async (entry: Countdown): Promise<void> => {
      const result = await restart(entry.market, afterMs, call);
      entry.last = { sentAt, result };
      if (hasCode(result, ...MARKET_IS_GONE)) covered.delete(entry.market.id);
    };
    const failure = (): Result<void> | undefined =>
      [...covered.values()].map(({ last }) => last?.result ?? done).find(isLeft);
    const isDue = ({ last }: Countdown): boolean => {
      if (!last) return true;
      // A request that Binance has answered counts against the limit.
      const share = isLeft(last.result) ? (last.result.left.code === undefined ? 0 : 1 / 4) : 3 / 4;
      return sentAt - last.sentAt >= share * periodMs;
    };
    await mapAll([...covered.values()].filter(isDue), renew);
    if (!failure())
      await mapAll(
        [...covered.values()].filter(({ last }) => last && last.sentAt < sentAt),
        renew,
      );
    return failure() ?? done;
  }

  return {
    cover({ market, timeInForce, trigger, reduceOnly }, { signal }) {
      if (windowMs === undefined || (!trigger && (timeInForce === "ioc" || timeInForce === "fok")))
        return undefined;
      const entry = covered.get(market.id) ?? { market, started: undefined, isOwed: false, usedAt: 0 };
      covered.set(market.id, entry);
      entry.usedAt = clock.monotonic();
      entry.isOwed ||= reduceOnly;
      entry.started ??= start(entry, windowMs);
      // A way out is worth more than its cover.
      return reduceOnly ? undefined : unlessAborted(entry.started, signal);
    },

    arm: (readOpen) => async (afterMs, call) => {
      if (afterMs < LEAST_WINDOW_MS)
        return fail(
          "config",
          `Binance's rate limit allows no window below ${LEAST_WINDOW_MS} ms, such as ${afterMs}.`,
        );
      const open = await readOpen(call);
      if (isLeft(open)) return open;
      if (open.right.length > mostMarkets(afterMs))
        return fail("config", `${open.right.length} markets have open orders. ${tooMany(afterMs)}`);
      for (const market of open.right)
        covered.set(market.id, {
          market,
          started: Promise.resolve(done),
          isOwed: false,
          usedAt: clock.monotonic(),
        });
      windowMs = afterMs;
      return keeper.renew((each) => renewAll(afterMs, each), call);
    },
  };
}

function unlessAborted(started: AsyncResult<void>, signal: AbortSignal | undefined): AsyncResult<void> {
  if (!signal) return started;
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(fail("aborted", "Not placed: the call was aborted."));
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    started.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
