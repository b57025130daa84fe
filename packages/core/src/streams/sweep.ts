import { isLeft } from "fp-ts/lib/Either.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, failedAs, ok } from "../result.js";
import { gather } from "../util/concurrency.js";

/** How long a row is remembered after REST has stopped returning it, in case a socket repeats it. */
const REMEMBERED_MS = 10 * 60_000;

/** Reads one market, or the whole account, from a time on. Resolves to whether it found anything new. */
export type Visit = (market: Market | undefined, since: number) => AsyncResult<boolean>;

/** How many markets that have never been read a round takes on. */
const UNREAD_PER_ROUND = 8;

/**
 * Walks the account's history in overlapping steps, so that nothing falls between two polls.
 *
 * Where lists cost a request for each market, a round visits the markets known to be in use and one other in
 * rotation, or several while some have never been read. Each market keeps its own place, so activity
 * elsewhere is found late but never missed.
 */
export class Sweep {
  /** The first moment covered, on the venue's own grid of times. */
  readonly start: number;
  private readonly runtime: Runtime;
  private readonly market: Market | undefined;
  /** When each market's last whole reading began. The empty id stands for the whole account. */
  private readonly readAt = new Map<string, number>();
  private readonly busy = new Set<string>();
  private rotation = 0;

  constructor(runtime: Runtime, market: Market | undefined, since: number) {
    const { timeResolutionMs } = runtime.adapter.traits;
    this.runtime = runtime;
    this.market = market;
    this.start = since - (since % timeResolutionMs);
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

  async round(visit: Visit): AsyncResult<boolean> {
    const found = await gather(this.scopes(), async (market) => {
      const startedAt = this.runtime.now();
      const visited = await visit(market, this.since(market));
      // A venue may refuse to speak of a closed contract, which must not end the whole account's stream.
      const isClosed = !this.market && market?.active === false && failedAs(visited, "invalid_request");
      const isNew = isClosed ? ok(false) : visited;
      if (isLeft(isNew)) return isNew;
      this.readAt.set(market?.id ?? "", startedAt);
      if (market && isNew.right) this.favour(market);
      return ok([isNew.right]);
    });
    return isLeft(found) ? found : ok(found.right.includes(true));
  }

  private since(market: Market | undefined): number {
    const readAt = this.readAt.get(market?.id ?? "") ?? 0;
    return Math.max(this.start, readAt - this.runtime.config.streams.overlapMs);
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
    return [...markets.all.filter(isBusy), ...others];
  }
}
