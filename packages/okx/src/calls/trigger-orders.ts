// OKX's `trigger` orders, which take their direction from the price.

import type { Decimal, Market, Trigger, TriggerDirection } from "@perpkit/core";
import {
  type Amendment,
  type AsyncResult,
  type Call,
  chain,
  discard,
  done,
  fail,
  failedAs,
  isLeft,
  type Result,
} from "@perpkit/core/adapter";
import { type AmendAlgoParams, amendAlgo } from "../endpoints/algos.js";
import { AT_MARKET } from "../mappers/triggers.js";
import type { Session } from "../session.js";
import { LATENESS } from "../traits.js";
import { readPrice } from "./market-data.js";

function refuseIfMet({ price, direction, by = "last" }: Trigger, current: Decimal): Result<void> {
  return (direction === "rising" ? current.gte(price) : current.lte(price))
    ? fail(
        "invalid_request",
        `A ${direction} trigger at ${price} is already met: the ${by} price is ${current}.`,
      )
    : done;
}

/** At a price that is already met, such an order would wait for the opposite move. */
export async function checkUnmet(
  session: Session,
  market: Market,
  trigger: Trigger,
  call: Call,
): AsyncResult<void> {
  if (!trigger.direction) return done;
  const current = await readPrice(session, market, trigger.by ?? "last", { ...call, readLane: "write" });
  return chain(current, (price) => refuseIfMet(trigger, price));
}

/** An amendment must restate both prices and their source, so those that it keeps must not be from before the last. */
export async function amendWhole(
  session: Session,
  market: Market,
  params: AmendAlgoParams & { readonly algoId: string },
  shown: Trigger & { readonly limit: Decimal | undefined },
  changes: Amendment,
  call: Call,
): AsyncResult<void> {
  const { api, amended, clock } = session;
  const { by = "last" } = shown;
  const own = amended.get(params.algoId);
  const old = own && clock.monotonic() < own.shownBy ? own : shown;
  const current = await readPrice(session, market, by, { ...call, readLane: "write" });
  if (isLeft(current)) return current;
  // It is still waiting, so its price lies in the direction that it waits for.
  const direction: TriggerDirection = old.direction ?? (old.price.gt(current.right) ? "rising" : "falling");
  const [price, limit] = [changes.triggerPrice ?? old.price, changes.price ?? old.limit];
  const unmet = changes.triggerPrice ? refuseIfMet({ price, direction, by }, current.right) : done;
  if (isLeft(unmet)) return unmet;

  const prices = { newTriggerPx: price, newTriggerPxType: by, newOrdPx: limit ?? AT_MARKET };
  const sent = await api.send(amendAlgo, { ...params, ...prices }, call);
  if (!isLeft(sent) || failedAs(sent, "outcome_unknown")) {
    const shownBy = isLeft(sent) ? 0 : clock.monotonic() + LATENESS.ordersMs;
    amended.set(params.algoId, { price, limit, direction, shownBy });
  }
  return discard(sent);
}
