import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Ack, NewOrder } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { PlaceResult } from "../exchange/api.js";
import { learnFrom, onFreshMarkets } from "../exchange/fresh-markets.js";
import * as input from "../exchange/input.js";
import { checkOrder, venueHoldsStops } from "../exchange/order-input.js";
import type { Operations, Runtime } from "../exchange/runtime.js";
import type { Order, OrderRequest } from "../model/order.js";
import { type AsyncResult, chain, done, fail, failedAs, ok, type Result } from "../result.js";
import { describe } from "../util/describe.js";
import { batchesOf } from "./batches.js";
import { checkBracket, hasStops, type ReadTicker, tickersFor } from "./bracket-check.js";
import { canceledFirst } from "./cancel.js";
import { holdStops, holdsStopsHere } from "./client-stops.js";
import { killedOrder } from "./killed.js";
import { type Placement, pendingOrder, recoverPlacement, whoseOrder } from "./place-recovery.js";
import { attempt, crashed } from "./recovery.js";
import type { RiskGate } from "./risk.js";
import { isOversized, resendTrimmed } from "./trim-close.js";

type Maybe<A> = Result<A> | AsyncResult<A>;

export function placeOperations(
  runtime: Runtime,
  risk: RiskGate,
): Pick<Operations, "placeOrder" | "placeOrders"> {
  const { adapter, account, lifetime } = runtime;
  const { timeline } = account;

  /** Gives a valid order its record at once, so that a cancel or a halt which comes next covers it. */
  function begin(request: OrderRequest): Result<Placement> {
    const checked = checkOrder(runtime, request);
    if (isLeft(checked)) return checked;
    const wanted = checked.right;
    const isStripped = hasStops(wanted) && !venueHoldsStops(runtime, wanted);
    const order = isStripped ? withoutStops(wanted) : wanted;
    const { clientOrderId } = order;
    const hasOwnId = request.clientOrderId !== undefined;
    // Some venues would place it twice. On the others, a lookup after a lost reply would find the first.
    if (hasOwnId && account.sent.hasUsed(clientOrderId)) {
      const message = `clientOrderId ${describe(clientOrderId)} was sent before. Look that order up instead.`;
      return fail("duplicate", message, { clientOrderId });
    }
    account.sent.use(clientOrderId);
    if (hasOwnId) account.killed.free(clientOrderId);
    const placement: Placement = {
      order,
      record: account.in(order.market).begin(wanted),
      hasOwnId,
      signed: undefined,
      begunAt: adapter.traits.retention && runtime.now(),
    };
    if (hasOwnId) placement.record.isMine = (found) => whoseOrder(runtime, placement, found) === "ours";
    return ok(placement);
  }

  /** An order that waits for a fresh market list has no record yet, so it looks back for a cancel that covers it. */
  function beginAny(request: OrderRequest, call: Call): Maybe<Placement> {
    const since = timeline.now();
    const begun = onFreshMarkets(runtime, isClose(request) ? { ...call, closes: true } : call, () =>
      begin(request),
    );
    if (!(begun instanceof Promise)) return begun;
    return begun.then((placement) => {
      if (isLeft(placement)) return placement;
      const { order, record } = placement.right;
      const isCovered =
        Math.max(account.clearedAt.get("") ?? since, account.clearedAt.get(order.market.symbol) ?? since) >
        since;
      if (isCovered && !(order.reduceOnly && record.isImmediate)) record.withdrawal = canceledFirst();
      return placement;
    });
  }

  /** Takes an order through the checks that may read. Once it has passed it must be sent, and then finished. */
  function admit(placement: Placement, since: number, call: Call, tickers?: ReadTicker): Maybe<Placement> {
    const { order, record } = placement;
    const { request = order } = record;
    if (!hasStops(request)) return passLimits(placement, since, call);
    return checkBracket(request, request, tickers ?? tickersFor(runtime, call)).then(async (sound) => {
      const passed = isLeft(sound) ? refuse(placement, sound.left) : await passLimits(placement, since, call);
      if (!isLeft(passed) && holdsStopsHere(runtime)) holdStops(runtime, request, record);
      return passed;
    });
  }

  function passLimits(placement: Placement, since: number, call: Call): Maybe<Placement> {
    const { order, record } = placement;
    const commit = (): void => {
      record.phase = "sending";
      record.admittedAt = timeline.now();
      account.tradedMarkets.add(order.market.id);
    };
    const conclude = (allowed: Result<void>): Result<Placement> =>
      isLeft(allowed) ? refuse(placement, allowed.left) : ok(placement);
    if (order.reduceOnly) {
      commit();
      // A bulk cancel that is on its way would take it along.
      const sweep = record.isImmediate ? undefined : account.bulkCancels;
      return sweep ? lifetime.join(sweep, call).then(conclude) : ok(placement);
    }
    const allowed = risk.admit({ record, terms: order, since, commit }, call);
    return allowed instanceof Promise ? allowed.then(conclude) : conclude(allowed);
  }

  /** The call for orders that travel together, which a halt or a cancel can stop until they are signed. */
  function guarded(placements: readonly Placement[], { signal }: Call, isFirst: boolean): Call {
    const guard = (): Result<void> => {
      for (const { record } of placements) if (record.withdrawal) return record.withdrawal;
      if (isFirst) noteSigned(placements);
      return done;
    };
    if (isFirst) noteSigned(placements);
    return { signal, guard, readLane: "write", closes: placements.every(({ order }) => order.reduceOnly) };
  }

  function noteSigned(placements: readonly Placement[]): void {
    for (const placement of placements)
      if (placement.hasOwnId) placement.signed = { at: timeline.now(), venueTime: runtime.now() };
  }

  function refuse({ order, record }: Placement, error: ExchangeError): Result<never> {
    const isUnknown = error.kind === "outcome_unknown";
    if (!isUnknown || adapter.traits.uniqueClientOrderIds) account.sent.free(order.clientOrderId);
    record.isHeld = false;
    if (!isUnknown) {
      const state = account.in(order.market);
      state.remove(record);
      state.brackets?.withdraw(record);
    }
    account.announce();
    return left(amendError(error, { clientOrderId: order.clientOrderId }));
  }

  async function finish(placement: Placement, reply: Result<Ack>, call: Call): AsyncResult<Order> {
    const { order, record } = placement;
    const ack = isOversized(runtime, placement, reply)
      ? await resendTrimmed(runtime, placement, reply, guarded([placement], call, false))
      : reply;
    let placed: Result<Order>;
    if (!isLeft(ack)) {
      account.acknowledge(record, ack.right.id);
      placed = ok(pendingOrder(runtime, order, ack.right));
    } else if (ack.left.kind === "outcome_unknown") {
      placed = await recoverPlacement(runtime, placement, ack.left, guarded([placement], call, false));
    } else if (ack.left.code !== undefined && adapter.traits.killCodes?.includes(ack.left.code)) {
      placed = ok(killedOrder(runtime, placement, ack.left));
    } else placed = ack;
    learnFrom(runtime, ack);
    if (isLeft(placed)) return refuse(placement, placed.left);
    record.isHeld = false;
    account.announce();
    return placed;
  }

  /** Sends orders in one request. */
  async function send(placements: readonly Placement[], call: Call): Promise<Result<Ack>[]> {
    const orders = placements.map(({ order }) => order);
    const [first] = orders;
    const withdrawal = placements.find(({ record }) => record.withdrawal)?.record.withdrawal;
    if (withdrawal) return orders.map(() => withdrawal);
    const sending = guarded(placements, call, true);
    if (first && orders.length === 1) return [await attempt(() => adapter.placeOrder(first, sending))];
    try {
      return (await adapter.placeOrders?.(orders, sending)) ?? [];
    } catch (error) {
      return orders.map(() => crashed(error));
    }
  }

  /** A batch is held back as a whole, which must not stop the orders in it that were not the cause. */
  async function sendBatch(batch: readonly Placement[], call: Call): Promise<Map<Placement, Result<Ack>>> {
    const acks = await send(batch, call);
    const results = new Map(batch.map((placement, index) => [placement, acks[index] ?? noEntry()]));
    // An adapter may take several requests over a batch, so each order goes by its own result.
    const rest = batch.filter(({ order, record }, index) => {
      const ack = acks[index];
      if (!ack || !isLeft(ack) || record.withdrawal) return false;
      const lackedRoom = ack.left.kind === "rate_limited" && !ack.left.code;
      return (
        (lackedRoom && order.reduceOnly) || batch.some((each) => isSame(each.record.withdrawal, ack.left))
      );
    });
    if (rest.length === 0 || rest.length === batch.length) return results;
    return new Map([...results, ...(await sendBatch(rest, call))]);
  }

  return {
    async placeOrder(request, options) {
      const checked = input.callOf(options);
      if (isLeft(checked)) return checked;
      const call = checked.right;
      let step = beginAny(request, call);
      if (step instanceof Promise) step = await step;
      step = chain(step, (placement) => admit(placement, placement.record.createdAt, call));
      if (step instanceof Promise) step = await step;
      if (isLeft(step)) return step;
      const [ack = noEntry()] = await send([step.right], call);
      return finish(step.right, ack, call);
    },

    async placeOrders(requests, options) {
      const checked = input.callOf(options);
      if (isLeft(checked)) return checked;
      if (!Array.isArray(requests))
        return input.invalid(`placeOrders takes a list of orders, not ${describe(requests)}.`);
      const call = checked.right;
      const since = timeline.now();
      const admitted: Result<Placement>[] = [];
      // A close is not kept waiting for the market list on behalf of another order.
      const mayWait = !requests.some(isClose);
      const start = (request: OrderRequest): Maybe<Placement> => {
        if (mayWait || isClose(request)) return beginAny(request, call);
        const begun = begin(request);
        learnFrom(runtime, begun);
        return begun;
      };
      const tickers = tickersFor(runtime, call);
      for (const begun of requests.map(start))
        admitted.push(await chain(await begun, (placement) => admit(placement, since, call, tickers)));

      // Batches go one after another, so that the venue sees the orders in the order given.
      const outcomes = new Map<Placement, AsyncResult<Order>>();
      for (const batch of batchesOf(runtime, admitted)) {
        for (const [placement, ack] of await sendBatch(batch, call))
          outcomes.set(placement, finish(placement, ack, call));
      }
      const results = await Promise.all(
        admitted.map((item) => chain(item, (placement) => outcomes.get(placement) ?? noEntry())),
      );
      return ok(results.map((result) => toPlaceResult(result, runtime.venue)));
    },
  };
}

function withoutStops({ stopLoss: _stopLoss, takeProfit: _takeProfit, ...order }: NewOrder): NewOrder {
  return order;
}

function isClose(request: OrderRequest | undefined): boolean {
  return request?.reduceOnly === true;
}

function noEntry(): Result<never> {
  return fail("outcome_unknown", "The batch reply has no entry for this order.");
}

function isSame(withdrawal: Result<never> | undefined, error: ExchangeError): boolean {
  return withdrawal !== undefined && failedAs(withdrawal, error.kind);
}

function toPlaceResult(result: Result<Order>, venue: string): PlaceResult {
  return isLeft(result)
    ? { ok: false, error: amendError(result.left, { venue }) }
    : { ok: true, order: result.right };
}
