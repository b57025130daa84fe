// The writes behind a position's stops. OKX holds both in one row, and takes one such row for a position.

import type { Decimal, Market, PositionSide, TriggerSource } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  discard,
  done,
  fail,
  failedAs,
  isLeft,
  map,
  ok,
  type Result,
  randomHex,
} from "@perpkit/core/adapter";
import { amendAlgo, createAlgo, getOpenAlgos, type NewAlgoParams } from "../endpoints/algos.js";
import { SIGNATURE_LIVES_MS } from "../endpoints/define.js";
import { legOf } from "../mappers/orders.js";
import { AT_MARKET, EXITS, type Exit, exitParams, exitsOf } from "../mappers/triggers.js";
import type { Route } from "../modes.js";
import { AlgoRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { LATENESS } from "../traits.js";
import { allPages, derivativesIn } from "./lists.js";
import { cancelAlgo, exitChange, readAlgo } from "./triggers.js";

const ATTEMPTS = 3;
export const PAUSE_MS = 250;

export type Exits = Partial<
  Record<Exit, { readonly price: Decimal; readonly by: TriggerSource } | undefined>
>;

/** A new price for a stop, or `null` to remove it. */
export type ExitChanges = Partial<Record<Exit, Decimal | null | undefined>>;

export interface StopRow {
  readonly algoId: string;
  readonly exits: Exits;
}

/** One leg, and what is known of its stops beyond what the late list shows. */
export interface Slot {
  readonly market: Market;
  readonly side: PositionSide;
  route: Route;
  /** What our last write left, and until when the list may not show that, by the monotonic clock. */
  written?: { readonly row: StopRow | undefined; readonly shownBy: number } | undefined;
  /** Until when a row whose reply was lost can still arrive. */
  strayUntil: number;
}

export function kindsOf(exits: Exits): Exit[] {
  return EXITS.filter((exit) => exits[exit]);
}

export function withChanges(exits: Exits, changes: ExitChanges): Exits {
  const next = { ...exits };
  for (const exit of EXITS) {
    const price = changes[exit];
    if (price !== undefined) next[exit] = price ? { price, by: exits[exit]?.by ?? "last" } : undefined;
  }
  return next;
}

export function toStopRow(row: AlgoRow): StopRow {
  const entries = exitsOf(row).map((exit) => [
    exit,
    { price: row[`${exit}TriggerPx`], by: row[`${exit}TriggerPxType`] ?? "last" },
  ]);
  return { algoId: row.algoId, exits: Object.fromEntries(entries) };
}

export function isTaken(result: Result<unknown>): boolean {
  return isLeft(result) && result.left.code === "51088";
}

export async function listedRow(
  session: Session,
  { market, side }: Slot,
  call: Call,
): AsyncResult<StopRow | undefined> {
  const params = { ordType: "conditional,oco", instId: market.id } as const;
  return map(await allPages(session, getOpenAlgos, params, "algoId", call), (all) => {
    const row = derivativesIn(all, "algoId", AlgoRow).find(
      (each): each is AlgoRow =>
        !(each instanceof Error) && each.closeFraction !== undefined && legOf(each.side, true) === side,
    );
    return row && toStopRow(row);
  });
}

export async function amendRow(
  { api }: Session,
  { id }: Market,
  algoId: string,
  changes: ExitChanges,
  call: Call,
): AsyncResult<void> {
  const fields = EXITS.map((exit) => {
    const price = changes[exit];
    return price === undefined ? {} : price ? exitChange(exit, price, AT_MARKET) : exitChange(exit, "0", "0");
  });
  return discard(await api.send(amendAlgo, Object.assign({ instId: id, algoId }, ...fields), call));
}

/** A cancel whose reply is lost is sent again. If the row has gone by then, the first did it. */
export async function cancelRow(
  session: Session,
  { market }: Slot,
  algoId: string,
  call: Call,
): AsyncResult<void> {
  const first = await cancelAlgo(session, market, { algoId }, call);
  if (!failedAs(first, "outcome_unknown")) return first;
  for (let attempt = 1; attempt < ATTEMPTS; attempt++) {
    const again = await cancelAlgo(session, market, { algoId }, call);
    if (!isLeft(again) || failedAs(again, "not_found", "not_open")) return done;
  }
  return first;
}

/** Unlike an order, this can be sent again after a lost reply: OKX refuses a position's second row. */
export async function placeRow(session: Session, slot: Slot, exits: Exits, call: Call): AsyncResult<StopRow> {
  const { api, clock } = session;
  const { market, side, route } = slot;
  const algoClOrdId = randomHex(clock, 32);
  const params: NewAlgoParams = Object.assign(
    {
      instId: market.id,
      ...route,
      side: side === "long" ? "sell" : "buy",
      ordType: kindsOf(exits).length > 1 ? "oco" : "conditional",
      closeFraction: "1",
      reduceOnly: true,
      cxlOnClosePos: true,
      algoClOrdId,
    },
    ...EXITS.map((exit) => exits[exit] && exitParams(exit, exits[exit].price, exits[exit].by)),
  );
  let doubt: Result<never> | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const ack = await api.send(createAlgo, params, call);
    if (!isLeft(ack) && ack.right.algoId) return ok({ algoId: ack.right.algoId, exits });
    const failure = isLeft(ack) ? ack : fail("outcome_unknown", "OKX accepted the stop, but gave it no id.");
    if (failedAs(failure, "outcome_unknown")) {
      doubt = failure;
      slot.strayUntil = clock.monotonic() + SIGNATURE_LIVES_MS;
    } else if (!doubt) return failure;
    else return isTaken(failure) || failedAs(failure, "duplicate") ? findOwn(doubt) : doubt;
  }
  return doubt ?? fail("outcome_unknown", "OKX did not answer.");

  async function findOwn(doubt: Result<never>): AsyncResult<StopRow> {
    const shownBy = clock.monotonic() + LATENESS.ordersMs;
    for (;;) {
      const isLast = clock.monotonic() >= shownBy;
      const row = await readAlgo(session, { market, id: undefined, clientOrderId: algoClOrdId }, call);
      if (!isLeft(row)) return ok({ algoId: row.right.algoId, exits });
      if (isLast || isLeft(await session.sleep(PAUSE_MS, call))) return doubt;
    }
  }
}
