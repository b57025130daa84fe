// The venue has no stops that belong to a position, only closing triggers of a fixed size, which it lists late
// or not at all.

import {
  type Decimal,
  type ErrorKind,
  ExchangeError,
  type Market,
  type Order,
  type Position,
} from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  done,
  fail,
  failedAs,
  isLeft,
  left,
  map,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import { LATENESS } from "../lateness.js";
import type { Session } from "../session.js";
import { cancelTrigger } from "./cancels.js";
import { tolerant } from "./order-lists.js";
import { placeStop, type StopTerms, untraceableStops, waitingStops } from "./stop-orders.js";

const TURN_POLL_MS = 20;
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 1000;
/** How long the list is given to show a change, with room for a read that fails meanwhile. */
const PATIENCE_MS = 2 * LATENESS.ordersMs;
/** The failures of a read or a cancel that another look may overcome. */
const PASSING: readonly ErrorKind[] = [
  "not_found",
  "not_open",
  "outcome_unknown",
  "unavailable",
  "timeout",
  "bad_reply",
  "rate_limited",
];

type Kind = StopTerms["kind"];

/** The place of one leg's stop-loss or take-profit, which is to hold one trigger or none. */
interface Slot extends StopTerms {
  /** Our stop that was last seen in it, which a list that has fallen further behind may lack. */
  confirmed: Order | undefined;
  /** Until when a stop of ours that was never confirmed can still appear, by the monotonic clock. */
  unsettledUntil: number;
}

