import type { MarginMode, PositionStop } from "@perpkit/core";
import {
  type Ack,
  type AsyncResult,
  type Call,
  fail,
  failedAs,
  isLeft,
  map,
  type NewOrder,
} from "@perpkit/core/adapter";
import { likelierFirst } from "../brands.js";
import { getTicker } from "../endpoints/market.js";
import { createOlderTrigger } from "../endpoints/older.js";
import { createConditionOrder, type NewOrderParams, type NewTriggerParams } from "../endpoints/orders.js";
import { LATENESS } from "../lateness.js";
import { fromNewOrder, slippageBound, toPlacedTrigger } from "../mappers/orders.js";
import type { Session } from "../session.js";
import { beginsClear } from "./fired.js";
import { firstIfRefused, inEitherMode, marginModeFor, readFor, sendOnce } from "./placing.js";

type Trigger = NonNullable<NewOrder["trigger"]>;

/** Places a `conditionOrder`. `positionStop` is set if it is to be one of a position's stops. */
export async function placeTrigger(
  session: Session,
  order: NewOrder,
  { price: triggerPrice, direction }: Trigger,
  positionStop: PositionStop | undefined,
  call: Call,
): AsyncResult<Ack> {
  const { api, extras, brand, clock, habits, ownTriggers } = session;
  const { market, side, reduceOnly } = order;
  if (order.type === "limit" && order.timeInForce !== "gtc")
    return fail("unsupported", "A trigger order on futuresopenapi has no time in force but gtc.");
  // What the venue does with a trigger that is already met is not documented; other venues refuse it.
  const [ticker, mode, beganClear] = await Promise.all([
    readFor(session, order, call, (its) => api.send(getTicker, { contractName: market.id }, its)),
    marginModeFor(session, order, call),
    !habits.listsTriggers && beginsClear(session, order, call),
  ]);
  if (isLeft(ticker) && !reduceOnly) return ticker;
  const last = isLeft(ticker) ? undefined : ticker.right.last;
  if (last && (direction === "rising" ? triggerPrice.lte(last) : triggerPrice.gte(last))) {
    return fail(
      "invalid_request",
      `A ${direction} trigger at ${triggerPrice} is already met: the last price is ${last}.`,
    );
  }
  // A protective stop stays a true market order where its size is safe, as a gap could jump past any limit.
  const isExactAtMarket = session.versionHeader || (reduceOnly && !brand.closesByValue);
  const price =
    order.price ??
    (isExactAtMarket ? undefined : slippageBound(market, side, triggerPrice, session.maxSlippage));
  // No document gives a trigger a time in force.
  const paramsIn = (its: MarginMode): NewOrderParams => ({
    ...fromNewOrder(order, price, its),
    timeInForce: undefined,
  });

  const paths = likelierFirst(brand, createConditionOrder, createOlderTrigger);
  const sendAs = (triggerType: NewTriggerParams["triggerType"]): AsyncResult<Ack> =>
    sendOnce(session, { order, price, positionStop, beganClear }, async (sending) =>
      map(
        await inEitherMode(session, order, mode, (its) =>
          extras.sendRequired(paths, { ...paramsIn(its), triggerPrice, triggerType }, call),
        ),
        ({ triggerIds: [id = ""], raw }) => {
          const placed = toPlacedTrigger(sending, { id, raw });
          const own = ownTriggers.note(market, placed, clock.monotonic() + LATENESS.ordersMs);
          own.beganClear = beganClear;
          if (!habits.listsTriggers) ownTriggers.keep(market, own);
          return { id, raw };
        },
      ),
    );

  const chase = direction === "rising" ? 3 : 4;
  if (!reduceOnly) return sendAs(chase);
  // ChainUP keeps types 3 and 4 for opening, so a close goes as a stop-loss or a take-profit. Those can be
  // refused while there is no position yet, and only then is the other type tried.
  const asStop = await sendAs((side === "sell") === (direction === "falling") ? 1 : 2);
  return !positionStop && failedAs(asStop, "rejected") ? firstIfRefused(asStop, await sendAs(chase)) : asStop;
}
