import type { Market, PositionSide } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  done,
  fail,
  failedAs,
  isLeft,
  ok,
  RecentMap,
  type Result,
  textAt,
} from "@perpkit/core/adapter";
import { legOf } from "../mappers/orders.js";
import { EXITS, type Exit } from "../mappers/triggers.js";
import { tdModeOf } from "../modes.js";
import type { Session } from "../session.js";
import { LATENESS } from "../traits.js";
import { isSameRoute, mayBeMisrouted, reviewRoute } from "./routes.js";
import {
  amendRow,
  cancelRow,
  type ExitChanges,
  type Exits,
  isTaken,
  kindsOf,
  listedRow,
  PAUSE_MS,
  placeRow,
  type Slot,
  type StopRow,
  toStopRow,
  withChanges,
} from "./stop-rows.js";
import { checkUnmet } from "./trigger-orders.js";
import { cancelAlgo, type DropExit } from "./triggers.js";

const MOST_PAIRS = 1000;

/** The failure after which a row is replaced: OKX will not amend it so, or a lost amendment could still land on it. */
function needsNewRow(amended: Result<void>): boolean {
  return failedAs(amended, "outcome_unknown") || (isLeft(amended) && amended.left.code === "51526");
}

function isGone(result: Result<unknown>): boolean {
  return failedAs(result, "not_found", "not_open");
}

