import type { MarginMode, Market, Position } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  discard,
  done,
  fail,
  isLeft,
  map,
} from "@perpkit/core/adapter";
import { flatLeg, stopValue } from "../../common.js";
import { getAccountInfo, getWalletBalance, setMarginMode } from "../endpoints/account.js";
import * as endpoints from "../endpoints/positions.js";
import { isWrongPositionMode } from "../errors.js";
import { toBalances, toMarginMode } from "../mappers/account.js";
import { positionChangedAt, toPosition } from "../mappers/positions.js";
import type { PositionRow } from "../rows/positions.js";
import type { Session } from "../session.js";
import { allPages, overAccount, withMarkets } from "./lists.js";

const MARGIN_MODE_FRESH_MS = 60_000;
const MARGIN_PLACES = 4;

/** In `Full` mode the call edits in place, so it can be repeated. */
const setWholeStops: typeof endpoints.setTradingStop = { ...endpoints.setTradingStop, effect: "idempotent" };

type Positions = Pick<
  Adapter,
  | "getBalances"
  | "getPositions"
  | "positionChangedAt"
  | "setLeverage"
  | "setMarginMode"
  | "setPositionMode"
  | "adjustMargin"
  | "setStops"
>;

export function positionCalls(session: Session): Positions {
  const { api, clock, hedged } = session;

  /** The mode belongs to the account, and rows do not carry it. Failing to read it only leaves it absent. */
  async function marginMode(call: Call): Promise<MarginMode | undefined> {
    // Core's own reads go by the size alone, and must not hang on this.
    if (call.detached || call.closes || call.readLane) return session.margin?.mode;
    if (session.margin && clock.monotonic() - session.margin.readAt < MARGIN_MODE_FRESH_MS)
      return session.margin.mode;
    const info = await api.send(getAccountInfo, {}, call);
    session.margin = isLeft(info) ? undefined : { mode: toMarginMode(info.right), readAt: clock.monotonic() };
    return session.margin?.mode;
  }

  function noteMode(id: string, isHedged: boolean): void {
    if (isHedged) hedged.add(id);
    else hedged.delete(id);
  }

  function legOf(
    { kind, id }: Market,
    { side }: Position,
  ): { category: Market["kind"]; symbol: string; positionIdx: 0 | 1 | 2 } {
    return { category: kind, symbol: id, positionIdx: hedged.has(id) ? (side === "long" ? 1 : 2) : 0 };
  }

  return {
    getBalances: async (call) =>
      map(await api.send(getWalletBalance, { accountType: "UNIFIED" }, call), ({ list }) => toBalances(list)),

    async getPositions(market, call) {
      const rows = overAccount(session, market, (filter) =>
        allPages(session, endpoints.getPositions, { ...filter, limit: 200 }, call),
      );
      const mode = await marginMode(call);
      const read = (row: PositionRow, its: Market): Position | undefined => {
        noteMode(row.symbol, row.positionIdx !== 0);
        return toPosition(row, its, mode) ?? (market && flatLeg(its, row.raw));
      };
      return map(await withMarkets(session, rows, read, call), (legs) =>
        legs.filter((leg) => leg !== undefined),
      );
    },

    positionChangedAt,

    setLeverage: ({ kind, id }, leverage, call) =>
      api.send(
        endpoints.setLeverage,
        { category: kind, symbol: id, buyLeverage: leverage, sellLeverage: leverage },
        call,
      ),

    async setMarginMode(mode, _market, call) {
      const result = await api.send(
        setMarginMode,
        { setMarginMode: mode === "cross" ? "REGULAR_MARGIN" : "ISOLATED_MARGIN" },
        call,
      );
      session.margin = undefined;
      return result;
    },

    async setPositionMode(mode, market, call) {
      if (market?.settle !== "USDT" || market.expiry !== undefined) {
        return mode === "one_way"
          ? done
          : fail("unsupported", "Bybit has hedge mode on USDT perpetuals only.");
      }
      const result = await api.send(
        endpoints.switchPositionMode,
        { category: "linear", symbol: market.id, mode: mode === "hedge" ? 3 : 0 },
        call,
      );
      if (!isLeft(result)) noteMode(market.id, mode === "hedge");
      return result;
    },

    async adjustMargin(market, position, margin, call) {
      if (margin.places() > MARGIN_PLACES)
        return fail(
          "invalid_request",
          `Bybit takes margin to ${MARGIN_PLACES} decimal places, not ${margin}.`,
        );
      return discard(await api.send(endpoints.addMargin, { ...legOf(market, position), margin }, call));
    },

    async setStops(market, position, stops, call) {
      const prices = {
        takeProfit: stopValue(stops.takeProfit),
        stopLoss: stopValue(stops.stopLoss),
        trailingStop: stopValue(stops.trailingDistance),
      };
      const send = (): AsyncResult<void> =>
        api.send(setWholeStops, { ...legOf(market, position), tpslMode: "Full", ...prices }, call);
      const wasHedged = hedged.has(market.id);
      const result = await send();
      if (!isLeft(result) || !isWrongPositionMode(result.left)) return result;
      // The mode was learnt from rows, which may be from before a change.
      noteMode(market.id, !wasHedged);
      return send();
    },
  };
}
