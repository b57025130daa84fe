// Bringing the brackets of one market up to date with its position.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { isTransient } from "../errors.js";
import { fetchHistory, fillSource } from "../exchange/history.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, ok } from "../result.js";
import type { Brackets, LegsLook } from "./brackets.js";
import { certainLegs, presentLegs } from "./known-legs.js";
import type { MarketState } from "./market-state.js";
import { thrown } from "./reads.js";
import { CLOCK_SLACK_MS } from "./timeline.js";

/** Reads the position, and works out which stops are due. If it stays in doubt, what is certain is enough. */
export async function reviewBrackets(
  runtime: Runtime,
  state: MarketState,
  brackets: Brackets,
  call: Call,
): AsyncResult<LegsLook> {
  const { account } = runtime;
  const { timeline } = account;
  const [startedAt, venueTime] = [timeline.now(), timeline.venueTime()];
  const read = await certainLegs(runtime, state, call);
  if (isLeft(read)) return read;
  const filled = await fillGap(runtime, state, brackets, call);
  if (isLeft(filled)) return filled;
  runtime.venueClock.notice();
  if (startedAt < account.wokeAt) return reviewBrackets(runtime, state, brackets, call);
  // More may have been learned meanwhile, and the legs must agree with the trades.
  const present = read.right.isExact ? presentLegs(runtime, state) : undefined;
  const look = { legs: present ?? read.right.legs, isExact: present !== undefined };
  if (state.position.hasFills)
    brackets.log.readUpTo = Math.max(brackets.log.readUpTo, venueTime - timeline.ordersMs);
  brackets.review(look, account.isHedged);
  brackets.reviewedAt = startedAt;
  return ok(look);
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
