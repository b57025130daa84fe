import { isLeft, left } from "fp-ts/lib/Either.js";
import { findPatiently } from "../account/await-order.js";
import {
  type OrderRecord,
  type PendingAmendment,
  reflects,
  amended as withChanges,
} from "../account/order-record.js";
import { keyOf } from "../account/reads.js";
import type { Amendment, OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import { learnFrom } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { acknowledgedAt, applyChanges, checkChanges, checkRef, isOrder } from "../exchange/order-input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import { isFinal, type Order, type OrderRef } from "../model/order.js";
import { type AsyncResult, all, chain, done, failedAs, map, ok, type Result } from "../result.js";
import { Turns } from "../util/concurrency.js";
import { checkBracket, hasStops, tickersFor } from "./bracket-check.js";
import { insist } from "./open-order.js";
import { attempt, hasSleptSince, notOpen, recover } from "./recovery.js";
import type { RiskGate } from "./risk.js";
import { writeLifeMs } from "./write-life.js";

/** One amendment, ready to send. */
interface Plan {
  readonly record: OrderRecord;
  readonly pending: PendingAmendment;
  readonly amended: Order;
}

export function amendOperations(runtime: Runtime, risk: RiskGate): Pick<Operations, "amendOrder"> {
  const { adapter, account } = runtime;
  const { timeline } = account;
  /** Two at once could land in either order, and the second would wipe out the evidence of the first. */
  const turns = new Turns(runtime.lifetime);

  async function send({ pending, amended }: Plan, key: OrderKey, call: Call): AsyncResult<Order> {
    const { shownBy } = pending;
    const sent = await attempt(
      async () =>
        (await adapter.amendOrder?.(key, pending.changes, call)) ??
        input.unsupported(runtime, "amending orders"),
    );
    learnFrom(runtime, sent);
    pending.isAccepted = !isLeft(sent);
    if (!isLeft(sent)) pending.shownBy = timeline.now() + timeline.ordersMs;
    else if (failedAs(sent, "outcome_unknown"))
      pending.shownBy =
        timeline.now() + writeLifeMs(runtime, amended.trigger ? "other" : "ordinary") + timeline.ordersMs;
    else pending.shownBy = shownBy;
    return map(sent, () => amended);
  }

  function settle(plan: Plan, key: OrderKey, doubt: ExchangeError, call: Call): AsyncResult<Order> {
    const { record, pending } = plan;
    // A reading with the wanted terms can be an old one, from before an earlier amendment.
    const isShown = (): boolean =>
      !record.amendments.includes(pending) && reflects(record.terms, pending.changes);
    return recover<Order>(
      runtime,
      {
        operation: "amend",
        key,
        doubt,
        judge() {
          const final = account.finalOf(key);
          if (final) return reflects(final, pending.changes) ? ok(final) : notOpen(final);
          return isShown() ? ok(record.order ?? plan.amended) : undefined;
        },
        // A copy that landed late could undo a later amendment, so none is sent until the last has expired.
        mayResend: (lookup) =>
          !isLeft(lookup) &&
          !hasSleptSince(runtime, pending.startedAt) &&
          timeline.now() > pending.shownBy - timeline.ordersMs,
        async resend(bounded) {
          const { shownBy } = pending;
          pending.shownBy = Number.POSITIVE_INFINITY;
          // It may have ceased to count meanwhile, and others may have taken its room.
          const allowed = record.amendments.includes(pending) ? done : await admit(plan, bounded);
          const result = isLeft(allowed) ? allowed : await send(plan, key, bounded);
          if (pending.shownBy === Number.POSITIVE_INFINITY) pending.shownBy = shownBy;
          return isLeft(result) ? undefined : result;
        },
        isSettled: () => isShown() || account.finalOf(key) !== undefined,
      },
      call,
    );
  }

  function addsExposure({ record, pending: { changes }, amended }: Plan): boolean {
    const onlyShrinks =
      !changes.price && !changes.triggerPrice && amended.quantity.lte(record.quantities()[0]);
    return !onlyShrinks && amended.reduceOnly !== true;
  }

  function admit(plan: Plan, call: Call): Result<void> | AsyncResult<void> {
    const { record, pending, amended } = plan;
    const commit = (): void => {
      record.amendments = [...record.amendments, pending];
    };
    if (addsExposure(plan))
      return risk.admit({ record, terms: amended, since: timeline.now(), commit }, call);
    commit();
    return done;
  }

  /** The order as it is now. Without risk limits the caller's copy saves a lookup, though the state's is fresher. */
  async function currentOf(ref: OrderRef, key: OrderKey, call: Call): AsyncResult<Order> {
    const final = account.finalOf(key);
    if (final) return ok(final);
    const record = account.find(key);
    if (isOrder(ref) && !risk.hasLimits) return ok(record?.withAccepted(record.order ?? ref) ?? ref);
    const isKnown =
      risk.hasLimits &&
      record?.goneBy === undefined &&
      record?.amendments.every(({ changes }) => !changes.quantity);
    const known = isKnown ? (record?.order ?? (isOrder(ref) ? ref : undefined)) : undefined;
    const found = known ? ok(known) : await findPatiently(runtime, key, acknowledgedAt(ref), call);
    return map(found, (order) => {
      const latest = account.find(keyOf(order, key.market));
      return latest?.withAccepted(latest.order ?? order) ?? account.finalOf(key) ?? order;
    });
  }

  /** An entry must not be moved across one of its own stops. */
  function checkStops(
    key: OrderKey,
    order: Order,
    changes: Amendment,
    call: Call,
  ): Result<void> | AsyncResult<void> {
    const record = account.find(key);
    if (!record?.request || !hasStops(record.request) || !(changes.price || changes.triggerPrice))
      return done;
    // The caller's copy may be from before an earlier amendment, or before its trigger fired.
    const entry = withChanges(record.withAccepted(record.order ?? order), changes);
    const trigger = record.isWaitingTrigger ? entry.trigger : undefined;
    return checkBracket(record.request, { ...entry, trigger }, tickersFor(runtime, call));
  }

  async function amend(
    ref: OrderRef,
    given: OrderKey,
    changes: Amendment,
    reading: Call,
  ): AsyncResult<Order> {
    const { market } = given;
    const current = await currentOf(ref, given, reading);
    if (isLeft(current)) return current;
    if (isFinal(current.right)) return notOpen(current.right);
    const amended = applyChanges(current.right, changes, market);
    if (isLeft(amended)) return amended;

    const key = keyOf(current.right, market);
    const sound = await checkStops(key, current.right, changes, reading);
    if (isLeft(sound)) return sound;
    const final = account.finalOf(key);
    if (final) return notOpen(final);
    const record = account.find(key) ?? account.in(market).adopt(current.right.id, current.right);
    const pending = {
      changes: changes,
      startedAt: timeline.now(),
      isAccepted: false,
      shownBy: Number.POSITIVE_INFINITY,
    };
    const plan = { record, pending, amended: amended.right };
    const call = { ...reading, guard: addsExposure(plan) ? risk.notHalted : undefined };
    const write = async (named: OrderKey): AsyncResult<Order> => {
      const sent = await send(plan, named, call);
      return isLeft(sent) && sent.left.kind === "outcome_unknown"
        ? settle(plan, named, sent.left, call)
        : sent;
    };
    const result = await chain(await admit(plan, call), () =>
      insist(runtime, key, acknowledgedAt(ref), write, call),
    );
    if (!isLeft(result)) return result;
    if (result.left.kind !== "outcome_unknown")
      record.amendments = record.amendments.filter((each) => each !== pending);
    return left(amendError(result.left, { clientOrderId: key.clientOrderId }));
  }

  return {
    async amendOrder(ref, wanted, options) {
      if (!adapter.amendOrder) return input.unsupported(runtime, "amending orders");
      const checked = all({ key: checkRef(runtime, ref), call: input.callOf(options) });
      if (isLeft(checked)) return checked;
      const { key } = checked.right;
      const changes = checkChanges(
        wanted,
        key.market,
        (isOrder(ref) ? ref : account.find(key)?.terms)?.reduceOnly === true,
      );
      if (isLeft(changes)) return changes;
      const call: Call = { ...checked.right.call, readLane: "write" };
      const name = account.find(key)?.terms.clientOrderId ?? key.clientOrderId ?? key.id;
      return turns.take(`${key.market.symbol} ${name}`, call, () => amend(ref, key, changes.right, call));
    },
  };
}
