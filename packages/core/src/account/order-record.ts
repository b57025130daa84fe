import type { Amendment, NewOrder, OrderKey } from "../contract/adapter.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import type { Order } from "../model/order.js";
import type { Result } from "../result.js";
import { type Amendable, advance, haveSameTerms, type Progress } from "./order-progress.js";
import type { Stamp } from "./timeline.js";

/** `checking` is before the risk limits, and `sending` lasts from there, through the queue, until a reply. */
export type Phase = "checking" | "sending" | "in_doubt" | "placed";

/** What an order asks for, as a request or a reading states it. */
export type Terms = Pick<
  Order,
  "side" | "type" | "quantity" | "price" | "timeInForce" | "reduceOnly" | "trigger" | "clientOrderId"
>;

/** An amendment that may have happened, and that no reading has shown yet. */
export interface PendingAmendment {
  readonly changes: Amendment;
  readonly startedAt: Stamp;
  isAccepted: boolean;
  /** A read sent after this shows it, if it happened. */
  shownBy: Stamp;
}

/** One reading of an order. */
export interface Sighting {
  /** When the read was sent, or the push arrived. */
  readonly at: Stamp;
  readonly by: "push" | "list" | "lookup";
}

const NEVER = Number.NEGATIVE_INFINITY;

/** All that is known of one order that may still trade, whoever placed it. */
export class OrderRecord {
  readonly market: Market;
  /** Set on an order of this Exchange. */
  readonly request: NewOrder | undefined;
  readonly createdAt: Stamp;
  /** When it passed the risk limits, before which it cannot have traded. */
  admittedAt: Stamp = NEVER;
  terms: Terms;
  phase: Phase;
  id: string | undefined;
  /** Every id that it has had. */
  readonly ids: string[] = [];
  progress: Progress | undefined;
  /** What had filled when it was first seen. Those trades are older than this record. */
  filledBefore: Decimal | undefined;
  /** A read sent after this shows the order, if it exists and is open. */
  shownBy: Stamp = Number.POSITIVE_INFINITY;
  /** When the latest read that showed it was sent. */
  seenAt: Stamp = NEVER;
  /** When the first list that showed it arrived. */
  listedAt: Stamp | undefined;
  tracedAt: Stamp = 0;
  /** When the venue first accepted a cancel. */
  canceledAt: Stamp | undefined;
  /** Set once it is known not to be open any more, while how much it filled is not: by when it had ended. */
  goneBy: Stamp | undefined;
  /** Set on a waiting trigger that has left its list without a cancel of ours. */
  mayHaveFired = false;
  /** Set while its `placeOrder` is running, and so might send it again. */
  isHeld = false;
  /** Why it must not be sent, or sent again. */
  withdrawal: Result<never> | undefined;
  /** Tells its readings from those of an earlier order, where the caller may have used a client id twice. */
  isMine: ((reading: Order) => boolean) | undefined;
  amendments: readonly PendingAmendment[] = [];
  /** Our placing or amending of it, while only a push has shown that. The fills that it caused come in later pushes. */
  unreadWrite: { readonly startedAt: Stamp; readonly pushedAt: Stamp } | undefined;
  private pushedAt: Stamp = NEVER;

  constructor(market: Market, terms: Terms, request: NewOrder | undefined, createdAt: Stamp) {
    this.market = market;
    this.terms = terms;
    this.request = request;
    this.createdAt = createdAt;
    this.phase = request ? "checking" : "placed";
    this.filledBefore = request && Decimal.ZERO;
  }

  get order(): Order | undefined {
    return this.progress?.order;
  }

  get key(): OrderKey {
    const { clientOrderId, trigger } = this.terms;
    return { market: this.market, id: this.id, clientOrderId, hasTrigger: trigger !== undefined };
  }

  /** Whether it ends as soon as it reaches the book. */
  get isImmediate(): boolean {
    const { type, timeInForce, trigger } = this.terms;
    return !trigger && (type === "market" || timeInForce === "ioc" || timeInForce === "fok");
  }

  get isWaitingTrigger(): boolean {
    return this.terms.trigger !== undefined && (this.order?.status ?? "untriggered") === "untriggered";
  }

  /** Whether something was done, or has happened, to it whose result no reading has shown. */
  get isUnsettled(): boolean {
    if (this.phase === "checking") return false;
    const hasEnded =
      this.goneBy !== undefined || this.canceledAt !== undefined || this.isImmediate || this.mayHaveFired;
    return hasEnded || !this.order || this.order.status === "pending" || this.amendments.length > 0;
  }

  /** The least and the most that its quantity may be. */
  quantities(): readonly [least: Decimal, most: Decimal] {
    let [least, most] = [this.terms.quantity, this.terms.quantity];
    for (const { changes } of this.amendments) {
      if (changes.quantity)
        [least, most] = [Decimal.min(least, changes.quantity), Decimal.max(most, changes.quantity)];
    }
    return [least, most];
  }

  /** An order with the amendments that the venue has accepted, but does not show yet. */
  withAccepted(order: Order): Order {
    return this.amendments.reduce(
      (terms, { changes, isAccepted }) => (isAccepted ? amended(terms, changes) : terms),
      order,
    );
  }

  /** Takes in a reading, and gives the step forwards that it amounts to, if any. */
  absorb(reading: Order, { at, by }: Sighting, lateMs: number): Order | undefined {
    const known = this.order;
    this.seenAt = Math.max(this.seenAt, at);
    if (by === "list" || reading.status !== "untriggered") this.mayHaveFired = false;
    // A cancel's acknowledgement only means "queued".
    if (by !== "push" && at - lateMs > (this.canceledAt ?? at) && reading.status !== "canceling")
      this.canceledAt = undefined;
    const mayPredatePush = by !== "push" && at - lateMs < this.pushedAt;
    if (by === "push") this.pushedAt = at;
    const next =
      known && mayPredatePush && isTied(known, reading) ? undefined : advance(this.progress, reading);
    if (next) {
      const shown = haveSameTerms(this.terms, next.order)
        ? -1
        : this.amendments.findIndex(({ changes }) => reflects(next.order, changes));
      const startedAt =
        this.amendments[shown]?.startedAt ?? (known ? undefined : this.request && this.createdAt);
      if (by === "push" && startedAt !== undefined) this.unreadWrite = { startedAt, pushedAt: at };
      // An earlier one that was left in doubt may still land after the one that is shown.
      this.amendments = this.amendments.filter(
        ({ isAccepted }, index) => index > shown || (index < shown && !isAccepted),
      );
      this.progress = next;
      this.terms = next.order;
    }
    if (by !== "push" && this.unreadWrite && haveSameTerms(this.terms, reading)) this.unreadWrite = undefined;
    if (by !== "push" && this.amendments.length > 0)
      this.amendments = this.amendments.filter(({ shownBy }) => shownBy > at);
    return next?.order;
  }
}

/** Whether nothing in two readings tells which is the newer. */
function isTied(a: Order, b: Order): boolean {
  return a.status === b.status && a.filled.eq(b.filled) && a.updatedAt === b.updatedAt;
}

export function amended<A extends Amendable>(order: A, changes: Amendment): A {
  const { quantity = order.quantity, price = order.price, triggerPrice } = changes;
  const trigger = order.trigger && triggerPrice ? { ...order.trigger, price: triggerPrice } : order.trigger;
  return { ...order, quantity, price, trigger };
}

export function reflects(order: Amendable, changes: Amendment): boolean {
  return haveSameTerms(order, amended(order, changes));
}
