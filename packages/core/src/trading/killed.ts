import { KILLED_PREFIX } from "../account/killed-orders.js";
import type { ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Order } from "../model/order.js";
import { type Placement, pendingOrder } from "./place-recovery.js";

/** Turns a refusal with one of the venue's `killCodes` into the canceled order that other venues give. */
export function killedOrder(runtime: Runtime, { order, record }: Placement, refusal: ExchangeError): Order {
  const { account } = runtime;
  const id = KILLED_PREFIX + runtime.newClientId();
  const sent = pendingOrder(runtime, order, { id, raw: { code: refusal.code, message: refusal.message } });
  const canceled: Order = { ...sent, status: "canceled", updatedAt: sent.createdAt };
  account.killed.add(canceled);
  account.acknowledge(record, id);
  account.observeOrders([canceled], { at: account.timeline.now(), by: "push" });
  return canceled;
}
