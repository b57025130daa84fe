import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { ExchangeError } from "../errors.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, chain, failedAs, map, ok, type Result } from "../result.js";
import { skipReporter } from "../rows.js";
import { countingSleep } from "../time/sleep-watch.js";
import { gather } from "../util/concurrency.js";
import { RecentMap } from "../util/recent-map.js";
import { unlistedMarket, unlistedName } from "../whole-market-rows.js";
import * as input from "./input.js";
import { sortedBy } from "./lists.js";
import type { Operations, Runtime } from "./runtime.js";

/** A market list that is older than this is read again, if a scan cannot show it to be whole or casts doubt on it. */
const LIST_LIFE_MS = 60_000;
const REMEMBERED_NAMES = 5000;

interface Named {
  readonly symbol: string;
}

/** One thing that every market has, or every perpetual. */
interface Source<A> {
  has(market: Market): boolean;
  /** Gives nothing, or fails as `unsupported`, on a venue that has no such call. */
  atOnce(call: Call): AsyncResult<A[]> | undefined;
  one(market: Market, call: Call): AsyncResult<A>;
}

interface Scan<A> {
  readonly rows: readonly A[];
  readonly skips: readonly ExchangeError[];
}

export function wholeMarketOperations(runtime: Runtime): Pick<Operations, "getTickers" | "getFundingRates"> {
  const { adapter, markets } = runtime;
  const clock = countingSleep(runtime.clock);
  const report = skipReporter(runtime.emit);
  /** Names that a fresh list lacked too. Each costs one load at once, and then waits until the list is old. */
  const lookedFor = new RecentMap<true>(REMEMBERED_NAMES);
  let listedAt = clock.monotonic();
  const isListOld = (): boolean => clock.monotonic() - listedAt > LIST_LIFE_MS;

  function isInactive({ symbol }: Named): boolean {
    const market = markets.find(symbol);
    return !isLeft(market) && !market.right.active;
  }

  /** Says whether the list was loaded. A scan is worth having on an old list, so a failure ends nothing. */
  async function refresh(call: Call): Promise<boolean> {
    const before = markets.all;
    await markets.refresh(call);
    if (markets.all !== before) listedAt = clock.monotonic();
    return markets.all !== before;
  }

  async function atOnce<A extends Named>(
    source: Source<A>,
    call: Call,
  ): Promise<Result<Scan<A>> | undefined> {
    const skips: ExchangeError[] = [];
    const read = await source.atOnce({ ...call, onUnreadable: (error) => void skips.push(error) });
    if (!read || failedAs(read, "unsupported")) return undefined;
    return map(read, (rows) => {
      const unknown = rows.filter(({ symbol }) => isLeft(markets.find(symbol)));
      return { rows, skips: [...skips, ...unknown.map(({ symbol }) => unlistedMarket(symbol))] };
    });
  }

  async function oneByOne<A>(source: Source<A>, call: Call): AsyncResult<Scan<A>> {
    if (isListOld()) await refresh(call);
    const skips: ExchangeError[] = [];
    const read = await gather(markets.all.filter(source.has), async (market): AsyncResult<A[]> => {
      const row = await source.one(market, call);
      // These say something of one market, such as that it has closed. Any other failure would meet the rest too.
      if (!isLeft(row) || !failedAs(row, "bad_reply", "invalid_request", "not_found", "rejected"))
        return map(row, (value) => [value]);
      const { kind, message, code } = row.left;
      skips.push(new ExchangeError(kind, `${market.symbol}: ${message}`, { code }));
      return ok([]);
    });
    return map(read, (rows) => ({ rows, skips }));
  }

  async function scan<A extends Named>(source: Source<A>, call: Call): AsyncResult<Scan<A>> {
    const first = await atOnce(source, call);
    if (!first) return oneByOne(source, call);
    if (isLeft(first)) return first;
    const strangers = first.right.skips.flatMap((error) => unlistedName(error) ?? []);
    // A venue can show a row for a market before it lists it, or before it opens.
    const mayHaveOpened = isListOld() && (strangers.length > 0 || first.right.rows.some(isInactive));
    if (!mayHaveOpened && strangers.every((name) => lookedFor.get(name))) return first;
    const before = new Set(markets.all.map(({ id }) => id));
    if (!(await refresh(call))) return first;
    for (const name of strangers) lookedFor.set(name, true);
    const hasNew = markets.all.some(({ id }) => !before.has(id));
    return (hasNew && (await atOnce(source, call))) || first;
  }

  async function read<A extends Named>(source: Source<A>, call: Call): AsyncResult<A[]> {
    const scanned = await scan(source, call);
    const allowed = runtime.lifetime.check(call.signal);
    if (isLeft(allowed)) return allowed;
    return chain(scanned, ({ rows, skips }): Result<A[]> => {
      const symbols = new Set(markets.all.filter(source.has).map(({ symbol }) => symbol));
      const wanted = rows.filter(({ symbol }) => symbols.has(symbol));
      // An empty list must not pass for a venue that has no markets.
      if (wanted.length === 0 && symbols.size > 0 && skips[0]) return left(skips[0]);
      for (const skip of skips) report(skip);
      return ok(sortedBy(wanted, ({ symbol }) => symbol));
    });
  }

  return {
    getTickers: async (options) =>
      chain(input.callOf(options), (call) =>
        read(
          {
            has: ({ active }) => active,
            atOnce: (each) => adapter.getTickers?.(each),
            one: (market, each) => adapter.getTicker(market, each),
          },
          call,
        ),
      ),

    async getFundingRates(options) {
      const one = runtime.capabilities.fundingRate && adapter.getFundingRate?.bind(adapter);
      if (!one) return input.unsupported(runtime, "funding rates");
      const has = ({ active, expiry }: Market): boolean => active && expiry === undefined;
      return chain(input.callOf(options), (call) =>
        read({ has, atOnce: (each) => adapter.getFundingRates?.(each), one }, call),
      );
    },
  };
}
