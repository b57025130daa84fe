import { isLeft } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import { listOpenOrders } from "../account/reads.js";
import { trace } from "../account/refresh.js";
import type { ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, ok } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { Errand } from "../util/errand.js";
import { cancelByName, cancelMarket, cancelOrdinary, FEW_CANCELS, isOrdinary } from "./bulk-cancel.js";
import { CancelEfforts } from "./cancel-efforts.js";
import type { Clearing } from "./clearing.js";
import { Protection } from "./protection.js";

const MAX_PAUSE_MS = 1000;
/** How long a read or a bulk cancel may hold up the cancels by name. */
const PATIENCE_MS = 1500;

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
  const [listing, tracing, bulk, deciding] = [
    new Errand(lifetime),
    new Errand(lifetime),
    new Errand(lifetime),
    new Errand(lifetime),
  ];
  const reading = { ...call, detached: true };
  const mustList = clearing.market !== undefined && !clearing.hasLooked;
  clearing.hasLooked = true;
  let hasListed = false;
  /** Why the latest read of the market's open orders failed. */
  let unread: ExchangeError | undefined;

  async function readList(): AsyncResult<void> {
    const skips: ExchangeError[] = [];
    const listed = await listOpenOrders(runtime, state.market, {
      ...reading,
      onUnreadable: (error) => skips.push(error),
    });
    unread = isLeft(listed) ? listed.left : skips[0];
    hasListed ||= !unread;
    return done;
  }

  /** Says whether the list has come. */
  async function list(): Promise<boolean> {
    const hasCome = (await listing.start(readList).wait(PATIENCE_MS, call)) && !unread;
    if (!hasCome && mustList && !hasListed) clearing.lookEverywhere();
    return hasCome;
  }

  const decide = (): Promise<boolean> =>
    deciding.start(() => protection.decide().then(ok)).wait(PATIENCE_MS, call);

  /** A bulk cancel is known to have met only the orders that were in the book before it was sent. */
  async function inBulk(records: readonly OrderRecord[], send: typeof cancelMarket): Promise<boolean> {
    if (bulk.isRunning) return false;
    const sentAt = timeline.now();
    const inBook = new Set(
      records.filter(({ order, phase, shownBy }) => order || (phase === "placed" && shownBy < sentAt)),
    );
    let isDone = false;
    const run = async (): AsyncResult<void> => {
      isDone = await send(runtime, clearing, state);
      if (!isDone) return done;
      for (const record of inBook) efforts.note(record, done, true);
      const others = records.filter((record) => !inBook.has(record));
      efforts.noteNearMiss(others, others.length > FEW_CANCELS);
      return done;
    };
    await bulk.start(run).wait(PATIENCE_MS, call);
    return isDone;
  }

  /** Gives the orders that it has canceled in bulk. */
  async function cancelMany(): Promise<OrderRecord[]> {
    if (due().length <= FEW_CANCELS) return [];
    // The list tells which of them ended long ago, and whether the market has orders that protect a position.
    if (listing.runs === 0) await list();
    await decide();
    const ordinary = due().filter(isOrdinary);
    const isKnown =
      clearing.goal === "all" || (hasListed && !targets().some((record) => protection.isUndecided(record)));
    return isKnown && ordinary.length > FEW_CANCELS && (await inBulk(ordinary, cancelOrdinary))
      ? ordinary
      : [];
  }

  async function cancel(isFirst: boolean): Promise<void> {
    if (targets().some(({ terms }) => terms.trigger)) clearing.hasTriggers.add(state);
    if (isFirst && clearing.goal === "all" && (await inBulk(due(), cancelMarket))) return;
    const swept = new Set(await cancelMany());
    // The newest are the likeliest to be open. While a bulk cancel may yet do the work, few are sent beside it.
    const newestFirst = due()
      .filter((record) => !swept.has(record))
      .reverse();
    const rest = bulk.isRunning ? newestFirst.slice(0, 2 * FEW_CANCELS) : newestFirst;
    const wasInBook = rest.map(({ order }) => order !== undefined);
    const inBatches = !rest.some((record) => efforts.wentAstray(record));
    const results = await cancelByName(runtime, rest, inBatches, clearing);
    for (const [index, record] of rest.entries())
      efforts.note(record, results[index] ?? done, wasInBook[index] === true);
  }

  /** A list that has shown an order will also show its end. The others are looked up. */
  async function confirm(isNeeded: boolean): Promise<void> {
    if (!isNeeded && targets().every(({ phase }) => phase === "sending")) return;
    const hasCome = await list();
    const unlisted = targets().filter(
      (record) => (!hasCome || record.listedAt === undefined) && !efforts.isUntried(record),
    );
    await tracing.start(() => trace(runtime, state, unlisted, reading).then(ok)).wait(PATIENCE_MS, call);
  }

  const awaitsList = (): boolean => mustList && listing.runs === 0 && !isLeft(lifetime.check(call.signal));
  for (let round = 1; targets().length > 0 || awaitsList(); round++) {
    await Promise.all([cancel(round === 1), decide()]);
    await confirm(awaitsList());

    const alive = lifetime.check(call.signal);
    for (const record of targets()) {
      const reason = isLeft(alive) ? alive.left : efforts.reasonToGiveUp(record, unread);
      if (reason) clearing.leftovers.set(record, reason);
    }
    const hasNews = (): boolean =>
      (targets().length === 0 && !awaitsList()) || due().some((record) => efforts.isUntried(record));
    await account.until(hasNews, backoffMs(lifetime.clock, round, MAX_PAUSE_MS), call);
  }
  // One that is still on its way could take the caller's next orders along.
  await bulk.finish();
  const alive = lifetime.check(call.signal);
  const error = unread ?? (isLeft(alive) ? alive.left : undefined);
  if (mustList && !hasListed && error)
    clearing.gaps.push({ what: `any order in ${state.market.symbol} that was placed elsewhere`, error });
}
