import { connect, type Exchange, type Order, type OrderBook, type PlaceResult, type Stream } from "perpkit";
import type { Setup } from "../contract.js";
import {
  API_KEY,
  API_SECRET,
  BOOK_DEPTH,
  BOOK_TIME,
  contractEntryAt,
  type Entry,
  entryAt,
  LISTED_ORDERS,
  ORDER,
  type Sides,
  SYMBOL,
  tickAt,
  times,
} from "../scenario.js";
import { bookOperations, openPacer } from "./books.js";
import {
  checkAck,
  checkAcks,
  checkBook,
  checkEntries,
  checkLines,
  plain,
  type SeenEntry,
  type SeenLevel,
} from "./checks.js";
import type { Operation, Operations } from "./worker.js";

/** Absent for the default, which is `auto`. */
type Transport = "ky" | "direct" | undefined;

const DELTAS_PER_BOOK = 20;
/** A book is silent while other clients have their turn, which must not count as an outage. */
const SILENCE_MS = 3_600_000;
const REQUEST = {
  symbol: SYMBOL,
  side: "buy",
  type: "limit",
  quantity: ORDER.quantity,
  price: ORDER.price,
} as const;
const RISK = { maxOrderValue: "10000", maxPositionValue: "100000000", maxPriceDeviation: "0.05" };

function configOf({ baseUrl, streamUrl }: Setup, transport: Transport) {
  const streams = { silenceMs: SILENCE_MS };
  return { apiKey: API_KEY, apiSecret: API_SECRET, baseUrl, streamUrl, transport, rateLimit: false, streams };
}

function batching(exchange: Exchange, size: number): Operation<PlaceResult[]> {
  const requests = times(size, () => REQUEST);
  return {
    call: () => exchange.placeOrders(requests),
    check: (results) =>
      checkAcks(
        results.map((result) => (result.ok ? result.order.id : result.error)),
        size,
      ),
  };
}

/** Connects with risk limits, and shows that they are on: an order far from the mark must be refused. */
async function withRisk(setup: Setup, transport: Transport): Promise<Exchange> {
  const exchange = await connect({ venue: "bybit", risk: RISK, ...configOf(setup, transport) });
  const [result] = await exchange.placeOrders([{ ...REQUEST, price: "30000" }]);
  checkLines("refusals", [result?.ok === false ? result.error.kind : "none"], ["risk_limit"]);
  return exchange;
}

/** Places each order on the next of the exchanges. */
function placing(...exchanges: Exchange[]): Operation<Order> {
  let turn = 0;
  return {
    call: () => (exchanges[turn++ % exchanges.length] as Exchange).placeOrder({ ...REQUEST }),
    check: ({ id }) => checkAck(id),
  };
}

function listing(
  call: () => Promise<SeenEntry[]>,
  count: number,
  expectedAt: (index: number) => Entry,
): Operation<SeenEntry[]> {
  return { call, check: (rows) => checkEntries(rows, times(count, expectedAt)) };
}

function openOrders(exchange: Exchange, expectedAt: (index: number) => Entry): Operation {
  return listing(() => exchange.getOpenOrders({ symbol: SYMBOL }), LISTED_ORDERS, expectedAt);
}

async function nextBook(stream: Stream<OrderBook>): Promise<OrderBook> {
  const { value } = await stream.next();
  if (!value) throw new Error("The stream of books has ended.");
  return value;
}

function sidesOf({ bids, asks }: OrderBook): Sides<SeenLevel> {
  const levels = (side: OrderBook["bids"]): SeenLevel[] =>
    side.map(({ price, quantity }) => [price, quantity]);
  return { bids: levels(bids), asks: levels(asks) };
}

/** A call subscribes to `size` books, and reads the snapshot and some deltas of each. */
function watchingMany(exchange: Exchange, setup: Setup): Operation<[Stream<OrderBook>[], OrderBook[]]> {
  const markets = exchange.markets.filter(({ kind }) => kind === "linear").slice(0, setup.size);
  const update = 1 + DELTAS_PER_BOOK;
  return {
    async call() {
      const streams = markets.map(({ symbol }) => exchange.watchOrderBook(symbol, { depth: BOOK_DEPTH }));
      let books = await Promise.all(streams.map(nextBook));
      const pacer = await openPacer(setup);
      for (let delta = 0; delta < DELTAS_PER_BOOK; delta++) {
        pacer.write(Uint8Array.of(1));
        books = await Promise.all(streams.map(nextBook));
      }
      pacer.end();
      return [streams, books];
    },
    check([, books]) {
      const dates = books.map(({ time }) => String(time));
      checkLines("books", dates, Array(setup.size).fill(String(BOOK_TIME + update)));
      for (const book of books) checkBook(sidesOf(book), update);
    },
    release: ([streams]) => Promise.all(streams.map((stream) => stream.return())),
  };
}

function connecting(open: () => Promise<Exchange>, count: number): Operation<Exchange> {
  return {
    call: open,
    check({ markets }) {
      const linear = markets.filter(({ kind }) => kind === "linear");
      const ticks = markets.map(({ tickSize }) => String(tickSize));
      const expected = [...times(linear.length, tickAt), ...times(count - linear.length, tickAt)];
      checkLines("markets", ticks.sort(), expected.map(plain).sort());
    },
    release: (exchange) => exchange.close(),
  };
}

export function perpkitOperations(transport?: Transport): Operations {
  const bybit = (setup: Setup, over: Transport = transport): Promise<Exchange> =>
    connect({ venue: "bybit", ...configOf(setup, over) });
  const overSocket = (setup: Setup): Promise<Exchange> =>
    connect({ venue: "bybit", orderEntry: "socket", ...configOf(setup, transport) });
  const futuresOpenApi = (setup: Setup): Promise<Exchange> =>
    connect({ venue: "futuresopenapi", ...configOf(setup, transport) });

  return {
    place: async (setup) => placing(await bybit(setup)),
    checked: async (setup) => placing(await withRisk(setup, transport)),
    batch: async (setup) => batching(await withRisk(setup, transport), setup.size),
    list: async (setup) => openOrders(await bybit(setup), entryAt),
    ...bookOperations<OrderBook>(async (setup) => {
      const stream = (await bybit(setup)).watchOrderBook(SYMBOL, { depth: BOOK_DEPTH });
      return {
        next: () => nextBook(stream),
        timeOf: (book) => book.time,
        bestBid: (book) => book.bids[0]?.price,
        sidesOf,
      };
    }),
    socket: async (setup) => placing(await overSocket(setup)),
    "fapi-place": async (setup) => placing(await futuresOpenApi(setup)),
    "fapi-list": async (setup) => openOrders(await futuresOpenApi(setup), contractEntryAt),
    markets: (setup) => connecting(() => bybit(setup), setup.size),
    async orders(setup) {
      const exchange = await bybit(setup);
      return listing(() => exchange.getOpenOrders(), setup.size, entryAt);
    },
    async fills(setup) {
      const exchange = await bybit(setup);
      return listing(() => exchange.getFills({ symbol: SYMBOL }), setup.size, entryAt);
    },
    books: async (setup) => watchingMany(await bybit(setup), setup),
    mixed: async (setup) =>
      placing(await bybit(setup, "ky"), await bybit(setup, "direct"), await overSocket(setup)),
  };
}
