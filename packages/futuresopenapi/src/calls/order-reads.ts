import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byShiftingNumber,
  type Call,
  concat,
  fail,
  failedAs,
  isLeft,
  map,
  type OrderKey,
  ok,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/orders.js";
import { LATENESS } from "../lateness.js";
import { toOrder, toTriggerOrder } from "../mappers/orders.js";
import type { Session } from "../session.js";

export const TRIGGER_PAGE = 100;

type Found = AsyncResult<Order | undefined>;

export async function waitingTriggers({ api }: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const rows = await byShiftingNumber(TRIGGER_PAGE, async (page) =>
    map(
      await api.send(
        endpoints.getTriggerOrders,
        { contractName: market.id, page, limit: TRIGGER_PAGE },
        call,
      ),
      ({ trigOrderList, count }) => ({ rows: trigOrderList, total: count }),
    ),
  );
  return map(rows, (all) => byId(all.map((row) => toTriggerOrder(row, market))));
}

export async function openOrders(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  // Triggers are read first, so that one which fires in between is in the second list.
  const triggers = await waitingTriggers(session, market, call);
  if (isLeft(triggers)) return triggers;
  const rows = await session.api.send(endpoints.getOpenOrders, { contractName: market.id }, call);
  return concat([
    triggers,
    map(rows, (all) => byId(all.map((row) => toOrder(row, market, !session.versionHeader)))),
  ]);
}

/** Times are whole seconds, but ids count up, so they put the rows of one second in order. */
export function byId<A extends { readonly id: string }>(rows: A[]): A[] {
  return rows.sort((a, b) => (isOlder(a.id, b.id) ? -1 : 1));
}

export function isOlder(id: string, than: string): boolean {
  return id.length === than.length ? id < than : id.length < than.length;
}

/** The venue's ids are digits, and it refuses any other as malformed rather than as unknown. */
export function isWireId(id: string | undefined): id is string {
  return id !== undefined && /^\d+$/.test(id);
}

/**
 * Trigger orders have ids of their own and are listed only while they wait. One that has fired goes on as an
 * ordinary order under a new id, and only its client id leads there.
 */
export async function findOrder(session: Session, key: OrderKey, call: Call): AsyncResult<Order> {
  const { market, id, clientOrderId, hasTrigger } = key;
  const { clock, ownTriggers } = session;
  const own = hasTrigger === false ? undefined : ownTriggers.find(market, id, clientOrderId);
  const clientId = clientOrderId ?? own?.order.clientOrderId;
  const startedAt = clock.monotonic();

  const ordinary = async (ids: { orderId: string } | { clientOrderId: string | undefined }): Found => {
    const row = await session.api.send(endpoints.getOrder, { contractName: market.id, ...ids }, call);
    if (failedAs(row, "not_found")) return ok(undefined);
    return map(
      row,
      (found) =>
        found &&
        toOrder({ ...found, clientOrderId: found.clientOrderId ?? clientId }, market, !session.versionHeader),
    );
  };
  const byOrderId = async (): Found => (isWireId(id) ? ordinary({ orderId: id }) : ok(undefined));
  const byClientId = async (): Found => {
    if (clientId === undefined || own?.isSuperseded) return ok(undefined);
    // Client ids may repeat, and an order that is older than our trigger is not what became of it.
    const since = own?.order.createdAt ?? 0;
    return map(await ordinary({ clientOrderId: clientId }), (found) =>
      (found?.createdAt ?? since) < since ? undefined : found,
    );
  };
  const waiting = async (): Found =>
    map(await waitingTriggers(session, market, call), (orders) => {
      const wantedId = id ?? own?.order.id;
      // A late list still shows a trigger whose cancel was accepted.
      const found = orders.find(
        (order) =>
          (wantedId === undefined ? order.clientOrderId === clientOrderId : order.id === wantedId) &&
          !ownTriggers.isCanceled(market, order.id),
      );
      if (own?.cancel === "lost") own.goneAt = found ? undefined : (own.goneAt ?? clock.monotonic());
      return found && { ...found, clientOrderId: found.clientOrderId ?? clientId };
    });
  // After a lost reply, a trigger that is not in the list may have fired, or not be listed yet. Only when the
  // reads have had time to show either does the lack of both mean that it was canceled.
  const canceled = async (): Found => {
    const isTraceable = clientId !== undefined && !own?.isSuperseded;
    if (own?.goneAt !== undefined && isTraceable && startedAt - own.goneAt >= LATENESS.ordersMs)
      own.cancel = "done";
    return ok(own?.cancel === "done" ? { ...own.order, status: "canceled" } : undefined);
  };

  const direct = id === undefined ? byClientId : byOrderId;
  const places =
    hasTrigger === false
      ? [direct]
      : hasTrigger
        ? [waiting, byClientId, canceled]
        : [direct, waiting, byClientId, canceled];
  for (const look of places) {
    const found = await look();
    if (isLeft(found)) return found;
    if (found.right) return ok(found.right);
  }
  const forgets =
    hasTrigger === false ? "" : " A trigger order that has fired or been canceled is not kept under its id.";
  return fail(
    "not_found",
    `The venue has no order ${id ?? clientOrderId} in ${market.symbol}.${forgets}`,
    key,
  );
}
