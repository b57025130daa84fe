import type { Decimal, Market, Position, PositionStop } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byShiftingNumber,
  type Call,
  codec,
  decode,
  done,
  fail,
  failedAs,
  isLeft,
  map,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/account.js";
import { createProfitLossOrders } from "../endpoints/orders.js";
import { toBalance } from "../mappers/account.js";
import { toContracts } from "../mappers/markets.js";
import { positionRowsOf, toPosition } from "../mappers/positions.js";
import { isLive, type NamedPositionRow } from "../rows/account.js";
import type { Session } from "../session.js";
import { cancelTrigger } from "./cancels.js";
import { waitingTriggers } from "./order-reads.js";

const POSITION_PAGE = 100;
const MARGIN_PLACES = 10;

type Positions = Pick<
  Adapter,
  | "getBalances"
  | "getPositions"
  | "setLeverage"
  | "setMarginMode"
  | "setPositionMode"
  | "adjustMargin"
  | "setStops"
>;

export function positionCalls(session: Session): Positions {
  const { api, markets, brand, marginModes } = session;

  async function positionRows(call: Call): AsyncResult<NamedPositionRow[]> {
    if (brand.positionsFrom === "account")
      return map(await api.send(endpoints.getAccount, {}, call), positionRowsOf);
    return byShiftingNumber(POSITION_PAGE, async (page) =>
      map(
        await api.send(endpoints.getPositionList, { page, limit: POSITION_PAGE }, call),
        ({ records, total }) => ({ rows: records, total }),
      ),
    );
  }

  /** The venue has no stops that belong to a position, only closing triggers of a fixed size. */
  async function replaceStop(
    market: Market,
    position: Position,
    stop: PositionStop,
    triggerPrice: Decimal | null | undefined,
    call: Call,
  ): AsyncResult<void> {
    if (triggerPrice === undefined) return done;
    const side = position.side === "long" ? "sell" : "buy";
    const waiting = await waitingTriggers(session, market, call);
    if (isLeft(waiting)) return waiting;
    const old = waiting.right.filter((order) => order.positionStop === stop && order.side === side);
    const kept =
      triggerPrice &&
      old.find(({ trigger, quantity }) => trigger?.price.eq(triggerPrice) && quantity.eq(position.quantity));
    // The new stop goes in before the old one comes out, so that the position is never without one.
    if (triggerPrice && !kept) {
      const leg = {
        triggerType: stop === "stop_loss" ? 1 : 2,
        type: 2,
        volume: toContracts(position.quantity, market),
        triggerPrice,
      } as const;
      const placed = await api.send(
        createProfitLossOrders,
        { contractName: market.id, side: side === "buy" ? "BUY" : "SELL", orderUnit: 2, orderList: [leg] },
        call,
      );
      if (isLeft(placed)) return placed;
    }
    for (const order of old.filter((candidate) => candidate !== kept)) {
      const canceled = await cancelTrigger(session, market, order, call);
      if (isLeft(canceled) && !failedAs(canceled, "not_found", "not_open")) return canceled;
    }
    return done;
  }

  return {
    getBalances: async (call) =>
      map(await api.send(endpoints.getAccount, {}, call), (rows) => rows.map(toBalance)),

    async getPositions(market, call) {
      const rows = await positionRows(call);
      if (isLeft(rows)) return rows;
      const live = rows.right.filter(isLive);
      for (const { contractName, positionType } of live)
        if (positionType) marginModes.set(contractName, positionType);
      const wanted = live.filter(({ contractName }) => !market || contractName === market.id);
      return map(
        await markets.mapRows(wanted, ({ contractName }) => contractName, toPosition, call),
        (legs) => legs.filter((leg) => leg !== undefined),
      );
    },

    async setLeverage({ id }, leverage, call) {
      if (leverage.places() > 0)
        return fail("invalid_request", `leverage on futuresopenapi must be a whole number, not ${leverage}.`);
      return api.send(endpoints.setLeverage, { contractName: id, nowLevel: leverage.toNumber() }, call);
    },

    async setMarginMode(mode, market, call) {
      if (!market)
        return fail("unsupported", "futuresopenapi sets the margin mode for one symbol at a time.");
      const result = await api.send(
        endpoints.setMarginMode,
        { contractName: market.id, marginModel: mode === "cross" ? 1 : 2 },
        call,
      );
      if (!isLeft(result)) marginModes.set(market.id, mode);
      return result;
    },

    async setPositionMode(mode, _market, call) {
      const any = markets.all.find(({ active }) => active);
      if (!any) return fail("rejected", "The position mode is set through a contract, and none is trading.");
      return api.send(
        endpoints.setPositionMode,
        { contractName: any.id, positionModel: mode === "one_way" ? 1 : 2 },
        call,
      );
    },

    async adjustMargin(_market, position, amount, call) {
      if (amount.places() > MARGIN_PLACES)
        return fail(
          "invalid_request",
          `futuresopenapi takes margin to ${MARGIN_PLACES} decimal places, not ${amount}.`,
        );
      const id = decode(codec.field("id", codec.id), position.raw);
      return isLeft(id)
        ? id
        : api.send(endpoints.changePositionMargin, { positionId: id.right, amount }, call);
    },

    async setStops(market, position, { stopLoss, takeProfit }, call) {
      const protectedFirst = await replaceStop(market, position, "stop_loss", stopLoss, call);
      return isLeft(protectedFirst)
        ? protectedFirst
        : replaceStop(market, position, "take_profit", takeProfit, call);
    },
  };
}
