// Bringing the state of one market up to date.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import { DAY_MS } from "../model/market-data.js";
import { type AsyncResult, discard, done, fail } from "../result.js";
import { mapAll } from "../util/concurrency.js";
import type { MarketState } from "./market-state.js";
import type { OrderRecord } from "./order-record.js";
import { findOrder, listFinishedOrders, listOpenOrders, listPositions, thrown } from "./reads.js";
import { CLOCK_SLACK_MS, type Timeline } from "./timeline.js";

const MAX_LOOKUPS = 16;
/** Above this many orders, one read of a list costs less than a lookup of each. */
export const FEW_ORDERS = 4;
const HISTORY_MS = 60_000;
const SHORT_LOOKBACK_MS = 5 * 60_000;

/** Whether positions can be so late that waiting for them is no way to learn the truth. */
export function hasSlowPositions({ positionsMs }: Timeline): boolean {
  return positionsMs > 10_000;
}

/** Reads the open orders, the position and the fills, and then looks up what those leave unsettled. */
export async function refreshMarket(runtime: Runtime, state: MarketState, call: Call): AsyncResult<void> {
  const startedAt = runtime.account.timeline.now();
  // Orders are read first: one that fills in between then counts twice, rather than not at all.
  const listed = await listOpenOrders(runtime, state.market, call);
  if (isLeft(listed)) return listed;
  const read = await refreshPosition(runtime, state, call);
  if (isLeft(read)) return read;
  await trace(
    runtime,
    state,
    [...state.records].filter(({ isUnsettled }) => isUnsettled),
    call,
  );
  state.readAt = Math.max(state.readAt, startedAt);
  return done;
}

/** Reads the position, and the fills that it may not show yet. Fills that cannot be read only widen the doubt. */
export async function refreshPosition(runtime: Runtime, state: MarketState, call: Call): AsyncResult<void> {
  const [, legs] = await Promise.all([
    readFills(runtime, state, call),
    listPositions(runtime, state.market, call),
  ]);
  return discard(legs);
}

async function readFills(runtime: Runtime, state: MarketState, call: Call): Promise<void> {
  const { account, capabilities } = runtime;
  const { timeline } = account;
  if (!capabilities.fills || timeline.isPrompt) return;
  runtime.venueClock.notice();
  const from = state.position.fillsWantedFrom(hasSlowPositions(timeline) ? DAY_MS : SHORT_LOOKBACK_MS);
  const since = timeline.venueTimeAt(from) - 2 * CLOCK_SLACK_MS;
  const sentAt = timeline.now();
  const fills = await fetchHistory(runtime, fillSource(runtime), state.market, { since }, call).catch(thrown);
  if (sentAt < account.wokeAt || call.signal?.aborted) return;
  if (!isLeft(fills)) account.observeFills(fills.right);
  state.position.noteFillsRead(sentAt, !isLeft(fills));
  if (!isLeft(fills)) state.noteTradesKnown(sentAt - timeline.ordersMs);
}

/** Finds out what has become of some orders, as far as a few requests can. */
export async function trace(
  runtime: Runtime,
  state: MarketState,
  records: readonly OrderRecord[],
  call: Call,
): Promise<void> {
  const { timeline } = runtime.account;
  const startedAt = timeline.now();
  const isUntold = (record: OrderRecord): boolean =>
    state.records.has(record) && (record.phase === "placed" || record.phase === "in_doubt");
  const wanted = records.filter(isUntold);
  if (wanted.length > FEW_ORDERS) {
    const created = wanted.map(({ order, createdAt }) => order?.createdAt ?? timeline.venueTimeAt(createdAt));
    const oldest = created.reduce((a, b) => Math.min(a, b));
    const since = Math.max(oldest, timeline.venueTime() - HISTORY_MS) - 2 * CLOCK_SLACK_MS;
    await listFinishedOrders(runtime, state.market, since, { ...call, onUnreadable() {} });
  }
  const longestAgoFirst = wanted.filter(isUntold).sort((a, b) => a.tracedAt - b.tracedAt);
  await mapAll(longestAgoFirst.slice(0, wanted.length > MAX_LOOKUPS ? FEW_ORDERS : MAX_LOOKUPS), (record) => {
    record.tracedAt = startedAt;
    return findOrder(runtime, record.key, call);
  });
}

export async function refreshMark(runtime: Runtime, state: MarketState, call: Call): AsyncResult<void> {
  const at = runtime.account.timeline.now();
  const ticker = await runtime.adapter.getTicker(state.market, call).catch(thrown);
  if (isLeft(ticker)) return ticker;
  const price = ticker.right.markPrice;
  if (!price)
    return fail("risk_limit", `${state.market.symbol} has no mark price to check the risk limits by.`);
  if (!state.mark || state.mark.at < at) state.mark = { price, at };
  return done;
}
