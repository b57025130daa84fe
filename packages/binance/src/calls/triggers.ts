import type { Market, PositionSide } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  discard,
  fail,
  isLeft,
  map,
  mapAll,
  ok,
  type TriggerBook,
  type TriggerRow,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { FIRING, hasCode } from "../errors.js";
import { causeOf, toTrigger } from "../mappers/orders.js";
import { fromTriggerKey } from "../mappers/requests.js";
import { AlgoRow } from "../rows/orders.js";
import type { Separate } from "../rows/words.js";
import { legName, type Session } from "../session.js";
import { overAccount, rowByRow, withMarkets } from "./lists.js";
import { unknownId } from "./orders.js";
import { readPositions } from "./positions.js";

function legClosedBy({ side }: AlgoRow): PositionSide {
  return side === "sell" ? "long" : "short";
}

/** Maps a row with the size that its position was last seen to have. */
export function readTrigger({ sizes }: Session, row: AlgoRow, market: Market): TriggerRow {
  return toTrigger(row, market, sizes.get(legName(market, legClosedBy(row))));
}

/** Maps rows, and reads the positions whose stops are waiting among them, for those have no quantity of their own. */
export async function readTriggers(
  session: Session,
  fetching: AsyncResult<Separate<AlgoRow>[]>,
  call: Call,
): AsyncResult<TriggerRow[]> {
  const pairs = await withMarkets(session, fetching, (row: AlgoRow, market) => ({ row, market }), call);
  if (isLeft(pairs)) return pairs;
  // A way out goes by ids alone, and must not hang on this.
  const stops =
    call.closes || call.readLane
      ? []
      : pairs.right.filter(({ row }) => row.closePosition && row.algoStatus === "waiting");
  const held = [...new Set(stops.map(({ market }) => market))];
  // A failure only leaves the sizes as they were.
  await mapAll(held.length > 1 ? [undefined] : held, (market) => readPositions(session, market, call));
  return ok(
    pairs.right.map(({ row, market }) => {
      const trigger = readTrigger(session, row, market);
      if (row.algoStatus === "waiting") session.orders.createdAt(trigger.order, row.createTime);
      return trigger;
    }),
  );
}

export function triggerCalls(
  session: Session,
): Pick<TriggerBook, "getTrigger" | "cancelTrigger" | "getOpenTriggers" | "parentOf"> {
  const { api } = session;
  return {
    async getTrigger(key, call) {
      const { kind, id, symbol } = key.market;
      const row = unknownId(key) ?? (await api.send(ENDPOINTS[kind].getAlgoOrder, fromTriggerKey(key), call));
      if (isLeft(row)) return row;
      // The request cannot name a symbol.
      if (row.right.symbol !== id)
        return fail("not_found", `That trigger order is in ${row.right.symbol}, and not in ${symbol}.`);
      return map(
        await readTriggers(session, Promise.resolve(ok([row.right])), call),
        ([trigger]) => trigger as TriggerRow,
      );
    },

    async cancelTrigger(key, call) {
      const result =
        unknownId(key) ??
        (await api.send(ENDPOINTS[key.market.kind].cancelAlgoOrder, fromTriggerKey(key), call));
      // Core then goes on to the order that it becomes.
      return hasCode(result, FIRING) ? fail("not_open", "The trigger is firing.") : discard(result);
    },

    getOpenTriggers(market, call) {
      const rows = overAccount(market, (kind, filter) =>
        api.send(rowByRow(ENDPOINTS[kind].getOpenAlgoOrders, "algoId", AlgoRow), filter, call),
      );
      return readTriggers(session, rows, call);
    },

    // A child has its trigger's client id, and no other mark. Binance's own orders come from no trigger.
    parentOf: ({ clientOrderId }) =>
      causeOf(clientOrderId) === "order" ? { id: undefined, clientOrderId } : undefined,
  };
}
