// The calls that cancel many orders at once, and when each is safe to use.

import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, failedAs, ok, type Result } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import { mapAll } from "../util/concurrency.js";
import type { Clearing } from "./clearing.js";
import { attempt, crashed } from "./recovery.js";
import { writeLifeMs } from "./write-life.js";

/** Up to this many orders are canceled by name, which can harm no other. */
export const FEW_CANCELS = 10;
const SURVEY_PATIENCE_MS = 1000;

/** Whether it is in the book or on its way there, rather than waiting for a trigger. */
export function isOrdinary({ terms, order }: OrderRecord): boolean {
  return !order?.positionStop && (!terms.trigger || (order !== undefined && order.status !== "untriggered"));
}

/** Cancels all of a market but its positions' stops, if the venue can and no later order would go. Says whether it did. */
export async function cancelMarket(
  runtime: Runtime,
  clearing: Clearing,
  { market, records }: MarketState,
): Promise<boolean> {
  const send = runtime.adapter.cancelAllOrders?.bind(runtime.adapter, market, clearing.call);
  const isSafe = [...records].every(
    (record) => clearing.aimsAt(record) || record.order?.positionStop || !mayRest(record),
  );
  return send !== undefined && isSafe && !isLeft(await sendBulk(runtime, clearing, send));
}

function mayRest({ isImmediate, goneBy }: OrderRecord): boolean {
  return !isImmediate && goneBy === undefined;
}

/** A trigger may have fired unseen. One that then rests in the book goes with the ordinary orders. */
function mayBeInBook(record: OrderRecord): boolean {
  return (
    mayRest(record) && (isOrdinary(record) || (record.terms.type === "limit" && !record.order?.positionStop))
  );
}

/** Cancels a market's ordinary orders, if the venue can and no order that must stay would go. Says whether it did. */
export async function cancelOrdinary(
  runtime: Runtime,
  clearing: Clearing,
  state: MarketState,
): Promise<boolean> {
  const { adapter, account, lifetime } = runtime;
  const { call, survey } = clearing;
  const isSafe = ({ records }: MarketState): boolean =>
    [...records].every((record) => clearing.aimsAt(record) || !mayBeInBook(record));

  const inMarket = adapter.cancelOrdinaryOrders?.bind(adapter, state.market, call);
  if (inMarket) return isSafe(state) && !isLeft(await sendBulk(runtime, clearing, inMarket));

  const everywhere = adapter.cancelOrdinaryOrdersEverywhere?.bind(adapter, call);
  if (!everywhere || !survey) return false;
  if (clearing.goal === "exposure") {
    const gaps = await withDeadline(lifetime, call, SURVEY_PATIENCE_MS, ({ signal }) =>
      lifetime.race(survey.then(ok), signal),
    );
    if (!gaps || isLeft(gaps) || gaps.right.length > 0) return false;
  }
  if (!account.known().every(isSafe)) return false;
  clearing.everywhere ??= sendBulk(runtime, clearing, everywhere).finally(() => {
    clearing.everywhere = undefined;
  });
  return !isLeft(await clearing.everywhere);
}

function sendBulk(runtime: Runtime, clearing: Clearing, send: () => AsyncResult<void>): AsyncResult<void> {
  const { account } = runtime;
  const once = async (): AsyncResult<void> => {
    const sent = await attempt(send);
    if (failedAs(sent, "outcome_unknown"))
      clearing.lostUntil = account.timeline.now() + writeLifeMs(runtime, "other");
    return sent;
  };
  const sending = once();
  const landed: AsyncResult<void> = Promise.all([account.bulkCancels, sending]).then(async () => {
    const lostMs = clearing.lostUntil - account.timeline.now();
    if (lostMs > 0) await runtime.lifetime.sleep(lostMs, { detached: true });
    if (account.bulkCancels === landed) account.bulkCancels = undefined;
    return done;
  });
  account.bulkCancels = landed;
  return sending;
}

/** Sends one cancel for each order, several to a request if `inBatches` and the venue can. */
export async function cancelByName(
  { adapter, capabilities }: Runtime,
  records: readonly OrderRecord[],
  inBatches: boolean,
  { call }: Clearing,
): Promise<Result<void>[]> {
  const size = inBatches && adapter.cancelOrders ? capabilities.batchSize : 1;
  const batches = Array.from({ length: Math.ceil(records.length / size) }, (_, index) =>
    records.slice(index * size, (index + 1) * size).map(({ key }) => key),
  );
  const results = await mapAll(batches, async (keys) => {
    const [only] = keys;
    if (only && keys.length === 1) return [await attempt(() => adapter.cancelOrder(only, call))];
    const replies = await adapter.cancelOrders?.(keys, call).catch(() => undefined);
    return keys.map((_, index) => replies?.[index] ?? crashed(undefined));
  });
  return results.flat();
}
