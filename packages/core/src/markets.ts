import { isLeft } from "fp-ts/lib/Either.js";
import type { Adapter } from "./contract/adapter.js";
import type { Call } from "./contract/call.js";
import type { Emit } from "./events.js";
import type { Market } from "./model/market.js";
import { type AsyncResult, done, fail, ok, type Result } from "./result.js";
import { Lifetime } from "./time/lifetime.js";
import { gather } from "./util/concurrency.js";
import { describe, nearest } from "./util/describe.js";

/** The venue's markets, as an adapter sees them. */
export interface MarketDirectory {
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

const REFRESH_EVERY_MS = 10_000;

type Source = Pick<Adapter, "getMarkets" | "findMarket">;

export class Markets implements MarketDirectory {
  all: readonly Market[] = [];
  private readonly source: () => Source;
  private readonly emit: Emit;
  private readonly lifetime: Lifetime;
  private refreshed: { readonly at: number; readonly result: AsyncResult<readonly Market[]> } | undefined;
  private ids = new Map<string, Market>();
  /** By symbol and by id, in upper case. */
  private names = new Map<string, Market>();
  /** Markets that only history names. */
  private readonly unlisted = new Map<string, Market>();

  constructor(source: () => Source, emit: Emit, lifetime: Lifetime = new Lifetime()) {
    this.source = source;
    this.emit = emit;
    this.lifetime = lifetime;
  }

  async load(call: Call): AsyncResult<readonly Market[]> {
    const rows = await this.source().getMarkets(call);
    if (isLeft(rows)) return rows;
    const symbols = new Map<string, Market>();
    for (const row of rows.right) {
      const reason = isLeft(row) ? row.left.message : add(symbols, row.right);
      if (reason) this.emit({ type: "market_skipped", reason });
    }
    this.index(symbols);
    return ok(this.all);
  }

  /** Loads the list again, at most once in ten seconds. Calls in between share that load and its result. */
  refresh(call: Call): AsyncResult<readonly Market[]> {
    const at = this.lifetime.clock.monotonic();
    if (!this.refreshed || at - this.refreshed.at >= REFRESH_EVERY_MS)
      this.refreshed = { at, result: this.load({ ...call, signal: undefined }) };
    return this.lifetime.race(this.refreshed.result, call.signal);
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
    const started = this.all.find((candidate) => candidate.symbol.startsWith(`${name}:`));
    const near = started ?? this.names.get(nearest(name, [...this.names.keys()]) ?? "");
    return fail(
      "invalid_request",
      `Unknown symbol ${describe(symbol)}.${near ? ` Did you mean "${near.symbol}"?` : ""}`,
    );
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
        return fail("bad_reply", `A row names the market ${describe(id)}, which the venue does not list.`);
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

  private async fetch(id: string, call: Call): AsyncResult<unknown> {
    const loaded = await this.load(call);
    if (isLeft(loaded) || this.ids.has(id)) return loaded;
    const found = (await this.source().findMarket?.(id, call)) ?? ok(undefined);
    if (!isLeft(found) && found.right)
      this.unlisted.set(id, found.right).set(found.right.symbol, found.right);
    return found;
  }
}

/** Adds a market, or says why not. */
function add(symbols: Map<string, Market>, market: Market): string | undefined {
  const holder = symbols.get(market.symbol);
  if (!holder) symbols.set(market.symbol, market);
  return holder && holder.id !== market.id
    ? `${market.id} would share ${market.symbol} with ${holder.id}.`
    : undefined;
}
