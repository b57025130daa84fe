// What a risk check reads and subscribes to: an account whose orders rest, its flat position, and a mark price.

import type { WebSocket } from "ws";
import { MARKET_ID } from "../scenario.js";
import { orderRow, positionRow, tickerRow } from "./rows.js";
import type { Subscribe } from "./sockets.js";
import { accept, envelope, type Ids, signed } from "./v5.js";
import type { Route, Routes } from "./venue.js";

const TICKER_TOPIC = `tickers.${MARKET_ID}`;
const TICKER_MS = 100;
const PRIVATE_TOPICS = ["order", "execution", "position"];

type Fields = Record<string, unknown>;

export interface Account {
  readonly routes: Routes;
  readonly subscribe: Subscribe;
}

function listOf(list: readonly object[], nextPageCursor = ""): string {
  return envelope({ category: "linear", list, nextPageCursor });
}

function pushTicker(socket: WebSocket): void {
  const send = (type: string, data: object): void =>
    socket.send(JSON.stringify({ topic: TICKER_TOPIC, type, data, ts: Date.now() }));
  const { symbol, markPrice, indexPrice } = tickerRow();
  send("snapshot", tickerRow());
  const timer = setInterval(() => send("delta", { symbol, markPrice, indexPrice }), TICKER_MS);
  socket.on("close", () => clearInterval(timer));
}

export function openAccount(): Account {
  const newestFirst: Ids[] = [];
  const watchers = new Set<WebSocket>();

  function rest(order: Fields): Ids {
    const ids = accept(order);
    const now = Date.now();
    const terms = { side: order.side, price: order.price, qty: order.qty, leavesQty: order.qty };
    const dates = { createdTime: String(now), updatedTime: String(now) };
    const row = { ...orderRow(0, MARKET_ID), category: "linear", ...terms, ...dates, ...ids };
    newestFirst.unshift(row);
    const frame = JSON.stringify({ id: ids.orderId, topic: "order", creationTime: now, data: [row] });
    // The acknowledgement leaves first.
    for (const socket of watchers) setImmediate(() => socket.send(frame));
    return ids;
  }

  const restAll: Route = ({ body }) => {
    const { category, request }: { category: string; request: Fields[] } = JSON.parse(body);
    const createAt = String(Date.now());
    const list = request.map((order) => ({
      category,
      symbol: order.symbol,
      ...rest({ ...order, category }),
      createAt,
    }));
    return envelope({ list }, { list: list.map(() => ({ code: 0, msg: "OK" })) });
  };

  const listOpen: Route = ({ query }) => {
    const params = new URLSearchParams(query);
    const keys = (["orderId", "orderLinkId"] as const).filter((key) => params.has(key));
    const found = newestFirst.filter((row) => keys.every((key) => row[key] === params.get(key)));
    // The cursor counts from the oldest order, so that new ones do not shift it.
    const left = found.slice(-Number(params.get("cursor")));
    const page = left.slice(0, Number(params.get("limit") ?? 20));
    return listOf(page, page.length < left.length ? String(left.length - page.length) : "");
  };

  return {
    routes: {
      "POST /v5/order/create": signed(({ body }) => envelope(rest(JSON.parse(body)))),
      "POST /v5/order/create-batch": signed(restAll),
      "GET /v5/order/realtime": signed(listOpen),
      "GET /v5/order/history": signed(() => listOf([])),
      "GET /v5/execution/list": signed(() => listOf([])),
      "GET /v5/position/list": signed(() => listOf([positionRow()])),
      "GET /v5/market/tickers": () => listOf([tickerRow()]),
    },
    subscribe(socket, _wire, topic) {
      if (topic === TICKER_TOPIC) pushTicker(socket);
      else if (!PRIVATE_TOPICS.includes(topic)) throw new Error(`There is no topic ${topic}.`);
      if (topic === "order") watchers.add(socket.on("close", () => watchers.delete(socket)));
    },
  };
}
