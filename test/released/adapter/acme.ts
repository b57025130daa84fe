// An adapter for an invented venue: the required methods and fills, on linear markets.

import type { Market } from "perpkit";
import {
  type Adapter,
  byCursor,
  type Codec,
  chain,
  codec,
  createNative,
  type Effect,
  type Endpoint,
  fail,
  map,
  type NewOrder,
  type OrderKey,
  ok,
  type Row,
  resultOf,
  type Traits,
  type Venue,
} from "perpkit/adapter";
import { protocolFor } from "./protocol.js";
import * as rows from "./rows.js";

const TRAITS: Traits = {
  linear: true,
  inverse: false,
  candleIntervals: [],
  triggerSources: [],
  finishedTriggers: false,
  batchSize: 1,
  uniqueClientOrderIds: true,
  crossLeverage: false,
  marginMode: false,
  positionMode: false,
  trailingStops: false,
  clientOrderId: { pattern: /^[\w-]{1,40}$/, rule: "1 to 40 letters, digits, dashes or underscores" },
  maxBookDepth: 50,
  listsByMarket: false,
  timeResolutionMs: 1,
};

const LIVES = { gtc: "STAY", ioc: "NOW", fok: "WHOLE", post_only: "PASSIVE" };

function endpoint<A>(effect: Effect, path: string, reply: Codec<A>): Endpoint<object, A> {
  const method = effect === "read" ? "GET" : "POST";
  return { method, path, signed: path.startsWith("/my/"), effect, reply };
}

const DealPage = codec.row<Row & { deals: rows.DealRow[]; more?: string }>({
  deals: codec.list(rows.DealRow),
  more: codec.optional(codec.id),
});

const endpoints = {
  clock: endpoint("read", "/clock", codec.field("at", codec.time)),
  products: endpoint("read", "/products", codec.list(codec.separately("product", rows.ProductRow))),
  quote: endpoint("read", "/quote", rows.QuoteRow),
  ladder: endpoint("read", "/ladder", rows.LadderRow),
  submit: endpoint("write", "/my/submit", codec.row<Row & { ticket: string }>({ ticket: codec.id })),
  pull: endpoint("cancel", "/my/pull", codec.nothing),
  ticket: endpoint("read", "/my/ticket", rows.TicketRow),
  working: endpoint("read", "/my/working", codec.list(rows.TicketRow)),
  holdings: endpoint("read", "/my/holdings", codec.list(rows.HoldingRow)),
  purses: endpoint("read", "/my/purses", codec.list(rows.PurseRow)),
  deals: endpoint("read", "/my/deals", DealPage),
};

const productOf = (row: { product: string }): string => row.product;

const on = (market: Market | undefined): object => ({ product: market?.id });

const named = ({ market, id, clientOrderId }: OrderKey): object => ({
  ...on(market),
  ...(id === undefined ? { tag: clientOrderId } : { ticket: id }),
});

function toTicket(order: NewOrder): object {
  return {
    ...on(order.market),
    tag: order.clientOrderId,
    side: order.side === "buy" ? "BID" : "ASK",
    lots: rows.toLots(order.quantity, order.market),
    limit: order.price,
    life: LIVES[order.timeInForce],
    closing: order.reduceOnly,
  };
}

export const acme: Venue = {
  name: "acme",
  settings: {},
  create({ config, markets, pipeline }) {
    if (!config.baseUrl) return fail("config", "baseUrl is missing.");
    const api = pipeline(protocolFor(config.baseUrl));
    return ok<Adapter>({
      traits: TRAITS,
      native: createNative("acme", api, endpoints),
      getTime: (call) => api.send(endpoints.clock, {}, call),
      getMarkets: async (call) =>
        map(await api.send(endpoints.products, {}, call), (list) =>
          list.map((row) => map(resultOf(row), rows.toMarket)),
        ),
      getTicker: async (market, call) =>
        map(await api.send(endpoints.quote, on(market), call), (row) => rows.toTicker(row, market)),
      getOrderBook: async (market, depth, call) =>
        map(await api.send(endpoints.ladder, { ...on(market), depth }, call), (row) =>
          rows.toBook(row, market),
        ),
      placeOrder: async (order, call) =>
        map(await api.send(endpoints.submit, toTicket(order), call), ({ ticket, raw }) => ({
          id: ticket,
          raw,
        })),
      cancelOrder: (key, call) => api.send(endpoints.pull, named(key), call),
      getOrder: async (key, call) =>
        map(await api.send(endpoints.ticket, named(key), call), (row) => rows.toOrder(row, key.market)),
      getOpenOrders: async (market, call) =>
        chain(await api.send(endpoints.working, on(market), call), (list) =>
          markets.mapRows(list, productOf, rows.toOrder, call),
        ),
      getPositions: async (market, call) =>
        chain(await api.send(endpoints.holdings, on(market), call), (list) =>
          markets.mapRows(list, productOf, rows.toPosition, call),
        ),
      getBalances: async (call) =>
        map(await api.send(endpoints.purses, {}, call), (list) => list.map(rows.toBalance)),
      async getFills({ market, since, until }, call) {
        const deals = await byCursor(async (after) => {
          const page = await api.send(endpoints.deals, { ...on(market), since, until, after }, call);
          return map(page, ({ deals, more }) => ({ rows: deals, cursor: more }));
        });
        return chain(deals, (list) => markets.mapRows(list, productOf, rows.toFill, call));
      },
    });
  },
};
