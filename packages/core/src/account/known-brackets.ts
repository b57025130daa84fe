// Bringing the brackets of one market up to date with its position.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, ok } from "../result.js";
import type { Brackets, LegsLook } from "./brackets.js";
import { presentLegs, settleLegs } from "./known-legs.js";
import type { MarketState } from "./market-state.js";
import { thrown } from "./reads.js";
import { CLOCK_SLACK_MS } from "./timeline.js";

/** Reads the position, and works out which stops are due. It does not wait long for doubt to clear. */
export async function reviewBrackets(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  call: Call,
): AsyncResult<LegsLook> {
  const { account } = runtime;
  const { timeline } = account;
  const [startedAt, venueTime] = [timeline.now(), timeline.venueTime()];
  const read = await settleLegs(runtime, state, call);
  if (isLeft(read)) return read;
  const filled = await fillGap(runtime, state, brackets, call);
  if (isLeft(filled)) return filled;
  runtime.venueClock.notice();
  if (startedAt < account.wokeAt) return reviewBrackets(runtime, state, brackets, call);
  if (state.position.hasFills)
    brackets.log.readUpTo = Math.max(brackets.log.readUpTo, venueTime - timeline.ordersMs);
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

/** Reads the fills that the position's own reads leave out: those of a sleep, and all on a venue that is never late. */
async function fillGap(
  runtime: Runtime,
  state: MarketState,
  { log }: Brackets,
  call: Call,
): AsyncResult<void> {
  const { timeline } = runtime.account;
  const upTo = timeline.venueTime() - timeline.ordersMs;
  const isCovered = !timeline.isPrompt && upTo - log.readUpTo <= timeline.positionsMs;
  if (isCovered || !runtime.capabilities.fills) return done;
  const since = log.readUpTo - 2 * CLOCK_SLACK_MS;
  const fills = await fetchHistory(runtime, fillSource(runtime), state.market, { since }, call).catch(thrown);
  // A venue that cannot go back so far leaves only the sizes to go by.
  if (isLeft(fills) && isTransient(fills.left)) return fills;
  if (!isLeft(fills)) for (const fill of fills.right) log.add(fill);
  log.readUpTo = upTo;
  return done;
}
