import { Decimal, type Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  discard,
  done,
  fail,
  failedAs,
  gather,
  isLeft,
  map,
  ok,
} from "@perpkit/core/adapter";
import { flatLeg, LATENESS, stopValue } from "../../common.js";
import { getWalletBalance } from "../endpoints/account.js";
import { getTickers } from "../endpoints/market.js";
import * as endpoints from "../endpoints/positions.js";
import { toBalances } from "../mappers/account.js";
import { positionChangedAt, toPosition } from "../mappers/positions.js";
import type { PositionRow } from "../rows/account.js";
import type { Session } from "../session.js";

type Positions = Pick<
  Adapter,
  | "getBalances"
  | "getPositions"
  | "positionChangedAt"
  | "setLeverage"
  | "setMarginMode"
  | "adjustMargin"
  | "setStops"
>;

export function positionCalls({ api, markets, clock, sleep }: Session): Positions {
  /** By market, the leverage that we last saved and when. It is absent if the reply was lost. */
  const saved = new Map<string, { readonly leverage: Decimal | undefined; readonly at: number }>();

  const fetchRow = ({ id }: Market, call: Call): AsyncResult<PositionRow> =>
    api.send(endpoints.getPosition, { symbol: id }, call);

  async function saveLeverage({ id }: Market, leverage: Decimal, call: Call): AsyncResult<void> {
    const result = await api.send(endpoints.setLeverage, { symbol: id, leverage: String(leverage) }, call);
    if (!isLeft(result) || failedAs(result, "outcome_unknown"))
      saved.set(id, { leverage: isLeft(result) ? undefined : leverage, at: clock.monotonic() });
    return result;
  }

  /** The position's row, which may be from before our last change of its margin mode, with that change applied. */
  async function settingsOf(market: Market, call: Call): AsyncResult<PositionRow> {
    const last = saved.get(market.id);
    const lateForMs = last ? last.at + LATENESS.positionsMs - clock.monotonic() : 0;
    if (lateForMs <= 0) return fetchRow(market, call);
    const leverage = last?.leverage;
    if (!leverage) return chain(await sleep(lateForMs, call), () => fetchRow(market, call));
    return map(await fetchRow(market, call), (row) =>
      leverage.isZero()
        ? { ...row, auto_add_margin: "cross" }
        : { ...row, auto_add_margin: "isolated", leverage },
    );
  }

  return {
    getBalances(call) {
      const coins = [...new Set(markets.all.map(({ settle }) => settle))];
      return gather(coins, async (coin) => map(await api.send(getWalletBalance, { coin }, call), toBalances));
    },

    async getPositions(market, call) {
      const rows = market
        ? map(await fetchRow(market, call), (row) => [row])
        : await api.send(endpoints.getPositions, {}, call);
      if (isLeft(rows)) return rows;
      const open = rows.right.filter(({ size }) => size.isPositive());
      if (open.length === 0) return ok(market ? rows.right.map(({ raw }) => flatLeg(market, raw)) : []);
      // A position is worth knowing even if its mark price cannot be had.
      // Core's own reads go by the size alone, and must not hang on it.
      const tickers = call.detached ? undefined : await api.send(getTickers, { symbol: market?.id }, call);
      const markOf = ({ id }: Market): Decimal | undefined =>
        !tickers || isLeft(tickers)
          ? undefined
          : tickers.right.result.find(({ symbol }) => symbol === id)?.mark_price;
      const legs = await markets.mapRows(
        open,
        ({ symbol }) => symbol,
        (row, its) => toPosition(row, its, markOf(its)),
        call,
      );
      return map(legs, (all) => all.filter((leg) => leg !== undefined));
    },

    positionChangedAt,

    // One call sets both leverage and margin mode: 0 is cross, and anything else is isolated.
    async setLeverage(market, leverage, call) {
      const row = await settingsOf(market, call);
      if (isLeft(row)) return row;
      if (row.right.auto_add_margin === "isolated") return saveLeverage(market, leverage, call);
      return fail(
        "unsupported",
        `Setting leverage would also take ${market.symbol} out of cross margin. Call setMarginMode("isolated") first.`,
      );
    },

    async setMarginMode(mode, market, call) {
      if (!market)
        return fail("unsupported", "The legacy API sets the margin mode for one symbol at a time.");
      const row = await settingsOf(market, call);
      if (isLeft(row)) return row;
      if (row.right.auto_add_margin === mode) return done;
      if (mode === "cross") return saveLeverage(market, Decimal.ZERO, call);
      if (row.right.size.isZero()) return saveLeverage(market, row.right.leverage ?? Decimal.ONE, call);
      return fail(
        "rejected",
        `Isolating the open position in ${market.symbol} would mean choosing its leverage. Close it first.`,
      );
    },

    adjustMargin: ({ id }, _position, amount, call) =>
      api.send(endpoints.changePositionMargin, { symbol: id, margin: String(amount) }, call),

    async setStops({ id }, _position, stops, call) {
      const prices = {
        take_profit: stopValue(stops.takeProfit),
        stop_loss: stopValue(stops.stopLoss),
        trailing_stop: stopValue(stops.trailingDistance),
      };
      return discard(await api.send(endpoints.setTradingStop, { symbol: id, ...prices }, call));
    },
  };
}
