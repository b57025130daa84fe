import type { Fill, Position } from "@perpkit/connect";
import { POLL_MS, waitUntil } from "../commands/writes.js";
import type { Session } from "../session.js";
import { Closing } from "./closing.js";
import { type Holdings, readHoldings } from "./holdings.js";
import { doubtOf, recentFills } from "./recent-trading.js";

/** How an attempt to close every position ended. */
export interface Unwound {
  readonly legs: readonly Closing[];
  /** The last read. */
  readonly left: Holdings;
  /** False if Ctrl-C came before the venue's reads had caught up. */
  readonly isSettled: boolean;
  /** Symbols that others have traded back and forth too recently for a flat read to be certain. */
  readonly churned: readonly string[];
}

/**
 * Closes what the venue shows, and goes on watching and closing until its reads have caught up with our orders and
 * with what was traded before we began. It gives `undefined` if `mayClose`, which is asked once, declines.
 */
export async function unwind(
  session: Session,
  symbol: string | undefined,
  mayClose: (positions: readonly Position[]) => Promise<boolean>,
): Promise<Unwound | undefined> {
  const { signal, lateness, now } = session;
  const startedAt = now();
  const legs: Closing[] = [];
  const legOf = ({ symbol: its, side }: Position): Closing | undefined =>
    legs.find((leg) => leg.symbol === its && leg.side === side);
  let recent: { readonly fills: readonly Fill[] | undefined } | undefined;

  function close(position: Position): Promise<void> {
    const leg = legOf(position) ?? new Closing(session, position);
    if (!legs.includes(leg)) legs.push(leg);
    return leg.close(position.quantity);
  }

  /** Gives the churned symbols if a read is as good as this run will get. */
  async function settle({ positions, readAt }: Holdings): Promise<readonly string[] | undefined> {
    if (readAt < startedAt + lateness.ordersMs) return undefined;
    if (!positions.every((each) => legOf(each)?.explains(each.quantity, readAt))) return undefined;
    if (readAt >= startedAt + lateness.positionsMs) return [];
    recent ??= { fills: await recentFills(session, symbol) };
    const doubt = recent.fills && doubtOf(recent.fills, legs, lateness.positionsMs);
    return doubt && readAt >= doubt.until ? doubt.churned : undefined;
  }

  for (let left = await readHoldings(session, symbol); ; ) {
    const { positions, readAt, error } = left;
    const due = positions.filter((each) => legOf(each)?.isDue(each.quantity, readAt) ?? true);
    // A refused key, with nothing done, is not mended by waiting.
    if (legs.length === 0 && due.length === 0 && error?.kind === "auth") throw error;
    if (signal.aborted) return { legs, left, isSettled: false, churned: [] };
    if (due.length > 0) {
      if (legs.length === 0 && !(await mayClose(due))) return undefined;
      // All at once: closing one leg of a hedge before the other would leave the account exposed meanwhile.
      await Promise.all(due.map(close));
    } else {
      const churned = await settle(left);
      if (churned && error) {
        // The reads in between were of our own legs only.
        left = await readHoldings(session, symbol);
        if (!left.positions.every(legOf)) continue;
      }
      if (churned) return { legs, left, isSettled: true, churned };
      await waitUntil(session, now() + POLL_MS, "Waiting for the venue's positions to catch up…");
    }
    left = await readHoldings(session, symbol, new Set(legs.map((leg) => leg.symbol)));
  }
}
