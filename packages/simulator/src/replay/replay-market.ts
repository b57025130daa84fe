import { type Candle, Decimal, type Trade } from "@perpkit/core";
import { enterOrder } from "../engine/arrivals.js";
import { payFunding } from "../engine/cash.js";
import { isReached } from "../engine/checks.js";
import { fill } from "../engine/fills.js";
import type { EngineOrderRequest } from "../engine/inputs.js";
import { fireTriggers } from "../engine/orders.js";
import { byPriority, opposite } from "../engine/outside-book.js";
import type { Desk, World } from "../engine/state.js";
import { trail } from "../engine/stops.js";
import { nextHalt, passedOrder } from "./halts.js";
import type { Marks } from "./marks.js";
import { Queues } from "./queues.js";
import { type BookChange, ReplayBook } from "./replay-book.js";

/** One market of an engine, moved by history. Each method leaves its events for the Replay to publish. */
export class ReplayMarket {
  readonly book: ReplayBook;
  readonly #world: World;
  readonly #desk: Desk;
  readonly #marks: Marks;
  readonly #queues: Queues;

  constructor(world: World, desk: Desk, marks: Marks, slippageTicks: number) {
    this.book = new ReplayBook(desk.market, () => desk.prices.last, slippageTicks);
    this.#world = world;
    this.#desk = desk;
    this.#marks = marks;
    this.#queues = new Queues(world, desk, this.book);
    desk.book = this.book;
  }

  get price(): Decimal {
    return this.#desk.prices.last;
  }

  /** Whether an order that trades on arrival is waiting for the next price. */
  get hasTakers(): boolean {
    const { arriving } = this.#desk;
    return arriving.size > 0 && [...arriving.keys()].some((order) => this.wouldTake(order));
  }

  /** Whether an order would trade or end on arrival, rather than wait in the book or for a trigger. */
  wouldTake({
    side,
    price,
    timeInForce,
    trigger,
  }: Pick<EngineOrderRequest, "side" | "price" | "timeInForce" | "trigger">): boolean {
    if (trigger) return false;
    if (price === undefined || timeInForce === "ioc" || timeInForce === "fok") return true;
    return byPriority(side, Decimal.from(price), this.price) < 0;
  }

  /** Jumps to a bar's open. What lay in the gap fills or fires there. */
  open(price: Decimal): void {
    this.#arriveAt(price, price);
  }

  /** Goes through a bar from its open: to the high first if it fell, and to the low first otherwise. */
  walk({ open, high, low, close }: Candle): void {
    const desk = this.#desk;
    if (desk.open.size === 0 && this.#marks.isSafe(desk, low, high)) {
      this.#marks.set(desk, close);
      return;
    }
    for (const target of close.lt(open) ? [high, low, close] : [low, high, close]) {
      do this.#arriveAt(nextHalt(desk, target), target);
      while (!this.price.eq(target) || passedOrder(desk, target));
    }
  }

  trade({ side, price, quantity }: Pick<Trade, "side" | "price" | "quantity">): void {
    this.#marks.set(this.#desk, price);
    this.book.sweep(opposite(side), price);
    if (this.#queues.isReached(price)) {
      this.#marks.catchUp();
      this.#queues.trade(side, price, quantity);
    }
    this.#react();
  }

  /** With `setsPrice`, as where there are no trades, the price becomes the middle of the book. */
  change(change: BookChange, setsPrice: boolean): void {
    this.#queues.measure();
    this.book.apply(change);
    if (!this.book.isRecorded) return;
    this.#queues.measure();
    const [bid, ask] = [this.book.levels("buy")[0], this.book.levels("sell")[0]];
    if (setsPrice && bid && ask) this.#marks.set(this.#desk, bid.price.add(ask.price).mul("0.5"));
    if (this.#queues.isCrossed()) {
      this.#marks.catchUp();
      this.#queues.uncross();
    }
    this.#react();
  }

  fund(rate: Decimal): void {
    this.#marks.catchUp();
    payFunding(this.#world, this.#desk, rate);
    this.#marks.check(this.#desk);
  }

  /** Lets in the orders that were waiting for the next price, oldest first. */
  admitArrivals(): void {
    if (this.#desk.arriving.size === 0) return;
    this.#marks.catchUp();
    for (const { id } of [...this.#desk.arriving.keys()]) enterOrder(this.#world, id);
    this.#react();
  }

  /** Sets the price on the way to `target`, and fills the resting orders that lie up to there. */
  #arriveAt(price: Decimal, target: Decimal): void {
    const desk = this.#desk;
    this.#marks.set(desk, price);
    // The account was liquidated before the price got here, unless this is the end of a jump.
    if (price !== target) this.#marks.check(desk);
    for (let passed = passedOrder(desk, target); passed; passed = passedOrder(desk, target)) {
      if (byPriority(passed.order.side, passed.price, price) > 0) break;
      this.#marks.catchUp();
      fill(this.#world, desk, passed.order, { ...passed, liquidity: "maker" });
    }
    this.#react();
  }

  #react(): void {
    const desk = this.#desk;
    this.#marks.check(desk);
    if (desk.waiting.size === 0) return;
    trail(this.#world, desk);
    for (const { trigger } of desk.waiting) {
      if (!trigger || !isReached(desk, trigger)) continue;
      this.#marks.catchUp();
      fireTriggers(this.#world, desk);
      return;
    }
  }
}
