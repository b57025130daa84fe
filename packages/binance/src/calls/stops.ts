// A position's stop is a conditional order that closes the whole leg. It cannot be amended, and Binance is reported
// to refuse a second of its kind.

import type { Decimal, ErrorKind, Market, PositionSide, TriggerSource } from "@perpkit/core";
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
  randomHex,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { FIRING, hasCode } from "../errors.js";
import { positionStopOf } from "../mappers/orders.js";
import { fromStop, fromTriggerKey, type StopKind } from "../mappers/requests.js";
import { AlgoRow } from "../rows/orders.js";
import { isReadable } from "../rows/words.js";
import { inEitherMode, LATENESS, legName, type Session } from "../session.js";
import { rowByRow } from "./lists.js";

const HAS_ONE_ALREADY = "-4130";
const NO_POSITION = "-4509";
/** How long the conditional book is given to hear of a position. It is short, as the position may have ended. */
const NEWS_MS = 2000;
const PAUSE_MS = 250;
const MAX_PAUSE_MS = 1000;
const REMEMBERED = 2000;
const PASSING: readonly ErrorKind[] = [
  "outcome_unknown",
  "unavailable",
  "timeout",
  "bad_reply",
  "rate_limited",
];

interface Stop {
  /** Absent if the reply was lost. */
  readonly id: string | undefined;
  readonly clientOrderId: string | undefined;
  readonly price: Decimal | undefined;
  /** Another program's may watch the mark. */
  readonly by?: TriggerSource | undefined;
  /** Until when, on the monotonic clock, Binance may hold it or come to hold it, and yet not find it. */
  readonly hiddenUntil: number;
}

/** The place of one leg's stop-loss or take-profit. */
interface Slot {
  readonly market: Market;
  readonly side: PositionSide;
  readonly kind: StopKind;
  /** Those sent from here and not known to be gone, which a late list may lack. */
  own: Stop[];
}

