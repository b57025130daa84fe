import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import { listOpenOrders } from "../account/reads.js";
import { trace } from "../account/refresh.js";
import type { Stamp } from "../account/timeline.js";
import { type ErrorKind, ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { done, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { cancelByName, cancelMarket, cancelOrdinary, FEW_CANCELS, isOrdinary } from "./bulk-cancel.js";
import type { Clearing } from "./clearing.js";
import { Protection } from "./protection.js";

const MAX_PAUSE_MS = 1000;
const MAX_RETRY_MS = 4000;
/** Refusals that asking again would not change. */
const LASTING: readonly ErrorKind[] = ["auth", "forbidden", "config", "unsupported", "risk_limit", "aborted"];
/** Failures that leave it open whether the venue would take the cancel. */
const PASSING: readonly ErrorKind[] = [
  "outcome_unknown",
  "unavailable",
  "timeout",
  "rate_limited",
  "bad_reply",
  "clock",
];

/** The cancels that were sent for one order. */
interface Effort {
  count: number;
  dueAt: Stamp;
  /** Set if only a reading that shows the order open makes another worth sending. */
  awaitsSight: boolean;
  error: ExchangeError | undefined;
  /** Since when the venue has refused to cancel it, although it had been seen in the book. */
  refusedAt: Stamp | undefined;
}

/** Cancels what a clearing is after in one market, and reads until each order is shown to have ended, or is given up. */
export async function clearMarket(runtime: Runtime, clearing: Clearing, state: MarketState): Promise<void> {
  const { account, config, lifetime } = runtime;
  const { timeline } = account;
  const { call } = clearing;
  const beganAt = timeline.now();
  const efforts = new Map<OrderRecord, Effort>();
  const protection = new Protection(runtime, clearing, state);
  const targets = (): OrderRecord[] => clearing.targetsIn(state);
  /** How the latest read of the market's open orders went. */
  let listed: Result<unknown> | undefined;
  let hasListed = false;

  async function list(): Promise<void> {
    listed = await listOpenOrders(runtime, state.market, call).catch(() => undefined);
    hasListed ||= listed !== undefined && !isLeft(listed);
  }

  function isDue(record: OrderRecord): boolean {
    if (record.phase === "sending" || record.isImmediate || protection.isUndecided(record)) return false;
    const effort = efforts.get(record);
    return !effort || (effort.dueAt <= timeline.now() && !(effort.awaitsSight && !record.order));
  }

  function note(record: OrderRecord, result: Result<void>, wasInBook: boolean): Effort {
    const now = timeline.now();
    const effort = efforts.get(record) ?? {
      count: 0,
      dueAt: now,
      awaitsSight: false,
      error: undefined,
      refusedAt: undefined,
    };
    efforts.set(record, effort);
    effort.count++;
    effort.error = isLeft(result) ? result.left : undefined;
    effort.dueAt =
      now +
      (isLeft(result)
        ? backoffMs(lifetime.clock, effort.count + 1, MAX_RETRY_MS)
        : Math.max(timeline.ordersMs, MAX_PAUSE_MS));
    if (!isLeft(result)) record.canceledAt ??= now;
    const isRefusal = isLeft(result) && wasInBook && !PASSING.includes(result.left.kind);
    effort.refusedAt = isRefusal ? (effort.refusedAt ?? now) : undefined;
    return effort;
  }

  /** A bulk cancel is known to have met only the orders that were in the book before it was sent. */
  async function inBulk(records: readonly OrderRecord[], send: () => Promise<boolean>): Promise<boolean> {
    const inBook = new Set(
      records.filter(
        ({ order, phase, shownBy }) => order || (phase === "placed" && shownBy < timeline.now()),
      ),
    );
    if (!(await send())) return false;
    for (const record of records) {
      if (inBook.has(record)) note(record, done, true);
      else
        efforts.set(record, {
          count: 0,
          dueAt: 0,
          awaitsSight: records.length > FEW_CANCELS,
          error: undefined,
          refusedAt: undefined,
        });
    }
    return true;
  }

  async function cancel(isFirst: boolean): Promise<void> {
    let due = targets().filter(isDue);
    if (due.some(({ terms }) => terms.trigger)) clearing.hasTriggers.add(state);
    if (
      isFirst &&
      clearing.goal === "all" &&
      (await inBulk(due, () => cancelMarket(runtime, clearing, state)))
    )
      return;
    if (due.filter(isOrdinary).length > FEW_CANCELS) {
      // Only the list tells whether the market has orders that protect a position.
      if (clearing.goal === "exposure" && !listed) await list();
      await protection.decide();
      const ordinary = targets().filter(isDue).filter(isOrdinary);
      const isKnown =
        clearing.goal === "all" || (hasListed && !targets().some((record) => protection.isUndecided(record)));
      const isDone =
        isKnown &&
        ordinary.length > FEW_CANCELS &&
        (await inBulk(ordinary, () => cancelOrdinary(runtime, clearing, state)));
      due = targets().filter((record) => isDue(record) && !(isDone && ordinary.includes(record)));
    }
    const wasInBook = due.map(({ order }) => order !== undefined);
    const hasFailed = due.some((record) => PASSING.includes(efforts.get(record)?.error?.kind ?? "not_found"));
    const results = await cancelByName(runtime, due, !hasFailed, clearing);
    for (const [index, record] of due.entries())
      note(record, results[index] ?? done, wasInBook[index] === true);
  }

  function reasonToGiveUp(record: OrderRecord): ExchangeError | undefined {
    const effort = efforts.get(record);
    const error = effort?.error;
    if (error && LASTING.includes(error.kind)) return error;
    if (error && effort.count > 1 && record.seenAt - timeline.ordersMs > (effort.refusedAt ?? record.seenAt))
      return new ExchangeError(
        "rejected",
        `The venue will not cancel an order that it shows as open. ${error.message}`,
        error,
      );
    // A request that is on its way has a deadline of its own.
    if (record.phase === "sending" || (!effort && isDue(record))) return undefined;
    const from = Math.max(
      beganAt,
      record.order ? beganAt : record.shownBy,
      (record.canceledAt ?? Number.NEGATIVE_INFINITY) + timeline.ordersMs,
    );
    if (timeline.now() <= from + config.recoveryMs) return undefined;
    const cause = error ?? (listed && isLeft(listed) ? listed.left : undefined);
    if (record.order && error && error.kind !== "outcome_unknown" && PASSING.includes(error.kind))
      return error;
    return new ExchangeError(
      "outcome_unknown",
      `The venue has not shown that they ended. ${cause?.message ?? ""}`.trim(),
      cause,
    );
  }

  for (let round = 1; ; round++) {
    const mustList = clearing.market !== undefined && round === 1;
    if (!mustList && targets().length === 0) break;
    await Promise.all([cancel(round === 1), protection.decide()]);
    if (mustList || targets().some(({ phase }) => phase !== "sending")) await list();
    const isUnlisted = (record: OrderRecord): boolean =>
      record.listedAt === undefined || !listed || isLeft(listed);
    await trace(
      runtime,
      state,
      targets().filter((record) => isUnlisted(record) && !(isDue(record) && !efforts.has(record))),
      call,
    );

    const alive = lifetime.check(call.signal);
    for (const record of targets()) {
      const reason = isLeft(alive) ? alive.left : reasonToGiveUp(record);
      if (reason) clearing.leftovers.set(record, reason);
    }
    const hasNews = (): boolean =>
      targets().length === 0 || targets().some((record) => isDue(record) && !efforts.has(record));
    await account.until(hasNews, backoffMs(lifetime.clock, round, MAX_PAUSE_MS), call);
  }
  if (clearing.market && !hasListed) {
    const error =
      listed && isLeft(listed)
        ? listed.left
        : new ExchangeError("bad_reply", "The adapter failed to list the orders.");
    clearing.gaps.push({ what: `any order in ${state.market.symbol} that was placed elsewhere`, error });
  }
}
