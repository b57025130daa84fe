// A position's stops as orders: through `profitLossOrder` and the trigger list, or without either.

import type { Decimal, Market, Order, Side } from "@perpkit/core";
import { type AsyncResult, type Call, failedAs, isLeft, map, ok, randomHex } from "@perpkit/core/adapter";
import { createProfitLossOrders } from "../endpoints/orders.js";
import { toContracts } from "../mappers/markets.js";
import type { Session } from "../session.js";
import { listedTriggers } from "./listed-triggers.js";
import { tolerant } from "./order-lists.js";
import { cancelNameless } from "./trigger-cancels.js";
import { placeTrigger } from "./triggers.js";
import { remembered, withOwnTriggers } from "./unlisted-triggers.js";

const CLIENT_ID_DIGITS = 24;
const LOST_WARNING_MS = 60 * 60_000;

export interface StopTerms {
  readonly market: Market;
  /** The closing side. */
  readonly side: Side;
  readonly kind: "stop_loss" | "take_profit";
}

/** The stops of one kind on one leg, oldest first. */
export async function waitingStops(
  session: Session,
  { market, side, kind }: StopTerms,
  call: Call,
): AsyncResult<Order[]> {
  const listed = await listedTriggers(session, market, call);
  if (isLeft(listed)) return listed;
  const triggers = listed.right ? ok(listed.right) : await ownStops(session, market, call);
  return map(triggers, (orders) =>
    orders.filter(
      (order) =>
        order.positionStop === kind &&
        order.side === side &&
        order.trigger !== undefined &&
        !session.ownTriggers.find(market, order.id)?.fired &&
        order.status !== "canceled",
    ),
  );
}

/** The lists can only show that one of ours has fired, so it is still there to cancel if they cannot be read. */
async function ownStops(session: Session, market: Market, call: Call): AsyncResult<Order[]> {
  const read = await withOwnTriggers(session, market, tolerant(call)[0]);
  if (!isLeft(read) || failedAs(read, "aborted", "auth", "forbidden")) return read;
  return ok(session.ownTriggers.waiting(market).map((own) => remembered(session, own)));
}

/**
 * Cancels the stops whose replies were lost, on a brand where no list shows them. It warns of each that it cannot
 * cancel: once, and for an hour whenever it would fire at another price than the one now wanted.
 */
export async function dropLostStops(
  session: Session,
  { market, side, kind }: StopTerms,
  wanted: Decimal | null,
  call: Call,
): Promise<string[]> {
  const { habits, unanswered } = session;
  const warnings: string[] = [];
  for (const lost of habits.listsTriggers ? [] : unanswered.lost(market)) {
    const { order, positionStop } = lost;
    if (positionStop !== kind || order.side !== side) continue;
    if (!isLeft(await cancelNameless(session, market, order.clientOrderId, call))) continue;
    const isOld = session.now() - lost.sentAt > LOST_WARNING_MS;
    if (isOld) unanswered.delete(lost);
    if (lost.isReported && (isOld || (wanted && order.trigger?.price.eq(wanted)))) continue;
    lost.isReported = true;
    warnings.push(
      `The reply to one at ${order.trigger?.price} was lost, and this brand cannot find it. Look for it on the website.`,
    );
  }
  return warnings;
}

/** Places a stop once, and gives its id. */
export async function placeStop(
  session: Session,
  { market, side, kind }: StopTerms,
  quantity: Decimal,
  price: Decimal,
  call: Call,
): AsyncResult<string> {
  const { extras, brand, habits, clock } = session;
  // `profitLossOrder` takes no client id, and without a list nothing else would show that the stop has fired.
  if (habits.listsTriggers && brand.triggerPaths === "current") {
    const volume = toContracts(quantity, market);
    const leg = { triggerType: kind === "stop_loss" ? 1 : 2, type: 2, volume, triggerPrice: price } as const;
    const ack = await extras.send(
      createProfitLossOrders,
      { contractName: market.id, side: side === "buy" ? "BUY" : "SELL", orderUnit: 2, orderList: [leg] },
      call,
    );
    if (!failedAs(ack, "unsupported")) return map(ack, ({ triggerIds: [id = ""] }) => id);
  }
  const direction = (side === "sell") === (kind === "stop_loss") ? "falling" : "rising";
  const trigger = { price, direction, by: "last" } as const;
  const order = {
    market,
    side,
    type: "market",
    quantity,
    price: undefined,
    timeInForce: "ioc",
    reduceOnly: true,
    clientOrderId: `stop${randomHex(clock, CLIENT_ID_DIGITS)}`,
    trigger,
  } as const;
  return map(await placeTrigger(session, order, trigger, kind, call), ({ id }) => id);
}
