import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import { listOpenOrders } from "../account/reads.js";
import { trace } from "../account/refresh.js";
import type { ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { done } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { cancelByName, cancelMarket, cancelOrdinary, FEW_CANCELS, isOrdinary } from "./bulk-cancel.js";
import { CancelEfforts } from "./cancel-efforts.js";
import type { Clearing } from "./clearing.js";
import { Protection } from "./protection.js";

const MAX_PAUSE_MS = 1000;

/** Cancels what a clearing is after in one market, and reads until each order is shown to have ended, or is given up. */
export async function clearMarket(runtime: Runtime, clearing: Clearing, state: MarketState): Promise<void> {
  const { account, lifetime } = runtime;
  const { timeline } = account;
  const { call } = clearing;
  const efforts = new CancelEfforts(runtime);
  const protection = new Protection(runtime, clearing, state);
  const targets = (): OrderRecord[] => clearing.targetsIn(state);
  const due = (): OrderRecord[] =>
    targets().filter((record) => efforts.isDue(record) && !protection.isUndecided(record));
  let hasListed = false;
  /** Why the latest read of the market's open orders failed. */
  let unread: ExchangeError | undefined;

  async function list(): Promise<void> {
    const skips: ExchangeError[] = [];
    const listed = await listOpenOrders(runtime, state.market, {
      ...call,
      onUnreadable: (error) => skips.push(error),
    });
    unread = isLeft(listed) ? listed.left : skips[0];
    hasListed ||= !unread;
  }

  /** A bulk cancel is known to have met only the orders that were in the book before it was sent. */
  async function inBulk(records: readonly OrderRecord[], send: typeof cancelMarket): Promise<boolean> {
    const sentAt = timeline.now();
    const inBook = new Set(
      records.filter(({ order, phase, shownBy }) => order || (phase === "placed" && shownBy < sentAt)),
    );
    if (!(await send(runtime, clearing, state))) return false;
    for (const record of inBook) efforts.note(record, done, true);
    const others = records.filter((record) => !inBook.has(record));
    efforts.noteNearMiss(others, others.length > FEW_CANCELS);
    return true;
  }

  /** Gives the orders that it has canceled in bulk. */
  async function cancelMany(): Promise<OrderRecord[]> {
    if (due().filter(isOrdinary).length <= FEW_CANCELS) return [];
    if (clearing.goal === "exposure") {
      // Only the list tells whether the market has orders that protect a position.
      if (!hasListed && !unread) await list();
      await protection.decide();
      if (!hasListed) return [];
    }
    const ordinary = due().filter(isOrdinary);
    return ordinary.length > FEW_CANCELS && (await inBulk(ordinary, cancelOrdinary)) ? ordinary : [];
  }

  async function cancel(isFirst: boolean): Promise<void> {
    if (targets().some(({ terms }) => terms.trigger)) clearing.hasTriggers.add(state);
    if (isFirst && clearing.goal === "all" && (await inBulk(due(), cancelMarket))) return;
    const swept = new Set(await cancelMany());
    const rest = due().filter((record) => !swept.has(record));
    const wasInBook = rest.map(({ order }) => order !== undefined);
    const inBatches = !rest.some((record) => efforts.wentAstray(record));
    const results = await cancelByName(runtime, rest, inBatches, clearing);
    for (const [index, record] of rest.entries())
      efforts.note(record, results[index] ?? done, wasInBook[index] === true);
  }

  /** A list that has shown an order will also show its end. The others are looked up. */
  async function confirm(mustList: boolean): Promise<void> {
    if (mustList || targets().some(({ phase }) => phase !== "sending")) await list();
    const unlisted = targets().filter(
      (record) => (unread || record.listedAt === undefined) && !efforts.isUntried(record),
    );
    await trace(runtime, state, unlisted, call);
  }

  for (let round = 1; ; round++) {
    const mustList = clearing.market !== undefined && round === 1;
    if (!mustList && targets().length === 0) break;
    await Promise.all([cancel(round === 1), protection.decide()]);
    await confirm(mustList);

    const alive = lifetime.check(call.signal);
    for (const record of targets()) {
      const reason = isLeft(alive) ? alive.left : efforts.reasonToGiveUp(record, unread);
      if (reason) clearing.leftovers.set(record, reason);
    }
    const hasNews = (): boolean =>
      targets().length === 0 || targets().some((record) => efforts.isUntried(record));
    await account.until(hasNews, backoffMs(lifetime.clock, round, MAX_PAUSE_MS), call);
  }
  if (clearing.market && !hasListed && unread)
    clearing.gaps.push({
      what: `any order in ${state.market.symbol} that was placed elsewhere`,
      error: unread,
    });
}
