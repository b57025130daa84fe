// Bringing the state of one market up to date.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import { DAY_MS } from "../model/market-data.js";
import { type AsyncResult, discard, done, fail, failedAs, ok } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import { mapAll } from "../util/concurrency.js";
import { Errand } from "../util/errand.js";
import type { MarketState } from "./market-state.js";
import type { OrderRecord } from "./order-record.js";
import { findOrder, listFinishedOrders, listOpenOrders, listPositions, thrown } from "./reads.js";
import { CLOCK_SLACK_MS, hasSlowPositions } from "./timeline.js";
import type { KnownTrade } from "./trades.js";

const MAX_LOOKUPS = 16;
/** Above this many orders, one read of a list costs less than a lookup of each. */
export const FEW_ORDERS = 4;
const FILLS_PATIENCE_MS = 3000;
const CLOSING_PATIENCE_MS = 1000;
const HISTORY_MS = 60_000;
const SHORT_LOOKBACK_MS = 5 * 60_000;

/** Reads the open orders, the position and the fills, and then looks up what those leave unsettled. */
export async function refreshMarket(runtime: Runtime, state: MarketState, call: Call): AsyncResult<void> {
  const startedAt = runtime.account.timeline.now();
  // Orders are read first: one that fills in between then counts twice, rather than not at all.
  const listed = await listOpenOrders(runtime, state.market, call);
  if (isLeft(listed)) return listed;
  const read = await refreshPosition(runtime, state, call);
  if (isLeft(read)) return read;
  // What the lookups leave unsettled counts the worse way, so they need not be waited out.
  const unsettled = [...state.records].filter(({ isUnsettled }) => isUnsettled);
  const tracing = new Errand(runtime.lifetime).start(() => trace(runtime, state, unsettled, call).then(ok));
  if (unsettled.length > 0) await tracing.wait(FILLS_PATIENCE_MS, call);
  state.readAt = Math.max(state.readAt, startedAt);
  return done;
}

/**
 * Reads the position, and the fills that it may not show yet. Fills that are slow to come are not waited for. That
 * is a failure only where the position can be too late to do without them.
 */
export async function refreshPosition(runtime: Runtime, state: MarketState, call: Call): AsyncResult<void> {
  const { account, capabilities } = runtime;
  const { fillsRead, position, market } = state;
  const hasFills = capabilities.fills && !account.timeline.isPrompt;
  const { readLane, closes, background } = call;
  const read = (): Errand =>
    fillsRead.start(() => readFills(runtime, state, { readLane, closes, background, detached: true }));
  const isOlder = fillsRead.isRunning;
  if (hasFills) read();
  const legs = await listPositions(runtime, market, call);
  if (isLeft(legs) || !hasFills) return discard(legs);

  const patienceMs = closes ? CLOSING_PATIENCE_MS : FILLS_PATIENCE_MS;
  const hasEnded =
    (await fillsRead.wait(patienceMs, call)) && (!isOlder || (await read().wait(patienceMs, call)));
  if (!hasEnded && !background) position.noteFillsRead(account.timeline.now(), false);
  if (!hasSlowPositions(account.timeline)) return done;
  const fills = hasEnded
    ? (fillsRead.result ?? done)
    : fail("timeout", `The fills of ${market.symbol} are slow to come.`);
  if (isLeft(fills)) return isTransient(fills.left) ? fills : done;
  await askIfClosing(runtime, state, call);
  return done;
}

async function readFills(
  runtime: Runtime,
  state: MarketState,
  call: Call,
  mayShorten = true,
): AsyncResult<unknown> {
  const { account } = runtime;
  const { timeline } = account;
  runtime.venueClock.notice();
  const lookbackMs = !mayShorten
    ? timeline.positionsMs + timeline.ordersMs
    : hasSlowPositions(timeline)
      ? DAY_MS
      : SHORT_LOOKBACK_MS;
  const from = state.position.fillsWantedFrom(lookbackMs);
  const since = timeline.venueTimeAt(from) - 2 * CLOCK_SLACK_MS;
  const sentAt = timeline.now();
  const fills = await fetchHistory(runtime, fillSource(runtime), state.market, { since }, call).catch(thrown);
  if (sentAt < account.wokeAt) return fail("timeout", "The machine slept while the fills were read.");
  // A venue may serve only its latest fills. Then the older readings are given up instead.
  const isTooFarBack =
    failedAs(fills, "unsupported") && from < sentAt - timeline.positionsMs - timeline.ordersMs;
  if (isTooFarBack && mayShorten) return readFills(runtime, state, call, false);
  if (!isLeft(fills)) account.observeFills(fills.right);
  state.position.noteFillsRead(sentAt, !isLeft(fills));
  if (!isLeft(fills)) state.noteTradesKnown(sentAt - timeline.ordersMs);
  account.announce();
  return fills;
}

/** Fills do not say whether they closed something, and their orders do. */
async function askIfClosing(runtime: Runtime, state: MarketState, call: Call): Promise<void> {
  const { position, brackets } = state;
  const unknownIn = (trades: readonly KnownTrade[]): string[] =>
    trades.filter(({ tally }) => tally.reduceOnly === undefined).map(({ tally }) => tally.id);
  // On a hedge account that also decides which leg has traded, and so whose stops are to change.
  const needsLegs = brackets && (runtime.account.isHedged || brackets.netted.size > 0);
  const ofLegs = needsLegs ? [...new Set(unknownIn(position.trades.recent))].slice(-FEW_ORDERS) : [];
  const ids = new Set([...unknownIn(position.decisive()), ...ofLegs]);
  await mapAll([...ids], (id) => learnIfClosing(runtime, state, id, call));
}

/** Looks up whether the order of a fill could only close. It does not wait long. */
export async function learnIfClosing(
  runtime: Runtime,
  { market, position }: MarketState,
  id: string,
  call: Call,
): Promise<void> {
  const key = { market, id, clientOrderId: undefined, hasTrigger: false };
  const found = await withDeadline(runtime.lifetime, call, CLOSING_PATIENCE_MS, (bounded) =>
    findOrder(runtime, key, bounded),
  );
  if (found && !isLeft(found)) position.trades.noteReduceOnly(id, found.right.reduceOnly === true);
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
