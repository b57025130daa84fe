import { Decimal, type Trade } from "@perpkit/core";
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

  get tickSize(): Decimal {
    return this.#desk.market.tickSize;
  }

  /** When the oldest order was placed that trades on arrival, and is waiting for the next price. */
  get takerSince(): number | undefined {
    for (const order of this.#desk.arriving.keys()) if (this.wouldTake(order)) return order.createdAt;
    return undefined;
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

  /** Whether the price can go anywhere within a range, and nothing would come of it. */
  isIdleWithin(low: Decimal, high: Decimal): boolean {
    return this.#desk.open.size === 0 && this.#marks.isSafe(this.#desk, low, high);
  }

  setPrice(price: Decimal): void {
    this.#marks.set(this.#desk, price);
  }

  /** Where the price must next stop on its way to `target`. In a jump, no trigger can act before the end. */
  haltBefore(target: Decimal, isJump: boolean): Decimal {
    return nextHalt(this.#desk, target, isJump);
  }

  hasReached(target: Decimal): boolean {
    return this.price.eq(target) && !passedOrder(this.#desk, target);
  }

  /** Does what the present price calls for on the way to `target`: liquidates, fills, and then fires triggers. */
  settle(target: Decimal, isJump: boolean): void {
    const desk = this.#desk;
    this.#marks.check(desk);
    for (let passed = passedOrder(desk, target); passed; passed = passedOrder(desk, target)) {
      if (byPriority(passed.order.side, passed.price, this.price) > 0) break;
      this.#marks.catchUp();
      fill(this.#world, desk, passed.order, { ...passed, liquidity: "maker" });
    }
    if (!isJump || this.price.eq(target)) this.#react();
  }

  trade({ side, price, quantity }: Pick<Trade, "side" | "price" | "quantity">): void {
    const passed = passedOrder(this.#desk, price);
    if (passed) {
      // An order beyond the liquidation price comes too late to save the position.
      this.setPrice(passed.price);
      this.#marks.check(this.#desk);
    }
    this.setPrice(price);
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
