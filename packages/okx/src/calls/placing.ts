import type { Market } from "@perpkit/core";
import {
  type Ack,
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  done,
  fail,
  isLeft,
  type NewOrder,
  ok,
  type Result,
} from "@perpkit/core/adapter";
import { createAlgo } from "../endpoints/algos.js";
import * as endpoints from "../endpoints/orders.js";
import { fromNewOrder } from "../mappers/orders.js";
import { fromNewTrigger } from "../mappers/triggers.js";
import type { ItemRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { verdicts } from "./items.js";
import { readPositions } from "./positions.js";
import {
  type Attempt,
  attemptsAt,
  confirmRoute,
  isSameRoute,
  mayBeMisrouted,
  needsConfirming,
  reviewRoute,
} from "./routes.js";
import { checkUnmet } from "./trigger-orders.js";

function ackOf(item: Result<ItemRow>, field: "ordId" | "algoId"): Result<Ack> {
  return chain(item, ({ [field]: id, raw }) =>
    id ? ok({ id, raw }) : fail("outcome_unknown", "OKX accepted the order, but gave it no id."),
  );
}

export function placingCalls(session: Session): Pick<Adapter, "placeOrder" | "placeOrders"> {
  const { api, modes } = session;
  const confirming = new Map<string, Promise<void>>();
  let loading: AsyncResult<unknown> | undefined;

  /**
   * In the wrong margin mode, an order that may open makes a second position, so if connecting could not read
   * the positions, it waits for them. A close need not: it is refused, and sent again.
   */
  async function load(orders: readonly NewOrder[], call: Call): AsyncResult<unknown> {
    if (modes.isLoaded || orders.every(({ reduceOnly }) => reduceOnly)) return done;
    const read = (): AsyncResult<unknown> =>
      readPositions(session, undefined, { ...call, readLane: "write" });
    // A read that can be aborted is not shared.
    if (call.signal) return read();
    loading ??= read().finally(() => {
      loading = undefined;
    });
    return loading;
  }

  function confirm({ market }: NewOrder): Promise<void> {
    const read =
      confirming.get(market.id) ?? confirmRoute(session, market).finally(() => confirming.delete(market.id));
    confirming.set(market.id, read);
    return read;
  }

  async function prepare(orders: readonly NewOrder[], call: Call): AsyncResult<unknown> {
    const loaded = await load(orders, call);
    if (!isLeft(loaded))
      await Promise.all(orders.filter((order) => needsConfirming(session, order)).map(confirm));
    return loaded;
  }

  async function sendOne({ order, route }: Attempt, call: Call): AsyncResult<Ack> {
    const { trigger, market } = order;
    modes.noteSending(market, route, order.reduceOnly);
    if (!trigger)
      return ackOf(await api.send(endpoints.createOrder, fromNewOrder(order, route), call), "ordId");
    if (order.timeInForce === "post_only") return fail("unsupported", "OKX has no post-only trigger orders.");
    const params = fromNewTrigger(order, trigger, route);
    if (params.ordType === "trigger") {
      if (params.reduceOnly)
        return fail(
          "unsupported",
          `On a one-way OKX account, a reduce-only trigger cannot be ${order.timeInForce}.`,
        );
      const unmet = await checkUnmet(session, market, trigger, call);
      if (isLeft(unmet)) return unmet;
    }
    return ackOf(await api.send(createAlgo, params, call), "algoId");
  }

  /** Sends an order again only if it was refused, and the account turns out to be in another mode. */
  async function reroute(
    order: NewOrder,
    tried: Attempt,
    result: Result<Ack>,
    reviewed: Set<Market>,
    call: Call,
  ): AsyncResult<Ack> {
    if (!mayBeMisrouted(result)) return result;
    if (!reviewed.has(order.market)) await reviewRoute(session, order.market, call);
    reviewed.add(order.market);
    const other = attemptsAt(session, order).find(({ route }) => !isSameRoute(route, tried.route));
    return other ? sendOne(other, call) : result;
  }

  async function placeOrder(order: NewOrder, call: Call): AsyncResult<Ack> {
    const ready = modes.isLoaded && !needsConfirming(session, order) ? done : await prepare([order], call);
    if (isLeft(ready)) return ready;
    const [first] = attemptsAt(session, order);
    return reroute(order, first, await sendOne(first, call), new Set(), call);
  }

  async function placeOrders(orders: readonly NewOrder[], call: Call): Promise<Result<Ack>[]> {
    const ready = await prepare(orders, call);
    if (isLeft(ready)) return orders.map(() => ready);
    const routed = orders.map((order) => ({ order, first: attemptsAt(session, order)[0] }));
    for (const { order, first } of routed) modes.noteSending(order.market, first.route, order.reduceOnly);
    const batch = routed.map(({ first }) => fromNewOrder(first.order, first.route));
    const items = verdicts(api, batch, await api.send(endpoints.createOrders, { orders: batch }, call));
    const [results, reviewed] = [items.map((item) => ackOf(item, "ordId")), new Set<Market>()];
    for (const [index, { order, first }] of routed.entries())
      results[index] = await reroute(order, first, results[index] as Result<Ack>, reviewed, call);
    return results;
  }

  return { placeOrder, placeOrders };
}
