import { isLeft, left } from "fp-ts/lib/Either.js";
import { waitUntilFinal } from "../account/await-order.js";
import { awaitPosition, exactValue } from "../account/known-position.js";
import { MAX_AGE_MS, type MarketState } from "../account/market-state.js";
import type { Range } from "../account/position-bounds.js";
import { keyOf } from "../account/reads.js";
import { hasSlowPositions, refreshMark, refreshPosition } from "../account/refresh.js";
import type { Stamp } from "../account/timeline.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import { amendError, ExchangeError } from "../errors.js";
import { onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { checkOrder } from "../exchange/order-input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { MarketOrderRequest, Order } from "../model/order.js";
import { netQuantity } from "../model/position.js";
import { type AsyncResult, all, chain, done, fail, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { withDeadline } from "../time/deadline.js";
import { Turns } from "../util/concurrency.js";
import { needsPrice, planMove } from "./move-plan.js";

/** How often a move sets out again, when other fills have taken the position off its course. */
const MAX_LEGS = 4;
/** Doubt that a second look would clear is no reason to trade in two parts. */
const PATIENT_LOOKS = 3;
const SHOW_MS = 5000;
const SLOW_SHOW_MS = 1000;

/** One move under way. */
interface Move {
  readonly state: MarketState;
  readonly target: Decimal;
  readonly since: Stamp;
  readonly call: Call;
  readonly orders: Order[];
  /** Where confirmed fills have taken the position. */
  net: Decimal | undefined;
}

/** A stretch that can be traded now: the whole way, or the part of a close that is certain. */
interface Stretch {
  readonly from: Decimal;
  readonly to: Decimal;
  readonly isWhole: boolean;
}

export function moveOperations(
  runtime: Runtime,
  placeOrder: Operations["placeOrder"],
): Pick<Operations, "moveToPosition"> {
  const { account, config, lifetime, markets } = runtime;
  /** Two moves at once would each trade the whole distance. */
  const turns = new Turns(lifetime);

  async function carryOut(move: Move, market: Market): AsyncResult<Order[]> {
    const { state, target, since, call } = move;
    let refusal: ExchangeError | undefined;
    for (let leg = 0; ; leg++) {
      const stretch = await awaitPosition(
        runtime,
        state,
        since,
        (reach, looks) => stretchOf(reach, target, leg === 0 && looks >= PATIENT_LOOKS),
        call,
      );
      if (isLeft(stretch)) return fallShort(move, refusal ?? stretch.left, !refusal);
      const { from, isWhole } = stretch.right;
      const hasMoved = move.net?.eq(from) !== true;
      move.net = isWhole ? from : undefined;
      if (isWhole && from.eq(target)) return arrive(move);
      if (refusal && !hasMoved) return fallShort(move, refusal);
      if (leg === MAX_LEGS)
        return fallShort(move, new ExchangeError("rejected", "Other fills keep moving the position."));

      const requests = await plan(move, stretch.right);
      if (isLeft(requests)) return fallShort(move, requests.left);
      const traded = await trade(move, market, requests.right);
      refusal = isLeft(traded) ? traded.left : undefined;
      // A close is refused or cut short when a stop has got there first, so the position is looked at again.
      if (refusal && !["rejected", "invalid_request", "not_found"].includes(refusal.kind))
        return fallShort(move, refusal);
    }
  }

  /** Every order is checked before the first is sent. A close goes ahead without the price, if that cannot be read. */
  async function plan(
    { state, call }: Move,
    { from, to, isWhole }: Stretch,
  ): AsyncResult<MarketOrderRequest[]> {
    const current = (): Market => markets.byId(state.market.id) ?? state.market;
    const isFresh = (state.mark?.at ?? Number.NEGATIVE_INFINITY) > account.timeline.now() - MAX_AGE_MS;
    if (!isFresh && needsPrice(current(), to.sub(from))) await refreshMark(runtime, state, call);
    const legs = isWhole ? (state.position.latest?.legs ?? []) : [];
    return onFreshMarkets(runtime, call, () =>
      chain(
        planMove(current(), from, legs, to, state.mark?.price),
        (requests) => requests.map((request) => checkOrder(runtime, request)).find(isLeft) ?? ok(requests),
      ),
    );
  }

  async function trade(
    move: Move,
    market: Market,
    requests: readonly MarketOrderRequest[],
  ): AsyncResult<void> {
    for (const request of requests) {
      const order = await execute(request, market, move.call);
      if (isLeft(order)) return order;
      const { filled } = order.right;
      move.orders.push(order.right);
      move.net = move.net?.add(request.side === "buy" ? filled : filled.neg());
      if (!filled.eq(request.quantity))
        return fail("rejected", `A market order for ${request.quantity} filled only ${filled}.`, order.right);
    }
    return done;
  }

  async function execute(request: MarketOrderRequest, market: Market, call: Call): AsyncResult<Order> {
    const placed = await placeOrder(request, { signal: call.signal });
    if (isLeft(placed)) return placed;
    const key = keyOf(placed.right, market);
    const patienceMs = config.recoveryMs + account.timeline.ordersMs;
    const final = await withDeadline(lifetime, call, patienceMs, (bounded) =>
      waitUntilFinal(runtime, key, patienceMs, bounded),
    );
    if (final && !isLeft(final)) return final;
    return fail("outcome_unknown", "An order was placed, but how much of it filled could not be read.", key);
  }

  /** Gives the venue a moment to show the new position, for the sake of a caller who reads it next. */
  async function arrive({ state, target, call, orders }: Move): AsyncResult<Order[]> {
    const isShown = (): boolean => netQuantity(state.position.latest?.legs ?? []).eq(target);
    if (orders.length === 0) return ok(orders);
    const ms = Math.min(config.recoveryMs, hasSlowPositions(account.timeline) ? SLOW_SHOW_MS : SHOW_MS);
    await withDeadline(lifetime, call, ms, async (bounded) => {
      for (let attempt = 1; !isShown() && state.position.net()?.low.eq(target); attempt++) {
        const waited = await lifetime.sleep(
          backoffMs(lifetime.clock, attempt, config.streams.pollMs),
          bounded,
        );
        if (isLeft(waited)) return waited;
        await refreshPosition(runtime, state, bounded);
      }
      return done;
    });
    return ok(orders);
  }

  return {
    async moveToPosition(symbol, value, options) {
      const given = input.callOf(options);
      if (isLeft(given)) return given;
      const checked = await onFreshMarkets(runtime, given.right, () =>
        chain(markets.find(symbol), (market) =>
          all({
            market: ok(market),
            target: input.onGrid("target", input.decimal("target", value), market.quantityStep, market),
          }),
        ),
      );
      if (isLeft(checked)) return checked;
      const { market, target } = checked.right;
      const call: Call = { ...given.right, readLane: "write", closes: target.isZero() };
      return turns.take(market.id, call, () =>
        carryOut(
          {
            state: account.in(market),
            target,
            since: account.timeline.now(),
            call,
            orders: [],
            net: undefined,
          },
          market,
        ),
      );
    },
  };
}

/** While other orders leave the position in doubt, as much of it as must be closed in any case need not wait. */
function stretchOf(reach: Range, target: Decimal, mayBePart: boolean): Stretch | undefined {
  const net = exactValue(reach);
  if (net) return { from: net, to: target, isWhole: true };
  const [longAfter, shortAfter] = [Decimal.max(target, 0), Decimal.min(target, 0)];
  if (mayBePart && reach.low.gt(longAfter)) return { from: reach.low, to: longAfter, isWhole: false };
  if (mayBePart && reach.high.lt(shortAfter)) return { from: reach.high, to: shortAfter, isWhole: false };
  return undefined;
}

/** The error of a move that has not reached its target. Once it has traded, an end that it did not see is unknown. */
function fallShort({ net, target, orders }: Move, error: ExchangeError, isUnseen = false): Result<never> {
  if (isUnseen && orders.length > 0) {
    const message = `The orders filled, but the position could not be confirmed. ${error.message}`;
    return left(amendError(error, { kind: "outcome_unknown", message }));
  }
  if (!net || isUnseen) return left(error);
  return left(
    amendError(error, {
      message: `${error.message} Confirmed fills have taken the position to ${net}, not ${target}.`,
    }),
  );
}
