// The venue has no stops that belong to a position, only closing triggers of a fixed size, which it lists late.

import type { Decimal, ErrorKind, ExchangeError, Market, Order, Position, Side } from "@perpkit/core";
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
import { createProfitLossOrders } from "../endpoints/orders.js";
import { LATENESS } from "../lateness.js";
import { toContracts } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { cancelTrigger } from "./cancels.js";
import { waitingTriggers } from "./order-reads.js";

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

type Kind = "stop_loss" | "take_profit";

/** The place of one leg's stop-loss or take-profit, which is to hold one trigger or none. */
interface Slot {
  readonly market: Market;
  /** The closing side. */
  readonly side: Side;
  readonly kind: Kind;
  /** Our stop that was last seen in it, which a list that has fallen further behind may lack. */
  confirmed: Order | undefined;
  /** Until when a stop of ours that was never confirmed can still appear, by the monotonic clock. */
  unsettledUntil: number;
}

export function stopCalls(session: Session, recvWindowMs: number): Pick<Adapter, "setStops"> {
  const { api, clock, sleep, ownTriggers } = session;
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

  /** Oldest first. */
  async function listed({ market, side, kind }: Slot, call: Call): AsyncResult<Order[]> {
    return map(await waitingTriggers(session, market, call), (orders) =>
      orders.filter((order) => order.positionStop === kind && order.side === side),
    );
  }

  async function place(
    slot: Slot,
    quantity: Decimal,
    triggerPrice: Decimal,
    call: Call,
  ): AsyncResult<string> {
    const { market, side, kind } = slot;
    const volume = toContracts(quantity, market);
    const leg = { triggerType: kind === "stop_loss" ? 1 : 2, type: 2, volume, triggerPrice } as const;
    const ack = await api.send(
      createProfitLossOrders,
      { contractName: market.id, side: side === "buy" ? "BUY" : "SELL", orderUnit: 2, orderList: [leg] },
      call,
    );
    if (failedAs(ack, "outcome_unknown")) expectStray(slot, recvWindowMs + LATENESS.ordersMs);
    return map(ack, ({ triggerIds: [id = ""] }) => id);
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
    call: Call,
  ): AsyncResult<void> {
    let listedAt = clock.monotonic();
    const before = await listed(slot, call);
    if (isLeft(before)) return before;
    const placed = price ? await place(slot, quantity, price, call) : ok(undefined);
    if (isLeft(placed)) return placed;
    const id = placed.right;
    const earlier = slot.confirmed ? [slot.confirmed, ...before.right] : before.right;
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

    let shown: Result<Order[]> = before;
    for (let pauseMs = 0; ; pauseMs = Math.min(MAX_PAUSE_MS, pauseMs * 2 || FIRST_PAUSE_MS)) {
      const settled = isLeft(shown) ? shown : await settle(shown.right);
      if (!isLeft(settled) && settled.right) break;
      const cause = isLeft(settled) ? settled.left : undefined;
      if (listedAt >= deadline || (cause && !PASSING.includes(cause.kind))) return giveUp(cause);
      const waited = await sleep(pauseMs, call);
      if (isLeft(waited)) return giveUp(waited.left);
      listedAt = clock.monotonic();
      shown = await listed(slot, call);
    }
    if (id === undefined) slot.confirmed = undefined;
    return done;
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
