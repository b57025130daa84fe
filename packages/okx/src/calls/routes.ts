// Finding out which position mode and margin mode an order must name.

import type { Market } from "@perpkit/core";
import { type Call, isLeft, type Result } from "@perpkit/core/adapter";
import type { Route } from "../modes.js";
import type { Session } from "../session.js";
import { readIsHedged, readPositions } from "./positions.js";

/** A parameter or an account mode that does not fit, or no position to reduce. */
const CODES = ["51000", "51010", "51023", "51058", "51112", "51169", "51170", "51205"];

const DISCOVERY_MS = 1500;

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

/** Reads both modes while connecting, so that the first order need not. A failure only leaves that to the order. */
export async function discoverRoutes(session: Session, call: Call): Promise<void> {
  const controller = new AbortController();
  const cancel = session.clock.after(DISCOVERY_MS, () => controller.abort());
  const bounded = { ...call, signal: controller.signal };
  await Promise.all([readIsHedged(session, bounded), readPositions(session, undefined, bounded)]).finally(
    cancel,
  );
}
