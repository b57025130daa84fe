import { isLeft } from "fp-ts/lib/Either.js";
import { everyOrderMs, spanInWords } from "../account/retention.js";
import type { HistoryRange } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import type { Market } from "../model/market.js";
import { DAY_MS } from "../model/market-data.js";
import { type Fill, isFinal, type Order } from "../model/order.js";
import { type AsyncResult, all, chain, done, fail, map, ok, type Result } from "../result.js";
import { readAtPresent } from "../time/present.js";
import type { HistoryOptions } from "./api.js";
import * as input from "./input.js";
import { checkRange, forAdapter, limited, oldestFirst, type RangeInput, rowLimit, within } from "./lists.js";
import type { Operations, Runtime } from "./runtime.js";

const DEFAULT_SPAN_MS = 7 * DAY_MS;
/** An open range ends this far ahead, because our clock may lag the venue's. */
const AHEAD_MS = 60_000;

/** For how long a venue keeps every row of a history, and for how long any. */
interface Kept {
  readonly wholeMs: number | undefined;
  readonly anyMs: number | undefined;
}

/** One kind of history. `fetch` gives `undefined` on a venue that does not have it. */
interface Source<A> {
  readonly name: string;
  readonly kept: Kept;
  fetch(range: HistoryRange, call: Call): AsyncResult<A[]> | undefined;
  timeOf(row: A): number;
}

interface HistoryRow {
  readonly id: string;
  readonly symbol: string | undefined;
}

type History = Pick<
  Operations,
  "getOrderHistory" | "getFills" | "getFundingPayments" | "getClosedPnl" | "getLedger"
>;

function timed<A extends { readonly time: number }>(
  name: string,
  keptMs: number | undefined,
  fetch: Source<A>["fetch"],
): Source<A> {
  return { name, kept: { wholeMs: keptMs, anyMs: keptMs }, fetch, timeOf: (row) => row.time };
}

export function fillSource({ adapter }: Runtime): Source<Fill> {
  return timed("fill history", adapter.traits.retention?.fillsMs, (range, call) =>
    adapter.getFills?.(range, call),
  );
}

export function orderSource({ adapter, account }: Runtime): Source<Order> {
  const { retention } = adapter.traits;
  const finished = (orders: Order[], { since }: HistoryRange): Order[] =>
    orders
      .filter(isFinal)
      .map((order) => account.sent.complete(order))
      .concat(account.killed.since(since));
  return {
    name: "order history",
    kept: { wholeMs: everyOrderMs(retention), anyMs: retention?.ordersMs },
    fetch: (range, call) =>
      adapter.getOrderHistory?.(range, call).then((read) => map(read, (orders) => finished(orders, range))),
    timeOf: (order) => order.createdAt,
  };
}

export function historyOperations(runtime: Runtime): History {
  const { adapter } = runtime;
  const ledgerMs = adapter.traits.retention?.ledgerMs;

  async function read<A extends HistoryRow>(
    source: Source<A>,
    options: HistoryOptions | undefined,
    ...fields: string[]
  ): AsyncResult<A[]> {
    const checked = all({
      ...input.onAccount(runtime, options, "since", "until", "limit", "partial", ...fields),
      range: checkRange(options),
      partial: input.optional(options?.partial, (value) => input.oneOf("partial", value, [true, false])),
    });
    if (isLeft(checked)) return checked;
    const { market, range, partial, call } = checked.right;
    const whole = partial
      ? done
      : checkKept(runtime, source, range, "or pass partial: true for what is left");
    return chain(whole, () => fetchHistory(runtime, source, market, range, call));
  }

  return {
    getOrderHistory: (options) => read(orderSource(runtime), options),
    getFills: (options) => read(fillSource(runtime), options),
    getFundingPayments: (options) =>
      read(
        timed("funding payments", ledgerMs, (range, call) => adapter.getFundingPayments?.(range, call)),
        options,
      ),
    getClosedPnl: (options) =>
      read(
        timed("closed PnL", ledgerMs, (range, call) => adapter.getClosedPnl?.(range, call)),
        options,
      ),
    async getLedger(options) {
      const checked = input.optional(options?.wallet, (value) =>
        input.oneOf("wallet", value, ["trading", "funding"]),
      );
      if (isLeft(checked)) return checked;
      const wallet = checked.right;
      const entries = timed("a ledger", ledgerMs, (range, call) =>
        adapter
          .getLedger?.(range, wallet, call)
          .then((rows) => map(rows, (list) => list.filter((row) => !wallet || row.wallet === wallet))),
      );
      return read(entries, options, "wallet");
    },
  };
}

/** Refuses a range that the caller has named, and of which the venue may have forgotten a part. */
export function checkKept(
  runtime: Runtime,
  { name, kept: { wholeMs, anyMs } }: Pick<Source<never>, "name" | "kept">,
  { since, until }: RangeInput,
  otherwise: string,
): Result<void> {
  const named = since ?? until;
  if (wholeMs === undefined || named === undefined || named >= runtime.now() - wholeMs) return done;
  const what = wholeMs === anyMs ? name : "orders that ended without a fill";
  return fail(
    "unsupported",
    `${runtime.venue} keeps ${what} for ${spanInWords(wholeMs)}, so this range would not be whole. ` +
      `Ask for a later one, ${otherwise}. See capabilities.retention.`,
  );
}

/** The rows of a range, as far as the venue keeps them: each once, oldest first. */
export async function fetchHistory<A extends HistoryRow>(
  runtime: Runtime,
  source: Source<A>,
  market: Market | undefined,
  asked: RangeInput,
  call: Call,
): AsyncResult<A[]> {
  return readAtPresent(runtime, call, async (now) => {
    const until = Math.min(asked.until ?? Number.POSITIVE_INFINITY, now + AHEAD_MS);
    const keptFrom = now - (source.kept.anyMs ?? Number.POSITIVE_INFINITY);
    const since = Math.max(asked.since ?? until - DEFAULT_SPAN_MS, keptFrom);
    // A venue that reports whole seconds dates a row before the millisecond at which it happened.
    const range = {
      market,
      since: since - (since % runtime.adapter.traits.timeResolutionMs),
      until,
      rowLimit: rowLimit(asked),
    };
    if (range.since >= until) return ok([]);
    const rows = (await source.fetch(forAdapter(range), call)) ?? input.unsupported(runtime, source.name);
    const isWanted = (row: A): boolean =>
      within(range, source.timeOf(row)) && (!market || row.symbol === market.symbol);
    return map(rows, (list) =>
      limited(
        oldestFirst(list.filter(isWanted), (row) => `${row.symbol} ${row.id}`, source.timeOf),
        asked,
      ),
    );
  });
}
