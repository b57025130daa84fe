import type { MarginMode, Market, Position } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  done,
  fail,
  isLeft,
  map,
  type Result,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { evenIfUnchanged, hasCode } from "../errors.js";
import { toBalances } from "../mappers/account.js";
import { pairOf } from "../mappers/markets.js";
import { positionChangedAt, toPosition } from "../mappers/positions.js";
import { legOf } from "../mappers/requests.js";
import type { AccountRow, PositionRow, SymbolConfigRow } from "../rows/account.js";
import { inEitherMode, legName, type Session } from "../session.js";
import { overAccount } from "./lists.js";

const LEVERAGE_FRESH_MS = 60_000;
/** Orders or positions stand in the way of a change of mode. Binance can say so although no change is needed. */
const BLOCKED = ["-4047", "-4048", "-4067", "-4068", "-4531"];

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

/** Keeps what an open position tells of the account. A flat row tells nothing, as both modes' are listed. */
export function notePosition(session: Session, row: PositionRow, market: Market, position: Position): void {
  if (row.leverage) session.leverages.set(market.id, row.leverage);
  if (position.quantity.isZero()) return;
  session.isHedged = row.positionSide !== "BOTH";
  session.sizes.set(legName(market, position.side), position.quantity);
  session.inUse.add(market.id);
}

/** The open legs, and for one market its flat ones too. */
export async function readPositions(
  session: Session,
  market: Market | undefined,
  call: Call,
): AsyncResult<Position[]> {
  const { api, markets, leverages } = session;
  const rows = await overAccount(market, (kind, filter) =>
    api.send(
      ENDPOINTS[kind].getPositions,
      market?.kind === "inverse" ? { pair: pairOf(market) } : filter,
      call,
    ),
  );
  if (isLeft(rows)) return rows;
  const wanted = rows.right.filter(({ symbol, positionAmt }) =>
    market ? symbol === market.id : !positionAmt.isZero(),
  );
  const read = (row: PositionRow, its: Market): Position => {
    const position = toPosition(row, its, leverages.get(its.id));
    notePosition(session, row, its, position);
    return position;
  };
  return markets.mapRows(wanted, ({ symbol }) => symbol, read, call);
}

export function positionCalls(session: Session): Positions {
  const { api, clock, markets, leverages } = session;
  let leveragesReadAt = Number.NEGATIVE_INFINITY;

  /** USDⓈ-M keeps leverage apart from positions. Failing to read it only leaves it as it was. */
  async function withLeverage(legs: Position[], market: Market | undefined, call: Call): Promise<Position[]> {
    // Core's own reads go by the size alone, and must not hang on this.
    if (call.detached || call.closes || call.readLane) return legs;
    const open = new Set(legs.filter(({ quantity }) => quantity.isPositive()).map(({ symbol }) => symbol));
    const held = (market ? [market] : markets.all).filter(
      ({ kind, symbol }) => kind === "linear" && open.has(symbol),
    );
    const isFresh =
      call.background &&
      clock.monotonic() - leveragesReadAt < LEVERAGE_FRESH_MS &&
      held.every(({ id }) => leverages.has(id));
    if (held.length === 0 || isFresh) return legs;
    const symbol = held.length === 1 ? held[0]?.id : undefined;
    const rows = await api.send(ENDPOINTS.linear.getSymbolConfig, { symbol }, call);
    if (isLeft(rows)) return legs;
    leveragesReadAt = clock.monotonic();
    for (const row of rows.right) if (row.leverage) leverages.set(row.symbol, row.leverage);
    const bySymbol = new Map(held.map((each) => [each.symbol, leverages.get(each.id)]));
    return legs.map((leg) => ({ ...leg, leverage: bySymbol.get(leg.symbol) ?? leg.leverage }));
  }

  async function marginModeOf(market: Market, call: Call): Promise<MarginMode | undefined> {
    const rows: Result<readonly (SymbolConfigRow | PositionRow)[]> =
      market.kind === "linear"
        ? await api.send(ENDPOINTS.linear.getSymbolConfig, { symbol: market.id }, call)
        : await api.send(ENDPOINTS.inverse.getPositions, { pair: pairOf(market) }, call);
    return isLeft(rows) ? undefined : rows.right.find(({ symbol }) => symbol === market.id)?.marginType;
  }

  return {
    positionChangedAt,

    async getBalances(call) {
      const [linear, inverse] = await Promise.all([
        api.send(ENDPOINTS.linear.getAccount, {}, call),
        api.send(ENDPOINTS.inverse.getAccount, {}, call),
      ]);
      if (isLeft(linear)) return linear;
      return map(inverse, (coins) => {
        const totals = ({ assets }: AccountRow) =>
          new Map(assets.map((row) => [row.asset, row.walletBalance]));
        session.wallets = { linear: totals(linear.right), inverse: totals(coins) };
        return toBalances([...linear.right.assets, ...coins.assets]);
      });
    },

    async getPositions(market, call) {
      const legs = await readPositions(session, market, call);
      if (isLeft(legs)) return legs;
      const whole = await withLeverage(legs.right, market, call);
      return map(legs, () => whole);
    },

    async setLeverage({ kind, id }, leverage, call) {
      if (!leverage.isMultipleOf(1))
        return fail("invalid_request", `Binance takes a whole leverage, not ${leverage}.`);
      const result = await api.send(ENDPOINTS[kind].setLeverage, { symbol: id, leverage }, call);
      if (!isLeft(result)) leverages.set(id, leverage);
      return result;
    },

    async setMarginMode(mode, market, call) {
      if (!market) return fail("unsupported", "Binance sets the margin mode for one symbol at a time.");
      const marginType = mode === "cross" ? "CROSSED" : "ISOLATED";
      const result = evenIfUnchanged(
        await api.send(ENDPOINTS[market.kind].setMarginType, { symbol: market.id, marginType }, call),
      );
      return hasCode(result, ...BLOCKED) && (await marginModeOf(market, call)) === mode ? done : result;
    },

    // It is one setting for both families.
    async setPositionMode(mode, _market, call) {
      const dualSidePosition = mode === "hedge";
      const { setPositionMode, getPositionMode } = ENDPOINTS.linear;
      const result = evenIfUnchanged(await api.send(setPositionMode, { dualSidePosition }, call));
      const shown = hasCode(result, ...BLOCKED) ? await api.send(getPositionMode, {}, call) : undefined;
      const isSo = shown !== undefined && !isLeft(shown) && shown.right === dualSidePosition;
      if (isLeft(result) && !isSo) return result;
      session.isHedged = dualSidePosition;
      return done;
    },

    adjustMargin({ kind, id }, { side }, amount, call) {
      const change = { symbol: id, amount: amount.abs(), type: amount.isNegative() ? 2 : 1 } as const;
      return inEitherMode(session, (isHedged) =>
        api.send(
          ENDPOINTS[kind].changePositionMargin,
          { ...change, positionSide: legOf(side, isHedged) },
          call,
        ),
      );
    },
  };
}
