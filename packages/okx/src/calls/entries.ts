// The margin modes of the open orders and triggers that can open a position.

import { ExchangeError, type MarginMode, type Market } from "@perpkit/core";
import { type AsyncResult, type Call, concat, map } from "@perpkit/core/adapter";
import { getOpenAlgos } from "../endpoints/algos.js";
import { getOpenOrders } from "../endpoints/orders.js";
import { isReduceOnly } from "../mappers/orders.js";
import { tdModeOf } from "../modes.js";
import { AlgoRow, OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { allPages, derivativesIn } from "./lists.js";

export interface Entry {
  readonly instId: string;
  readonly tdMode: MarginMode;
}

export async function readEntries(
  session: Session,
  market: Market | undefined,
  call: Call,
): AsyncResult<Entry[]> {
  const instId = market?.id;
  const lists = await Promise.all([
    allPages(session, getOpenOrders, { instId }, "ordId", call).then((read) =>
      map(read, (rows) => derivativesIn<OrderRow | AlgoRow>(rows, "ordId", OrderRow)),
    ),
    ...(["conditional,oco", "trigger"] as const).map(async (ordType) =>
      map(await allPages(session, getOpenAlgos, { ordType, instId }, "algoId", call), (rows) =>
        derivativesIn<OrderRow | AlgoRow>(rows, "algoId", AlgoRow),
      ),
    ),
  ]);
  return map(concat(lists), (rows) =>
    rows.flatMap((row) => {
      if (row instanceof ExchangeError || isReduceOnly(row)) return [];
      const tdMode = tdModeOf(row.raw, "tdMode");
      return tdMode ? [{ instId: row.instId, tdMode }] : [];
    }),
  );
}
