import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byCursor,
  type Call,
  chain,
  decode,
  fail,
  gapIfFailed,
  joinSurveys,
  map,
  type OrderRows,
  ok,
  type Survey,
  surveyRows,
  textAt,
} from "@perpkit/core/adapter";
import { getOpenOrders } from "../endpoints/orders.js";
import { toOrder } from "../mappers/orders.js";
import { isOtherProduct } from "../rows/envelope.js";
import { OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { pageById } from "./lists.js";

const ROWS: OrderRows = {
  idOf: (row) => textAt(row, "ordId"),
  toOrder: (row, market) => map(decode(OrderRow, row, "An order"), (read) => toOrder(read, market)),
};

/** One list holds the whole account's ordinary orders. */
export async function surveyOpenOrders(
  session: Session,
  call: Call,
  found?: (orders: readonly Order[]) => void,
): Promise<Survey> {
  const { markets } = session;
  const byInstrument = new Map<string | undefined, unknown[]>();

  function keep(row: unknown): readonly Order[] {
    const id = textAt(row, "instId");
    byInstrument.set(id, [row, ...(byInstrument.get(id) ?? [])]);
    const market = markets.byId(id ?? "");
    return market ? surveyRows(market.id, ok(market), [row], ROWS).orders : [];
  }

  async function marketOf(id: string | undefined): AsyncResult<Market> {
    if (id === undefined) return fail("bad_reply", "An order names no instrument.");
    return chain(await markets.mapRows([id], String, (_id, market) => market, call), ([market]) =>
      market ? ok(market) : fail("bad_reply", `${id} is not listed.`),
    );
  }

  const pages = await byCursor(async (after) =>
    map(await pageById(session, getOpenOrders, { after }, "ordId", call), (page) => {
      const known = page.rows.filter((row) => !isOtherProduct(row)).flatMap(keep);
      found?.(known.reverse());
      return page;
    }),
  );
  const parts: Survey[] = [];
  // One at a time, as the reload of the market list that one unknown contract causes also brings the others.
  for (const [id, rows] of byInstrument)
    parts.push(surveyRows(id ?? "an unnamed contract", await marketOf(id), rows, ROWS));
  return joinSurveys([...parts, gapIfFailed(`any ${parts.length > 0 ? "other " : ""}order`, pages)]);
}
