import type { Call } from "../contract/call.js";
import type { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import type { AsyncResult } from "../result.js";
import type { Lifetime } from "../time/lifetime.js";
import { Turns } from "../util/concurrency.js";

const PATIENCE_MS = 1000;

/** A move's place in the line. */
export interface Place {
  readonly market: Market;
  readonly target: Decimal;
  /** Set once a move to zero has gone ahead of it. It then sends no further order. */
  isOvertaken: boolean;
  /** Withdraws its order that has not been sent yet. */
  onOvertaken?: (() => void) | undefined;
}

/** Two moves at once would each trade the whole distance, so they take turns. Only a move to zero jumps a slow line. */
export class MoveLine {
  private readonly lifetime: Lifetime;
  private readonly turns: Turns;
  private readonly places = new Set<Place>();

  constructor(lifetime: Lifetime) {
    this.lifetime = lifetime;
    this.turns = new Turns(lifetime);
  }

  join<A>(
    market: Market,
    target: Decimal,
    call: Call,
    move: (place: Place) => AsyncResult<A>,
  ): AsyncResult<A> {
    const ahead = [...this.places].filter((other) => other.market.id === market.id);
    const place: Place = { market, target, isOvertaken: false };
    this.places.add(place);
    let running: AsyncResult<A> | undefined;
    const start = (): AsyncResult<A> => {
      running ??= move(place);
      return running;
    };
    const result = new Promise<Awaited<AsyncResult<A>>>((resolve, reject) => {
      const overtake = (): void => {
        const waiting = ahead.filter((other) => this.places.has(other));
        if (running || waiting.some((other) => other.target.isZero())) return;
        for (const other of waiting) {
          other.isOvertaken = true;
          other.onOvertaken?.();
        }
        resolve(start());
      };
      const cancel =
        target.isZero() && ahead.length > 0 ? this.lifetime.clock.after(PATIENCE_MS, overtake) : undefined;
      this.turns.take(market.id, call, start).then(resolve, reject).finally(cancel);
    });
    return result.finally(() => this.places.delete(place));
  }
}
