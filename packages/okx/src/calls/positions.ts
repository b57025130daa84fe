import type { Decimal, MarginMode, Market, Position } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  discard,
  done,
  fail,
  failedAs,
  isLeft,
  map,
  ok,
  textAt,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/account.js";
import { legOn, positionChangedAt, SIDES, toBalance, toPosition } from "../mappers/account.js";
import type { Session } from "../session.js";
import { readEntries } from "./entries.js";

type Positions = Pick<
  Adapter,
  | "getBalances"
  | "getPositions"
  | "positionChangedAt"
  | "setLeverage"
  | "setMarginMode"
  | "setPositionMode"
  | "adjustMargin"
>;

/** Reads the positions, and notes the modes that they show. */
export async function readPositions(
  { api, markets, modes }: Session,
  market: Market | undefined,
  call: Call,
): AsyncResult<Position[]> {
  const rows = await api.send(endpoints.getPositions, { instId: market?.id }, call);
  if (isLeft(rows)) return rows;
  const byMarket = new Map<Market, Position[]>();
  const grouped = await markets.mapRows(
    rows.right.filter(({ pos }) => market || !pos.isZero()),
    ({ instId }) => instId,
    (row, its) => byMarket.set(its, [...(byMarket.get(its) ?? []), toPosition(row, its)]),
    call,
  );
  if (isLeft(grouped)) return grouped;

  modes.forget(market);
  modes.isLoaded ||= !market;
  const legs: Position[] = [];
  for (const [its, positions] of byMarket) {
    for (const side of SIDES) {
      const leg = legOn(side, positions, its);
      modes.note(its, side, leg);
      if (leg) legs.push(leg);
    }
    legs.push(...positions.filter(({ quantity }) => quantity.isZero()));
  }
  return ok(legs);
}

export async function readIsHedged({ api, modes }: Session, call: Call): AsyncResult<boolean> {
  return map(await api.send(endpoints.getConfig, {}, call), ({ posMode }) => {
    modes.isHedged = posMode === "long_short_mode";
    return modes.isHedged;
  });
}

async function setLeverageIn(
  session: Session,
  { id }: Market,
  mgnMode: MarginMode,
  lever: Decimal,
  call: Call,
): AsyncResult<void> {
  const { api } = session;
  const on = { instId: id, mgnMode };
  const isByLeg = mgnMode === "isolated" ? await readIsHedged(session, call) : ok(false);
  if (isLeft(isByLeg)) return isByLeg;
  for (const posSide of isByLeg.right ? SIDES : [undefined]) {
    const set = await api.send(endpoints.setLeverage, { ...on, lever, posSide }, call);
    if (!isLeft(set)) continue;
    if (!failedAs(set, "rejected")) return set;
    // Open orders block the call even when it would change nothing.
    const now = await api.send(endpoints.getLeverage, on, call);
    const rows = isLeft(now) ? [] : now.right.filter((row) => !posSide || row.posSide === posSide);
    if (rows.length === 0 || rows.some((row) => !row.lever.eq(lever))) return set;
  }
  return done;
}

/** Fails if the market has a position in the other mode, or an order that would open one beside ours. */
async function checkIdle(session: Session, market: Market, mode: MarginMode, call: Call): AsyncResult<void> {
  const unshownMs = session.modes.unshownMs(market, mode === "cross" ? "isolated" : "cross");
  const waited = unshownMs > 0 ? await session.sleep(unshownMs, call) : done;
  if (isLeft(waited)) return waited;
  // An order that fills between the reads is then in both, and not in neither.
  const entries = await readEntries(session, market, call);
  if (isLeft(entries)) return entries;
  const positions = await readPositions(session, market, call);
  if (isLeft(positions)) return positions;
  if (positions.right.some(({ quantity, marginMode }) => quantity.isPositive() && marginMode !== mode))
    return fail(
      "rejected",
      `OKX cannot move an open position to ${mode} margin. Close that in ${market.symbol} first.`,
    );
  return entries.right.some(({ tdMode }) => tdMode !== mode)
    ? fail(
        "rejected",
        `OKX cannot move open orders to ${mode} margin. Cancel those in ${market.symbol} first.`,
      )
    : done;
}

export function positionCalls(session: Session): Positions {
  const { api, modes } = session;
  /** What `setLeverage` last set in each market, and for which margin modes. */
  const leverages = new Map<string, { readonly lever: Decimal; readonly modes: readonly MarginMode[] }>();
  return {
    getBalances: async (call) =>
      map(await api.send(endpoints.getBalances, {}, call), (rows) => rows.map(toBalance)),

    getPositions: (market, call) => readPositions(session, market, call),

    positionChangedAt,

    async setLeverage(market, lever, call) {
      const positions = await readPositions(session, market, call);
      if (isLeft(positions)) return positions;
      const inUse = SIDES.flatMap((side) => {
        const parts = modes.partsOf(market, side);
        return (parts.length > 0 ? parts : [modes.routeTo(market, side)]).map(({ tdMode }) => tdMode);
      });
      // Once what is open has ended, the market goes back to the chosen mode.
      inUse.push(modes.preferredIn(market));
      for (const mode of new Set(inUse)) {
        const set = await setLeverageIn(session, market, mode, lever, call);
        if (isLeft(set)) return set;
      }
      leverages.set(market.id, { lever, modes: inUse });
      return done;
    },

    // OKX has no such setting: each order names its mode.
    async setMarginMode(mode, market, call) {
      if (!market) return fail("unsupported", "OKX sets the margin mode for one symbol at a time.");
      const idle = await checkIdle(session, market, mode, call);
      if (isLeft(idle)) return idle;
      // Each mode has a leverage of its own, where a strategy expects one for the market.
      const own = leverages.get(market.id);
      if (own && !own.modes.includes(mode)) {
        const set = await setLeverageIn(session, market, mode, own.lever, call);
        if (isLeft(set)) return set;
        leverages.set(market.id, { ...own, modes: [...own.modes, mode] });
      }
      modes.choose(market, mode);
      return done;
    },

    async setPositionMode(mode, _market, call) {
      const isHedged = mode === "hedge";
      const set = await api.send(
        endpoints.setPositionMode,
        { posMode: isHedged ? "long_short_mode" : "net_mode" },
        call,
      );
      if (!isLeft(set)) modes.isHedged = isHedged;
      if (!failedAs(set, "rejected")) return set;
      // Orders and positions may block the call even when it would change nothing.
      const now = await readIsHedged(session, call);
      return !isLeft(now) && now.right === isHedged ? done : set;
    },

    async adjustMargin({ id, symbol }, { marginMode, side, raw }, amount, call) {
      if (marginMode === "cross")
        return fail("rejected", `The position in ${symbol} is not isolated, so it has no margin of its own.`);
      const posSide = textAt([raw].flat()[0], "posSide") === "net" ? "net" : side;
      const type = amount.isNegative() ? "reduce" : "add";
      return discard(
        await api.send(endpoints.adjustMargin, { instId: id, posSide, type, amt: amount.abs() }, call),
      );
    },
  };
}
