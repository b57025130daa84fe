import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, failedAs, ok } from "../result.js";
import { markPresent } from "../time/present.js";
import { gather } from "../util/concurrency.js";

/** How long a row is remembered after REST has stopped returning it, in case a socket repeats it. */
const REMEMBERED_MS = 10 * 60_000;

/** Reads one market, or the whole account, from a time on. Resolves to whether it found anything new. */
export type Visit = (market: Market | undefined, since: number) => AsyncResult<boolean>;

/** How many markets that have never been read a round takes on. */
const UNREAD_PER_ROUND = 8;
/** How often the market list is read again, where a contract that it lacks would never be visited. */
const RELIST_MS = 5 * 60_000;
const BACKGROUND: Call = { background: true };

/**
 * Walks the account's history in overlapping steps, so that nothing falls between two polls.
 *
 * Where lists cost a request for each market, a round visits the markets known to be in use and one other in
 * rotation, or several while some have never been read. Each market keeps its own place, so activity
 * elsewhere is found late but never missed. One that leaves the list gets a last visit.
 */
export class Sweep {
  private readonly runtime: Runtime;
  private readonly market: Market | undefined;
  /** When each market's last whole reading began. The empty id stands for the whole account. */
  private readonly readAt = new Map<string, number>();
  /** When each market's latest readings began, back to the last whose rows the latest must have shown. */
  private readonly visits = new Map<string, number[]>();
  /** Set where rows are found by when they began but appear only when they end, as orders in a history do. */
  looksBehindGaps = false;
  private readonly busy = new Set<string>();
  /** The markets that have been listed and not yet had a last visit, by id. */
  private readonly known = new Map<string, Market>();
  private readonly from: () => number;
  private listedAt: number;
  private rotation = 0;

  /** Without `since`, it starts now. */
  constructor(runtime: Runtime, market: Market | undefined, since?: number) {
    this.runtime = runtime;
    this.market = market;
    this.from = since === undefined ? markPresent(runtime) : () => since;
    this.listedAt = runtime.now();
  }

  /** The first moment covered, on the venue's own grid of times. */
  get start(): number {
    const from = this.from();
    return from - (from % this.runtime.adapter.traits.timeResolutionMs);
  }

  /** Rows from before this moment will not come again, and can be forgotten. */
  horizon(): number {
    const scopes = this.isOneScope() ? [this.market] : this.runtime.markets.all;
    return Math.min(this.runtime.now(), ...scopes.map((market) => this.since(market))) - REMEMBERED_MS;
  }

  /** Gives a market a visit in every round. */
  favour(market: Market): void {
    this.busy.add(market.id);
  }

  async round(visit: Visit, call: Call = BACKGROUND): AsyncResult<boolean> {
    const { markets, venueClock } = this.runtime;
    const current = await venueClock.current(call);
    if (isLeft(current)) return current;
    let relisting: Promise<unknown> | undefined;
    const relist = (): Promise<unknown> => {
      this.listedAt = this.runtime.now();
      relisting ??= markets.load(call, true);
      return relisting;
    };
    if (!this.isOneScope() && this.runtime.now() - this.listedAt >= RELIST_MS) await relist();

    const found = await gather(this.scopes(), async (market) => {
      const startedAt = this.runtime.now();
      const visited = await visit(market, this.since(market));
      // A venue may refuse to speak of a closed contract, which must not end the whole account's stream.
      const mayBeClosed =
        !this.market && market && failedAs(visited, "invalid_request", "rejected", "not_found");
      if (mayBeClosed && this.isOpen(market)) await relist();
      const isNew = mayBeClosed && !this.isOpen(market) ? ok(false) : visited;
      if (isLeft(isNew)) return isNew;
      this.noteRead(market?.id ?? "", startedAt);
      if (market && !markets.all.some(({ id }) => id === market.id)) this.known.delete(market.id);
      if (market && isNew.right) this.favour(market);
      return ok([isNew.right]);
    });
    return isLeft(found) ? found : ok(found.right.includes(true));
  }

  private isOpen(market: Market): boolean {
    return this.runtime.markets.all.some(({ id, active }) => id === market.id && active);
  }

  private noteRead(id: string, at: number): void {
    this.readAt.set(id, at);
    if (!this.looksBehindGaps) return;
    const visits = [...(this.visits.get(id) ?? []), at];
    const shown = visits.findLastIndex((time) => time <= at - this.runtime.account.timeline.ordersMs);
    this.visits.set(id, visits.slice(Math.max(0, shown)));
  }

  private since(market: Market | undefined): number {
    const { config, account } = this.runtime;
    const readAt = this.readAt.get(market?.id ?? "") ?? 0;
    const settledAt =
      (this.visits.get(market?.id ?? "")?.[0] ?? Number.POSITIVE_INFINITY) - account.timeline.ordersMs;
    return Math.max(this.start, Math.min(readAt - config.streams.overlapMs, settledAt));
  }

  private isOneScope(): boolean {
    return this.market !== undefined || !this.runtime.adapter.traits.listsByMarket;
  }

  private scopes(): readonly (Market | undefined)[] {
    if (this.isOneScope()) return [this.market];
    const { markets, account } = this.runtime;
    const isBusy = ({ id }: Market): boolean => this.busy.has(id) || account.tradedMarkets.has(id);
    const idle = markets.all.filter((market) => !isBusy(market));
    const unread = idle.filter(({ id }) => !this.readAt.has(id));
    const turn = this.rotation++ % Math.max(1, idle.length);
    const others = unread.length > 0 ? unread.slice(0, UNREAD_PER_ROUND) : idle.slice(turn, turn + 1);
    for (const market of markets.all) this.known.set(market.id, market);
    const listed = new Set(markets.all);
    const departed = [...this.known.values()].filter((market) => !listed.has(market));
    return [...markets.all.filter(isBusy), ...others, ...departed];
  }
}