export function stopCalls(session: Session): Pick<Adapter, "setStops"> {
  const { clock, sleep, ownTriggers, recvWindowMs } = session;
  const slots = new Map<string, Slot>();
  /** The calls under way, oldest first. Two at once on one leg would each cancel the other's stop. */
  const turns = new Set<{ readonly leg: string }>();

  function slotOf(market: Market, position: Position, kind: Kind): Slot {
    const side = position.side === "long" ? "sell" : "buy";
    const key = `${market.id} ${side} ${kind}`;
    const slot = slots.get(key) ?? { market, side, kind, confirmed: undefined, unsettledUntil: -Infinity };
    slots.set(key, slot);
    return slot;
  }

  async function place(
    slot: Slot,
    quantity: Decimal,
    triggerPrice: Decimal,
    call: Call,
  ): AsyncResult<string> {
    const ack = await placeStop(session, slot, quantity, triggerPrice, call);
    if (failedAs(ack, "outcome_unknown")) expectStray(slot, recvWindowMs + LATENESS.ordersMs);
    return ack;
  }

  function expectStray(slot: Slot, withinMs: number): void {
    slot.unsettledUntil = Math.max(slot.unsettledUntil, clock.monotonic() + withinMs);
  }

  /** Cancels old stops. One that the list does not show and that the venue does not hold open is gone already. */
  async function remove({ market }: Slot, old: Order[], shown: Order[], call: Call): AsyncResult<void> {
    let failure: Result<void> | undefined;
    for (const order of old) {
      if (ownTriggers.isCanceled(market, order.id)) continue;
      const result = await cancelTrigger(session, market, order, call);
      const isGone = failedAs(result, "not_found", "not_open") && !shown.includes(order);
      if (isLeft(result) && !isGone) failure ??= result;
    }
    return failure ?? done;
  }

  /**
   * The new stop goes in before the old ones come out, so that the position is never without one. A listed stop
   * with the same terms is not kept in its place, as it may have fired or been canceled since.
   */
  async function replace(
    slot: Slot,
    quantity: Decimal,
    price: Decimal | null,
    given: Call,
  ): AsyncResult<void> {
    // A row or a list that cannot be read must not leave the position without its new stop.
    const [call, unread] = tolerant(given);
    let listedAt = clock.monotonic();
    const before = await waitingStops(session, slot, call);
    if (isLeft(before) && (!price || !PASSING.includes(before.left.kind))) return before;
    const placed = price ? await place(slot, quantity, price, call) : ok(undefined);
    if (isLeft(placed)) return placed;
    const id = placed.right;
    const earlier = [...(slot.confirmed ? [slot.confirmed] : []), ...(isLeft(before) ? [] : before.right)];
    const mayHaveStrays = listedAt < slot.unsettledUntil;
    const deadline = Math.max(clock.monotonic(), slot.unsettledUntil) + PATIENCE_MS;
    let isShown = id === undefined;

    /** A list that shows the new stop is newer than every stop before it, whoever placed that. */
    async function settle(shown: Order[]): AsyncResult<boolean> {
      const index = shown.findIndex((order) => order.id === id);
      if (index >= 0) [isShown, slot.confirmed] = [true, shown[index]];
      if (!isShown) return ok(false);
      // A stop that came after ours is another program's, which will cancel ours.
      const older = id === undefined || mayHaveStrays ? shown : shown.slice(0, Math.max(0, index));
      const current = new Map(shown.map((order) => [order.id, order]));
      const old = new Map([...earlier, ...older].map((order) => [order.id, current.get(order.id) ?? order]));
      old.delete(id ?? "");
      return map(await remove(slot, [...old.values()], shown, call), () => listedAt >= slot.unsettledUntil);
    }

    function giveUp(cause: ExchangeError | undefined): Result<never> {
      if (!isShown) expectStray(slot, LATENESS.ordersMs);
      if (id === undefined && cause && !PASSING.includes(cause.kind)) return left(cause);
      const name = `${slot.kind.replace("_", "-")} in ${slot.market.symbol}`;
      const doubt = isShown
        ? `An old ${name} may still be waiting${id === undefined ? "" : ` beside the new one, ${id}`}.`
        : `The new ${name}, ${id}, was accepted but has not been listed, so any old one was left in place.`;
      return fail("outcome_unknown", `${doubt} ${cause?.message ?? "Check the open orders."}`);
    }

    let shown = before;
    for (let pauseMs = 0; ; pauseMs = Math.min(MAX_PAUSE_MS, pauseMs * 2 || FIRST_PAUSE_MS)) {
      const settled = isLeft(shown) ? shown : await settle(shown.right);
      if (!isLeft(settled) && settled.right) break;
      const cause = isLeft(settled) ? settled.left : undefined;
      if (listedAt >= deadline || (cause && !PASSING.includes(cause.kind))) return giveUp(cause);
      const waited = await sleep(pauseMs, call);
      if (isLeft(waited)) return giveUp(waited.left);
      listedAt = clock.monotonic();
      shown = await waitingStops(session, slot, call);
    }
    if (id === undefined) slot.confirmed = undefined;
    const [stray] = untraceableStops(session, slot).filter((its) => !price?.eq(its));
    if (stray)
      return giveUp(
        new ExchangeError(
          "outcome_unknown",
          `The reply to one at ${stray} was lost, and this brand cannot find it. Look for it on the website.`,
        ),
      );
    return unread[0] ? giveUp(unread[0]) : done;
  }

  return {
    async setStops(market, position, { stopLoss, takeProfit }, call) {
      const turn = { leg: `${market.id} ${position.side}` };
      turns.add(turn);
      try {
        while ([...turns].find(({ leg }) => leg === turn.leg) !== turn) {
          const waited = await sleep(TURN_POLL_MS, call);
          if (isLeft(waited)) return waited;
        }
        const set = async (kind: Kind, price: Decimal | null | undefined): AsyncResult<void> =>
          price === undefined
            ? done
            : replace(slotOf(market, position, kind), position.quantity, price, call);
        const protectedFirst = await set("stop_loss", stopLoss);
        return isLeft(protectedFirst) ? protectedFirst : await set("take_profit", takeProfit);
      } finally {
        turns.delete(turn);
      }
    },
  };
}
