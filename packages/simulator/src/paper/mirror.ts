import { type Clock, type Exchange, ExchangeError, Market, type OrderBook, type Ticker } from "@perpkit/core";
import type { Engine } from "../engine/engine.js";

/** The deepest book that every venue has. */
const DEPTH = 25;

/** A book older than this is fetched again before an order meets it. */
const FRESH_MS = 3000;

/** Copies one market of a followed venue into the engine, for as long as its streams last. */
export class Mirror {
  readonly #market: Market;
  /** Resolves when the engine has the first book and prices, or when the mirror has died. */
  readonly started: Promise<void>;
  failure: ExchangeError | undefined;
  readonly #engine: Engine;
  readonly #follow: Exchange;
  readonly #clock: Clock;
  readonly #controller = new AbortController();
  readonly #onDeath: (error: ExchangeError) => void;
  #bookAt: number | undefined;

  constructor(
    engine: Engine,
    follow: Exchange,
    market: Market,
    clock: Clock,
    timeoutMs: number,
    onDeath: (error: ExchangeError) => void,
  ) {
    this.#market = market;
    this.#engine = engine;
    this.#follow = follow;
    this.#clock = clock;
    this.#onDeath = onDeath;
    this.started = this.#start(timeoutMs).catch((error) => this.#die(error));
  }

  /** A stream that is reconnecting does not fail, so an old book is checked by asking the venue. */
  async refresh(signal: AbortSignal | undefined): Promise<void> {
    const before = this.#bookAt;
    if (before !== undefined && this.#clock.monotonic() - before < FRESH_MS) return;
    const book = await this.#follow.getOrderBook(this.#market.symbol, { depth: DEPTH, signal });
    if (this.#bookAt === before) this.#setBook(book);
  }

  stop(): void {
    this.failure ??= new ExchangeError("aborted", "The exchange has been closed.");
    this.#controller.abort();
  }

  async #start(timeoutMs: number): Promise<void> {
    const { symbol } = this.#market;
    const { signal } = this.#controller;
    const books = this.#follow.watchOrderBook(symbol, { depth: DEPTH, signal });
    const tickers = this.#follow.watchTicker(symbol, { signal });
    const cancelDeadline = this.#clock.after(timeoutMs, () =>
      this.#die(new Error(`Nothing came within ${timeoutMs} ms.`)),
    );
    const [book, ticker] = await Promise.all([books.next(), tickers.next()]).finally(cancelDeadline);
    if (book.done || ticker.done) throw new Error("The stream has ended.");
    this.#list(ticker.value.last ?? ticker.value.markPrice ?? book.value.asks[0]?.price);
    this.#setBook(book.value);
    this.#setPrices(ticker.value);
    this.#copy(books, (next) => this.#setBook(next)).catch((error) => this.#die(error));
    this.#copy(tickers, (next) => this.#setPrices(next)).catch((error) => this.#die(error));
  }

  async #copy<A>(stream: AsyncIterable<A>, apply: (value: A) => void): Promise<void> {
    for await (const value of stream) apply(value);
    throw new Error("The stream has ended.");
  }

  #list(price: Ticker["last"]): void {
    const market = this.#market;
    if (this.#engine.markets().some(({ symbol }) => symbol === market.symbol)) return;
    if (!price) throw new Error("The market has no price.");
    const variant =
      market.symbol.slice(new Market({ ...market, variant: undefined }).symbol.length + 1) || undefined;
    const minNotional = market.minNotional?.isPositive() ? market.minNotional : undefined;
    this.#engine.addMarket({ ...market, price, variant, minNotional });
    this.#engine.setBook(market.symbol, { bids: [], asks: [] });
  }

  #setBook({ symbol, bids, asks }: OrderBook): void {
    // Filling against a crossed book would be free money.
    if (bids[0] && asks[0] && bids[0].price.gte(asks[0].price)) return;
    this.#bookAt = this.#clock.monotonic();
    this.#engine.setBook(symbol, { bids, asks, continues: true });
  }

  #setPrices({ symbol, last, markPrice, indexPrice }: Ticker): void {
    const price = last ?? markPrice;
    if (price) this.#engine.setPrice(symbol, price, { mark: markPrice, index: indexPrice, keepBook: true });
  }

  #die(cause: unknown): void {
    if (this.failure) return;
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `The ${this.#market.symbol} feed from ${this.#follow.venue} has failed, so paper orders cannot fill. ${reason}`;
    this.failure = new ExchangeError("unavailable", message);
    this.#controller.abort();
    // A feed that never started has no orders that depend on it.
    if (this.#bookAt !== undefined) this.#onDeath(this.failure);
  }
}
