import { isLeft } from "fp-ts/lib/Either.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, ok } from "../result.js";
import { gather } from "../util/concurrency.js";

/** Reads one market, or the whole account, from a time on. Resolves to whether it found anything new. */
export type Visit = (market: Market | undefined, since: number) => AsyncResult<boolean>;

/**
 * Walks the account's history in overlapping steps, so that nothing falls between two polls.
 *
 * Where lists cost a request for each market, a round visits the markets known to be in use and one other in
 * rotation. Each market keeps its own place, so activity elsewhere is found late but never missed.
 */
export class Sweep {
  private readonly runtime: Runtime;
  private readonly market: Market | undefined;
  private readonly start: number;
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

  /** No later round reads further back than this. */
  floor(): number {
    return this.scopes(true).reduce(
      (floor, market) => Math.min(floor, this.since(market)),
      Number.POSITIVE_INFINITY,
    );
  }

  /** Gives a market a visit in every round. */
  favour(market: Market): void {
    this.busy.add(market.id);
  }

  async round(everyMarket: boolean, visit: Visit): AsyncResult<boolean> {
    const found = await gather(this.scopes(everyMarket), async (market) => {
      const startedAt = this.runtime.now();
      const isNew = await visit(market, this.since(market));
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

  private scopes(everyMarket: boolean): readonly (Market | undefined)[] {
    const { adapter, markets, memory } = this.runtime;
    if (this.market || !adapter.traits.listsByMarket) return [this.market];
    if (everyMarket) return markets.all;
    const isBusy = ({ id }: Market): boolean => this.busy.has(id) || memory.tradedMarkets.has(id);
    const idle = markets.all.filter((market) => !isBusy(market));
    const turn = this.rotation++ % Math.max(1, idle.length);
    return [...markets.all.filter(isBusy), ...idle.slice(turn, turn + 1)];
  }
}
