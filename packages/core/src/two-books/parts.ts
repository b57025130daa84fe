import type { Adapter, OrderKey } from "../contract/adapter.js";
import type { TriggerBook } from "../contract/trigger-book.js";
import type { Markets } from "../markets.js";
import type { Market } from "../model/market.js";
import type { Lifetime } from "../time/lifetime.js";
import type { Turns } from "../util/concurrency.js";
import type { Links } from "./links.js";

/** What the parts that join a venue's two books share. */
export interface Books {
  /** The venue's own adapter, which knows ordinary orders alone. */
  readonly ordinary: Adapter;
  readonly triggers: TriggerBook;
  readonly links: Links;
  readonly markets: Markets;
  readonly lifetime: Lifetime;
  /** Keeps two readers from asking the same question at once. */
  readonly turns: Turns;
  /** The most that reads of orders run behind. */
  readonly lateMs: number;
  now(): number;
}

export function ordinaryKey(market: Market, id: string): OrderKey {
  return { market, id, clientOrderId: undefined, hasTrigger: false };
}

export function nameOf(symbol: string, id: string | undefined): string {
  return `${symbol} ${id}`;
}

/** Members to replace. One that is `undefined` is taken away. */
export type Changes<A> = { readonly [K in keyof A]?: A[K] | undefined };

/** An object with some members replaced. The others are read afresh each time, as an adapter may have getters. */
export function overlay<A extends object>(base: A, changes: Changes<A>): A {
  return new Proxy({} as A, {
    get(_, name) {
      if (Object.hasOwn(changes, name)) return Reflect.get(changes, name);
      const member: unknown = Reflect.get(base, name);
      return typeof member === "function" && name !== "native" ? member.bind(base) : member;
    },
  });
}
