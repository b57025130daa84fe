import type { Decimal } from "../decimal.js";
import type { Order } from "../model/order.js";
import type { Position } from "../model/position.js";
import type { Moment, Stamp } from "./timeline.js";

export const STOP_FIELDS = ["stopLoss", "takeProfit"] as const;

export type StopField = (typeof STOP_FIELDS)[number];

export const STOP_KINDS = { stopLoss: "stop_loss", takeProfit: "take_profit" } as const;

/** Where a stop's price came from, which also ties it to one position. */
export interface Source {
  /** The entry, or none if the program set the price itself. */
  readonly orderIds: readonly string[];
  readonly clientOrderId: string | undefined;
  /** When the program did so. */
  readonly askedAt?: Moment | undefined;
  /** When the price was taken over. */
  readonly at: Stamp;
}

/** A price that an entry has for a stop. */
export interface Claim {
  readonly price: Decimal;
  readonly source: Source;
}

/** A stop that the venue has confirmed. */
interface Placed {
  readonly price: Decimal;
  readonly quantity: Decimal;
  readonly at: Stamp;
  /** When a list of the open orders first lacked it, unless one has shown it since. */
  missedAt?: Stamp | undefined;
}

/** One leg's stop-loss or take-profit that perpkit holds: what is due, and what the venue is known to have. */
export class HeldStop {
  readonly field: StopField;
  /** The position, as it last was. */
  leg: Position;
  /** Absent once the position has ended, when all that is left is to remove the stop. */
  price: Decimal | undefined;
  source: Source = { orderIds: [], clientOrderId: undefined, at: 0 };
  /** The entries that are only taken to have filled before its source, until the fills tell. */
  passedOver: Claim[] = [];
  /** Since when it has been on hold or not in place. */
  unsettledAt: Stamp | undefined;
  /** Absent if the venue has none, or if that is in doubt. */
  placed: Placed | undefined;
  /** The prices at which the venue may have one of ours. */
  sentPrices: Decimal[] = [];
  /** Whether a later position may be on its side, whose stops are not ours to remove. */
  hasSuccessor = false;
  /** Whether a position on the other side has been seen since its own ended. */
  wasReversed = false;
  /** Set while its position seems to have ended, until that is known. It is then neither changed nor removed. */
  isOnHold = false;
  /** When it was last written for its present price, or 0. */
  triedAt: Stamp = 0;
  failures = 0;
  retryAt: Stamp = Number.NEGATIVE_INFINITY;
  /** The kind of failure that the program was last told of, if the stop has not been set since. */
  told: string | undefined;
  /** The step of the last event about it. */
  lastStep: string | undefined;
  /** Set while it is placed for a size that was only likely, and so has not been reported as set. */
  isUnannounced = false;

  constructor(field: StopField, leg: Position) {
    this.field = field;
    this.leg = leg;
  }

  get isInPlace(): boolean {
    const { placed, price, leg } = this;
    return price !== undefined && placed?.price.eq(price) === true && placed.quantity.eq(leg.quantity);
  }

  /** Whether an order is a stop of this kind on this leg. */
  matches({ positionStop, side }: Pick<Order, "positionStop" | "side">): boolean {
    return positionStop === STOP_KINDS[this.field] && (side === "sell") === (this.leg.side === "long");
  }

  aim(price: Decimal, leg: Position, source: Source): void {
    if (!this.price?.eq(price)) this.startAfresh(0);
    if (source.askedAt) this.passedOver = [];
    [this.price, this.source, this.isOnHold, this.wasReversed] = [price, source, false, false];
    this.follow(leg);
  }

  follow(leg: Position): void {
    if (!this.price) return;
    if (!leg.quantity.eq(this.leg.quantity)) this.retryAt = Number.NEGATIVE_INFINITY;
    this.leg = leg;
  }

  end(hasSuccessor: boolean): void {
    if (this.price) this.startAfresh(0);
    [this.price, this.placed, this.hasSuccessor] = [undefined, undefined, hasSuccessor];
    [this.isOnHold, this.passedOver] = [false, []];
  }

  /** Notes a write that may have reached the venue. `at` is given if it is known to have. */
  noteSent(price: Decimal, quantity: Decimal, at: Stamp | undefined): void {
    const others = at === undefined ? this.sentPrices.filter((each) => !each.eq(price)) : [];
    this.sentPrices = [...others, price];
    this.placed = at === undefined ? undefined : { price, quantity, at };
    if (at === undefined) return;
    this.startAfresh(at);
    this.unsettledAt = undefined;
  }

  private startAfresh(triedAt: Stamp): void {
    this.triedAt = triedAt;
    [this.failures, this.retryAt, this.told] = [0, Number.NEGATIVE_INFINITY, undefined];
  }
}
