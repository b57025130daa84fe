// The position, for calls that must know it and may wait for that.

import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import { isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import { netQuantity, type Position } from "../model/position.js";
import { type AsyncResult, fail, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { withDeadline } from "../time/deadline.js";
import { reachOf } from "./exposure.js";
import type { MarketState } from "./market-state.js";
import type { OrderRecord } from "./order-record.js";
import type { Range } from "./position-bounds.js";
import { listOpenOrders } from "./reads.js";
import { FEW_ORDERS, hasSlowPositions, refreshPosition, trace } from "./refresh.js";
import type { Stamp } from "./timeline.js";

const MAX_PAUSE_MS = 2000;

/** Gives an answer once it is sure enough of where the net position is, or is about to be, after so many looks. */
type Judge<A> = (reach: Range, looks: number) => A | undefined;

/** The one value of a range that has only one. */
export function exactValue({ low, high }: Range): Decimal | undefined {
  return low.eq(high) ? low : undefined;
}

/**
 * Reads the position until `judge` answers. Orders from before `since` that may be trading unseen widen the range
 * until their fate is known; those that rest do not.
 */
export async function awaitPosition<A>(
  runtime: Runtime,
  state: MarketState,
  since: Stamp,
  judge: Judge<A>,
  call: Call,
): AsyncResult<A> {
  const { account, config, lifetime } = runtime;
  const unsettled = (): OrderRecord[] => [...state.records].filter((record) => mayBeTrading(record, since));
  const isBehindFills = ({ id, order }: OrderRecord): boolean =>
    state.position.trades.inFills(id)?.gt(order?.filled ?? 0) === true;
  const reach = (): Range | undefined => {
    const net = state.position.net();
    return net && reachOf(state, net, unsettled());
  };
  let round = 1;
  const answer = (): A | undefined => {
    const range = reach();
    return range && judge(range, round);
  };
  const look = async (bounded: Call): AsyncResult<A> => {
    for (; ; round++) {
      const records = [...new Set([...unsettled(), ...[...state.records].filter(isBehindFills)])];
      if (records.length > FEW_ORDERS) await listOpenOrders(runtime, state.market, bounded);
      const [, read] = await Promise.all([
        trace(runtime, state, records, bounded),
        refreshPosition(runtime, state, bounded),
      ]);
      const hasRead = (state.position.latest?.sentAt ?? since) > since;
      if (isLeft(read) && !(hasRead && isTransient(read.left))) return read;
      const pauseMs = backoffMs(lifetime.clock, round, MAX_PAUSE_MS);
      const waited = await account.until(() => answer() !== undefined, pauseMs, bounded);
      const value = answer();
      if (isLeft(waited)) return waited;
      if (value !== undefined) return ok(value);
    }
  };
  const patienceMs = config.recoveryMs + account.timeline.positionsMs;
  return (await withDeadline(lifetime, call, patienceMs, look)) ?? undecided(state, reach(), patienceMs);
}

function undecided({ market }: MarketState, reach: Range | undefined, ms: number): Result<never> {
  const bounds = reach ? ` It is between ${reach.low} and ${reach.high}.` : "";
  return fail(
    "timeout",
    `The venue has left the position in ${market.symbol} in doubt for ${ms} ms.${bounds}`,
  );
}

function mayBeTrading(record: OrderRecord, since: Stamp): boolean {
  if (record.goneBy !== undefined) return true;
  const isRecent = (at: Stamp | undefined): boolean => at !== undefined && at < since;
  if (record.isImmediate)
    return isRecent(record.createdAt) && !(record.withdrawal && record.phase === "checking");
  const isWaitingTrigger = record.terms.trigger && (record.order?.status ?? "untriggered") === "untriggered";
  if (isWaitingTrigger || record.phase === "checking" || record.phase === "sending") return false;
  const isUnseen = !record.order && isRecent(record.createdAt);
  return isUnseen || isRecent(record.canceledAt) || isRecent(record.amendments[0]?.startedAt);
}

/** The open legs, at the sizes that confirmed fills give them. With `shown`, each is waited for until it has the venue's own row. */
export function knownLegs(
  runtime: Runtime,
  state: MarketState,
  legs: "shown" | "any",
  call: Call,
): AsyncResult<readonly Position[]> {
  const { timeline } = runtime.account;
  const judge = (reach: Range): readonly Position[] | undefined => {
    const net = exactValue(reach);
    return net && legsAt(state, net, legs === "any" && hasSlowPositions(timeline));
  };
  return awaitPosition(runtime, state, timeline.now(), judge, call);
}

/**
 * The legs that make up a net position, if the trades leave no doubt of them. In hedge mode an order against the
 * position opens a second leg, so only a reduce-only one is known to have shrunk it.
 */
function legsAt(
  { market, position }: MarketState,
  net: Decimal,
  mayMakeUp: boolean,
): readonly Position[] | undefined {
  const shown = position.latest?.legs ?? [];
  if (netQuantity(shown).eq(net)) return shown;
  const [first, second] = shown;
  const side = net.isZero() ? first?.side : net.isPositive() ? "long" : "short";
  const trades = position.unshown();
  const isClear = trades.every(
    ({ delta, tally }) => delta.isPositive() === (side === "long") || tally.reduceOnly,
  );
  if (!side || second || !isClear || (first && first.side !== side)) return undefined;
  if (net.isZero()) return [];
  if (first) return [{ ...first, quantity: net.abs() }];
  const entryPrice = trades.at(-1)?.tally.price;
  if (!mayMakeUp || !entryPrice) return undefined;
  const unknown = {
    markPrice: undefined,
    liquidationPrice: undefined,
    unrealizedPnl: undefined,
    margin: undefined,
  };
  const settings = { leverage: undefined, marginMode: undefined, raw: undefined };
  return [{ symbol: market.symbol, side, quantity: net.abs(), entryPrice, ...unknown, ...settings }];
}
