import {
  Decimal,
  ExchangeError,
  type Market,
  type Order,
  type Position,
  type PositionSide,
} from "@perpkit/connect";
import { unitsOf } from "../commands/columns.js";
import { waitUntil } from "../commands/writes.js";
import { outcomeOf } from "../outcome.js";
import type { Session } from "../session.js";

const FILL_WAIT_MS = 30_000;
/** A position that is back after so many closes is being opened by something else. */
const MAX_ATTEMPTS = 20;
const MAX_SENDS = 5;
const MAX_LOST = 3;
const RESEND_MS = 1000;

/** A leg's size, whether the venue shows it or fills suggest it. */
export type Holding = Pick<Position, "symbol" | "side" | "quantity">;

/** The closing of one leg. Its orders are reduce-only, so a size that was read late can do no harm. */
export class Closing {
  readonly symbol: string;
  readonly side: PositionSide;
  /** The size that the venue showed first. */
  readonly quantity: Decimal;
  /** Confirmed fills only. */
  closed: Decimal = Decimal.ZERO;
  problem: string | undefined;
  readonly orderIds: Set<string> = new Set();
  /** Set by an order that did not fill whole: another would trade past the venue's bound on slippage. */
  isStopped = false;
  readonly #session: Session;
  /** Every size that we have acted on. A late read that shows one again tells nothing new. */
  readonly #sizesMet: Decimal[] = [];
  /** What the last attempt left of the size that it began with. */
  #rest: Decimal;
  #attempts = 0;
  #lostOrders = 0;
  /** Set while a lost order is worth another, should the position stay as it was. */
  #isInDoubt = false;
  #endedAt = 0;

  constructor(session: Session, { symbol, side, quantity }: Holding) {
    this.#session = session;
    this.symbol = symbol;
    this.side = side;
    this.quantity = this.#rest = quantity;
  }

  /** Whether a size, read at some time, is worth an order. */
  isDue(quantity: Decimal, readAt: number): boolean {
    if (this.isStopped || this.#attempts === MAX_ATTEMPTS) return false;
    const isNew = !this.#sizesMet.some((size) => size.eq(quantity));
    return isNew || ((this.problem === undefined || this.#isInDoubt) && this.#isFresh(readAt));
  }

  /** Whether a size, read at some time, takes our orders into account. */
  explains(quantity: Decimal, readAt: number): boolean {
    return (quantity.eq(this.#rest) && !this.#isInDoubt) || this.#isFresh(readAt);
  }

  async close(quantity: Decimal): Promise<void> {
    this.#attempts++;
    this.#rest = quantity;
    this.problem = undefined;
    while (this.#rest.isPositive() && this.problem === undefined) {
      this.#sizesMet.push(this.#rest);
      this.problem = await this.#closePart();
    }
    this.#endedAt = this.#session.now();
  }

  /** Gives the problem, if there is one. */
  async #closePart(): Promise<string | undefined> {
    const { exchange, signal } = this.#session;
    const quantity = nextSize(exchange.market(this.symbol), this.#rest);
    const placed = await this.#place(quantity);
    const isLost = placed instanceof ExchangeError && placed.kind === "outcome_unknown";
    this.#isInDoubt = isLost && ++this.#lostOrders < MAX_LOST;
    if (placed instanceof ExchangeError) return placed.message;
    this.orderIds.add(placed.id);
    const order = await outcomeOf(exchange.waitForOrder(placed, { signal, timeoutMs: FILL_WAIT_MS }));
    this.isStopped =
      order instanceof ExchangeError || (order.filled.lt(quantity) && order.status !== "filled");
    if (order instanceof ExchangeError)
      return `Order ${placed.id} was placed, and may have filled. ${order.message}`;
    this.closed = this.closed.add(order.filled);
    this.#rest = this.#rest.sub(order.filled);
    // One that was trimmed to a position and filled may have left another on its side, which a read will show.
    const unit = unitsOf(order.symbol).quantity;
    return order.filled.lt(quantity)
      ? `An order for ${quantity} ${unit} filled ${order.filled} ${unit} and was ${order.status}.`
      : undefined;
  }

  /** An order that met a throttle or an outage was not placed, so it is sent again. */
  async #place(quantity: Decimal): Promise<Order | ExchangeError> {
    const { exchange, signal, now } = this.#session;
    const side = this.side === "long" ? "sell" : "buy";
    const request = { symbol: this.symbol, side, type: "market", quantity, reduceOnly: true } as const;
    for (let count = 1; ; count++) {
      const placed = await outcomeOf(exchange.placeOrder(request, { signal }));
      const isPassing =
        placed instanceof ExchangeError && ["rate_limited", "unavailable"].includes(placed.kind);
      if (!isPassing || count === MAX_SENDS) return placed;
      await waitUntil(this.#session, now() + RESEND_MS, "Waiting to send a close again…");
    }
  }

  #isFresh(readAt: number): boolean {
    return readAt >= this.#endedAt + this.#session.lateness.positionsMs;
  }
}

/** Keeps to the largest market order, and never leaves less than the smallest. */
function nextSize(market: Market, rest: Decimal): Decimal {
  const cap = market.maxMarketQuantity;
  if (!cap || rest.lte(cap)) return rest;
  return market.roundQuantity(Decimal.min(cap, rest.sub(market.minQuantity)), "down");
}
