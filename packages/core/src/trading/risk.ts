import { isLeft } from "fp-ts/lib/Either.js";
import { worstCase } from "../account/exposure.js";
import { Keeper, type Part } from "../account/keeper.js";
import type { MarketState } from "../account/market-state.js";
import type { OrderRecord, Terms } from "../account/order-record.js";
import type { Stamp } from "../account/timeline.js";
import type { RiskConfig } from "../config/common.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import { type AsyncResult, chain, done, fail, type Result } from "../result.js";

/** An order that is about to be placed, or an open one as it will be once amended. */
export interface Intent {
  readonly record: OrderRecord;
  readonly terms: Terms;
  /** When its call began. */
  readonly since: Stamp;
  /** Makes it count. It runs in the same turn as the check, so that no two orders are given the same room. */
  commit(): void;
}

/** A decision, or what must be read before there can be one. */
type Verdict = Result<void> | readonly Part[];

const MAX_READS = 4;

/** Decides whether an order may be sent: the risk limits of the config, and the halt. */
export class RiskGate {
  private readonly runtime: Runtime;
  private readonly limits: RiskConfig<Decimal>;
  private readonly keeper: Keeper;
  readonly hasLimits: boolean;
  private halted = false;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.limits = runtime.config.risk ?? {};
    this.keeper = new Keeper(runtime);
    const { maxOrderValue, maxPositionValue, maxPriceDeviation } = this.limits;
    this.hasLimits = (maxOrderValue ?? maxPositionValue ?? maxPriceDeviation) !== undefined;
  }

  readonly notHalted = (): Result<void> =>
    this.halted
      ? fail("risk_limit", "The exchange is halted: only cancels and reduce-only orders are sent.")
      : done;

  /** Refuses orders from now on. */
  halt(): void {
    this.halted = true;
  }

  /** Checks an intent that can add exposure, and commits it if it passes. On a fresh state that takes no request. */
  admit(intent: Intent, call: Call, readsLeft: number = MAX_READS): Result<void> | AsyncResult<void> {
    const state = this.runtime.account.in(intent.record.market);
    const allowed = chain(
      this.notHalted(),
      () => (intent.record.id === undefined && intent.record.withdrawal) || done,
    );
    const verdict = isLeft(allowed) || !this.hasLimits ? allowed : this.judge(state, intent);
    if ("_tag" in verdict) {
      if (!isLeft(verdict)) intent.commit();
      return verdict;
    }
    if (readsLeft === 0)
      return fail("unavailable", "The account could not be read in time to check the risk limits.");
    // A first read may be shared with an earlier check. One that is to confirm a refusal must be newer than the call.
    const since =
      readsLeft === MAX_READS && !this.isFresh(state, verdict, intent)
        ? Number.NEGATIVE_INFINITY
        : intent.since;
    return Promise.all(verdict.map((part) => this.keeper.read(state, part, since, call))).then(
      (reads) => reads.find(isLeft) ?? this.admit(intent, call, readsLeft - 1),
    );
  }

  private isFresh(state: MarketState, parts: readonly Part[], { since }: Intent): boolean {
    return parts.every((part) => this.keeper.isFresh(state, part, since));
  }

  private judge(state: MarketState, intent: Intent): Verdict {
    const { terms, record, since } = intent;
    const { market } = record;
    const { maxPositionValue, maxPriceDeviation } = this.limits;
    // A sell below the mark fills near the mark, so the higher price is the one to value by.
    const mayFillHigher = terms.side === "sell" && market.kind === "linear";
    const needsMark = !terms.price || mayFillHigher || maxPositionValue || maxPriceDeviation;
    const needs: Part[] = [
      ...(needsMark ? (["mark"] as const) : []),
      ...(maxPositionValue ? (["account"] as const) : []),
    ];
    const stale = needs.filter((part) => !this.keeper.isFresh(state, part, since));
    if (stale.length > 0) return stale;

    const mark = (needsMark ? state.mark?.price : terms.price) ?? Decimal.ZERO;
    const valuedAt = Decimal.max(mark, terms.price ?? terms.trigger?.price ?? 0);
    const ownBreach = this.priceBreach(terms, mark) ?? this.orderBreach(market, terms, valuedAt);
    if (!ownBreach && !maxPositionValue) return done;

    const net = state.position.net();
    if (!net || !this.keeper.isFresh(state, "account", since)) return ["account"];
    const worst = worstCase(state, net, record, terms.quantity);
    const breach = worst.isZero() ? undefined : (ownBreach ?? this.positionBreach(market, worst, valuedAt));
    if (!breach) return done;
    // A refusal may rest on a caution that a read would lift, or on a price that has moved.
    const isCertain =
      this.keeper.isPushed(state) && net.low.eq(net.high) && ![...state.records].some(isInDoubt);
    const unsure: Part[] = [];
    if (!isCertain && state.readAt < since) unsure.push("account");
    if (ownBreach && needsMark && (state.mark?.at ?? since) < since) unsure.push("mark");
    return unsure.length > 0 ? unsure : fail("risk_limit", breach);
  }

  private positionBreach(market: Market, quantity: Decimal, price: Decimal): string | undefined {
    const { maxPositionValue } = this.limits;
    const value = market.notional(quantity, price);
    if (!maxPositionValue || value.lte(maxPositionValue)) return undefined;
    const reach = `With its open orders, the position in ${market.symbol} could reach ${value} ${market.quote}`;
    return `${reach}, above risk.maxPositionValue of ${maxPositionValue}.`;
  }

  private orderBreach(market: Market, { quantity }: Terms, price: Decimal): string | undefined {
    const { maxOrderValue } = this.limits;
    const value = market.notional(quantity, price);
    if (!maxOrderValue || value.lte(maxOrderValue)) return undefined;
    return `The order is worth ${value} ${market.quote}, above risk.maxOrderValue of ${maxOrderValue}.`;
  }

  /** A trigger order reaches the book when the market is at its trigger, so that is what it is measured from. */
  private priceBreach({ price, trigger }: Terms, mark: Decimal): string | undefined {
    const { maxPriceDeviation } = this.limits;
    const reference = trigger?.price ?? mark;
    if (!maxPriceDeviation || !price || price.sub(reference).abs().lte(reference.mul(maxPriceDeviation)))
      return undefined;
    const from = `the ${trigger ? "trigger" : "mark"} price of ${reference}`;
    return `The price ${price} is further from ${from} than risk.maxPriceDeviation of ${maxPriceDeviation} allows.`;
  }
}

function isInDoubt(record: OrderRecord): boolean {
  return record.isUnsettled && record.phase !== "sending";
}
