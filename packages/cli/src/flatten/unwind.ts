import type { Fill, Position } from "@perpkit/connect";
import { POLL_MS, waitUntil } from "../commands/writes.js";
import type { Session } from "../session.js";
import { Closing, type Holding } from "./closing.js";
import { type Holdings, readHoldings } from "./holdings.js";
import { doubtUntil, guessHoldings, recentFills } from "./recent-trading.js";

/** How an attempt to close every position ended. */
export interface Unwound {
  readonly legs: readonly Closing[];
  /** The last read. */
  readonly left: Holdings;
  /** False if Ctrl-C came before the venue's reads had caught up. */
  readonly isSettled: boolean;
}

/**
 * Closes what the venue shows, and goes on watching and closing until its reads have caught up with our orders and
 * with what was traded before we began. It gives `undefined` if `mayClose`, which is asked once, declines.
 * `isUnasked` says that it will agree without a question.
 */
export async function unwind(
  session: Session,
  symbol: string | undefined,
  mayClose: (positions: readonly Position[]) => Promise<boolean>,
  isUnasked: boolean,
): Promise<Unwound | undefined> {
  const { signal, lateness, now } = session;
  let startedAt = now();
  const legs: Closing[] = [];
  /** Closes of what the fills suggested before the venue showed it. */
  const early: Closing[] = [];
  const legOf = ({ symbol: its, side }: Holding): Closing | undefined =>
    legs.find((leg) => leg.symbol === its && leg.side === side);
  let recent: { readonly fills: readonly Fill[] | undefined } | undefined;
  let isAllowed = false;

  function close(position: Position): Promise<void> {
    const leg = legOf(position) ?? new Closing(session, position);
    if (!legs.includes(leg)) legs.push(leg);
    return leg.close(position.quantity);
  }

  /** A reduce-only order of a wrong size does no harm, and one of the right size saves a minute of exposure. */
  async function closeEarly(guesses: readonly Holding[]): Promise<void> {
    for (const guess of guesses) {
      const leg = new Closing(session, guess);
      await leg.close(guess.quantity);
      if (leg.orderIds.size === 0) continue;
      early.push(leg);
      // The positions have to catch up with this order too.
      startedAt = now();
      return;
    }
  }

  /** Whether a read is as good as this run will get. */
  function isSettled({ positions, readAt }: Holdings): boolean {
    if (!recent || !positions.every((each) => legOf(each)?.explains(each.quantity, readAt))) return false;
    if (readAt >= startedAt + lateness.positionsMs) return true;
    const { fills } = recent;
    return early.length === 0 && !!fills && readAt >= doubtUntil(fills, legs, lateness.positionsMs);
  }

  function end(left: Holdings, isSettled: boolean): Unwound {
    for (const each of early) {
      const leg = legOf(each);
      if (leg) leg.closed = leg.closed.add(each.closed);
      else legs.push(each);
    }
    return { legs, left, isSettled };
  }

  for (let left = await readHoldings(session, symbol); ; ) {
    const { positions, readAt, error } = left;
    const due = positions.filter((each) => legOf(each)?.isDue(each.quantity, readAt) ?? true);
    // A refused key, with nothing done, is not mended by waiting.
    if (legs.length === 0 && due.length === 0 && error?.kind === "auth") throw error;
    if (signal.aborted) return end(left, false);
    if (due.length > 0) {
      isAllowed ||= await mayClose(due);
      if (!isAllowed) return undefined;
      // All at once: closing one leg of a hedge before the other would leave the account exposed meanwhile.
      await Promise.all(due.map(close));
    } else {
      if (!recent && readAt >= startedAt + lateness.ordersMs) {
        recent = { fills: await recentFills(session, symbol) };
        const guesses = guessHoldings(recent.fills ?? [], legs);
        // Nobody is asked about a guess.
        if (isAllowed || isUnasked) await Promise.all(guesses.map(closeEarly));
      }
      if (isSettled(left)) {
        // The reads in between were of our own legs only.
        if (error) left = await readHoldings(session, symbol);
        if (left.positions.every(legOf)) return end(left, true);
        continue;
      }
      await waitUntil(session, now() + POLL_MS, "Waiting for the venue's positions to catch up…");
    }
    left = await readHoldings(session, symbol, new Set(legs.map((leg) => leg.symbol)));
  }
}
