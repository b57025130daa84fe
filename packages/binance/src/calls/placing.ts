import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  isLeft,
  map,
  type NewOrder,
  type Result,
} from "@perpkit/core/adapter";
import type { Countdowns } from "../countdowns.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { isWrongPositionMode } from "../errors.js";
import { fromNewOrder, fromTriggerOrder } from "../mappers/requests.js";
import type { OrderAck } from "../rows/orders.js";
import { inEitherMode, type Session } from "../session.js";
import { outcomesOf } from "./batches.js";

export function placingCalls(
  session: Session,
  countdowns: Countdowns,
): Pick<Adapter, "placeOrder" | "placeOrders"> {
  const { api } = session;

  function acknowledge(
    { market, side, quantity, price, reduceOnly }: NewOrder,
    { orderId: id, raw }: OrderAck,
  ): Ack {
    if (price)
      session.orders.accept({ symbol: market.symbol, id }, { side, quantity, price, reduceOnly }, true);
    return { id, raw };
  }

  async function sendOne(order: NewOrder, isHedged: boolean, call: Call): AsyncResult<Ack> {
    const { newOrder, newAlgoOrder } = ENDPOINTS[order.market.kind];
    if (!order.trigger)
      return map(await api.send(newOrder, fromNewOrder(order, isHedged), call), (ack) =>
        acknowledge(order, ack),
      );
    const ack = await api.send(newAlgoOrder, fromTriggerOrder(order, order.trigger, isHedged), call);
    return map(ack, ({ algoId, raw }) => ({ id: algoId, raw }));
  }

  async function sendBatch(
    orders: readonly NewOrder[],
    isHedged: boolean,
    call: Call,
  ): Promise<Result<Ack>[]> {
    const [first] = orders;
    if (!first) return [];
    if (orders.length === 1) return [await sendOne(first, isHedged, call)];
    const { newOrders } = ENDPOINTS[first.market.kind];
    const reply = await api.send(
      newOrders,
      { batchOrders: orders.map((order) => fromNewOrder(order, isHedged)) },
      call,
    );
    const acks = outcomesOf(
      api,
      newOrders,
      reply,
      orders,
      (ack, order) => ack.clientOrderId === order.clientOrderId,
    );
    return acks.map((ack, index) => map(ack, (read) => acknowledge(orders[index] as NewOrder, read)));
  }

  async function placeOrder(order: NewOrder, call: Call): AsyncResult<Ack> {
    session.inUse.add(order.market.id);
    const covering = countdowns.cover(order, call);
    const covered = covering && (await covering);
    return covered && isLeft(covered)
      ? covered
      : inEitherMode(session, (isHedged) => sendOne(order, isHedged, call));
  }

  return {
    placeOrder,

    async placeOrders(orders, call) {
      const results = new Map<NewOrder, Result<Ack>>();
      const send = async (batch: readonly NewOrder[], isHedged: boolean): Promise<void> => {
        for (const [index, ack] of (await sendBatch(batch, isHedged, call)).entries())
          results.set(batch[index] as NewOrder, ack);
      };
      const cleared: NewOrder[] = [];
      for (const order of orders) {
        session.inUse.add(order.market.id);
        const covered = await countdowns.cover(order, call);
        if (covered && isLeft(covered)) results.set(order, covered);
        else cleared.push(order);
      }
      const { isHedged } = session;
      await send(cleared, isHedged);
      const misspelt = cleared.filter((order) => isWrongPositionMode(results.get(order) as Result<Ack>));
      if (misspelt.length > 0) session.isHedged = !isHedged;
      await send(misspelt, !isHedged);
      return orders.map((order) => results.get(order) as Result<Ack>);
    },
  };
}
