import { createRequire } from "node:module";
import type * as Ws from "ws";
import type { Setup } from "../contract.js";
import { API_KEY, BOOK_DEPTH, type Level, MARKET_ID } from "../scenario.js";
import type { Watcher } from "./books.js";
import { checkAck } from "./checks.js";
import { newOrder, sign } from "./v5.js";
import type { Operation } from "./worker.js";

interface Frame {
  readonly ts?: number;
  readonly data?: { readonly orderId?: string; readonly b?: Level[]; readonly a?: Level[] };
}

interface Line {
  send(frame: object): void;
  next(): Promise<Frame>;
}

/** A book in floats, with the best price first on each side. */
export interface Book {
  readonly bids: [number, number][];
  readonly asks: [number, number][];
  time: number | undefined;
}

async function open(url: string, onFrame?: (frame: Frame) => void): Promise<Line> {
  // Loaded here, so that start-up does not pay for it.
  const { WebSocket }: typeof Ws = createRequire(import.meta.url)("ws");
  const socket = new WebSocket(url);
  let wake: ((frame: Frame) => void) | undefined;
  socket.on("message", (text) => {
    const frame = JSON.parse(String(text));
    onFrame?.(frame);
    wake?.(frame);
    wake = undefined;
  });
  await new Promise((resolve) => socket.once("open", resolve));
  return {
    send: (frame) => socket.send(JSON.stringify(frame)),
    next: () =>
      new Promise((resolve) => {
        wake = resolve;
      }),
  };
}

export async function placingOverSocket({ streamUrl }: Setup): Promise<Operation<Frame>> {
  const line = await open(`${streamUrl}/v5/trade`);
  const expires = Date.now() + 10_000;
  line.send({ op: "auth", args: [API_KEY, expires, sign(`GET/realtime${expires}`)] });
  await line.next();
  let count = 0;
  return {
    call() {
      const header = { "X-BAPI-TIMESTAMP": String(Date.now()), "X-BAPI-RECV-WINDOW": "5000" };
      line.send({ reqId: String(++count), op: "order.create", header, args: [newOrder()] });
      return line.next();
    },
    check: ({ data }) => checkAck(data?.orderId),
  };
}

/** `direction` is 1 if prices rise along the side, and -1 if they fall. */
function put(side: Book["bids"], level: Level, direction: 1 | -1): void {
  const [price, quantity] = [Number(level[0]), Number(level[1])];
  let [low, high] = [0, side.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (((side[middle]?.[0] ?? 0) - price) * direction < 0) low = middle + 1;
    else high = middle;
  }
  const found = side[low];
  if (found?.[0] !== price) side.splice(low, 0, [price, quantity]);
  else if (quantity === 0) side.splice(low, 1);
  else found[1] = quantity;
}

export async function watchBook({ streamUrl }: Setup): Promise<Watcher<Book>> {
  const book: Book = { bids: [], asks: [], time: undefined };
  const line = await open(`${streamUrl}/v5/public/linear`, ({ ts, data }) => {
    for (const level of data?.b ?? []) put(book.bids, level, -1);
    for (const level of data?.a ?? []) put(book.asks, level, 1);
    book.time = ts;
  });
  line.send({ op: "subscribe", args: [`orderbook.${BOOK_DEPTH}.${MARKET_ID}`] });
  return {
    async next() {
      do await line.next();
      while (book.time === undefined);
      return book;
    },
    timeOf: ({ time }) => time,
    bestBid: ({ bids }) => bids[0]?.[0],
    sidesOf: (sides) => sides,
  };
}
