import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Amendment, OrderKey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, all, chain, failedAs, ok } from "../result.js";
import * as input from "./input.js";
import { applyChanges, checkChanges, checkRef, isOrder } from "./order-input.js";
import { findAcknowledged, findOrder, keyOf } from "./order-reads.js";
import { attempt, notOpen, recover } from "./recovery.js";
import type { RiskGate } from "./risk.js";
import type { Operations, Runtime } from "./runtime.js";

/** One amendment, ready to send. */
interface Plan {
  readonly key: OrderKey;
  readonly changes: Amendment;
  readonly amended: Order;
}

export function amendOperations(runtime: Runtime, risk: RiskGate): Pick<Operations, "amendOrder"> {
  const { adapter } = runtime;

  function send({ key, changes, amended }: Plan, call: Call): AsyncResult<Order> {
    return attempt(async () => {
      const sent =
        (await adapter.amendOrder?.(key, changes, call)) ?? input.unsupported(runtime, "amending orders");
      return chain(sent, () => ok(amended));
    });
  }

  async function carryOut(plan: Plan, call: Call, isFirst = true): AsyncResult<Order> {
    const result = await send(plan, call);
    if (!isLeft(result)) return result;
    if (result.left.kind === "outcome_unknown") return settle(plan, result.left, call);
    // Venues give one code for an order that has finished, that never was, and that is not in the book yet.
    const found = failedAs(result, "not_found") ? await findAcknowledged(runtime, plan.key, call) : result;
    if (!isLeft(found) && isFinal(found.right)) return notOpen(found.right);
    if (!isLeft(found) && isFirst) return carryOut(plan, call, false);
    return left(amendError(result.left, { clientOrderId: plan.key.clientOrderId }));
  }

  function settle(plan: Plan, doubt: ExchangeError, call: Call): AsyncResult<Order> {
    // A copy that landed late could undo a later amendment, so none is sent until the last has expired.
    let expiresAt = performance.now() + runtime.config.recvWindowMs;
    return recover<Order>(
      runtime,
      {
        operation: "amend",
        key: plan.key,
        doubt,
        judge(lookup) {
          if (isLeft(lookup)) return undefined;
          if (reflects(lookup.right, plan.changes)) return lookup;
          return isFinal(lookup.right) ? notOpen(lookup.right) : undefined;
        },
        mayResend: (lookup) => !isLeft(lookup) && performance.now() > expiresAt,
        async resend(bounded) {
          const result = await send(plan, bounded);
          if (!isLeft(result)) return result;
          if (failedAs(result, "outcome_unknown"))
            expiresAt = performance.now() + runtime.config.recvWindowMs;
          return undefined;
        },
      },
      call,
    );
  }

  return {
    async amendOrder(ref, wanted, options) {
      if (!adapter.amendOrder) return input.unsupported(runtime, "amending orders");
      const checked = all({ key: checkRef(runtime, ref), call: input.callOf(options) });
      if (isLeft(checked)) return checked;
      const { key, call } = checked.right;
      const changes = checkChanges(wanted, key.market);
      if (isLeft(changes)) return changes;

      // Risk limits need the order as it is now; otherwise the caller's copy will do.
      const find = isOrder(ref) ? findAcknowledged : findOrder;
      const current = isOrder(ref) && !risk.isActive() ? ok(ref) : await find(runtime, key, call);
      if (isLeft(current)) return current;
      if (isFinal(current.right)) return notOpen(current.right);
      const amended = applyChanges(current.right, changes.right, key.market);
      if (isLeft(amended)) return amended;

      const plan = { key: keyOf(current.right, key.market), changes: changes.right, amended: amended.right };
      const onlyShrinks =
        !wanted.price && !wanted.triggerPrice && amended.right.quantity.lte(current.right.quantity);
      const reduceOnly = onlyShrinks || current.right.reduceOnly === true;
      const reservation = await risk.admit({ ...amended.right, market: key.market, reduceOnly }, call);
      if (isLeft(reservation)) return reservation;
      const result = await carryOut(plan, risk.guarded(call, reduceOnly));
      reservation.right.settle(result);
      return result;
    },
  };
}

function reflects(order: Order, { quantity, price, triggerPrice }: Amendment): boolean {
  const pairs = [
    [quantity, order.quantity],
    [price, order.price],
    [triggerPrice, order.trigger?.price],
  ];
  return pairs.every(([wanted, actual]) => !wanted || actual?.eq(wanted));
}
