// The pushed orders and fills of a venue with two books.

import type { Sink, Subscription } from "../contract/streams.js";
import type { Fill, Order } from "../model/order.js";
import { joined, originOfFill, renamed, traceFills, traceOrders } from "./origins.js";
import { type Books, nameOf } from "./parts.js";
import { WaitingRoom } from "./waiting-room.js";

/** A fill's order is usually pushed with it, or acknowledged at about the same time. */
const FILL_GRACE_MS = 250;

/** Makes several subscriptions look like one, which is live while all of them are. */
class Sources<A> implements Subscription {
  readonly subscriptions: (Subscription | undefined)[] = [];
  onStop = (): void => {};
  private readonly sink: Sink<A>;
  private readonly states: ("down" | "live" | "ended")[] = [];

  constructor(sink: Sink<A>) {
    this.sink = sink;
  }

  /** Make every sink before the first subscription, which may go live at once. */
  sinkFor<B>(next: (value: B) => void): Sink<B> {
    const { sink, states } = this;
    const index = states.push("down") - 1;
    return {
      detached: sink.detached,
      next,
      live() {
        states[index] = "live";
        if (!states.includes("down")) sink.live();
      },
      stale() {
        states[index] = "down";
        sink.stale();
      },
      poll() {
        states[index] = "down";
        sink.poll?.();
      },
      end() {
        states[index] = "ended";
        if (states.every((state) => state === "ended")) sink.end?.();
      },
      fail: (error) => sink.fail(error),
    };
  }

  /** Has core fetch what it has missed. While a source is down it does so anyway. */
  noteGap(): void {
    if (this.states.includes("down")) return;
    this.sink.stale();
    this.sink.live();
  }

  stop(): void {
    this.onStop();
    for (const subscription of this.subscriptions) subscription?.stop();
  }

  renew(): void {
    for (const subscription of this.subscriptions) subscription?.renew?.();
  }
}

export function watchOrders(books: Books, sink: Sink<Order[]>): Subscription {
  const { ordinary, triggers, links } = books;
  const sources = new Sources(sink);
  const room = new WaitingRoom<Order>(books, {
    graceMs: 0,
    detached: sink.detached,
    laneOf: ({ symbol, id }) => nameOf(symbol, id),
    originOf: (order) => links.identify(order),
    trace: (orders, call) => traceOrders(books, orders, call),
    show: joined,
    deliver: (orders) => sink.next(orders),
    onGap: () => sources.noteGap(),
  });
  sources.onStop = () => room.close();
  const ofOrders = sources.sinkFor<Order[]>((orders) => room.add(orders));
  if (triggers.watchTriggers) {
    sources.subscriptions.push(
      triggers.watchTriggers(
        sources.sinkFor((rows) => sink.next(rows.map((row) => links.read(row).alone()))),
      ),
    );
  }
  sources.subscriptions.push(ordinary.streams?.orders?.(ofOrders));
  return sources;
}

export function watchFills(books: Books, sink: Sink<Fill[]>): Subscription {
  const { ordinary, links } = books;
  const sources = new Sources(sink);
  const room = new WaitingRoom<Fill>(books, {
    graceMs: FILL_GRACE_MS,
    detached: sink.detached,
    laneOf: ({ symbol }) => symbol,
    originOf: (fill) => originOfFill(books, fill),
    trace: (fills, call) => traceFills(books, fills, call),
    show: renamed,
    deliver: (fills) => sink.next(fills),
    onGap: () => sources.noteGap(),
  });
  sources.onStop = () => room.close();
  // The orders only save lookups, so the fills go on without them.
  const hints: Sink<Order[]> = {
    detached: true,
    next(orders) {
      for (const order of orders) links.identify(order);
    },
    live() {},
    stale() {},
    fail() {},
  };
  sources.subscriptions.push(
    ordinary.streams?.orders?.(hints),
    ordinary.streams?.fills?.(sources.sinkFor((fills) => room.add(fills))),
  );
  return sources;
}
