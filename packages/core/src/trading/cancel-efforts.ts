import { isLeft } from "fp-ts/lib/Either.js";
import type { OrderRecord } from "../account/order-record.js";
import type { Stamp } from "../account/timeline.js";
import { type ErrorKind, ExchangeError, isTransient } from "../errors.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";

const LEAST_REPEAT_MS = 1000;
const FIRST_BULK_PAUSE_MS = 500;
const MAX_RETRY_MS = 4000;
/** Refusals that asking again would not change. */
const LASTING: readonly ErrorKind[] = ["auth", "forbidden", "config", "unsupported", "risk_limit", "aborted"];

/** The cancels that were sent for one order. */
interface Effort {
  readonly count: number;
  readonly dueAt: Stamp;
  /** Set if the last failed before the order had been seen in the book, so that a sight of it calls for another. */
  readonly awaitsSight: boolean;
  readonly error?: ExchangeError | undefined;
  /** Since when the venue has refused to cancel it, although it had been seen in the book. */
  readonly refusedAt?: Stamp | undefined;
}

/** For each order of a clearing: when to send another cancel, and when to give up. */
export class CancelEfforts {
  private readonly runtime: Runtime;
  private readonly efforts = new Map<OrderRecord, Effort>();
  private readonly beganAt: Stamp;
  private nearMisses = 0;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.beganAt = runtime.account.timeline.now();
  }

  /** Whether no cancel has been sent that could have met the order. */
  isUntried(record: OrderRecord): boolean {
    // An order that ends at once needs no cancel, unless a list shows that it has not.
    if (record.phase === "sending" || (record.isImmediate && record.listedAt === undefined)) return false;
    const effort = this.efforts.get(record);
    if (!effort) return record.canceledAt === undefined;
    return effort.awaitsSight && record.order !== undefined;
  }

  isDue(record: OrderRecord): boolean {
    const dueAt = this.efforts.get(record)?.dueAt ?? Number.POSITIVE_INFINITY;
    return this.isUntried(record) || dueAt <= this.runtime.account.timeline.now();
  }

  /** Whether its last cancel failed without a verdict from the venue. */
  wentAstray(record: OrderRecord): boolean {
    const error = this.efforts.get(record)?.error;
    return error !== undefined && !isVerdict(error);
  }

  note(record: OrderRecord, result: Result<void>, wasInBook: boolean): void {
    const { account, clock } = this.runtime;
    const now = account.timeline.now();
    const earlier = this.efforts.get(record);
    const count = (earlier?.count ?? 0) + 1;
    if (!isLeft(result)) {
      record.canceledAt ??= now;
      this.efforts.set(record, {
        count,
        awaitsSight: false,
        dueAt: now + Math.max(account.timeline.ordersMs, LEAST_REPEAT_MS),
      });
      return;
    }
    const refusedAt = wasInBook && isVerdict(result.left) ? (earlier?.refusedAt ?? now) : undefined;
    const dueAt = now + backoffMs(clock, count + 1, MAX_RETRY_MS);
    this.efforts.set(record, { count, awaitsSight: !wasInBook, dueAt, error: result.left, refusedAt });
  }

  /** Notes a bulk cancel that may have come before the orders. Many wait for another together, and a few go by name. */
  noteNearMiss(records: readonly OrderRecord[], areMany: boolean): void {
    const pauseMs = areMany ? Math.min(FIRST_BULK_PAUSE_MS * 2 ** this.nearMisses++, MAX_RETRY_MS) : 0;
    const dueAt = this.runtime.account.timeline.now() + pauseMs;
    for (const record of records) this.efforts.set(record, { count: 0, awaitsSight: false, dueAt });
  }

  /** `unread` is why the market's open orders could not be read, if they could not. */
  reasonToGiveUp(record: OrderRecord, unread: ExchangeError | undefined): ExchangeError | undefined {
    const { account, config } = this.runtime;
    const { ordersMs } = account.timeline;
    const { error, count = 0, refusedAt = record.seenAt } = this.efforts.get(record) ?? {};
    if (error && LASTING.includes(error.kind)) return error;
    if (error && count > 1 && record.seenAt - ordersMs > refusedAt) {
      const message = `The venue will not cancel an order that it shows as open. ${error.message}`;
      return new ExchangeError("rejected", message, error);
    }
    // A request that is on its way has a deadline of its own.
    if (record.phase === "sending" || this.isUntried(record)) return undefined;
    const shownBy = Math.max(
      this.beganAt,
      record.shownBy,
      (record.canceledAt ?? Number.NEGATIVE_INFINITY) + ordersMs,
    );
    if (account.timeline.now() <= shownBy + config.recoveryMs) return undefined;
    const cause = error ?? unread;
    return new ExchangeError(
      "outcome_unknown",
      `The venue has not shown an end. ${cause?.message ?? ""}`.trim(),
      cause,
    );
  }
}

function isVerdict(error: ExchangeError): boolean {
  return error.kind !== "outcome_unknown" && !isTransient(error);
}
