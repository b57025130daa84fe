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
  type SwitchKeeper,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "./endpoints/index.js";
import { WEIGHT } from "./limits.js";
import type { Session } from "./session.js";

export const LEAST_WINDOW_MS = 3000;
const RENEWAL_WEIGHT = 10;
const RENEWALS_PER_WINDOW = 3;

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

export function createCountdowns({ api, clock }: Session, keeper: SwitchKeeper): Countdowns {
  let windowMs: number | undefined;
  /** By market id. `usedAt` is when an order was last sent there, on the monotonic clock. */
  const covered = new Map<
    string,
    { readonly market: Market; readonly started: AsyncResult<void>; usedAt: number }
  >();

  const restart = ({ kind, id }: Market, countdownTime: number, call: Call): AsyncResult<void> =>
    api.send(ENDPOINTS[kind].countdownCancelAll, { symbol: id, countdownTime }, call);

  const tooMany = (afterMs: number): string =>
    `At ${afterMs} ms, Binance's rate limit leaves room for the countdowns of ${mostMarkets(afterMs)} markets. Raise cancelAfterMs.`;

  /** Stops renewing a market that has had no order for a window, and has none now. */
  async function makeRoom(afterMs: number, call: Call): Promise<boolean> {
    for (const [id, entry] of [...covered]) {
      if (covered.size <= mostMarkets(afterMs)) break;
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
    return covered.size <= mostMarkets(afterMs);
  }

  async function start(market: Market, afterMs: number, call: Call): AsyncResult<void> {
    // The market is in the table, and so counts, from the next turn on.
    await undefined;
    const result = (await makeRoom(afterMs, call))
      ? await restart(market, afterMs, call)
      : fail("rejected", tooMany(afterMs));
    if (!isLeft(result)) return result;
    covered.delete(market.id);
    const { kind, message } = result.left;
    const words = `Not placed: the dead man's switch could not be started in ${market.symbol}. ${message}`;
    return fail(kind === "outcome_unknown" ? "unavailable" : kind, words, result.left);
  }

  return {
    cover({ market, timeInForce, trigger, reduceOnly }, { signal }) {
      if (windowMs === undefined || (!trigger && (timeInForce === "ioc" || timeInForce === "fok")))
        return undefined;
      const entry = covered.get(market.id) ?? {
        market,
        started: start(market, windowMs, { signal, readLane: "write" }),
        usedAt: 0,
      };
      entry.usedAt = clock.monotonic();
      covered.set(market.id, entry);
      // A way out is worth more than its cover.
      return reduceOnly ? undefined : entry.started;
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
        covered.set(market.id, { market, started: Promise.resolve(done), usedAt: clock.monotonic() });
      windowMs = afterMs;
      return keeper.renew(async (each) => {
        const results = await mapAll([...covered.values()], ({ market }) => restart(market, afterMs, each));
        return results.find(isLeft) ?? done;
      }, call);
    },
  };
}
