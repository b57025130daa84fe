// Finding out which position mode and margin mode an order must name.

import { Decimal, type Market } from "@perpkit/core";
import { type Call, isLeft, type NewOrder, type Result } from "@perpkit/core/adapter";
import { legOf } from "../mappers/orders.js";
import type { Part, Route } from "../modes.js";
import type { Session } from "../session.js";
import { readEntries } from "./entries.js";
import { readIsHedged, readPositions } from "./positions.js";

/** A parameter or an account mode that does not fit, or no position to reduce. */
const CODES = ["51000", "51010", "51023", "51058", "51112", "51169", "51170", "51205"];

const PATIENCE_MS = 1500;

export function mayBeMisrouted(result: Result<unknown>): boolean {
  return isLeft(result) && CODES.includes(result.left.code ?? "");
}

export function isSameRoute(one: Route, other: Route): boolean {
  return one.tdMode === other.tdMode && one.posSide === other.posSide;
}

/** Reads both modes again. If that fails they stay as they are, and the refusal stands. */
export async function reviewRoute(session: Session, market: Market, call: Call): Promise<void> {
  const urgent: Call = { ...call, readLane: "write" };
  await Promise.all([readIsHedged(session, urgent), readPositions(session, market, urgent)]);
}

/** Runs reads that an order can do without, and gives them up after a moment. */
async function briefly(
  { clock }: Session,
  call: Call,
  read: (call: Call) => Promise<unknown>,
): Promise<void> {
  const controller = new AbortController();
  const cancel = clock.after(PATIENCE_MS, () => controller.abort());
  await read({ ...call, signal: controller.signal }).finally(cancel);
}

/** Reads the modes while connecting, so that the first order need not. A failure only leaves that to the order. */
export function discoverRoutes(session: Session, call: Call): Promise<void> {
  return briefly(session, call, async (bounded) => {
    const [entries] = await Promise.all([
      readEntries(session, undefined, bounded),
      readIsHedged(session, bounded),
      readPositions(session, undefined, bounded),
    ]);
    if (!isLeft(entries))
      for (const { instId, tdMode } of entries.right) session.modes.noteEntries(instId, tdMode);
  });
}

/**
 * Whether OKX would take the order even if what is known of its margin mode were out of date. That is so of one that
 * follows a position away from the chosen mode, and may be so of a stop, which would then fail only as it fires.
 */
export function needsConfirming(
  { modes }: Session,
  { market, side, reduceOnly, trigger }: NewOrder,
): boolean {
  const leg = legOf(side, reduceOnly);
  const isUnsure = reduceOnly
    ? trigger !== undefined && modes.sizeOf(market, leg) === undefined
    : modes.routeTo(market, leg).tdMode !== modes.preferredIn(market);
  return isUnsure && !modes.isConfirmed(market);
}

/** Reads what is open in a market. If that fails, its margin mode stays as it is. */
export function confirmRoute(session: Session, market: Market): Promise<void> {
  return briefly(session, { readLane: "write" }, async (bounded) => {
    const positions = await readPositions(session, market, bounded);
    if (isLeft(positions) || positions.right.some(({ quantity }) => quantity.isPositive())) return;
    const entries = await readEntries(session, market, bounded);
    if (!isLeft(entries)) session.modes.noteEntries(market.id, entries.right[0]?.tdMode);
  });
}

/** One way to send an order. */
export interface Attempt {
  readonly order: NewOrder;
  readonly route: Route;
}

/**
 * The ways to send an order, the likeliest first. A close of a leg that is held in both margin modes meets only one
 * of its positions: the smaller if that is enough, or else the larger, to which a market order is trimmed.
 */
export function attemptsAt({ modes }: Session, order: NewOrder): [Attempt, ...Attempt[]] {
  const { market, side, reduceOnly, quantity } = order;
  const leg = legOf(side, reduceOnly);
  const route = modes.routeTo(market, leg);
  const [one, other] = reduceOnly ? modes.partsOf(market, leg) : [];
  if (!one || !other) return [{ order, route }];
  const [small, large] = one.quantity.lte(other.quantity) ? [one, other] : [other, one];
  const mayTrim = order.type === "market" && !order.trigger;
  const at = (part: Part): Attempt => ({
    order: mayTrim ? { ...order, quantity: Decimal.min(quantity, part.quantity) } : order,
    route: { ...route, tdMode: part.tdMode },
  });
  return quantity.lte(small.quantity) ? [at(small), at(large)] : [at(large), at(small)];
}
