import type { Market, MarketKind, Order } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  codec,
  decode,
  fail,
  gapIfFailed,
  isLeft,
  joinSurveys,
  map,
  type OrderRows,
  ok,
  resultOf,
  type Survey,
  surveyRows,
  textAt,
} from "@perpkit/core/adapter";
import { readAs } from "../endpoints/define.js";
import { ENDPOINTS } from "../endpoints/index.js";
import { FAMILIES, FAMILY_NAMES } from "../hosts.js";
import { toOrder } from "../mappers/orders.js";
import { OrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { marketOrError } from "./lists.js";

const UNREAD = codec.list(codec.unknown);

const ROWS: OrderRows = {
  idOf: (row) => textAt(row, "orderId"),
  toOrder: (row, market) => map(decode(OrderRow, row, "An order"), (read) => toOrder(read, market)),
};

export function surveyCalls(session: Session): Pick<Adapter, "surveyOpenOrders"> {
  const { api, markets } = session;

  async function marketOf(id: string | undefined, call: Call): AsyncResult<Market> {
    if (id === undefined) return fail("bad_reply", "An order names no symbol.");
    return chain(chain(await marketOrError(session, id, call), resultOf<Market>), (market) => {
      // A cancel finds its contract by the symbol, which must not lead to another.
      const holder = markets.all.find(({ symbol }) => symbol === market.symbol) ?? market;
      return holder.id === id
        ? ok(market)
        : fail("unsupported", `${id} would share its symbol with ${holder.id}.`);
    });
  }

  async function survey(
    kind: MarketKind,
    call: Call,
    found?: (orders: readonly Order[]) => void,
  ): Promise<Survey> {
    const read = await api.send(readAs(ENDPOINTS[kind].getOpenOrders, UNREAD), {}, call);
    if (isLeft(read)) return gapIfFailed(`any order in the ${FAMILY_NAMES[kind]} contracts`, read);
    const ids = [...new Set(read.right.map((row) => textAt(row, "symbol")))];
    const isKnown = (id: string | undefined): number => Number(markets.byId(id ?? "") !== undefined);
    const parts: Survey[] = [];
    // Known markets go first, as one that is new holds up the rest while the list is loaded.
    for (const id of ids.sort((a, b) => isKnown(b) - isKnown(a))) {
      const rows = read.right.filter((row) => textAt(row, "symbol") === id);
      const part = surveyRows(id ?? "an unnamed contract", await marketOf(id, call), rows, ROWS);
      found?.(part.orders);
      parts.push(part);
    }
    return joinSurveys(parts);
  }

  return {
    surveyOpenOrders: async (call, found) =>
      joinSurveys(await Promise.all(FAMILIES.map((kind) => survey(kind, call, found)))),
  };
}
