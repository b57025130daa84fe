// The venue has no stops that belong to a position, only closing triggers of a fixed size, which it lists late
// or not at all.

import type { Decimal, ErrorKind, ExchangeError, Market, Order, Position } from "@perpkit/core";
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
import { tolerant } from "./order-lists.js";
import { dropLostStops, placeStop, type StopTerms, waitingStops } from "./stop-orders.js";
import { cancelTrigger } from "./trigger-cancels.js";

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
  /** A stop that the venue accepted in a call that then failed. The same call again goes on with it. */
  unfinished?: Accepted | undefined;
}

interface Accepted {
  readonly id: string;
  /** Its size and price, and the entry price, which tells its position from most later ones. */
  readonly terms: string;
  /** After when a list shows it, by the monotonic clock. */
  readonly shownBy: number;
}

export function stopCalls(session: Session): Pick<Adapter, "setStops"> {
  const { clock, sleep, habits, ownTriggers, recvWindowMs } = session;
  const slots = new Map<string, Slot>();
  /** The calls under way, oldest first. Two at once on one leg would each cancel the other's stop. */
  const turns = new Set<{ readonly leg: string }>();
  let hasWarnedOfAcks = false;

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

  /**
   * Cancels old stops. One that the list does not show and that the venue does not hold open is gone already. One
   * whose cancel nothing can confirm is given up, with a warning.
   */
  async function remove(
    { market }: Slot,
    old: Order[],
    shown: Order[],
    warnings: string[],
    call: Call,
  ): AsyncResult<void> {
    let failure: Result<void> | undefined;
    for (const order of old) {
      if (ownTriggers.isDismissed(market, order.id) || ownTriggers.find(market, order.id)?.fired) continue;
      const result = await cancelTrigger(session, market, order, call);
      const own = habits.listsTriggers ? undefined : ownTriggers.find(market, order.id);
      if (own?.doubtedAt !== undefined && own.goneAt === undefined && (own.isReported || !isLeft(result))) {
        own.cancel = "abandoned";
        if (isLeft(result)) warnings.push(result.left.message);
        else if (!hasWarnedOfAcks)
          warnings.push("This brand may acknowledge any cancel. Look on the website.");
        hasWarnedOfAcks ||= !isLeft(result) && habits.acksAnyCancel === true;
        continue;
      }
      const hasLeft = own ? own.goneAt !== undefined : !shown.includes(order);
      if (isLeft(result) && !(hasLeft && failedAs(result, "not_found", "not_open"))) failure ??= result;
    }
    return failure ?? done;
  }

  /**
   * The new stop goes in before the old ones come out, so that the position is never without one. A listed stop
   * with the same terms is not kept in its place, as it may have fired or been canceled since.
   */
  async function replace(
    slot: Slot,
    position: Position,
    price: Decimal | null,
    given: Call,
  ): AsyncResult<void> {
    const terms = `${position.quantity} ${price} ${position.entryPrice}`;
    const unfinished = slot.unfinished?.terms === terms ? slot.unfinished : undefined;
    slot.unfinished = unfinished;
    // A row or a list that cannot be read must not leave the position without its new stop.
    const [call, unread] = tolerant(given);
    let listedAt = clock.monotonic();
    const before = await waitingStops(session, slot, call);
    if (isLeft(before) && (!price || !PASSING.includes(before.left.kind))) return before;
    const isGone = ({ id, shownBy }: Accepted, list: Result<Order[]>): boolean =>
      ownTriggers.isDismissed(slot.market, id) ||
      (!isLeft(list) && listedAt >= shownBy && !list.right.some((order) => order.id === id));
    const resumed = unfinished && !isGone(unfinished, before) ? unfinished : undefined;
    const placed = price && !resumed ? await place(slot, position.quantity, price, call) : ok(resumed?.id);
    if (isLeft(placed)) return placed;
    const id = placed.right;
    const shownBy = clock.monotonic() + LATENESS.ordersMs;
    if (id !== undefined) slot.unfinished = resumed ?? { id, terms, shownBy };
    const earlier = [...(slot.confirmed ? [slot.confirmed] : []), ...(isLeft(before) ? [] : before.right)];
    const mayHaveStrays = listedAt < slot.unsettledUntil;
    const deadline = Math.max(clock.monotonic(), slot.unsettledUntil) + PATIENCE_MS;
    let isShown = id === undefined;
    const warnings: string[] = [];

    /** A list that shows the new stop is newer than every stop before it, whoever placed that. */
    async function settle(shown: Order[]): AsyncResult<boolean> {
      const index = shown.findIndex((order) => order.id === id);
      // One from an earlier call may have fired since, which a list takes as long to show.
      if (resumed && listedAt < shownBy) return ok(false);
      if (index >= 0) [isShown, slot.confirmed] = [true, shown[index]];
      if (!isShown) return ok(false);
      // A stop that came after ours is another program's, which will cancel ours.
      const older = id === undefined || mayHaveStrays ? shown : shown.slice(0, Math.max(0, index));
      const current = new Map(shown.map((order) => [order.id, order]));
      const old = new Map([...earlier, ...older].map((order) => [order.id, current.get(order.id) ?? order]));
      old.delete(id ?? "");
      return map(
        await remove(slot, [...old.values()], shown, warnings, call),
        () => listedAt >= slot.unsettledUntil,
      );
    }

    function giveUp(cause: ExchangeError | undefined): Result<never> {
      if (!isShown) expectStray(slot, LATENESS.ordersMs);
      if (id === undefined && cause && !PASSING.includes(cause.kind) && warnings.length === 0)
        return left(cause);
      const name = `${slot.kind.replace("_", "-")} in ${slot.market.symbol}`;
      const doubt = isShown
        ? `An old ${name} may still be waiting${id === undefined ? "" : ` beside the new one, ${id}`}.`
        : `The new ${name}, ${id}, was accepted but has not been listed, so any old one was left in place.`;
      const reasons = [...warnings, ...(cause ? [cause.message] : [])];
      return fail("outcome_unknown", `${doubt} ${reasons.join(" ") || "Check the open orders."}`);
    }

    let shown = before;
    for (let pauseMs = 0; ; pauseMs = Math.min(MAX_PAUSE_MS, pauseMs * 2 || FIRST_PAUSE_MS)) {
      if (resumed && isGone(resumed, shown)) {
        slot.unfinished = undefined;
        return replace(slot, position, price, given);
      }
      const settled = isLeft(shown) ? shown : await settle(shown.right);
      if (!isLeft(settled) && settled.right) break;
      const cause = isLeft(settled) ? settled.left : undefined;
      if (listedAt >= deadline || (cause && !PASSING.includes(cause.kind))) return giveUp(cause);
      const waited = await sleep(pauseMs, call);
      if (isLeft(waited)) return giveUp(waited.left);
      listedAt = clock.monotonic();
      shown = await waitingStops(session, slot, call);
    }
    slot.unfinished = undefined;
    if (id === undefined) slot.confirmed = undefined;
    warnings.push(...(await dropLostStops(session, slot, price, call)));
    return unread[0] || warnings.length > 0 ? giveUp(unread[0]) : done;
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
          price === undefined ? done : replace(slotOf(market, position, kind), position, price, call);
        const protectedFirst = await set("stop_loss", stopLoss);
        if (!isLeft(protectedFirst)) return await set("take_profit", takeProfit);
        // Doubt about the stop-loss is no reason to go without the take-profit. A refusal changes nothing at all.
        if (!failedAs(protectedFirst, "outcome_unknown") || takeProfit === undefined) return protectedFirst;
        const second = await set("take_profit", takeProfit);
        const rest = isLeft(second)
          ? `As for the take-profit: ${second.left.message}`
          : "The take-profit is as asked.";
        return fail("outcome_unknown", `${protectedFirst.left.message} ${rest}`, protectedFirst.left);
      } finally {
        turns.delete(turn);
      }
    },
  };
}
