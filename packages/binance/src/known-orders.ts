import type { Order } from "@perpkit/core";
import { type Clock, RecentMap } from "@perpkit/core/adapter";

const REMEMBERED = 10_000;

type Name = Pick<Order, "symbol" | "id">;

/** What an amendment must repeat. */
export interface Terms extends Pick<Order, "side" | "quantity" | "price" | "reduceOnly"> {}

/** The terms that were last sent for an order. */
interface Sent {
  readonly terms: Terms;
  readonly isSure: boolean;
  /** When the request ended, on the monotonic clock. */
  readonly at: number;
}

/** What Binance leaves out of pushes, or wants repeated in an amendment. */
export class KnownOrders {
  private readonly clock: Clock;
  private readonly created = new RecentMap<number>(REMEMBERED);
  private readonly terms = new RecentMap<Sent>(REMEMBERED);

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** The earliest time known of an order. A push has only that of its own event. */
  createdAt({ symbol, id }: Name, time: number): number {
    const earliest = Math.min(time, this.created.get(`${symbol} ${id}`) ?? time);
    this.created.set(`${symbol} ${id}`, earliest);
    return earliest;
  }

  /** Notes the terms that Binance has just accepted, or may have. */
  accept({ symbol, id }: Name, terms: Terms, isSure: boolean): void {
    this.terms.set(`${symbol} ${id}`, { terms, isSure, at: this.clock.monotonic() });
  }

  lastSent({ symbol, id }: Name): Sent | undefined {
    return this.terms.get(`${symbol} ${id}`);
  }
}
