// Holding brackets on a venue that takes no stops with an order.

import { isLeft } from "fp-ts/lib/Either.js";
import { Brackets, type LegsLook } from "../account/brackets.js";
import type { HeldStop } from "../account/held-stop.js";
import { reviewBrackets } from "../account/known-brackets.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import type { Stamp } from "../account/timeline.js";
import type { NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import { type AsyncResult, done, type Result } from "../result.js";
import { every } from "../time/clock.js";
import { Errand } from "../util/errand.js";
import { followOrders } from "./bracket-orders.js";
import { type Cause, tellOfClosing, tellOfDelay, tellOfRecovery, tellOfWaiting } from "./stop-news.js";
import { putStop, removeStop } from "./stop-writes.js";

/** How much longer than the venue's lateness a step may take before the program is told. */
const PATIENCE_MS = 3000;
/** How often the stops are looked for among the open orders, while no entry has those read anyway. */
const LIST_MS = 5000;
const CLOSING_PATIENCE_MS = 5000;
const CHECK_MS = 500;
const DELAYS = {
  position: "The size of the position is not known.",
  orders: "The open orders are slow to come.",
  fills: "The fills are slow to come.",
  write: "The venue is slow to confirm a change of stops.",
} as const;

/** A venue that takes the stops of only some orders has all of them looked after, or the two kinds would clash. */
export function holdsStopsHere({ adapter: { traits }, config }: Runtime): boolean {
  return config.clientStops === true && (!traits.attachesStops || traits.attachesNoStopsToTriggers === true);
}

/** Starts to look after an order's stops. It is called before the order is sent, so that no outcome is missed. */
export function holdStops(runtime: Runtime, request: NewOrder, record: OrderRecord): void {
  withBrackets(runtime, runtime.account.in(request.market), (brackets) => brackets.add(request, record));
}

/** Changes a market's brackets, and sees to it that they are looked after. */
export function withBrackets(
  runtime: Runtime,
  state: MarketState,
  change: (brackets: Brackets) => void,
): void {
  const isWatched = state.brackets !== undefined;
  state.brackets ??= new Brackets(state, runtime.account.timeline);
  change(state.brackets);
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
  private readonly gapRead: Errand;
  private listedAt: Stamp = Number.NEGATIVE_INFINITY;
  private fillsRuns = 0;
  /** Since when each step that can hang has been awaited. The position is, until a look finds it exactly. */
  private readonly awaited = new Map<keyof typeof DELAYS, Stamp>();

  constructor(runtime: Runtime, state: MarketState, brackets: Brackets) {
    this.runtime = runtime;
    this.state = state;
    this.brackets = brackets;
    this.orders = new Errand(runtime.lifetime);
    this.gapRead = new Errand(runtime.lifetime);
  }

  async run(): Promise<void> {
    const { runtime, state, brackets } = this;
    const { account, config, lifetime } = runtime;
    const stopListening = lifetime.onEnd(undefined, () => tellOfClosing(runtime, brackets));
    const stopChecking = every(runtime.clock, CHECK_MS, () => this.tellOfOverdue());
    let seen = brackets.version();
    const hasNews = (): boolean => brackets.isEmpty || brackets.version() !== seen;
    while (!lifetime.closed && !brackets.isEmpty) {
      const dueInMs = (this.next()?.retryAt ?? Number.POSITIVE_INFINITY) - account.timeline.now();
      if (dueInMs > 0) await account.until(hasNews, Math.min(config.streams.pollMs, dueInMs), {});
      if (lifetime.closed || brackets.isEmpty) break;
      const call: Call = hasNews() || this.next() ? { closes: true } : { background: true };
      this.followOrders(call);
      this.expect("position");
      const round = await account.stopTurns.take(state.market.id, {}, async () => {
        const looked = await reviewBrackets(runtime, state, brackets, this.gapRead, call);
        seen = brackets.version();
        this.report(looked);
        if (!isLeft(looked)) await this.write();
        return looked;
      });
      account.announce();
      if (isLeft(round)) await lifetime.sleep(config.streams.pollMs, {});
    }
    stopChecking();
    stopListening();
    state.brackets = undefined;
  }

  /** Nothing waits for this, so a list that hangs holds up no stop. */
  private followOrders(call: Call): void {
    const { runtime, state, brackets } = this;
    const now = runtime.account.timeline.now();
    if (this.orders.isRunning || (brackets.entries.size === 0 && now < this.listedAt + LIST_MS)) return;
    this.listedAt = now;
    this.expect("orders");
    this.orders.start(
      () => followOrders(runtime, state, brackets, call),
      () => {
        this.awaited.delete("orders");
        runtime.account.announce();
      },
    );
  }

  private report(looked: Result<LegsLook>): void {
    const { runtime, brackets } = this;
    const { result = done } = this.orders;
    // Without the orders, the fill of a trigger cannot be told from someone else's.
    const orders = brackets.entries.size > 0 ? result : done;
    const fills = (brackets.log.hasGap && this.gapRead.result) || done;
    const failure = [looked, orders, fills].find((each) => each._tag === "Left");
    if (failure) this.tell(failure.left, true);
    if (isLeft(looked) || !looked.right.isExact) return;
    this.awaited.delete("position");
    if (!failure && this.overdue().length === 0) tellOfRecovery(runtime, brackets);
  }

  /** Makes one write, as the position may have changed by the time that it is confirmed. */
  private async write(): Promise<void> {
    const { runtime, state, brackets } = this;
    const held = this.next();
    const now = runtime.account.timeline.now();
    if (!held || held.retryAt > now || runtime.lifetime.closed) return;
    held.triedAt = now;
    this.expect("write");
    await (held.price ? putStop(runtime, state, held) : removeStop(runtime, state, brackets, held));
    this.awaited.delete("write");
  }

  /** The stop to see to next. They take turns, and among new ones a stop-loss goes first, then a leftover. */
  private next(): HeldStop | undefined {
    const now = this.runtime.account.timeline.now();
    const rank = ({ price, field }: HeldStop): number => (!price ? 1 : field === "stopLoss" ? 0 : 2);
    const wait = ({ retryAt }: HeldStop): number => Math.max(0, retryAt - now);
    const due = [...this.brackets.stops].filter(({ isInPlace, isOnHold }) => !isInPlace && !isOnHold);
    return due.sort((a, b) => wait(a) - wait(b) || a.triedAt - b.triedAt || rank(a) - rank(b))[0];
  }

  private expect(step: keyof typeof DELAYS): void {
    if (!this.awaited.has(step)) this.awaited.set(step, this.runtime.account.timeline.now());
  }

  private overdue(): (keyof typeof DELAYS)[] {
    const { timeline } = this.runtime.account;
    const before = timeline.now() - timeline.ordersMs - PATIENCE_MS;
    const matters = (step: string): boolean => step !== "orders" || this.brackets.entries.size > 0;
    return [...this.awaited].flatMap(([step, at]) => (at < before && matters(step) ? [step] : []));
  }

  /** A review goes on without fills that hang, and then cannot tell a position from a later one. */
  private watchFills(): void {
    const { runs, isRunning } = this.state.fillsRead;
    if (runs !== this.fillsRuns) this.awaited.delete("fills");
    this.fillsRuns = runs;
    if (isRunning) this.expect("fills");
  }

  private tellOfOverdue(): void {
    this.watchFills();
    for (const step of this.overdue())
      this.tell({ kind: "timeout", message: DELAYS[step] }, step === "orders");
    const { runtime, brackets } = this;
    if (!runtime.lifetime.closed)
      tellOfWaiting(runtime, brackets, runtime.account.timeline.ordersMs + PATIENCE_MS);
  }

  private tell(cause: Cause, areOrdersUnseen: boolean): void {
    if (!this.runtime.lifetime.closed) tellOfDelay(this.runtime, this.brackets, cause, areOrdersUnseen);
  }
}
