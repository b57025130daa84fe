// A mock of acme's API on the simulator's engine. It shares no code with the adapter.

import { createHmac } from "node:crypto";
import { Decimal, ExchangeError, type OrderStatus, type Side, type TimeInForce } from "perpkit";
import type { Engine, EngineFill, EngineMarket, EngineOrder, EngineRefusal } from "perpkit/simulator";

type Params = Readonly<Record<string, string | undefined>>;

/** The one account that the mock knows. */
export const KEYS = { apiKey: "test-key", apiSecret: "test-secret" } as const;

const WINDOW_MS = 5000;
const PAGE_SIZE = 50;
const SIDES: Record<Side, string> = { buy: "BID", sell: "ASK" };
const LIVES: Record<TimeInForce, string> = { gtc: "STAY", ioc: "NOW", fok: "WHOLE", post_only: "PASSIVE" };
const STATES: Partial<Record<OrderStatus, string>> = {
  open: "WORKING",
  partially_filled: "WORKING",
  filled: "DONE",
  canceled: "PULLED",
};
const WORDS: ReadonlyMap<string | undefined, string> = new Map<EngineRefusal, string>([
  ["funds", "TOO_POOR"],
  ["unknown_order", "NEVER_HEARD_OF_IT"],
  ["finished", "ALREADY_OVER"],
  ["duplicate", "TAG_TAKEN"],
  ["inactive", "NO_THANKS"],
  ["nothing_to_reduce", "NO_THANKS"],
]);

class Oops extends Error {
  constructor(
    readonly word: string,
    why: string,
  ) {
    super(why);
  }
}

function oops(word: string, why: string): never {
  throw new Oops(word, why);
}

function meaningOf<A extends string>(words: Record<A, string>, word: string | undefined): A {
  return (
    (Object.keys(words) as A[]).find((key) => words[key] === word) ??
    oops("NONSENSE", `${word} means nothing here.`)
  );
}

const nameOf = ({ base, quote }: EngineMarket): string => `${base}_${quote}`.toLowerCase();

