import { isLeft } from "fp-ts/lib/Either.js";
import type { Decimal } from "../decimal.js";
import type { Order } from "../model/order.js";
import type { Position } from "../model/position.js";
import { ok } from "../result.js";
import { cancelEach } from "./cancel.js";
import * as input from "./input.js";
import { legKey } from "./lists.js";
import { listOpenOrders } from "./order-reads.js";
import type { RiskGate } from "./risk.js";
import type { Operations, Runtime } from "./runtime.js";

export function haltOperations(runtime: Runtime, risk: RiskGate): Pick<Operations, "halt"> {
  const sweep: Operations["halt"] = async (call = {}) => {
    const open = await listOpenOrders(runtime, undefined, call);
    if (isLeft(open)) return open;
    const suspects = open.right.filter((order) => !order.reduceOnly && !order.positionStop);
    const needsPositions = suspects.some(({ reduceOnly }) => reduceOnly === undefined);
    const positions = needsPositions ? await runtime.adapter.getPositions(undefined, call) : ok([]);
    return isLeft(positions)
      ? positions
      : cancelEach(runtime, couldAddExposure(suspects, positions.right), call);
  };

  return {
    async halt(options) {
      const drained = risk.halt();
      const call = input.callOf(options);
      if (isLeft(call)) return call;
      // What rests now goes at once. An order in flight may take long to settle, and gets a second sweep.
      await Promise.all([sweep(call.right), drained]);
      return sweep(call.right);
    },
  };
}

/** Where a venue does not say if an order is reduce-only, it counts as protective if a position covers it. */
function couldAddExposure(orders: readonly Order[], positions: readonly Position[]): Order[] {
  const uncovered = new Map<string, Decimal>(
    positions.map((position) => [legKey(position), position.quantity]),
  );
  const stopsFirst = orders.toSorted(
    (a, b) => Number(b.trigger !== undefined) - Number(a.trigger !== undefined),
  );
  return stopsFirst.filter(({ symbol, side, quantity, filled, reduceOnly }) => {
    const leg = legKey({ symbol, side: side === "sell" ? "long" : "short" });
    const left = uncovered.get(leg)?.sub(quantity.sub(filled));
    if (reduceOnly === false || !left || left.isNegative()) return true;
    uncovered.set(leg, left);
    return false;
  });
}
