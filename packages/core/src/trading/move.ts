import { isLeft, left } from "fp-ts/lib/Either.js";
import { waitUntilFinal } from "../account/await-order.js";
import { awaitPosition, exactValue, type Look } from "../account/known-position.js";
import { MAX_AGE_MS, type MarketState } from "../account/market-state.js";
import { keyOf } from "../account/reads.js";
import { refreshMark, refreshPosition } from "../account/refresh.js";
import type { Stamp } from "../account/timeline.js";
import { hasSlowPositions } from "../account/timeline.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import { amendError, type ErrorKind, ExchangeError } from "../errors.js";
import { onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { checkOrder } from "../exchange/order-input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import type { Market } from "../model/market.js";
import type { MarketOrderRequest, Order } from "../model/order.js";
import { netQuantity } from "../model/position.js";
import { type AsyncResult, all, chain, done, fail, failedAs, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { withDeadline } from "../time/deadline.js";
import { withdraw } from "./cancel.js";
import { MoveLine, type Place } from "./move-line.js";
import { needsPrice, planMove } from "./move-plan.js";

/** How often a move sets out again, when other fills have taken the position off its course. */
const MAX_LEGS = 4;
/** The refusals with which a venue answers a close that a stop has got to first. */
const TOO_LATE: readonly ErrorKind[] = ["rejected", "invalid_request", "not_found"];
const MARK_PATIENCE_MS = 1500;
const MARKETS_PATIENCE_MS = 3000;
const SHOW_MS = 5000;
const SLOW_SHOW_MS = 1000;

/** One move under way. */
interface Move {
  readonly state: MarketState;
  readonly target: Decimal;
  readonly place: Place;
  readonly since: Stamp;
  readonly call: Call;
  readonly orders: Order[];
  /** Where confirmed fills have taken the position. */
  net: Decimal | undefined;
  /** When the venue refused a close, or cut it short. Only a newer read can say why. */
  refusedAt: Stamp | undefined;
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
  const { account, capabilities, config, lifetime, markets } = runtime;
  const line = new MoveLine(lifetime);

  async function carryOut(move: Move, market: Market): AsyncResult<Order[]> {
    const { state, target, since, call } = move;
    let refusal: ExchangeError | undefined;
    let [trustsLegs, wasHedged] = [true, false];
    for (let leg = 0; ; leg++) {
      if (move.place.isOvertaken)
        return move.net?.eq(target) ? ok(move.orders) : fallShort(move, overtaken());
      const stretch = await awaitPosition(
        runtime,
        state,
        since,
        (look) => stretchOf(move, look, leg === 0),
        call,
      );
      if (move.place.isOvertaken) continue;
      if (isLeft(stretch)) return fallShort(move, refusal ?? stretch.left, !refusal);
      const { from, isWhole } = stretch.right;
      const hasMoved = move.net?.eq(from) !== true;
      move.net = isWhole ? from : undefined;
      if (isWhole && from.eq(target)) return arrive(move);
      if (refusal && !hasMoved) {
        // Two legs can both be out of date, and still add up to the right net.
        if (!trustsLegs || move.refusedAt === undefined || !wasHedged) return fallShort(move, refusal);
        trustsLegs = false;
      }
      wasHedged = state.position.latest?.legs.length === 2;
      if (leg === MAX_LEGS)
        return fallShort(move, new ExchangeError("rejected", "Other fills keep moving the position."));

      const requests = await plan(move, stretch.right, isWhole && trustsLegs);
      if (isLeft(requests)) return fallShort(move, requests.left);
      const planned = markets.byId(market.id) ?? market;
      const traded = await trade(move, market, requests.right);
      const isStale = failedAs(traded, "invalid_request") && (await hasNewCaps(runtime, planned, call));
      if (isStale) move.refusedAt = undefined;
      refusal = isLeft(traded) && !isStale ? traded.left : undefined;
      if (refusal && !TOO_LATE.includes(refusal.kind)) return fallShort(move, refusal);
    }
  }

  /** Every order is checked before the first is sent. A close goes ahead without the price, if that cannot be read. */
  async function plan(
    { state, call }: Move,
    { from, to }: Stretch,
    trustsLegs: boolean,
  ): AsyncResult<MarketOrderRequest[]> {
    const current = (): Market => markets.byId(state.market.id) ?? state.market;
    const isFresh = (state.mark?.at ?? Number.NEGATIVE_INFINITY) > account.timeline.now() - MAX_AGE_MS;
    // Only a move that opens something waits for a slow price: a close has no least value to meet.
    const opens = !to.isZero() && (to.abs().gt(from.abs()) || to.isPositive() !== from.isPositive());
    const patienceMs = opens ? config.timeoutMs : MARK_PATIENCE_MS;
    if (!isFresh && needsPrice(current(), to.sub(from)))
      await withDeadline(lifetime, call, patienceMs, (bounded) => refreshMark(runtime, state, bounded));
    const legs = trustsLegs ? (state.position.latest?.legs ?? []) : [];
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
    move.refusedAt = undefined;
    for (const request of requests) {
      if (move.place.isOvertaken) return left(overtaken());
      const order = await execute(request, market, move);
      const isWhole = !isLeft(order) && order.right.filled.eq(request.quantity);
      if (request.reduceOnly && (isLeft(order) || order.right.filled.isZero()))
        move.refusedAt = account.timeline.now();
      if (isLeft(order)) return order;
      const { filled } = order.right;
      move.orders.push(order.right);
      move.net = move.net?.add(request.side === "buy" ? filled : filled.neg());
      // A leg that is held in two margin modes takes a close for each, so the rest is planned anew.
      if (!isWhole && request.reduceOnly && order.right.status === "filled" && capabilities.marginModeByOrder)
        return done;
      if (!isWhole)
        return fail("rejected", `A market order for ${request.quantity} filled only ${filled}.`, order.right);
    }
    return done;
  }

  async function execute(
    request: MarketOrderRequest,
    market: Market,
    { call, state, place }: Move,
  ): AsyncResult<Order> {
    const clientOrderId = runtime.newClientId();
    place.onOvertaken = () => {
      const record = request.reduceOnly ? undefined : state.find({ id: undefined, clientOrderId });
      if (record) withdraw(runtime, [record], left(overtaken()));
    };
    const placed = await placeOrder({ ...request, clientOrderId }, { signal: call.signal });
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
      return line.join(market, target, call, (place) => {
        const progress = { orders: [], net: undefined, refusedAt: undefined };
        return carryOut(
          { state: account.in(market), target, place, since: account.timeline.now(), call, ...progress },
          market,
        );
      });
    },
  };
}

/** Reads the markets again, and says whether one now bounds a market order otherwise. */
async function hasNewCaps({ markets, lifetime }: Runtime, market: Market, call: Call): Promise<boolean> {
  await withDeadline(lifetime, { ...call, closes: true }, MARKETS_PATIENCE_MS, (bounded) =>
    markets.refresh(bounded),
  );
  const capsOf = (each: Market): string =>
    [each.maxMarketQuantity, each.maxMarketNotional, each.minQuantity, each.minNotional].join();
  return capsOf(markets.byId(market.id) ?? market) !== capsOf(market);
}

function overtaken(): ExchangeError {
  return new ExchangeError("aborted", "A later move to zero has overtaken this one.");
}

/** While the position stays in doubt, as much of it as must be closed in any case need not wait. */
function stretchOf(
  { target, net, refusedAt, state }: Move,
  look: Look,
  mayBePart: boolean,
): Stretch | undefined {
  const { reach, isCurrent, isStuck } = look;
  const from = isCurrent ? exactValue(reach) : undefined;
  const isUnexplained = refusedAt !== undefined && from && net?.eq(from) && state.tradesKnownUpTo < refusedAt;
  if (from) return isUnexplained ? undefined : { from, to: target, isWhole: true };
  // A close to zero cannot go too far, however old the reading that it goes by.
  if (!mayBePart || !isStuck || !(isCurrent || target.isZero())) return undefined;
  const [longAfter, shortAfter] = [Decimal.max(target, 0), Decimal.min(target, 0)];
  if (reach.low.gt(longAfter)) return { from: reach.low, to: longAfter, isWhole: false };
  return reach.high.lt(shortAfter) ? { from: reach.high, to: shortAfter, isWhole: false } : undefined;
}

/** The error of a move that has not reached its target. Once it has traded, an end that it did not see is unknown. */
function fallShort({ net, target, orders }: Move, error: ExchangeError, isUnseen = false): Result<never> {
  if (isUnseen && orders.length > 0) {
    const message = `The orders filled, but the position could not be confirmed. ${error.message}`;
    return left(amendError(error, { kind: "outcome_unknown", message }));
  }
  if (!net || isUnseen) return left(error);
  const rest = error.kind === "outcome_unknown" ? " The order in doubt may have taken it further." : "";
  return left(
    amendError(error, {
      message: `${error.message} Confirmed fills have taken the position to ${net}, not ${target}.${rest}`,
    }),
  );
}
