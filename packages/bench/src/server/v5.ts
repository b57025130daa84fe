import type { Stock } from "../contract.js";
import { ACK_PREFIX, coinAt, LISTED_ORDERS, MARKET_ID, ORDER, times, uuid } from "../scenario.js";
import { instrumentRow } from "./instruments.js";
import { executionRow, orderRow } from "./rows.js";
import { checkFields, checkSignature, type Route, type Routes } from "./venue.js";

const INVERSE_MARKETS = 25;
const EXPECTED_ORDER = {
  category: "linear",
  symbol: MARKET_ID,
  side: "Buy",
  orderType: "Limit",
  qty: ORDER.quantity,
  price: ORDER.price,
};

export interface Ids {
  readonly orderId: string;
  readonly orderLinkId: unknown;
}

let acknowledged = 0;

/** Checks an order, from REST or the trade socket, and gives its ids. */
export function accept(order: Record<string, unknown>): Ids {
  checkFields(order, EXPECTED_ORDER);
  return { orderId: uuid(ACK_PREFIX, ++acknowledged), orderLinkId: order.orderLinkId ?? "" };
}

export function envelope(result: object, retExtInfo: object = {}): string {
  return JSON.stringify({ retCode: 0, retMsg: "OK", result, retExtInfo, time: Date.now() });
}

export function signed(route: Route): Route {
  return (request) => {
    const { headers, query, body } = request;
    const key = headers["x-bapi-api-key"];
    const message = `${headers["x-bapi-timestamp"]}${key}${headers["x-bapi-recv-window"]}${body || query}`;
    checkSignature(key, headers["x-bapi-sign"], message);
    return route(request);
  };
}

interface List {
  readonly count: number;
  rowAt(index: number): object;
}

const EMPTY: List = { count: 0, rowAt: () => ({}) };

/** Serves a list by cursor, with an empty one on the last page. Each page is built once. */
function paged(listFor: (params: URLSearchParams) => List): Route {
  const pages = new Map<string, Buffer>();
  return ({ query }) => {
    const params = new URLSearchParams(query);
    const { count, rowAt } = listFor(params);
    const category = params.get("category");
    const start = Number(params.get("cursor"));
    const end = Math.min(count, start + Number(params.get("limit") ?? 20));
    const key = `${category} ${params.get("symbol")} ${count} ${start} ${end}`;
    let page = pages.get(key);
    if (!page) {
      const list = times(end - start, (offset) => rowAt(start + offset));
      page = Buffer.from(envelope({ category, list, nextPageCursor: end < count ? String(end) : "" }));
      pages.set(key, page);
    }
    return page;
  };
}

function newestFirst(count: number, rowAt: List["rowAt"]): List {
  return { count, rowAt: (index) => rowAt(count - 1 - index) };
}

export function v5Routes(stock: Stock): Routes {
  return {
    "GET /v5/market/time": () => {
      const now = Date.now();
      return envelope({ timeSecond: String(Math.floor(now / 1000)), timeNano: `${now}000000` });
    },

    "GET /v5/market/instruments-info": paged((params) => {
      if (params.has("status")) return EMPTY;
      const isLinear = params.get("category") === "linear";
      const count = isLinear ? stock.markets - INVERSE_MARKETS : INVERSE_MARKETS;
      return { count, rowAt: (index) => instrumentRow(index, isLinear) };
    }),

    "POST /v5/order/create": signed(({ body }) => envelope(accept(JSON.parse(body)))),

    "GET /v5/order/realtime": signed(
      paged((params) => {
        if (params.get("category") !== "linear" || params.get("settleCoin") === "USDC") return EMPTY;
        if (params.has("symbol")) return newestFirst(LISTED_ORDERS, (index) => orderRow(index, MARKET_ID));
        return newestFirst(stock.orders, (index) => orderRow(index, `${coinAt(index % 50)}USDT`));
      }),
    ),

    "GET /v5/execution/list": signed(paged(() => newestFirst(stock.fills, executionRow))),
  };
}
