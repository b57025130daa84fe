import { isLeft } from "fp-ts/lib/Either.js";
import type { Adapter } from "./contract/adapter.js";
import type { Call } from "./contract/call.js";
import type { Emit } from "./events.js";
import { likelyMarket } from "./market-hint.js";
import type { Market } from "./model/market.js";
import { type AsyncResult, done, fail, ok, type Result } from "./result.js";
import { ofRow } from "./rows.js";
import { misfit } from "./stale-markets.js";
import { DETACHED } from "./time/clock.js";
import { drivenOf } from "./time/driven-clock.js";
import { Lifetime } from "./time/lifetime.js";
import { Allowance } from "./util/allowance.js";
import { gather, Turns } from "./util/concurrency.js";
import { describe } from "./util/describe.js";
import { RecentMap } from "./util/recent-map.js";

/** The venue's markets, as an adapter sees them. */
export interface MarketDirectory {
  /** The markets in the venue's list, as last loaded. */
  readonly all: readonly Market[];
  /** Finds a market by the venue's exact id. */
  byId(id: string): Market | undefined;
  /** Adds a market that has been listed since the others were loaded. It fails if another has its symbol. */
  admit(market: Market): Result<Market>;
  /** Maps rows with their markets. One that is not known is fetched, so that no row is skipped. */
  mapRows<Row, A>(
    rows: readonly Row[],
    idOf: (row: Row) => string,
    mapper: (row: Row, market: Market) => A,
    call: Call,
  ): AsyncResult<A[]>;
  /** Fetches a list for one market or, if none is given, for each. */
  each<A>(market: Market | undefined, fetch: (market: Market) => AsyncResult<A[]>): AsyncResult<A[]>;
}

/** Unasked, the list is loaded three times at once at most, and then once in ten seconds. */
const REFRESH_BURST = 3;
const REFRESH_EVERY_MS = 10_000;
const MISS_BURST = 10;
const ROUTINE_MS = 3_600_000;
const SEARCH_EVERY_MS = 60_000;
const REMEMBERED_SEARCHES = 1000;

type Source = Pick<Adapter, "getMarkets" | "findMarket">;

export class Markets implements MarketDirectory {
  all: readonly Market[] = [];
  private readonly source: () => Source;
  private readonly emit: Emit;
  private readonly lifetime: Lifetime;
  private refreshing: AsyncResult<unknown> | undefined;
  private readonly refreshes = new Allowance(REFRESH_BURST, REFRESH_EVERY_MS);
  private readonly forCloses = new Allowance(REFRESH_BURST, REFRESH_EVERY_MS);
  private readonly misses = new Allowance(MISS_BURST, REFRESH_EVERY_MS);
  private readonly turns: Turns;
  private readonly searchedAt = new RecentMap<number>(REMEMBERED_SEARCHES);
  /** When a row's market was last looked for in vain. */
  private readonly missedAt = new RecentMap<number>(REMEMBERED_SEARCHES);
  private skipped = new Set<string>();
  private ids = new Map<string, Market>();
  /** By symbol and by id, in upper case. */
  private names = new Map<string, Market>();
  /** Markets that have left the list, or that only history names. */
  private readonly unlisted = new Map<string, Market>();

  constructor(source: () => Source, emit: Emit, lifetime: Lifetime = new Lifetime()) {
    this.source = source;
    this.emit = emit;
    this.lifetime = lifetime;
    this.turns = new Turns(lifetime);
  }

  /** A row that is skipped is reported, unless the load `isRoutine` and it was skipped the last time too. */
  async load(call: Call, isRoutine = false): AsyncResult<readonly Market[]> {
    const rows = await this.source().getMarkets(call);
    if (isLeft(rows)) return rows;
    const symbols = new Map<string, Market>();
    const skipped = new Set<string>();
    for (const row of rows.right) {
      const reason = isLeft(row) ? row.left.message : add(symbols, row.right);
      if (reason) skipped.add(reason);
      if (reason && !(isRoutine && this.skipped.has(reason))) this.emit({ type: "market_skipped", reason });
    }
    this.skipped = skipped;
    const before = this.all;
    this.index(symbols);
    for (const market of before) if (!this.ids.has(market.id)) this.keepUnlisted(closed(market));
    return ok(this.all);
  }

  /** Loads the list again, unless that has been done too often. Closes have an allowance of their own. */
  async refresh(call: Call): AsyncResult<unknown> {
    return this.mayRefresh(call) ? this.reload(call) : done;
  }

  /** Refreshes the list every hour, until the Exchange closes. */
  async keepFresh(): Promise<void> {
    if (drivenOf(this.lifetime.clock)) return;
    while (!isLeft(await this.lifetime.sleep(ROUTINE_MS, DETACHED))) await this.refresh(DETACHED);
  }