export function stopCalls(
  session: Session,
): Required<Pick<Adapter, "setStops">> & { readonly dropExit: DropExit } {
  const { clock, modes, sleep } = session;
  const slots = new Map<string, Slot>();
  /** The stop of a pair that was last asked to be canceled, and when. */
  const drops = new RecentMap<{ readonly exit: Exit; readonly at: number }>(MOST_PAIRS);

  function slotOf(market: Market, side: PositionSide, row: unknown, modeField: "tdMode" | "mgnMode"): Slot {
    const key = `${market.id} ${side}`;
    const known = modes.routeTo(market, side);
    const posSide = textAt(row, "posSide");
    const route = {
      tdMode: tdModeOf(row, modeField) ?? known.tdMode,
      posSide: posSide === undefined ? known.posSide : posSide === "net" ? undefined : side,
    } as const;
    const slot = slots.get(key) ?? { market, side, route, strayUntil: Number.NEGATIVE_INFINITY };
    slots.set(key, Object.assign(slot, { route }));
    return slot;
  }

  function note(slot: Slot, row: StopRow | undefined): Result<void> {
    slot.written = { row, shownBy: clock.monotonic() + LATENESS.ordersMs };
    return row || clock.monotonic() >= slot.strayUntil
      ? done
      : fail(
          "outcome_unknown",
          `A stop in ${slot.market.symbol} whose reply was lost can still arrive. Check the open orders.`,
        );
  }

  function currentRow(slot: Slot, call: Call): AsyncResult<StopRow | undefined> {
    const { written } = slot;
    return written && clock.monotonic() < written.shownBy
      ? Promise.resolve(ok(written.row))
      : listedRow(session, slot, call);
  }

  async function place(slot: Slot, exits: Exits, call: Call): AsyncResult<void> {
    let placed = await placeRow(session, slot, exits, call);
    if (mayBeMisrouted(placed)) {
      await reviewRoute(session, slot.market, call);
      const [tried, route] = [slot.route, modes.routeTo(slot.market, slot.side)];
      slot.route = route;
      if (!isSameRoute(tried, route)) placed = await placeRow(session, slot, exits, call);
    }
    return isLeft(placed) ? placed : note(slot, placed.right);
  }

  /** A cancel is only accepted at first, so the row that it ends can hold the place a little longer. */
  async function placeAfterCancel(slot: Slot, exits: Exits, call: Call): AsyncResult<void> {
    const deadline = clock.monotonic() + LATENESS.ordersMs;
    for (;;) {
      const isLast = clock.monotonic() >= deadline;
      const placed = await place(slot, exits, call);
      const mayPass = isTaken(placed) || failedAs(placed, "rate_limited", "unavailable", "timeout");
      if (!mayPass || isLast || isLeft(await sleep(PAUSE_MS, call))) return placed;
    }
  }

  /** Between the two requests the position has no stop, so prices are checked first, and a refusal is undone. */
  async function replace(slot: Slot, old: StopRow, wanted: Exits, call: Call): AsyncResult<void> {
    for (const exit of EXITS) {
      const stop = wanted[exit];
      if (!stop || old.exits[exit]?.price.eq(stop.price)) continue;
      const direction = (exit === "sl") === (slot.side === "long") ? "falling" : "rising";
      const unmet = await checkUnmet(session, slot.market, { ...stop, direction }, call);
      if (failedAs(unmet, "invalid_request", "aborted")) return unmet;
    }
    const unstoppable = { ...call, signal: undefined };
    const canceled = await cancelRow(session, slot, old.algoId, unstoppable);
    if (isLeft(canceled)) return canceled;
    note(slot, undefined);
    const placed = await placeAfterCancel(slot, wanted, unstoppable);
    if (!isLeft(placed) || failedAs(placed, "outcome_unknown")) return placed;
    const restored = await placeAfterCancel(slot, old.exits, unstoppable);
    if (!isLeft(restored))
      return fail(
        placed.left.kind === "not_found" ? "rejected" : placed.left.kind,
        placed.left.message,
        placed.left,
      );
    const message = `The stops in ${slot.market.symbol} were canceled to be replaced, and the position may now have none. ${placed.left.message}`;
    return fail("outcome_unknown", message, placed.left);
  }

  async function changeRow(slot: Slot, row: StopRow, changes: ExitChanges, call: Call): AsyncResult<void> {
    const wanted = withChanges(row.exits, changes);
    if (kindsOf(wanted).length === 0) {
      const canceled = await cancelRow(session, slot, row.algoId, call);
      return isLeft(canceled) ? canceled : note(slot, undefined);
    }
    // OKX adds no stop to a row.
    if (kindsOf(wanted).some((exit) => !row.exits[exit])) return replace(slot, row, wanted, call);
    const named = kindsOf(row.exits).filter((exit) => changes[exit] !== undefined);
    if (named.length === 0) return done;
    const amended = await amendRow(
      session,
      slot.market,
      row.algoId,
      Object.fromEntries(named.map((exit) => [exit, changes[exit]])),
      call,
    );
    if (!needsNewRow(amended)) return isLeft(amended) ? amended : note(slot, { ...row, exits: wanted });
    const replaced = await replace(slot, row, wanted, call);
    return isLeft(replaced) && !isGone(replaced) && failedAs(amended, "outcome_unknown") ? amended : replaced;
  }

  /** Reads are late, so a row that was listed may have gone, and one that was not may hold the place. */
  async function change(slot: Slot, changes: ExitChanges, call: Call): AsyncResult<void> {
    const fresh = withChanges({}, changes);
    const deadline = clock.monotonic() + 2 * LATENESS.ordersMs;
    let read = await currentRow(slot, call);
    for (;;) {
      // A list that cannot be read must not leave a position without its first stop.
      if (isLeft(read) && (kindsOf(fresh).length === 0 || failedAs(read, "aborted"))) return read;
      const row = isLeft(read) ? undefined : read.right;
      const changed = row && (await changeRow(slot, row, changes, call));
      if (changed && !isGone(changed)) return changed;
      if (kindsOf(fresh).length === 0) return note(slot, undefined);
      const placed = await place(slot, fresh, call);
      if (!isTaken(placed) || clock.monotonic() >= deadline) return placed;
      const waited = await sleep(PAUSE_MS, call);
      if (isLeft(waited)) return waited;
      const [own, listed] = [slot.written?.row, await listedRow(session, slot, call)];
      read =
        own && !isLeft(listed) && (listed.right ?? own).algoId === own.algoId
          ? await currentRow(slot, call)
          : listed;
    }
  }

  async function apply(slot: Slot, changes: ExitChanges, call: Call): AsyncResult<void> {
    const result = await change(slot, changes, call);
    if (failedAs(result, "outcome_unknown")) slot.written = undefined;
    return result;
  }

  /**
   * A pair of a fixed size was placed elsewhere, so it is not ours to replace. If OKX will not take one stop out of
   * it, it is canceled only when the other is asked for too, as by a halt.
   */
  async function dropFromPair(market: Market, algoId: string, exit: Exit, call: Call): AsyncResult<void> {
    const [earlier, now] = [drops.get(algoId), clock.monotonic()];
    if (earlier && earlier.exit !== exit && now - earlier.at < LATENESS.ordersMs)
      return cancelAlgo(session, market, { algoId }, call);
    drops.set(algoId, { exit, at: now });
    const dropped = await amendRow(session, market, algoId, { [exit]: null }, call);
    if (!isLeft(dropped) || dropped.left.code !== "51526") return dropped;
    const message = `OKX cannot cancel one stop of this pair. To cancel both, give the id ${algoId}.`;
    return fail("rejected", message, dropped.left);
  }

  return {
    async setStops(market, position, { stopLoss, takeProfit }, call) {
      if (Array.isArray(position.raw))
        return fail(
          "unsupported",
          `${market.symbol} has a cross and an isolated ${position.side}, and one stop cannot close both.`,
        );
      const slot = slotOf(market, position.side, position.raw, "mgnMode");
      if (stopLoss || takeProfit)
        modes.note(market, position.side, { quantity: position.quantity, marginMode: slot.route.tdMode });
      return stopLoss === undefined && takeProfit === undefined
        ? done
        : apply(slot, { sl: stopLoss, tp: takeProfit }, call);
    },

    dropExit(market, row, exit, call) {
      if (!row.closeFraction) return dropFromPair(market, row.algoId, exit, call);
      const slot = slotOf(market, legOf(row.side, true), row.raw, "tdMode");
      const own = slot.written?.row;
      const isNewer = own?.algoId === row.algoId && clock.monotonic() < (slot.written?.shownBy ?? 0);
      return changeRow(slot, own && isNewer ? own : toStopRow(row), { [exit]: null }, call);
    },
  };
}
