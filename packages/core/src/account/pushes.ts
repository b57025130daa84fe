import type { LegUpdate, Sink, Subscription } from "../contract/streams.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Ticker } from "../model/market-data.js";
import type { Fill, Order } from "../model/order.js";
import type { MarketState } from "./market-state.js";
import type { Stamp } from "./timeline.js";

/** Subscriptions that feed the account state, and that never keep a finished program running. */
export class Pushes {
  private readonly runtime: Runtime;
  private readonly subscriptions: (Subscription | undefined)[] = [];
  private readonly liveAt: (Stamp | undefined)[] = [];
  private heardAt: Stamp = Number.NEGATIVE_INFINITY;
  /** Set once one of them is not on offer, or has ended for good. */
  hasFailed = false;

  private constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  /** The account's orders, fills and positions. */
  static ofAccount(runtime: Runtime): Pushes {
    const { account, adapter } = runtime;
    const pushes = new Pushes(runtime);
    const { orders, fills, positions } = adapter.streams ?? {};
    pushes.hasFailed = !mayUseSockets(runtime) || !orders || !fills || !positions;
    if (pushes.hasFailed) return pushes;
    pushes.add(
      (sink) => adapter.streams?.orders?.(sink),
      (rows: Order[]) => account.observeOrders(rows, { at: account.timeline.now(), by: "push" }),
    );
    pushes.add<Fill[]>((sink) => adapter.streams?.fills?.(sink), account.observeFills.bind(account));
    pushes.add<LegUpdate[]>((sink) => adapter.streams?.positions?.(sink), account.observeLegs.bind(account));
    return pushes;
  }

  /** A market's mark price. */
  static ofMark(runtime: Runtime, state: MarketState): Pushes {
    const pushes = new Pushes(runtime);
    // A socket that serves the mark alone is not worth keeping, as such a venue is polled anyway.
    if (!mayUseSockets(runtime) || !runtime.adapter.streams?.orders) return pushes;
    pushes.add<Ticker>(
      (sink) => runtime.adapter.streams?.ticker?.(state.market, sink),
      ({ markPrice }) => {
        if (markPrice) state.mark = { price: markPrice, at: runtime.account.timeline.now() };
      },
    );
    return pushes;
  }

  /** Since when all of them have been live without a break. */
  liveSince(): Stamp | undefined {
    if (this.hasFailed || this.liveAt.includes(undefined)) return undefined;
    return Math.max(...this.liveAt.filter((at) => at !== undefined));
  }

  /** Subscribes again if nothing has been pushed since a moment, for a caller who knows that something was due. */
  renewIfSilentSince(stamp: Stamp): void {
    if (this.heardAt < stamp) for (const subscription of this.subscriptions) subscription?.renew?.();
  }

  stop(): void {
    for (const subscription of this.subscriptions) subscription?.stop();
  }

  private add<A>(
    subscribe: (sink: Sink<A>) => Subscription | undefined,
    onPush: (value: A) => unknown,
  ): void {
    const { account } = this.runtime;
    const index = this.liveAt.push(undefined) - 1;
    const setLive = (at: Stamp | undefined): void => {
      this.liveAt[index] = at;
      account.announce();
    };
    const subscription = subscribe({
      detached: true,
      next: (value) => {
        this.heardAt = account.timeline.now();
        onPush(value);
      },
      live: () => setLive(account.timeline.now()),
      stale: () => setLive(undefined),
      fail: () => {
        this.hasFailed = true;
        setLive(undefined);
      },
    });
    this.subscriptions.push(subscription);
  }
}

/** Someone who has replaced `fetch` alone, as a test does, expects no other traffic. */
function mayUseSockets({ config }: Runtime): boolean {
  return config.fetch === undefined || config.openSocket !== undefined;
}
