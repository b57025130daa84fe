import { type Decimal, ExchangeError, type Market, type PastFundingRate, type Trade } from "@perpkit/core";
import type { BarOf, ReplayMarket } from "@perpkit/simulator/replay";
import type { BookRow, CandleRow, FundingRow, HistoryRow, TradeRow } from "../history/rows.js";
import { Candles } from "./candles.js";
import type { Cursor } from "./cursor.js";
import type { Files } from "./files.js";
import type { Span } from "./span.js";

/** What happens at one moment, in this order. The strategy's timers come between the first and the rest. */
export const CLOSE = 0;
export const TIMER = 1;
export const FUNDING = 2;
export const OPEN = 3;
export const TICK = 4;
export const END = 5;

/** A bar's open still stands for the price for this part of its length, and for a minute at most. */
const OPENING_SHARE = 60;
const MAX_OPENING_MS = 60_000;
/** A book stands this long without news. After that, a taker waits for the next price. */
const BOOK_LIFE_MS = 60_000;
const KEPT_TRADES = 1000;

/** Venues stamp a payment some milliseconds after the moment that it is for. */
export function dueAt({ time }: FundingRow): number {
  return time - (time % 1000);
}

/** What a market's streams are told of. */
export type News = "price" | "book" | Trade;

/** Plays one market's files into the engine, and keeps what has been seen of them so far. */
export class MarketPlayer {
  readonly market: Market;
  readonly files: Files;
  readonly replayed: ReplayMarket;
  readonly candles: Candles | undefined;
  readonly trades: Trade[] = [];
  readonly rates: PastFundingRate[] = [];
  readonly listeners: Set<(news: News) => void> = new Set();
  /** When its next event is, and which. */
  time: number = Number.POSITIVE_INFINITY;
  phase: number = TICK;
  /** Whether it has prices still to come. */
  hasMore = true;
  /** When its last price was. Before the first, none may be shown. */
  pricedAt: number | undefined;
  readonly #span: Span | undefined;
  readonly #until: number;
  /** The bar that has opened and not closed. */
  #bar: CandleRow | undefined;
  /** Cleared while trades or a book move the market instead. */
  #barDrives = false;
  #closesAt = Number.POSITIVE_INFINITY;
  #openUntil = Number.NEGATIVE_INFINITY;
  #tick: Cursor<TradeRow | BookRow> | undefined;
  #isOnTicks = false;
  #hasTraded = false;
  #bookAt = Number.NEGATIVE_INFINITY;

  constructor(market: Market, files: Files, replayed: ReplayMarket, until: number) {
    this.market = market;
    this.files = files;
    this.replayed = replayed;
    this.candles = files.material && new Candles(files.material);
    this.#span = files.material?.bars?.span;
    this.#until = until;
  }

  get price(): Decimal | undefined {
    return this.pricedAt === undefined ? undefined : this.replayed.price;
  }

  /** Whether its next event is the first snapshot of its book. */
  get opensBook(): boolean {
    return this.phase === TICK && this.#tick?.head?.kind === "book" && !this.replayed.book.isRecorded;
  }

  /** Whether an order that arrives now meets a known price. Otherwise it waits for the next. */
  takesOrders(now: number, wouldTake: boolean): boolean {
    if (!this.hasMore) return true;
    if (this.replayed.book.isRecorded) return !wouldTake || now - (this.pricedAt ?? now) <= BOOK_LIFE_MS;
    return this.#isOnTicks ? !wouldTake : now <= this.#openUntil;
  }

