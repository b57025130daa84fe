// The position, for calls that must know it and may wait for that.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, fail, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { Errand } from "../util/errand.js";
import { reachOf } from "./exposure.js";
import type { MarketState } from "./market-state.js";
import type { OrderRecord } from "./order-record.js";
import type { Range } from "./position-bounds.js";
import { listOpenOrders } from "./reads.js";
import { FEW_ORDERS, refreshPosition, trace } from "./refresh.js";
import type { Stamp, Timeline } from "./timeline.js";

const MAX_PAUSE_MS = 2000;
/** Doubt that a moment would clear is no reason to act on part of the truth. */
const PATIENCE_MS = 1500;
const PATIENT_TRACES = 3;
/** An order that leaves the list this soon after it was seen has probably only just ended. */
const JUST_SEEN_MS = 30_000;

/** What is known of the position so far. */
export interface Look {
  /** Where the net position is, or is about to be. */
  readonly reach: Range;
  /** Whether the position has been read since the call began. */
  readonly isRead: boolean;
  /** Whether the fills have been too, where the position can be too late to do without them. */
  readonly isCurrent: boolean;
  /** Whether waiting a moment longer is unlikely to tell more. */
  readonly isStuck: boolean;
}

/** The one value of a range that has only one. */
export function exactValue({ low, high }: Range): Decimal | undefined {
  return low.eq(high) ? low : undefined;
}

/**
 * Reads the position until `judge` answers. Orders from before `since` that may be trading unseen widen the range
 * until their fate is known; those that rest do not. No read waits for another, so one that hangs stops none.
 */
export async function awaitPosition<A>(
  runtime: Runtime,
  state: MarketState,
  since: Stamp,
  judge: (look: Look) => A | undefined,
  call: Call,
): AsyncResult<A> {
  const { account, config, lifetime } = runtime;
  const { timeline } = account;
  const { position } = state;
  const startedAt = timeline.now();
  // Where a lost order is never sent again, it is looked for until its recovery ends, and only then let go.
  const lostOrderMs = runtime.capabilities.uniqueClientOrderIds
    ? 0
    : config.timeoutMs + 2 * timeline.ordersMs;
  const patienceMs = config.recoveryMs + Math.max(timeline.positionsMs, lostOrderMs);
  const reading: Call = { ...call, detached: true };
  const [positions, orders] = [new Errand(lifetime), new Errand(lifetime)];
  const announce = (): void => account.announce();
  const unsettled = (knownUpTo: Stamp): OrderRecord[] =>
    [...state.records].filter((record) => mayBeTrading(record, since, knownUpTo, timeline));
  let isCurrent = false;
  let listedAt: Stamp | undefined;

  /** Without fills, only the list tells that an order which rested has traded. */
  const needsList = (): boolean =>
    listedAt === undefined &&
    positions.runs > 0 &&
    !position.hasFills &&
    !timeline.isPrompt &&
    timeline.positionsMs > timeline.ordersMs &&
    state.records.size > 0;

  async function readPosition(): AsyncResult<void> {
    const read = await refreshPosition(runtime, state, reading);
    isCurrent ||= !isLeft(read) || (isRead() && state.tradesKnownUpTo > since);
    return read;
  }

  async function readOrders(): AsyncResult<void> {
    const at = timeline.now();
    // The first read of the fills is about to tell of all but the latest trades.
    const inDoubt = (): OrderRecord[] =>
      unsettled(positions.runs > 0 ? state.tradesKnownUpTo : at - timeline.graceMs);
    if (needsList() || inDoubt().length > FEW_ORDERS) {
      if (!isLeft(await listOpenOrders(runtime, state.market, reading))) listedAt = at;
    }
    const isBehindFills = ({ id, order }: OrderRecord): boolean =>
      position.trades.inFills(id)?.gt(order?.filled ?? 0) === true;
    await trace(
      runtime,
      state,
      [...new Set([...inDoubt(), ...[...state.records].filter(isBehindFills)])],
      reading,
    );
    return done;
  }

  const isRead = (): boolean => (position.latest?.sentAt ?? since) > since;
  const hasFailed = (): boolean => positions.result !== undefined && isLeft(positions.result);
  function look(): Look | undefined {
    const net = position.net();
    const isStuck = hasFailed() || orders.runs >= PATIENT_TRACES || timeline.now() - startedAt > PATIENCE_MS;
    if (!net || (positions.runs === 0 && timeline.now() - startedAt <= PATIENCE_MS)) return undefined;
    const reach = reachOf(state, net, unsettled(state.tradesKnownUpTo));
    return { reach, isRead: isRead(), isCurrent: isCurrent && !needsList(), isStuck };
  }
  const answer = (): A | undefined => {
    const seen = look();
    return seen && judge(seen);
  };
  const lastingFailure = (): Result<never> | undefined => {
    const { result } = positions;
    return result && isLeft(result) && !(isRead() && isTransient(result.left)) ? result : undefined;
  };

  for (let round = 1; timeline.now() < startedAt + patienceMs; round++) {
    positions.start(readPosition, announce);
    orders.start(readOrders, announce);
    const pauseMs = backoffMs(lifetime.clock, round, MAX_PAUSE_MS);
    const waited = await account.until(
      () => answer() !== undefined || lastingFailure() !== undefined,
      pauseMs,
      call,
    );
    if (isLeft(waited)) return waited;
    const value = answer();
    if (value !== undefined) return ok(value);
    const failure = lastingFailure();
    if (failure) return failure;
  }
  const reach = look()?.reach;
  const bounds = reach && !exactValue(reach) ? ` It is between ${reach.low} and ${reach.high}.` : "";
  const cause = positions.result && isLeft(positions.result) ? ` ${positions.result.left.message}` : "";
  return fail(
    "timeout",
    `The venue has left the position in ${state.market.symbol} in doubt for ${patienceMs} ms.${bounds}${cause}`,
  );
}

/** `knownUpTo` is the moment before which every trade is in the position already. */
function mayBeTrading(
  record: OrderRecord,
  since: Stamp,
  knownUpTo: Stamp,
  { ordersMs, graceMs }: Timeline,
): boolean {
  const { phase, order, shownBy, goneBy, canceledAt, amendments, unreadWrite } = record;
  const isEarlier = record.createdAt < since;
  if (record.isImmediate)
    return isEarlier && shownBy + graceMs > knownUpTo && !(record.withdrawal && phase === "checking");
  if (goneBy !== undefined) return goneBy - Math.max(record.seenAt, shownBy) < JUST_SEEN_MS;
  if (record.isWaitingTrigger) return record.mayHaveFired;
  if (phase === "checking" || phase === "sending") return false;
  if (!order && isEarlier && shownBy > knownUpTo) return true;
  if (unreadWrite && unreadWrite.startedAt < since && unreadWrite.pushedAt > knownUpTo) return true;
  if (canceledAt !== undefined && canceledAt < since && canceledAt + ordersMs > knownUpTo) return true;
  return amendments.some((amendment) => amendment.startedAt < since && amendment.shownBy > knownUpTo);
}
