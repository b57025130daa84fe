import { isLeft } from "fp-ts/lib/Either.js";
import type { RiskConfig } from "../config/common.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import type { Order } from "../model/order.js";
import { type AsyncResult, done, fail, failedAs, ok, type Result } from "../result.js";
import { Turns } from "../util/concurrency.js";
import { type Hold, type Intent, worstCase } from "./exposure.js";
import type { Runtime } from "./runtime.js";

/** An admitted order. It counts as in flight until it is settled, which must happen exactly once. */
export interface Reservation {
  settle(outcome: Result<Order>): void;
}

const REDUCES: Result<Reservation> = ok({ settle() {} });

/** Decides whether an order may be sent: the risk limits of the config, and the halt. */
export class RiskGate {
  private readonly runtime: Runtime;
  private readonly limits: RiskConfig<Decimal>;
  private readonly hasLimits: boolean;
  private readonly holds = new Set<Hold>();
  /** Each market's checks take turns, so that two orders cannot both be granted the same headroom. */
  private readonly turns = new Turns();
  private halted = false;
  private inFlight = 0;
  /** Until when an order whose outcome is unknown may still land, by `performance.now()`. */
  private landsBy = 0;
  private readonly onEnd: ((ended: Result<void>) => void)[] = [];

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.limits = runtime.config.risk ?? {};
    const { maxOrderValue, maxPositionValue, maxPriceDeviation } = this.limits;
    this.hasLimits = (maxOrderValue ?? maxPositionValue ?? maxPriceDeviation) !== undefined;
  }

  readonly notHalted = (): Result<void> =>
    this.halted
      ? fail("risk_limit", "The exchange is halted: only cancels and reduce-only orders are sent.")
      : done;

  /** Whether `admit` has anything to decide. */
  isActive(): boolean {
    return this.hasLimits || this.halted;
  }

  /** The call for an admitted order, which a halt can still stop while it waits for the rate budget. */
  guarded({ signal }: Call, reduceOnly: boolean): Call {
    return { signal, guard: reduceOnly ? undefined : this.notHalted, readLane: "write" };
  }

  /** Refuses orders from now on. */
  halt(): void {
    this.halted = true;
  }

  /** Resolves when the next order in flight has ended. Absent if there is none. */
  nextEnd(): AsyncResult<void> | undefined {
    return this.inFlight === 0 ? undefined : new Promise((resolve) => this.onEnd.push(resolve));
  }

  /** For how many more milliseconds an order whose outcome stayed unknown may land. */
  doubtLeftMs(): number {
    return this.landsBy - performance.now();
  }

  admit(intent: Intent, call: Call): Result<Reservation> | AsyncResult<Reservation> {
    if (intent.reduceOnly) {
      return intent.id === undefined
        ? REDUCES
        : ok({ settle: (outcome) => this.noteAmended(intent, outcome) });
    }
    if (!this.hasLimits || this.halted) return this.reserve(intent);
    return this.turns.take(intent.market.id, async () => {
      const allowed = await this.check(intent, this.guarded(call, false));
      return isLeft(allowed) ? allowed : this.reserve(intent);
    });
  }

  private reserve(intent: Intent): Result<Reservation> {
    const allowed = this.notHalted();
    if (isLeft(allowed)) return allowed;
    const hold: Hold = { intent, id: intent.id, endedAt: undefined };
    if (this.hasLimits) this.holds.add(hold);
    this.inFlight++;
    return ok({ settle: (outcome) => this.settle(hold, outcome) });
  }

  private settle(hold: Hold, outcome: Result<Order>): void {
    const isUnknown = failedAs(outcome, "outcome_unknown");
    if (isUnknown) this.landsBy = performance.now() + this.runtime.config.recvWindowMs;
    // Without a position limit, holds are only read when another limit is broken, so they are not kept.
    if (!this.limits.maxPositionValue || (isLeft(outcome) && !isUnknown)) this.holds.delete(hold);
    else {
      hold.endedAt = performance.now();
      if (!isLeft(outcome)) hold.id = outcome.right.id;
      this.noteAmended(hold.intent, outcome);
    }
    this.inFlight--;
    while (this.onEnd.length > 0) this.onEnd.pop()?.(done);
  }

  /** An amended order no longer counts at its earlier size. */
  private noteAmended(intent: Intent, outcome: Result<Order>): void {
    if (intent.id === undefined || isLeft(outcome)) return;
    for (const hold of this.holds) {
      if (hold.id === intent.id && hold.endedAt !== undefined) hold.intent = intent;
    }
  }

  private async check(intent: Intent, call: Call): AsyncResult<void> {
    const { market, price, side } = intent;
    const { maxPositionValue, maxPriceDeviation } = this.limits;
    // A sell below the mark fills near the mark, so the higher price is the one to value by.
    const mayFillHigher = side === "sell" && market.kind === "linear";
    const needsMark = !price || mayFillHigher || maxPositionValue || maxPriceDeviation;
    const mark = needsMark ? await this.markPrice(market, call) : ok(price);
    if (isLeft(mark)) return mark;
    const valuedAt = Decimal.max(mark.right, price ?? intent.trigger?.price ?? 0);
    const breach = this.priceBreach(intent, mark.right) ?? this.orderBreach(intent, valuedAt);
    if (!breach && !maxPositionValue) return done;

    const worst = await worstCase(this.runtime, intent, this.holds, call);
    if (isLeft(worst)) return worst;
    if (worst.right.isZero()) return done;
    if (breach) return fail("risk_limit", breach);
    const value = market.notional(worst.right, valuedAt);
    if (!maxPositionValue || value.lte(maxPositionValue)) return done;
    const reach = `With its open orders, the position in ${market.symbol} could reach ${value} ${market.quote}`;
    return fail("risk_limit", `${reach}, above risk.maxPositionValue of ${maxPositionValue}.`);
  }

  private orderBreach({ market, quantity }: Intent, price: Decimal): string | undefined {
    const { maxOrderValue } = this.limits;
    const value = market.notional(quantity, price);
    if (!maxOrderValue || value.lte(maxOrderValue)) return undefined;
    return `The order is worth ${value} ${market.quote}, above risk.maxOrderValue of ${maxOrderValue}.`;
  }

  /** A trigger order reaches the book when the market is at its trigger, so that is what it is measured from. */
  private priceBreach({ price, trigger }: Intent, mark: Decimal): string | undefined {
    const { maxPriceDeviation } = this.limits;
    const reference = trigger?.price ?? mark;
    if (!maxPriceDeviation || !price || price.sub(reference).abs().lte(reference.mul(maxPriceDeviation)))
      return undefined;
    const from = `the ${trigger ? "trigger" : "mark"} price of ${reference}`;
    return `The price ${price} is further from ${from} than risk.maxPriceDeviation of ${maxPriceDeviation} allows.`;
  }

  private async markPrice(market: Market, call: Call): AsyncResult<Decimal> {
    const ticker = await this.runtime.adapter.getTicker(market, call);
    if (isLeft(ticker)) return ticker;
    const { markPrice } = ticker.right;
    return markPrice
      ? ok(markPrice)
      : fail("risk_limit", `${market.symbol} has no mark price to check the risk limits by.`);
  }
}
