// Bringing the brackets of one market up to date with its position.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, ok } from "../result.js";
import { mapAll } from "../util/concurrency.js";
import type { Errand } from "../util/errand.js";
import type { Brackets, LegsLook } from "./brackets.js";
import { presentLegs, settleLegs } from "./known-legs.js";
import type { MarketState } from "./market-state.js";
import { thrown } from "./reads.js";
import { learnIfClosing } from "./refresh.js";
import { CLOCK_SLACK_MS } from "./timeline.js";

const GAP_PATIENCE_MS = 3000;
const LOOKUPS_AT_ONCE = 8;

/** Reads the position, and works out which stops are due. It does not wait long for doubt to clear. */
export async function reviewBrackets(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  gapRead: Errand,
  call: Call,
): AsyncResult<LegsLook> {
  const { account } = runtime;
  const { timeline } = account;
  const [startedAt, venueTime] = [timeline.now(), timeline.venueTime()];
  const read = await settleLegs(runtime, state, call);
  if (isLeft(read)) return read;
  // Fills that cannot be read must not keep a stop from a position that the other reads show.
  const { log } = brackets;
  if (hasGap(runtime, brackets)) {
    gapRead.start(() => fillGap(runtime, state, brackets, call));
    log.hasGap = !(await gapRead.wait(GAP_PATIENCE_MS, call)) || isLeft(gapRead.result ?? done);
  } else log.hasGap = false;
  if (account.isHedged)
    await mapAll(log.takeUnsided(LOOKUPS_AT_ONCE), (id) => learnIfClosing(runtime, state, id, call));
  runtime.venueClock.notice();
  if (startedAt < account.wokeAt) return reviewBrackets(runtime, state, brackets, gapRead, call);
  if (state.position.hasFills && !log.hasGap)
    log.readUpTo = Math.max(log.readUpTo, venueTime - timeline.ordersMs);
  brackets.reviewedAt = startedAt;
  return ok(reviewNow(runtime, state, brackets, read.right));
}

/** Works out which stops are due from what the state knows, just after the position was read. */
export function reviewNow(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  isAtRest: boolean,
): LegsLook {
  const look = { ...presentLegs(runtime, state, (side) => brackets.likelySize(side)), isAtRest };
  brackets.review(look, runtime.account.isHedged);
  return look;
}

/** Whether the position's own reads leave fills out: those of a sleep, and all on a venue that is never late. */
function hasGap({ account: { timeline }, capabilities }: Runtime, { log }: Brackets): boolean {
  const missingMs = timeline.venueTime() - timeline.ordersMs - log.readUpTo;
  return Boolean(capabilities.fills) && (timeline.isPrompt || missingMs > timeline.positionsMs);
}

async function fillGap(
  runtime: Runtime,
  state: MarketState,
  { log }: Brackets,
  call: Call,
): AsyncResult<void> {
  const { account } = runtime;
  const { timeline } = account;
  const sentAt = timeline.now();
  const upTo = timeline.venueTime() - timeline.ordersMs;
  const since = log.readUpTo - 2 * CLOCK_SLACK_MS;
  const fills = await fetchHistory(runtime, fillSource(runtime), state.market, { since }, call).catch(thrown);
  // A venue that cannot go back so far leaves only the sizes to go by.
  if (isLeft(fills) && isTransient(fills.left)) return fills;
  const found = isLeft(fills) ? [] : fills.right;
  // An entry would seem to have filled into no position, were the log to know of a trade before the position does.
  runtime.venueClock.notice();
  if (sentAt >= account.wokeAt)
    account.observeFills(found.filter(({ time }) => state.position.awaitsFillAt(time)));
  for (const fill of found) log.add(fill);
  log.readUpTo = upTo;
  return done;
}