  /** Finds its next event. Gives a cursor instead, if that must be loaded first. */
  plan(): Cursor<HistoryRow> | undefined {
    const { bars, ticks, funding } = this.files;
    this.time = Number.POSITIVE_INFINITY;
    this.#tick = undefined;
    this.#offer(this.#closesAt, CLOSE);
    if (bars && !this.#bar) {
      if (bars.needsLoad) return bars;
      if (bars.head && (this.#span as Span).endOf(bars.head.time) > this.#until) bars.stop();
      if (bars.head) this.#offer(bars.head.time, OPEN);
    }
    for (const cursor of ticks) {
      if (cursor.needsLoad) return cursor;
      if (cursor.head && cursor.head.time >= this.#until) cursor.stop();
      if (cursor.head && this.#offer(cursor.head.time, TICK)) this.#tick = cursor;
    }
    this.hasMore = this.time < Number.POSITIVE_INFINITY;
    if (this.candles) this.#offer(this.candles.closesAt, CLOSE);
    if (funding?.needsLoad) return funding;
    if (funding?.head && dueAt(funding.head) < this.#until) this.#offer(dueAt(funding.head), FUNDING);
    return undefined;
  }

  /** Plays the event that `plan` found. */
  play(now: number): void {
    if (this.phase === CLOSE) this.#close(now);
    else if (this.phase === OPEN) this.#open(now);
    else if (this.phase === FUNDING) this.#fund();
    else this.#playTick(now);
  }

  /** The bar that the price must go through before `play`, if its next event is a close that moves the market. */
  closing(): BarOf | undefined {
    const isDue = this.#closesAt === this.time && this.#barDrives;
    return isDue && this.#bar ? { market: this.replayed, bar: this.#bar } : undefined;
  }

  /** Begins the next bar, and gives it if it moves the market. The price must jump to its open before `play`. */
  opening(now: number): BarOf | undefined {
    const { bars, ticks } = this.files as Files & { bars: Cursor<CandleRow> };
    const bar = bars.head as CandleRow;
    const span = this.#span as Span;
    if (bar.time < now) throw overlap(this.market, bar, span);
    bars.advance();
    this.#bar = bar;
    this.#closesAt = span.endOf(bar.time);
    this.#openUntil = now + Math.min(span.ms / OPENING_SHARE, MAX_OPENING_MS);
    if (this.#isOnTicks && ticks.every(({ isOver }) => isOver)) {
      this.#isOnTicks = false;
      this.replayed.book.drop();
    }
    this.#barDrives = !this.#isOnTicks;
    return this.#barDrives ? { market: this.replayed, bar } : undefined;
  }

  #offer(time: number, phase: number): boolean {
    const isEarlier = time < this.time || (time === this.time && phase < this.phase);
    if (isEarlier) {
      this.time = time;
      this.phase = phase;
    }
    return isEarlier;
  }

  #open(now: number): void {
    if (!this.#barDrives) return;
    this.replayed.admitArrivals();
    this.#tell(now, "price");
  }

  #close(now: number): void {
    const bar = this.#closesAt === now ? this.#bar : undefined;
    if (!bar) {
      this.candles?.pass(now);
      return;
    }
    this.#bar = undefined;
    this.#closesAt = Number.POSITIVE_INFINITY;
    this.candles?.add(bar, now);
    if (this.#barDrives) this.#tell(now, "price");
  }

  #fund(): void {
    const funding = this.files.funding as Cursor<FundingRow>;
    const row = funding.head as FundingRow;
    funding.advance();
    this.rates.push({ symbol: this.market.symbol, rate: row.rate, time: dueAt(row) });
    this.replayed.fund(row.rate);
  }

  #playTick(now: number): void {
    const cursor = this.#tick as Cursor<TradeRow | BookRow>;
    const row = cursor.head as TradeRow | BookRow;
    const { replayed, files } = this;
    cursor.advance();
    if (row.kind === "book") {
      const tradesAreOver = files.ticks.length > 1 && files.ticks[0]?.isOver === true;
      replayed.change(row, !this.#hasTraded || tradesAreOver);
      if (!replayed.book.isRecorded) return;
    } else {
      if (files.ticks[1]?.isOver && now - this.#bookAt > BOOK_LIFE_MS) replayed.book.drop();
      replayed.trade(row);
    }
    this.#isOnTicks = true;
    this.#barDrives = false;
    replayed.admitArrivals();
    if (row.kind === "book") this.#bookAt = now;
    this.#tell(now, row.kind === "book" ? "book" : this.#record(row, now));
  }

  #record(row: TradeRow, now: number): Trade {
    const { id, side, price, quantity, time } = row;
    const trade = { id, symbol: this.market.symbol, side, price, quantity, time };
    this.#hasTraded = true;
    if (this.trades.push(trade) > 2 * KEPT_TRADES) this.trades.splice(0, KEPT_TRADES);
    if (!this.#span) this.candles?.add(row, now);
    return trade;
  }

  #tell(now: number, news: News): void {
    this.pricedAt = now;
    if (this.listeners.size > 0) for (const listener of this.listeners) listener(news);
  }
}

function overlap({ symbol }: Market, bar: CandleRow, span: Span): ExchangeError {
  const when = new Date(bar.time).toISOString();
  return new ExchangeError(
    "config",
    `The candle of ${symbol} at ${when} opens before the one before it has closed. The first were ${span.name} long, and all must be.`,
  );
}
