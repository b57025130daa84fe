import { ExchangeError, type Market } from "@perpkit/core";
import {
  type Amount,
  type AsyncResult,
  byCursor,
  type Call,
  chain,
  discard,
  done,
  fail,
  gather,
  isLeft,
  map,
  type OrderKey,
  ok,
  type Result,
  type TriggerBook,
  type TriggerRow,
} from "@perpkit/core/adapter";
import * as endpoints from "../endpoints/algos.js";
import { toContracts } from "../mappers/markets.js";
import { parentOf } from "../mappers/orders.js";
import { type Exit, exitsOf, isWaiting, splitId, toRemovedStop, toTriggers } from "../mappers/triggers.js";
import { AlgoRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { readOrderHistory } from "./history.js";
import { verdicts } from "./items.js";
import { allPages, derivativesIn, pageById, timeAt, withMarkets } from "./lists.js";
import { isForeignId, readOpenOrders } from "./orders.js";
import { readPositions } from "./positions.js";
import { amendWhole } from "./trigger-orders.js";

/** A request can name only one type, or these two together. */
const ALGO_LISTS: readonly endpoints.AlgoListParams["ordType"][] = [
  "conditional,oco",
  "trigger",
  "move_order_stop",
];

const ENDINGS = ["effective", "canceled", "order_failed"] as const;
/** How long before a fired trigger's last change its child is looked for. */
const FIRING_MS = 60_000;

function idsOf({ id, clientOrderId }: Pick<OrderKey, "id" | "clientOrderId">): endpoints.AlgoIdParams {
  return id === undefined ? { algoClOrdId: clientOrderId } : { algoId: splitId(id).algoId };
}

function missing({ id, clientOrderId, market }: Omit<OrderKey, "hasTrigger">): Result<never> {
  return fail("not_found", `OKX has no trigger order ${id ?? clientOrderId} in ${market.symbol}.`);
}

export async function readAlgo(
  { api }: Session,
  key: Omit<OrderKey, "hasTrigger">,
  call: Call,
): AsyncResult<AlgoRow> {
  const ids = idsOf(key);
  if (isForeignId(ids.algoId)) return missing(key);
  return chain(await api.send(endpoints.getAlgo, ids, call), ([row]) => {
    if (row && (ids.algoId ? row.algoId !== ids.algoId : row.algoClOrdId !== ids.algoClOrdId))
      return fail("bad_reply", `The reply is not about the trigger order ${key.id ?? key.clientOrderId}.`);
    return row?.instId === key.market.id ? ok(row) : missing(key);
  });
}

export async function cancelAlgo(
  { api }: Session,
  { id }: Market,
  ids: endpoints.AlgoIdParams,
  call: Call,
): AsyncResult<void> {
  const orders = [{ instId: id, ...ids }];
  const [verdict = done] = verdicts(api, orders, await api.send(endpoints.cancelAlgos, { orders }, call));
  return discard(verdict);
}

/** Moves one stop of a row, or removes it if the prices are zero. */
export function exitChange(
  exit: Exit,
  newTriggerPx: Amount | undefined,
  newOrdPx: Amount | undefined,
): Partial<endpoints.AmendAlgoParams> {
  return exit === "sl"
    ? { newSlTriggerPx: newTriggerPx, newSlOrdPx: newOrdPx }
    : { newTpTriggerPx: newTriggerPx, newTpOrdPx: newOrdPx };
}

/** Ends one of the two stops in a row. */
export type DropExit = (market: Market, row: AlgoRow, exit: Exit, call: Call) => AsyncResult<void>;

export function triggerCalls(session: Session, dropExit: DropExit): Omit<TriggerBook, "watchTriggers"> {
  const { api } = session;

  /** A waiting stop has its position's size. If the positions cannot be read, it has the last one known. */
  async function sizeStops(rows: readonly AlgoRow[], market: Market | undefined, call: Call): Promise<void> {
    const isUrgent = call.closes || call.readLane || call.background || call.detached;
    if (!isUrgent && rows.some((row) => row.closeFraction && isWaiting(row)))
      await readPositions(session, market, call);
  }

  async function toRows(
    fetched: Result<unknown[]>,
    market: Market | undefined,
    call: Call,
  ): AsyncResult<TriggerRow[]> {
    if (isLeft(fetched)) return fetched;
    const rows = derivativesIn(fetched.right.reverse(), "algoId", AlgoRow);
    await sizeStops(
      rows.filter((row): row is AlgoRow => !(row instanceof ExchangeError)),
      market,
      call,
    );
    const lists = await withMarkets(
      session,
      ok(rows),
      (row: AlgoRow, its) => toTriggers(row, its, session),
      call,
    );
    return map(lists, (all) => all.flat());
  }

  /** A row's bare id stands for whichever of its stops has fired. A stop that it no longer has was removed. */
  function pick(row: AlgoRow, key: OrderKey): Result<TriggerRow> {
    const triggers = toTriggers(row, key.market, session);
    const [first] = triggers;
    const exit = key.id && splitId(key.id).exit;
    if (!first) return missing(key);
    if (!key.id || !exit) return ok(triggers.find(({ hasFired }) => hasFired) ?? first);
    const trigger = triggers[exitsOf(row).indexOf(exit)] ?? toRemovedStop(first, exit);
    return ok({ ...trigger, order: { ...trigger.order, id: key.id } });
  }

  return {
    parentOf,

    async getTrigger(key, call) {
      const row = await readAlgo(session, key, call);
      if (isLeft(row)) return row;
      await sizeStops([row.right], key.market, call);
      return pick(row.right, key);
    },

    async cancelTrigger(key, call) {
      const [ids, exit] = [idsOf(key), key.id && splitId(key.id).exit];
      if (isForeignId(ids.algoId)) return missing(key);
      if (!exit) return cancelAlgo(session, key.market, ids, call);
      const row = await readAlgo(session, key, { ...call, readLane: "cancel" });
      if (isLeft(row)) return row;
      if (!exitsOf(row.right).includes(exit)) return missing(key);
      // Canceling the row would take the other stop along.
      return exitsOf(row.right).length === 1
        ? cancelAlgo(session, key.market, ids, call)
        : dropExit(key.market, row.right, exit, call);
    },

    async amendTrigger(key, changes, call) {
      const { quantity, price, triggerPrice } = changes;
      const { market } = key;
      const row = await readAlgo(session, key, call);
      if (isLeft(row)) return row;
      const current = pick(row.right, key);
      if (isLeft(current)) return current;
      const { order } = current.right;
      const { ordType, algoId } = row.right;
      if (order.status !== "untriggered")
        return fail("not_open", `The trigger order ${order.id} no longer waits.`);
      if (ordType === "move_order_stop" || !order.trigger)
        return fail("unsupported", "OKX cannot amend a trailing stop.");
      const newSz = quantity && toContracts(quantity, market);
      const params = { instId: market.id, algoId, newSz };
      if (ordType === "trigger")
        return amendWhole(session, market, params, { ...order.trigger, limit: order.price }, changes, call);
      const exit = splitId(order.id).exit ?? exitsOf(row.right)[0] ?? "sl";
      // The row may be from before an amendment, so a price is sent only if it is to change.
      return discard(
        await api.send(endpoints.amendAlgo, { ...params, ...exitChange(exit, triggerPrice, price) }, call),
      );
    },

    async getOpenTriggers(market, call) {
      const rows = await gather(ALGO_LISTS, (ordType) =>
        allPages(session, endpoints.getOpenAlgos, { ordType, instId: market?.id }, "algoId", call),
      );
      return toRows(rows, market, call);
    },

    // The list takes no times, so it is read back to the start of the range.
    async getTriggerHistory({ market, since }, call) {
      const isEarly = (row: unknown): boolean => (timeAt(row, "cTime") ?? since) < since;
      const queries = ALGO_LISTS.flatMap((ordType) =>
        ENDINGS.map((state) => ({ ordType, state, instId: market?.id })),
      );
      const rows = await gather(queries, (query) =>
        byCursor(
          (after) => pageById(session, endpoints.getAlgoHistory, { ...query, after }, "algoId", call),
          (page) => page.some(isEarly),
        ),
      );
      return toRows(
        map(rows, (all) => all.filter((row) => !isEarly(row))),
        market,
        call,
      );
    },

    // An order only moves from the open list to history, so reading them in this order cannot miss it.
    async findChild({ order }, call) {
      const market = session.markets.all.find(({ symbol }) => symbol === order.symbol);
      if (!market) return ok(undefined);
      const since = Math.max(order.createdAt, (timeAt(order.raw, "triggerTime") ?? 0) - FIRING_MS);
      const range = { market, since, until: session.now() + FIRING_MS };
      for (const read of [
        () => readOpenOrders(session, market, call),
        () => readOrderHistory(session, range, call),
      ]) {
        const child = map(await read(), (orders) =>
          orders.find((each) => parentOf(each)?.id === splitId(order.id).algoId),
        );
        if (isLeft(child) || child.right) return child;
      }
      return ok(undefined);
    },
  };
}
