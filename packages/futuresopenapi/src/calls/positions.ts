import {
  type Adapter,
  type AsyncResult,
  byShiftingNumber,
  type Call,
  codec,
  decode,
  fail,
  isLeft,
  map,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/account.js";
import { LATENESS } from "../lateness.js";
import { toBalance } from "../mappers/account.js";
import { positionRowsOf, toPosition } from "../mappers/positions.js";
import { isLive, type NamedPositionRow } from "../rows/account.js";
import type { Session } from "../session.js";

const POSITION_PAGE = 100;
const MARGIN_PLACES = 10;

type Positions = Pick<
  Adapter,
  "getBalances" | "getPositions" | "setLeverage" | "setMarginMode" | "setPositionMode" | "adjustMargin"
>;

export function positionCalls(session: Session): Positions {
  const { api, markets, brand, clock, marginModes } = session;
  /** When we last set each contract's margin mode. A cached account may show the one before for a while. */
  const modeSetAt = new Map<string, number>();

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

  return {
    getBalances: async (call) =>
      map(await api.send(endpoints.getAccount, {}, call), (rows) => rows.map(toBalance)),

    async getPositions(market, call) {
      const shownFrom = clock.monotonic() - LATENESS.positionsMs;
      const rows = await positionRows(call);
      if (isLeft(rows)) return rows;
      const live = rows.right.filter(isLive);
      for (const { contractName, positionType } of live)
        if (positionType && (modeSetAt.get(contractName) ?? shownFrom) <= shownFrom)
          marginModes.set(contractName, positionType);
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
      if (isLeft(result)) return result;
      marginModes.set(market.id, mode);
      modeSetAt.set(market.id, clock.monotonic());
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
  };
}
