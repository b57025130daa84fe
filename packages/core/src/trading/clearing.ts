import { isLeft, left } from "fp-ts/lib/Either.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord } from "../account/order-record.js";
import { CLOCK_SLACK_MS, type Stamp } from "../account/timeline.js";
import type { Gap } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, ExchangeError } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, done, type Result } from "../result.js";

/** One `halt` or `cancelAllOrders` under way: which orders it is after, and what it could not do. */
export class Clearing {
  /** `exposure` spares the orders that protect a position. */
  readonly goal: "all" | "exposure";
  /** Absent if it covers the account. */
  readonly market: Market | undefined;
  readonly call: Call;
  readonly startedAt: Stamp;
  readonly gaps: Gap[] = [];
  /** The orders that it has given up on, and why. */
  readonly leftovers: Map<OrderRecord, ExchangeError> = new Map();
  /** The orders that are taken to protect a position, on a venue that does not say which do. */
  readonly spared: Set<OrderRecord> = new Set();
  /** The markets in which it is after a trigger, which may fire and go on as a newer order. */
  readonly hasTriggers: Set<MarketState> = new Set();
  survey: Promise<readonly Gap[]> | undefined;
  /** Starts the survey, which reads each of a market's lists alone, and so goes on past one that fails. */
  lookEverywhere: () => void = () => {};
  /** Whether the one market that it covers has been looked at. */
  hasLooked = false;
  /** The one bulk cancel for the whole account, on a venue that has no other. */
  everywhere: AsyncResult<void> | undefined;
  /** Until when a bulk cancel whose reply was lost may still land, and take the caller's next orders along. */
  lostUntil: Stamp = Number.NEGATIVE_INFINITY;
  private readonly runtime: Runtime;
  private readonly startedBy: number;

  constructor(runtime: Runtime, goal: Clearing["goal"], market: Market | undefined, call: Call) {
    const { timeline } = runtime.account;
    this.runtime = runtime;
    this.goal = goal;
    this.market = market;
    this.call = call;
    this.startedAt = timeline.now();
    this.startedBy = timeline.venueTime() + CLOCK_SLACK_MS;
  }

  /** Whether an order is one that must not be open in the end. */
  aimsAt(record: OrderRecord): boolean {
    const { terms, order, request } = record;
    if (order?.positionStop || this.spared.has(record)) return false;
    // A close at market never rests, and must not be held up.
    if (terms.reduceOnly && (this.goal === "exposure" || record.isImmediate)) return false;
    if (request) return record.createdAt < this.startedAt;
    // Another process that goes on trading must not keep this going.
    const isOld = record.createdAt < this.startedAt || !order || order.createdAt <= this.startedBy;
    return isOld || this.hasTriggers.has(this.runtime.account.in(record.market));
  }

  /** The orders that it is after in a market, and that may be open or become so. */
  targetsIn(state: MarketState): OrderRecord[] {
    return [...state.records].filter(
      (record) =>
        record.phase !== "checking" &&
        record.goneBy === undefined &&
        !this.leftovers.has(record) &&
        this.aimsAt(record),
    );
  }

  /** Succeeds if nothing that it is after can be open, and otherwise names what may be. */
  async conclude(): AsyncResult<void> {
    const { account, lifetime } = this.runtime;
    const lostMs = this.lostUntil - account.timeline.now();
    const waited = lostMs > 0 ? await lifetime.sleep(lostMs, this.call) : done;
    const open = [...this.leftovers].filter(
      ([record]) => account.in(record.market).records.has(record) && record.goneBy === undefined,
    );
    const errors = [...open.map(([, error]) => error), ...this.gaps.map(({ error }) => error)];
    const [first] = errors;
    if (!first) return isLeft(waited) ? unknownIfLost(waited.left) : done;
    const worst = (kind: string): ExchangeError | undefined => errors.find((error) => error.kind === kind);
    const error = worst("aborted") ?? worst("outcome_unknown") ?? first;
    const parts = new Set([
      ...nameOrders(open.map(([record]) => record)),
      ...this.gaps.map(({ what }) => what),
    ]);
    const message = `These may still be open: ${[...parts].join("; ")}. ${error.message}`;
    return left(amendError(error, { message, clientOrderId: undefined }));
  }
}

function unknownIfLost({ message }: ExchangeError): Result<never> {
  return left(
    new ExchangeError(
      "outcome_unknown",
      `${message} A cancel whose reply was lost may still take a new order along.`,
    ),
  );
}

function nameOrders(records: readonly OrderRecord[]): string[] {
  const bySymbol = new Map<string, string[]>();
  for (const { market, id, terms } of records)
    bySymbol.set(market.symbol, [
      ...(bySymbol.get(market.symbol) ?? []),
      id ?? `with client id ${terms.clientOrderId}`,
    ]);
  return [...bySymbol].map(
    ([symbol, names]) => `${names.length === 1 ? "order" : "orders"} ${names.join(", ")} in ${symbol}`,
  );
}
