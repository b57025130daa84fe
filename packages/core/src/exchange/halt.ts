import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { urgent } from "../limits/lanes.js";
import type { Order } from "../model/order.js";
import type { Position } from "../model/position.js";
import { type AsyncResult, chain, discard, ok } from "../result.js";
import { cancelEach } from "./cancel.js";
import * as input from "./input.js";
import { legKey } from "./lists.js";
import { listOpenOrders } from "./order-reads.js";
import type { RiskGate } from "./risk.js";
import type { Operations, Runtime } from "./runtime.js";

export function haltOperations(runtime: Runtime, risk: RiskGate): Pick<Operations, "halt"> {
  const { lifetime } = runtime;

  async function sweep(call: Call): AsyncResult<void> {
    const open = await listOpenOrders(runtime, undefined, call);
    if (isLeft(open)) return open;
    const suspects = open.right.filter((order) => !order.reduceOnly && !order.positionStop);
    const needsPositions = suspects.some(({ reduceOnly }) => reduceOnly === undefined);
    const positions = needsPositions ? await runtime.adapter.getPositions(undefined, call) : ok([]);
    // Without positions, the orders that are known not to be protective still go.
    const doomed = isLeft(positions)
      ? suspects.filter(({ reduceOnly }) => reduceOnly === false)
      : couldAddExposure(suspects, positions.right);
    return chain(await cancelEach(runtime, doomed, call), () => discard(positions));
  }

  return {
    async halt(options) {
      risk.halt();
      const checked = input.callOf(options);
      if (isLeft(checked)) return checked;
      const call = urgent(checked.right);
      // What rests now goes at once, and each order in flight as soon as it has ended.
      for (let ending = risk.nextEnd(); ; ending = risk.nextEnd()) {
        await sweep(call);
        if (!ending) break;
        const ended = await lifetime.race(ending, call.signal);
        if (isLeft(ended)) return ended;
      }
      return chain(await lifetime.sleep(risk.doubtLeftMs(), call), () => sweep(call));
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
