// Canceling a trigger, and what the reply does and does not prove.

import type { Market, Order } from "@perpkit/core";
import { type AsyncResult, type Call, fail, failedAs, isLeft, type Result } from "@perpkit/core/adapter";
import { likelierFirst } from "../brands.js";
import { cancelOlderTrigger } from "../endpoints/older.js";
import * as endpoints from "../endpoints/orders.js";
import { LATENESS } from "../lateness.js";
import type { OwnTrigger } from "../own-triggers.js";
import type { Session } from "../session.js";
import { staysClear } from "./fired.js";

const ARRIVAL_POLL_MS = 500;
/** The venue's ids have 18 digits or more. */
const NO_ORDER = "1";
const ASKINGS = 3;

/** Gives `undefined` if the brand has no path of its own for canceling a trigger. */
export async function byTriggerPath(
  { extras, brand }: Session,
  { id: contractName }: Market,
  orderId: string,
  call: Call,
): Promise<Result<void> | undefined> {
  const paths = likelierFirst(brand, endpoints.cancelTriggerOrder, cancelOlderTrigger);
  const result = await extras.sendEither(paths, { contractName, orderId }, call);
  return failedAs(result, "unsupported") ? undefined : result;
}

/** Cancels a trigger whose id is not known, which only ChainUP's own path can do. */
export async function cancelNameless(
  { extras, unanswered }: Session,
  market: Market,
  clientId: string | undefined,
  call: Call,
): AsyncResult<void> {
  const result = await extras.send(endpoints.cancelTriggerOrder, { contractName: market.id, clientId }, call);
  if (!isLeft(result)) unanswered.delete(unanswered.findLost(market, clientId));
  return failedAs(result, "unsupported", "invalid_request")
    ? fail(
        "unsupported",
        `${clientId} may be open, and this brand can neither find nor cancel it by its client id. Look for it on the website.`,
      )
    : result;
}

/** Cancels a waiting trigger order, and remembers what the reply shows of it. */
export async function cancelTrigger(
  session: Session,
  market: Market,
  order: Order,
  call: Call,
): AsyncResult<void> {
  const { api, clock, habits, ownTriggers } = session;
  const sentAt = clock.monotonic();
  const byPath = await byTriggerPath(session, market, order.id, call);
  const result =
    byPath ?? (await api.send(endpoints.cancelOrder, { contractName: market.id, orderId: order.id }, call));
  if (!isLeft(result)) {
    const own = ownTriggers.note(market, order);
    if (own.cancel === "done") return result;
    if (!byPath && !habits.listsTriggers && !(await acksMeanSomething(session, market, call))) {
      const isFirst = own.doubtedAt === undefined;
      own.doubtedAt ??= clock.monotonic();
      return isFirst ? result : unconfirmed(session, market, own, result, call);
    }
    if (!byPath) habits.cancelsTriggers = true;
    ownTriggers.accept(own, clock.monotonic());
    if (await staysClear(session, market, own, call)) own.cancel = "done";
    return result;
  }
  const { kind } = result.left;
  if (kind === "outcome_unknown" && !ownTriggers.isDismissed(market, order.id))
    ownTriggers.note(market, order).cancel = "lost";

  // Without a list, a refusal is the only sign that a trigger has gone.
  const own = habits.listsTriggers ? undefined : ownTriggers.find(market, order.id);
  if (!own || own.fired || own.goneAt !== undefined || !isRefusal(result)) return result;
  if (sentAt < own.knownBy && kind !== "not_open") {
    const waited = await session.sleep(ARRIVAL_POLL_MS, call);
    if (isLeft(waited)) return waited;
    return cancelTrigger(session, market, order, call);
  }
  // The ordinary cancel may deny every trigger, so its denial counts only once it has taken one.
  if (kind !== "rejected" && (byPath || habits.cancelsTriggers)) {
    own.goneAt = clock.monotonic();
    return result;
  }
  own.doubtedAt ??= clock.monotonic();
  return unconfirmed(session, market, own, fail("not_open", result.left.message, result.left), call);
}

function isRefusal(result: Result<void>): boolean {
  return failedAs(result, "not_found", "not_open", "rejected");
}

/** A `cancel` that acknowledges an id which no order has may not know of triggers at all. */
async function acksMeanSomething({ api, habits }: Session, market: Market, call: Call): Promise<boolean> {
  for (let count = 0; habits.acksAnyCancel === undefined && count < ASKINGS; count++) {
    const result = await api.send(
      endpoints.cancelOrder,
      { contractName: market.id, orderId: NO_ORDER },
      call,
    );
    if (!isLeft(result) || isRefusal(result) || failedAs(result, "invalid_request"))
      habits.acksAnyCancel = !isLeft(result);
  }
  return habits.acksAnyCancel === false;
}

/**
 * Nothing tells a trigger that has gone from one that the brand cannot cancel. Once it cannot have just fired
 * either, one cancel fails and says so, and the next gives the trigger up.
 */
async function unconfirmed(
  session: Session,
  market: Market,
  own: OwnTrigger,
  reply: Result<void>,
  call: Call,
): AsyncResult<void> {
  if (own.isReported) own.cancel = "abandoned";
  else {
    const isRecent = session.clock.monotonic() - (own.doubtedAt ?? 0) < LATENESS.ordersMs;
    if (isRecent && !(await staysClear(session, market, own, call))) return reply;
    own.isReported = true;
    const why = isLeft(reply) ? "refuses its cancel" : "may acknowledge any cancel";
    // This kind ends a clearing's attempts, so that the failure reaches the caller.
    return fail(
      "unsupported",
      `Trigger ${own.order.id} may have gone, or may still wait: this brand lists no triggers, and ${why}. Look for it on the website.`,
      { code: isLeft(reply) ? reply.left.code : undefined },
    );
  }
  return reply;
}