  /** Asks the venue for a market that its list lacks, such as a delisted one. Searches that find none are rationed. */
  search(name: string, call: Call): AsyncResult<unknown> {
    return this.turns.take("search", call, async (): AsyncResult<unknown> => {
      const now = this.lifetime.clock.monotonic();
      const isDue = now >= (this.searchedAt.get(name) ?? Number.NEGATIVE_INFINITY) + SEARCH_EVERY_MS;
      if (!isDue || this.unlisted.has(name) || !this.misses.hasRoom(now)) return done;
      const found = (await this.source().findMarket?.(name, call)) ?? ok(undefined);
      if (!isLeft(found) && found.right) this.keepUnlisted(found.right);
      else this.misses.spend(now);
      if (!isLeft(found) && !found.right) this.searchedAt.set(name, now);
      return found;
    });
  }

  admit(market: Market): Result<Market> {
    const known = this.ids.get(market.id);
    if (known) return ok(known);
    const symbols = new Map(this.all.map((each) => [each.symbol, each]));
    const reason = add(symbols, market);
    if (reason) return fail("unsupported", reason);
    this.index(symbols);
    return ok(market);
  }

  /** Finds a market by what a user typed. */
  find(symbol: unknown): Result<Market> {
    if (typeof symbol !== "string")
      return fail("invalid_request", `symbol must be text, not ${describe(symbol)}.`);
    const name = this.names.has(symbol) ? symbol : symbol.trim().toUpperCase();
    const market = this.names.get(name) ?? this.unlisted.get(name);
    if (market) return ok(market);
    const near = likelyMarket(name, this.all);
    return misfit(`Unknown symbol ${describe(symbol)}.${near ? ` Did you mean "${near.symbol}"?` : ""}`, {
      unknown: name,
    });
  }

  byId(id: string): Market | undefined {
    return this.ids.get(id) ?? this.unlisted.get(id);
  }

  async mapRows<Row, A>(
    rows: readonly Row[],
    idOf: (row: Row) => string,
    mapper: (row: Row, market: Market) => A,
    call: Call,
  ): AsyncResult<A[]> {
    const mapped: A[] = [];
    for (const row of rows) {
      const id = idOf(row);
      const fetched = this.byId(id) ? done : await this.fetch(id, call);
      if (isLeft(fetched)) return fetched;
      const market = this.byId(id);
      if (!market)
        return ofRow(
          fail("bad_reply", `A row names the market ${describe(id)}, which the venue does not list.`),
        );
      mapped.push(mapper(row, market));
    }
    return ok(mapped);
  }

  each<A>(market: Market | undefined, fetch: (market: Market) => AsyncResult<A[]>): AsyncResult<A[]> {
    return market ? fetch(market) : gather(this.all, fetch);
  }

  private index(symbols: ReadonlyMap<string, Market>): void {
    this.all = Object.freeze([...symbols.values()]);
    this.ids = new Map(this.all.map((market) => [market.id, market]));
    this.names = new Map([
      ...this.all.map((market) => [market.id.toUpperCase(), market] as const),
      ...symbols,
    ]);
  }

  private mayRefresh({ closes }: Call): boolean {
    if (this.refreshing) return true;
    const now = this.lifetime.clock.monotonic();
    const allowance = [this.refreshes, ...(closes ? [this.forCloses] : [])].find((each) => each.hasRoom(now));
    allowance?.spend(now);
    return allowance !== undefined;
  }

  /** Calls that overlap share a load. */
  private reload(call: Call): AsyncResult<unknown> {
    this.refreshing ??= this.load({ readLane: call.readLane, detached: true }, true)
      .catch(() => fail("bad_reply", "The adapter failed to read the markets."))
      .finally(() => {
        this.refreshing = undefined;
      });
    return this.lifetime.join(this.refreshing, call);
  }

  /** Every poll can meet the same row again, so a search that found nothing is not repeated at once. */
  private fetch(id: string, call: Call): AsyncResult<unknown> {
    return this.turns.take(`row ${id}`, call, async () => {
      const now = this.lifetime.clock.monotonic();
      const missedAt = this.missedAt.get(id) ?? Number.NEGATIVE_INFINITY;
      if (this.byId(id) || now < missedAt + REFRESH_EVERY_MS) return done;
      const search = async (): AsyncResult<unknown> => {
        const found = (await this.source().findMarket?.(id, call)) ?? ok(undefined);
        if (!isLeft(found) && found.right) this.keepUnlisted(found.right, id);
        return found;
      };
      const reload = (): AsyncResult<unknown> => this.reload(call);
      // No row may be lost to the allowance. Once that is spent, the list is only the last resort.
      for (const step of this.mayRefresh(call) ? [reload, search] : [search, reload]) {
        const result = await step();
        if (isLeft(result) || this.byId(id)) return result;
      }
      this.missedAt.set(id, now);
      return done;
    });
  }

  private keepUnlisted(market: Market, id: string = market.id): void {
    for (const name of [id, market.id.toUpperCase(), market.symbol]) this.unlisted.set(name, market);
  }
}

function closed(market: Market): Market {
  return Object.assign(Object.create(Object.getPrototypeOf(market)) as Market, market, { active: false });
}

/** Adds a market, or says why not. */
function add(symbols: Map<string, Market>, market: Market): string | undefined {
  const holder = symbols.get(market.symbol);
  if (!holder) symbols.set(market.symbol, market);
  return holder && holder.id !== market.id
    ? `${market.id} would share ${market.symbol} with ${holder.id}.`
    : undefined;
}