function routesOf(engine: Engine): Record<string, (params: Params) => unknown> {
  const listed = () =>
    engine.markets().filter(({ kind, expiry }) => kind === "linear" && expiry === undefined);
  const marketOf = ({ product }: Params) =>
    listed().find((market) => nameOf(market) === product) ??
    oops("NONSENSE", `There is no product ${product}.`);
  const symbolOf = (params: Params) => (params.product === undefined ? undefined : marketOf(params).symbol);
  const lotsOf = (symbol: string, quantity: Decimal) => quantity.div(engine.market(symbol).quantityStep);
  const sized = (symbol: string, quantity: Decimal) => ({
    product: nameOf(engine.market(symbol)),
    lots: lotsOf(symbol, quantity),
  });
  const find = (params: Params) =>
    engine.order({ symbol: marketOf(params).symbol, id: params.ticket, clientOrderId: params.tag }) ??
    oops("NEVER_HEARD_OF_IT", "There is no such ticket.");

  const ticketOf = (order: EngineOrder) => ({
    ...sized(order.symbol, order.quantity),
    ticket: order.id,
    tag: order.clientOrderId,
    side: SIDES[order.side],
    state: STATES[order.status],
    life: LIVES[order.timeInForce],
    closing: order.reduceOnly,
    done: lotsOf(order.symbol, order.filled),
    limit: order.price,
    average: order.averagePrice,
    born: order.createdAt,
    touched: order.updatedAt,
  });

  const dealOf = (fill: EngineFill) => ({
    ...sized(fill.symbol, fill.quantity),
    deal: fill.id,
    ticket: fill.orderId,
    side: SIDES[fill.side],
    price: fill.price,
    rebate: fill.fee.neg(),
    passive: fill.liquidity === "maker",
    at: fill.time,
  });

  return {
    "GET /clock": () => ({ at: engine.now() }),
    "GET /products": () =>
      listed().map((market) => ({
        product: nameOf(market),
        asset: market.base,
        cash: market.quote,
        live: market.active,
        tick: market.tickSize,
        lot: market.quantityStep,
      })),
    "GET /quote"(params) {
      const { last, bid, ask, markPrice, time } = engine.ticker(marketOf(params).symbol);
      return { last, bid, ask, mark: markPrice, at: time };
    },
    "GET /ladder"(params) {
      const { symbol, bids, asks, time } = engine.orderBook(marketOf(params).symbol, Number(params.depth));
      const rungs = (levels: typeof bids) =>
        levels.map(({ price, quantity }) => [price, lotsOf(symbol, quantity)]);
      return { bids: rungs(bids), asks: rungs(asks), at: time };
    },
    "POST /my/submit"(params) {
      const { symbol, quantityStep } = marketOf(params);
      const lots = Decimal.parse(params.lots) ?? oops("NONSENSE", "lots must be a number.");
      const { id } = engine.placeOrder({
        symbol,
        clientOrderId: params.tag,
        side: meaningOf(SIDES, params.side),
        type: params.limit === undefined ? "market" : "limit",
        quantity: lots.mul(quantityStep),
        price: params.limit,
        timeInForce: meaningOf(LIVES, params.life),
        reduceOnly: String(params.closing) === "true",
      });
      return { ticket: id };
    },
    "POST /my/pull": (params) => ticketOf(engine.cancelOrder(find(params))),
    "GET /my/ticket": (params) => ticketOf(find(params)),
    "GET /my/working": (params) => engine.openOrders({ symbol: symbolOf(params) }).map(ticketOf),
    "GET /my/holdings": (params) =>
      engine
        .positions(symbolOf(params))
        .map(({ symbol, side, quantity, entryPrice, markPrice, unrealizedPnl }) => ({
          ...sized(symbol, side === "long" ? quantity : quantity.neg()),
          entry: entryPrice,
          mark: markPrice,
          gain: unrealizedPnl,
        })),
    "GET /my/purses": () =>
      engine
        .balances()
        .map(({ currency, total, available }) => ({ coin: currency, held: total, free: available })),
    "GET /my/deals"(params) {
      const range = { since: Number(params.since), until: Number(params.until), afterId: params.after };
      const fills = engine.fills({ symbol: symbolOf(params), ...range, limit: PAGE_SIZE });
      return { deals: fills.map(dealOf), more: fills[PAGE_SIZE - 1]?.id };
    },
  };
}

function checkSeal({ method, headers }: Request, path: string, payload: string, now: number): void {
  const [scheme, key, time, seal] = (headers.get("Authorization") ?? "").split(" ");
  const expected = createHmac("sha512", KEYS.apiSecret).update(`${method}\n${path}\n${time}\n${payload}`);
  if (scheme !== "Acme" || key !== KEYS.apiKey || seal !== expected.digest("base64url"))
    oops("WHO_ARE_YOU", "The seal is broken.");
  if (!(Math.abs(now - Number(time)) <= WINDOW_MS)) oops("TOO_LATE", "The seal is out of date.");
}

/** Acme's API as a `fetch`, for the config field of that name. */
export function acmeFront(engine: Engine): typeof fetch {
  const routes = routesOf(engine);
  return async (input, init) => {
    const request = new Request(input, init);
    const { pathname, search, searchParams } = new URL(request.url);
    const body = await request.text();
    try {
      if (pathname.startsWith("/my/")) checkSeal(request, pathname, body || search.slice(1), engine.now());
      const route = routes[`${request.method} ${pathname}`] ?? oops("NONSENSE", "There is no such path.");
      return Response.json(route(body ? JSON.parse(body) : Object.fromEntries(searchParams)));
    } catch (error) {
      if (!(error instanceof Oops || error instanceof ExchangeError)) throw error;
      const word = error instanceof Oops ? error.word : (WORDS.get(error.code) ?? "NONSENSE");
      return Response.json({ oops: word, why: error.message }, { status: 400 });
    }
  };
}