export function stopCalls(session: Session): Pick<Adapter, "setStops"> {
  const { api, clock, sleep } = session;
  const slots = new Map<string, Slot>();
  /** The client ids of stops that are gone, and that a late list may still show. */
  const gone = new RecentMap<true>(REMEMBERED);
  const nameOf = ({ id, clientOrderId }: Stop): string => clientOrderId ?? id ?? "";

  async function list({ market, side, kind }: Slot, call: Call): AsyncResult<Stop[]> {
    const endpoint = rowByRow(ENDPOINTS[market.kind].getOpenAlgoOrders, "algoId", AlgoRow);
    const rows = await api.send(endpoint, { symbol: market.id }, call);
    if (isLeft(rows)) return rows;
    const stops = rows.right
      .filter(isReadable)
      .filter((row) => positionStopOf(row) === kind && (row.side === "sell") === (side === "long"))
      .map((row) => ({
        id: row.algoId,
        clientOrderId: row.clientAlgoId,
        price: row.triggerPrice,
        by: row.workingType,
        hiddenUntil: 0,
      }));
    return ok(stops.filter((stop) => !gone.get(nameOf(stop))));
  }

  /** Each attempt has a client id of its own. Two stops can only close the position once. */
  async function place(slot: Slot, price: Decimal, call: Call, by?: TriggerSource): AsyncResult<Stop> {
    const clientOrderId = `stop${randomHex(clock, 24)}`;
    const ack = await inEitherMode(session, (isHedged) =>
      api.send(
        ENDPOINTS[slot.market.kind].newAlgoOrder,
        fromStop(slot, { price, by }, clientOrderId, isHedged),
        call,
      ),
    );
    if (isLeft(ack) && !failedAs(ack, "outcome_unknown")) return ack;
    const hiddenUntil = clock.monotonic() + LATENESS.ordersMs + (isLeft(ack) ? session.recvWindowMs : 0);
    const stop = { id: isLeft(ack) ? undefined : ack.right.algoId, clientOrderId, price, by, hiddenUntil };
    slot.own.push(stop);
    return isLeft(ack) ? ack : ok(stop);
  }

  /** Resolves to whether this cancel is what ended the stop. */
  async function cancel(slot: Slot, stop: Stop, call: Call): AsyncResult<boolean> {
    const sentAt = clock.monotonic();
    const result = await api.send(ENDPOINTS[slot.market.kind].cancelAlgoOrder, fromTriggerKey(stop), call);
    const isMissing = failedAs(result, "not_found") || hasCode(result, FIRING);
    if (isLeft(result) && !isMissing) return result;
    if (!isMissing || sentAt >= stop.hiddenUntil) {
      gone.set(nameOf(stop), true);
      slot.own = slot.own.filter((each) => nameOf(each) !== nameOf(stop));
    }
    return ok(!isMissing);
  }

  /** The new stop goes in first. Only if Binance refuses a second does the old one come out before it. */
  async function replace(
    slot: Slot,
    price: Decimal | null,
    call: Call,
    onPlaced?: () => void,
  ): AsyncResult<void> {
    const startedAt = clock.monotonic();
    const deadline = startedAt + 2 * (session.recvWindowMs + LATENESS.ordersMs);
    let kept: Stop | undefined;
    /** A stop that may have been taken out to make room. */
    let displaced: Stop | undefined;
    let hasDoubt = false;
    let trouble: Result<unknown> = done;

    for (let round = 0; ; round++) {
      const placed = price && !kept ? await place(slot, price, call) : undefined;
      if (placed && !isLeft(placed)) {
        kept = placed.right;
        onPlaced?.();
      }
      const isBlocked = placed !== undefined && hasCode(placed, HAS_ONE_ALREADY);
      if (placed && isLeft(placed) && !isBlocked) {
        hasDoubt ||= failedAs(placed, "outcome_unknown");
        const isEarly = hasCode(placed, NO_POSITION) && !displaced && clock.monotonic() < startedAt + NEWS_MS;
        const mayPass = failedAs(placed, ...PASSING) && (hasDoubt || displaced);
        if (!isEarly && !mayPass) return giveUp(placed);
        trouble = placed;
      }

      if (!price || kept || isBlocked) {
        const listed = await list(slot, call);
        if (isLeft(listed) && !failedAs(listed, ...PASSING)) return giveUp(listed);
        const shown = isLeft(listed) ? [] : listed.right;
        const stops = new Map([...slot.own, ...shown].map((stop) => [nameOf(stop), stop]));
        // Binance says that it has one, and no other is known than one at the wanted price.
        const [only] = stops.size === 1 && isBlocked && !isLeft(listed) ? stops.values() : [];
        if (price && only?.price?.eq(price) && (shown.length > 0 || clock.monotonic() < only.hiddenUntil))
          kept = only;
        if (kept) stops.delete(nameOf(kept));
        trouble = isLeft(listed) || !placed ? listed : placed;
        let hasRoom = false;
        for (const stop of stops.values()) {
          const canceled = await cancel(slot, stop, call);
          if (isLeft(canceled) && !failedAs(canceled, ...PASSING)) return giveUp(canceled);
          if (isLeft(canceled)) trouble = canceled;
          hasDoubt ||= failedAs(canceled, "outcome_unknown");
          if (isLeft(canceled) ? failedAs(canceled, "outcome_unknown") : canceled.right)
            [displaced, hasRoom] = [stop, true];
        }
        const isClear = !isLeft(listed) && [...stops.keys()].every((name) => gone.get(name));
        if ((kept || !price) && isClear) return done;
        if (price && !kept && hasRoom && clock.monotonic() < deadline) continue;
      }

      if (clock.monotonic() >= deadline) return giveUp(trouble);
      const waited = await sleep(Math.min(MAX_PAUSE_MS, round * PAUSE_MS), call);
      if (isLeft(waited)) return giveUp(waited);
    }

    /** A refusal promises that nothing has changed, so a stop that was taken out is put back first. */
    async function giveUp(cause: Result<unknown>): AsyncResult<void> {
      const name = `${slot.kind.replace("_", "-")} in ${slot.market.symbol}`;
      const reason = isLeft(cause) ? ` ${cause.left.message}` : "";
      const unknown = (what: string): Result<never> =>
        fail("outcome_unknown", `${what}${reason}`, isLeft(cause) ? cause.left : undefined);
      if (kept) return unknown(`The new ${name} is in place, but an old one may be too.`);
      // The caller's signal must not leave the position bare.
      const restored =
        price && displaced?.price
          ? await place(slot, displaced.price, { closes: true }, displaced.by)
          : undefined;
      if (restored && isLeft(restored) && !hasCode(restored, HAS_ONE_ALREADY))
        return unknown(`The old ${name} was canceled to make room, and the position may now have none.`);
      const isUnchanged = !hasDoubt && (price || !displaced);
      return isUnchanged && isLeft(cause)
        ? cause
        : unknown(`The ${name} may not be as asked. Check the open orders.`);
    }
  }

  return {
    // Core runs one market's calls one at a time.
    async setStops(market, { side, quantity }, { stopLoss, takeProfit }, call) {
      session.inUse.add(market.id);
      if (quantity.isPositive()) session.sizes.set(legName(market, side), quantity);
      const set = async (
        kind: StopKind,
        price: Decimal | null | undefined,
        onPlaced?: () => void,
      ): AsyncResult<void> => {
        if (price === undefined) return done;
        const key = `${legName(market, side)} ${kind}`;
        const slot = slots.get(key) ?? { market, side, kind, own: [] };
        slots.set(key, slot);
        return replace(slot, price, call, onPlaced);
      };
      let first: AsyncResult<void> | undefined;
      // The take-profit does not wait while older stop-losses are ruled out.
      const early = await new Promise<Result<void>>((resolve, reject) => {
        first = set("stop_loss", stopLoss, () => resolve(done));
        first.then(resolve, reject);
      });
      // Doubt about the stop-loss is no reason to go without the take-profit. A refusal changes nothing at all.
      if (isLeft(early) && !failedAs(early, "outcome_unknown")) return early;
      const [loss = done, profit] = await Promise.all([first, set("take_profit", takeProfit)]);
      if (isLeft(loss)) return loss;
      if (!isLeft(profit) || stopLoss === undefined) return profit;
      const { kind, message } = profit.left;
      return fail(kind, `The stop-loss is as asked, but not the take-profit. ${message}`, profit.left);
    },
  };
}
