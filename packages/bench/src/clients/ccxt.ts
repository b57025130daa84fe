import { createRequire } from "node:module";
import type * as Ccxt from "ccxt";
import type { Setup } from "../contract.js";
import {
  API_KEY,
  API_SECRET,
  BOOK_DEPTH,
  entryAt,
  LISTED_ORDERS,
  ORDER,
  SYMBOL,
  times,
} from "../scenario.js";
import { bookOperations } from "./books.js";
import { checkAck, checkAcks, checkEntries, type SeenLevel } from "./checks.js";
import { serve } from "./worker.js";

// Its CommonJS build loads sooner than its ES modules, and it exports no single exchange by itself.
const ccxt: typeof Ccxt = createRequire(import.meta.url)("ccxt");

const [AMOUNT, PRICE] = [Number(ORDER.quantity), Number(ORDER.price)];

/** Points every address in a tree of them at the server, keeping the paths. */
function redirected(urls: unknown, setup: Setup): unknown {
  if (typeof urls === "string")
    return urls.replace(/^\w+:\/\/[^/]+/, urls.startsWith("ws") ? setup.streamUrl : setup.baseUrl);
  if (typeof urls !== "object" || urls === null) return urls;
  return Object.fromEntries(Object.entries(urls).map(([name, url]) => [name, redirected(url, setup)]));
}

async function open(Bybit: new (config: object) => Ccxt.Exchange, setup: Setup): Promise<Ccxt.Exchange> {
  const exchange = new Bybit({
    apiKey: API_KEY,
    secret: API_SECRET,
    enableRateLimit: false,
    has: { fetchCurrencies: false },
    options: {
      fetchMarkets: { types: ["linear", "inverse"] },
      // Stating the kind of account saves two requests before the first order.
      enableUnifiedMargin: false,
      enableUnifiedAccount: true,
    },
  });
  exchange.urls = redirected(exchange.urls, setup) as typeof exchange.urls;
  await exchange.loadMarkets();
  return exchange;
}

function levels(side: Ccxt.OrderBook["bids"]): SeenLevel[] {
  return Array.from(side, ([price, amount]) => [price, amount]);
}

serve({
  async place(setup) {
    const exchange = await open(ccxt.bybit, setup);
    return {
      call: () => exchange.createOrder(SYMBOL, "limit", "buy", AMOUNT, PRICE),
      check: ({ id }: Ccxt.Order) => checkAck(id),
    };
  },

  async batch(setup) {
    const exchange = await open(ccxt.bybit, setup);
    const order: Ccxt.OrderRequest = {
      symbol: SYMBOL,
      type: "limit",
      side: "buy",
      amount: AMOUNT,
      price: PRICE,
    };
    const orders = times(setup.size, () => order);
    return {
      call: () => exchange.createOrders(orders),
      check: (placed: Ccxt.Order[]) =>
        checkAcks(
          placed.map(({ id }) => id),
          setup.size,
        ),
    };
  },

  async list(setup) {
    const exchange = await open(ccxt.bybit, setup);
    return {
      call: () => exchange.fetchOpenOrders(SYMBOL, undefined, LISTED_ORDERS),
      check: (orders: Ccxt.Order[]) =>
        checkEntries(
          orders.map(({ id, side, price, amount }) => ({ id, side, price, quantity: amount })),
          times(LISTED_ORDERS, entryAt),
        ),
    };
  },

  ...bookOperations<Ccxt.OrderBook>(async (setup) => {
    const exchange = await open(ccxt.pro.bybit, setup);
    // It refuses a ws:// address without this.
    await exchange.loadHttpProxyAgent();
    return {
      next: () => exchange.watchOrderBook(SYMBOL, BOOK_DEPTH),
      timeOf: (book) => book.timestamp,
      bestBid: (book) => book.bids[0]?.[0],
      sidesOf: ({ bids, asks }) => ({ bids: levels(bids), asks: levels(asks) }),
    };
  }),
});
