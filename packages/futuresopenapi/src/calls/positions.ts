import { type Adapter, codec, decode, fail, isLeft, map } from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/account.js";
import { toBalance } from "../mappers/account.js";
import { toPosition } from "../mappers/positions.js";
import type { Session } from "../session.js";
import { livePositions, readAccount } from "./position-rows.js";

const MARGIN_PLACES = 10;

type Positions = Pick<
  Adapter,
  "getBalances" | "getPositions" | "setLeverage" | "setMarginMode" | "setPositionMode" | "adjustMargin"
>;

export function positionCalls(session: Session): Positions {
  const { extras, markets, clock, marginCoins, marginModes, modeSetAt } = session;
  return {
    getBalances: async (call) => map(await readAccount(session, call), (rows) => rows.map(toBalance)),

    async getPositions(market, call) {
      const rows = await livePositions(session, market, call);
      if (isLeft(rows)) return rows;
      const legs = await markets.mapRows(
        rows.right,
        ({ contractName }) => contractName,
        (row, its) => toPosition(row, its, marginCoins.of(its)),
        call,
      );
      return map(legs, (all) => all.filter((leg) => leg !== undefined));
    },

    async setLeverage({ id }, leverage, call) {
      if (leverage.places() > 0)
        return fail("invalid_request", `leverage on futuresopenapi must be a whole number, not ${leverage}.`);
      return extras.send(endpoints.setLeverage, { contractName: id, nowLevel: leverage.toNumber() }, call);
    },

    async setMarginMode(mode, market, call) {
      if (!market)
        return fail("unsupported", "futuresopenapi sets the margin mode for one symbol at a time.");
      const result = await extras.send(
        endpoints.setMarginMode,
        { contractName: market.id, marginModel: mode === "cross" ? 1 : 2 },
        call,
      );
      if (isLeft(result)) return result;
      marginModes.set(market.id, mode);
      modeSetAt.set(market.id, clock.monotonic());
      return result;
    },

    async setPositionMode(mode, _market, call) {
      const any = markets.all.find(({ active }) => active);
      if (!any) return fail("rejected", "The position mode is set through a contract, and none is trading.");
      return extras.send(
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
        : extras.send(endpoints.changePositionMargin, { positionId: id.right, amount }, call);
    },
  };
}
