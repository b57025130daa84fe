// Holding brackets on a venue that takes no stops with an order.

import { isLeft } from "fp-ts/lib/Either.js";
import { Brackets } from "../account/brackets.js";
import type { HeldStop } from "../account/held-stop.js";
import { reviewBrackets } from "../account/known-brackets.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import type { NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done } from "../result.js";
import { Alarm } from "../time/alarm.js";
import { Errand } from "../util/errand.js";
import { followOrders } from "./bracket-orders.js";
import { type Cause, tellOfAll, tellOfStop } from "./stop-news.js";
import { putStop, removeStop } from "./stop-writes.js";

/** How much longer than the venue's lateness a step may take before the program is told. */
const PATIENCE_MS = 3000;
const CLOSING_PATIENCE_MS = 5000;

/** Starts to look after an order's stops. It is called before the order is sent, so that no outcome is missed. */
export function holdStops(runtime: Runtime, request: NewOrder, record: OrderRecord): void {
  const state = runtime.account.in(request.market);
  const isWatched = state.brackets !== undefined;
  state.brackets ??= new Brackets(state, runtime.account.timeline);
  state.brackets.add(request, record);
  if (!isWatched) void new Warden(runtime, state, state.brackets).run();
}

/** Closes once the entries that have traded have their stops, and the ended positions have none, or soon. */
export function closeAfterStops(runtime: Runtime, close: () => AsyncResult<void>): AsyncResult<void> {
  const { account } = runtime;
  const since = account.timeline.now();
  const isSettled = (): boolean =>
    account.known().every(({ brackets }) => brackets?.isSettled(since) ?? true);
  if (isSettled()) return close();
  for (const { brackets } of account.known()) if (brackets) brackets.wantedAt = since;
  account.announce();
  return account.until(isSettled, 4 * account.timeline.ordersMs + CLOSING_PATIENCE_MS, {}).then(close);
}

/** Looks after one market's brackets for as long as there are any, and keeps the program running meanwhile. */
class Warden {
  private readonly runtime: Runtime;
  private readonly state: MarketState;
  private readonly brackets: Brackets;
  private readonly orders: Errand;
  private readonly overdue: Alarm;
  /** Set from a look that began until one is sure. */
  private isLooking = false;
  private hasToldOfBlindness = false;

  constructor(runtime: Runtime, state: MarketState, brackets: Brackets) {
    this.runtime = runtime;
    this.state = state;
    this.brackets = brackets;
    this.orders = new Errand(runtime.lifetime);
    this.overdue = new Alarm(runtime.clock);
  }

  async run(): Promise<void> {
    const { runtime, state, brackets } = this;
    const { account, config, lifetime } = runtime;
    const stopListening = lifetime.onEnd(undefined, () =>
      tellOfAll(runtime, brackets, "abandoned", { kind: "aborted", message: "The exchange was closed." }),
    );
    let seen = brackets.version();
    const hasNews = (): boolean => brackets.isEmpty || brackets.version() !== seen;
    while (!lifetime.closed && !brackets.isEmpty) {
      const pauseMs = Math.min(
        config.streams.pollMs,
        (this.next()?.retryAt ?? Infinity) - account.timeline.now(),
      );
      if (pauseMs > 0) await account.until(hasNews, pauseMs, {});
      if (lifetime.closed || brackets.isEmpty) break;
      const call: Call = hasNews() || this.next() ? { closes: true } : { background: true };
      this.orders.start(
        () => followOrders(runtime, state, brackets, call),
        () => account.announce(),
      );
      this.expectPosition();
      const round = await account.stopTurns.take(state.market.id, {}, async () => {
        const looked = await this.look(call);
        seen = brackets.version();
        if (!isLeft(looked)) await this.write();
        return looked;
      });
      account.announce();
      if (isLeft(round)) await lifetime.sleep(config.streams.pollMs, {});
    }
    this.overdue.clear();
    stopListening();
    state.brackets = undefined;
  }

  /** Brings what is due up to date. */
  private async look(call: Call): AsyncResult<unknown> {
    const { runtime, state, brackets } = this;
    const seen = await reviewBrackets(runtime, state, brackets, call);
    const { result = done } = this.orders;
    // Without the orders, a fill of a trigger cannot be told from someone else's.
    const failure = isLeft(seen) ? seen : brackets.entries.size > 0 && isLeft(result) ? result : undefined;
    if (failure) this.tellOfBlindness(failure.left);
    if (isLeft(seen) || !seen.right.isExact) return seen;
    this.overdue.clear();
    this.isLooking = false;
    if (failure) return seen;
    this.hasToldOfBlindness = false;
    for (const held of brackets.stops) {
      if (!held.told || !held.isInPlace) continue;
      held.told = undefined;
      tellOfStop(runtime, held, "set");
    }
    return seen;
  }

  /** Makes one write, as the position may have changed by the time that it is confirmed. */
  private async write(): Promise<void> {
    const { runtime, state, brackets } = this;
    const held = this.next();
    if (!held || held.retryAt > runtime.account.timeline.now() || runtime.lifetime.closed) return;
    held.triedAt = runtime.account.timeline.now();
    const slow = { kind: "timeout", message: "The venue is slow to confirm a change of stops." } as const;
    const cancel = runtime.clock.after(runtime.account.timeline.ordersMs + PATIENCE_MS, () => {
      if (!runtime.lifetime.closed) this.tellOfBlindness(slow);
    });
    await (held.price
      ? putStop(runtime, state, held, held.price)
      : removeStop(runtime, state, brackets, held));
    cancel();
  }

  /** The stop to see to next. They take turns, and among new ones a stop-loss goes first, then a leftover. */
  private next(): HeldStop | undefined {
    const now = this.runtime.account.timeline.now();
    const rank = ({ price, field }: HeldStop): number => (!price ? 1 : field === "stopLoss" ? 0 : 2);
    const wait = ({ retryAt }: HeldStop): number => Math.max(0, retryAt - now);
    const due = [...this.brackets.stops].filter(({ isInPlace }) => !isInPlace);
    return due.sort((a, b) => wait(a) - wait(b) || a.triedAt - b.triedAt || rank(a) - rank(b))[0];
  }

  /** A read can hang, and the position can stay in doubt, for much longer than the program should go untold. */
  private expectPosition(): void {
    if (this.isLooking) return;
    this.isLooking = true;
    this.overdue.set(this.runtime.account.timeline.ordersMs + PATIENCE_MS, () =>
      this.tellOfBlindness({ kind: "timeout", message: "The position is not known." }),
    );
  }

  private tellOfBlindness(cause: Cause): void {
    if (this.hasToldOfBlindness || this.runtime.lifetime.closed) return;
    this.hasToldOfBlindness = true;
    tellOfAll(this.runtime, this.brackets, "failed", cause);
  }
}
