import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  discard,
  done,
  fail,
  failedAs,
  isLeft,
  left,
  mapAll,
  type OrderKey,
  type Result,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import { refusalOf } from "../errors.js";
import { fromOrderKey } from "../mappers/orders.js";
import type { BatchItem } from "../rows/orders.js";
import type { Session } from "../session.js";

type Filter = Pick<endpoints.CancelAllParams, "orderFilter" | "stopOrderType">;

// Without one of these filters, cancel-all also removes the position's take-profit and stop-loss.
const ORDINARY: Filter = { orderFilter: "Order" };
const TRIGGERS: Filter = { orderFilter: "StopOrder", stopOrderType: "Stop" };
const CANCELS_PER_CALL = 500;

type Cancels = Pick<Adapter, "cancelOrder" | "cancelOrders" | "cancelOrdinaryOrders" | "cancelAllOrders">;

export function cancelCalls({ api, sendOrder, takesBatches }: Session): Cancels {
  async function cancelMatching({ kind, id }: Market, filter: Filter, call: Call): AsyncResult<void> {
    for (;;) {
      const reply = await api.send(
        endpoints.cancelAllOrders,
        { category: kind, symbol: id, ...filter },
        call,
      );
      if (isLeft(reply)) return reply;
      if (reply.right.success === "0")
        return fail("outcome_unknown", "Bybit reports that cancel-all did not succeed.");
      if (reply.right.list.length < CANCELS_PER_CALL) return done;
    }
  }

  /** A refused item may have blank ids, but a success must name its order. */
  function outcomeOf({ id, clientOrderId }: OrderKey, item: BatchItem | undefined): Result<void> {
    const [asked, named] = id === undefined ? [clientOrderId, item?.orderLinkId] : [id, item?.orderId];
    const refusal = item && (named ?? asked) === asked ? refusalOf(item.code, item.msg) : undefined;
    if (refusal) return left(api.itemError(refusal));
    if (named !== undefined && named === asked) return done;
    return fail("outcome_unknown", "The batch reply does not say what became of this cancel.");
  }

  const cancelOrder = async (key: OrderKey, call: Call): AsyncResult<void> =>
    discard(
      await sendOrder(endpoints.cancelOrder, { category: key.market.kind, ...fromOrderKey(key) }, call),
    );

  return {
    cancelOrder,

    async cancelOrders(keys, call) {
      if (keys.some(({ market }) => !takesBatches(market)))
        return mapAll(keys, (key) => cancelOrder(key, call));
      const category = keys[0]?.market.kind;
      if (!category) return [];
      const items = await sendOrder(
        endpoints.cancelOrders,
        { category, request: keys.map(fromOrderKey) },
        call,
      );
      return keys.map((key, index) =>
        isLeft(items)
          ? items
          : outcomeOf(key, items.right.length === keys.length ? items.right[index] : undefined),
      );
    },

    cancelOrdinaryOrders: (market, call) => cancelMatching(market, ORDINARY, call),

    async cancelAllOrders(market, call) {
      const ordinary = await cancelMatching(market, ORDINARY, call);
      const triggers = await cancelMatching(market, TRIGGERS, call);
      // A cancel that may still land matters more than one that certainly failed.
      return isLeft(ordinary) && !failedAs(triggers, "outcome_unknown") ? ordinary : triggers;
    },
  };
}
