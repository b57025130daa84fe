import { isLeft, left } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import { amendError, type ExchangeError } from "../errors.js";
import type { Market } from "../model/market.js";
import type { MarketOrderRequest, Order } from "../model/order.js";
import { netQuantity, type Position } from "../model/position.js";
import { type AsyncResult, all, fail, ok, type Result } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { Turns } from "../util/concurrency.js";
import * as input from "./input.js";
import { checkOrder } from "./order-input.js";
import { keyOf, waitUntilFinal, withDeadline } from "./order-reads.js";
import { listPositions } from "./positions.js";
import type { Operations, Runtime } from "./runtime.js";

const MAX_ORDERS = 100;

export function moveOperations(
  runtime: Runtime,
  placeOrder: Operations["placeOrder"],
): Pick<Operations, "moveToPosition"> {
  const { config, lifetime } = runtime;
  /** Two moves at once would each trade the whole distance. */
  const turns = new Turns();

  async function move(market: Market, target: Decimal, call: Call): AsyncResult<Order[]> {
    const before = await listPositions(runtime, market, call);
    if (isLeft(before)) return before;
    const requests = plan(market, before.right, target);
    if (isLeft(requests)) return requests;
    const refusal = requests.right.map((request) => checkOrder(runtime, request)).find(isLeft);
    if (refusal) return refusal;

    const orders: Order[] = [];
    const start = netQuantity(before.right);
    let net = start;
    let failure: ExchangeError | undefined;
    for (const request of requests.right) {
      const order = await execute(request, market, call);
      if (!isLeft(order)) {
        orders.push(order.right);
        net = request.side === "buy" ? net.add(order.right.filled) : net.sub(order.right.filled);
      }
      const whole = isLeft(order) ? order : checkFilled(order.right, request);
      failure = isLeft(whole) ? whole.left : undefined;
      if (failure) break;
    }
    const shown = net.eq(start) || (await awaitPosition(market, net, call));
    if (failure) {
      return left(
        amendError(failure, {
          message: `${failure.message} Confirmed fills have taken the position to ${net}, not ${target}.`,
        }),
      );
    }
    return shown
      ? ok(orders)
      : fail(
          "outcome_unknown",
          `The orders filled, but the venue does not show a position of ${net}. Check it before moving again.`,
        );
  }

  async function execute(request: MarketOrderRequest, market: Market, call: Call): AsyncResult<Order> {
    const placed = await placeOrder(request, { signal: call.signal });
    if (isLeft(placed)) return placed;
    const key = keyOf(placed.right, market);
    const final = await withDeadline(runtime, call, config.recoveryMs, (bounded) =>
      waitUntilFinal(runtime, key, config.recoveryMs, bounded),
    );
    if (final && !isLeft(final)) return final;
    return fail("outcome_unknown", "An order was placed, but how much of it filled could not be read.", key);
  }

  /** Some venues cache positions. Returning before they catch up would make the next move trade again. */
  async function awaitPosition(market: Market, net: Decimal, call: Call): Promise<boolean> {
    const shown = await withDeadline(runtime, call, config.recoveryMs, async (bounded) => {
      for (let attempt = 1; ; attempt++) {
        const positions = await listPositions(runtime, market, bounded);
        if (!isLeft(positions) && netQuantity(positions.right).eq(net)) return positions;
        const waited = await lifetime.sleep(
          backoffMs(runtime.lifetime.clock, attempt, config.streams.pollMs),
          bounded,
        );
        if (isLeft(waited)) return waited;
      }
    });
    return shown !== undefined && !isLeft(shown);
  }

  return {
    async moveToPosition(symbol, value, options) {
      const checked = all(input.onMarket(runtime, symbol, options));
      if (isLeft(checked)) return checked;
      const { market } = checked.right;
      const call: Call = { ...checked.right.call, readLane: "write" };
      const target = input.onGrid("target", input.decimal("target", value), market.quantityStep, market);
      return isLeft(target) ? target : turns.take(market.id, () => move(market, target.right, call));
    },
  };
}

/** The market orders that lead to a net position: first those that close the opposite leg, then those that open. */
function plan(market: Market, positions: readonly Position[], target: Decimal): Result<MarketOrderRequest[]> {
  const distance = target.sub(netQuantity(positions));
  const side = distance.isPositive() ? "buy" : "sell";
  const opposite = positions.find((position) => position.side === (side === "buy" ? "short" : "long"));
  const closing = Decimal.min(distance.abs(), opposite?.quantity ?? 0);
  const requests: MarketOrderRequest[] = [];
  for (const [total, reduceOnly] of [
    [closing, true],
    [distance.abs().sub(closing), false],
  ] as const) {
    for (let rest = total; rest.isPositive(); ) {
      if (requests.length === MAX_ORDERS)
        return input.invalid(`Reaching ${target} would take over ${MAX_ORDERS} orders of the largest size.`);
      const quantity = nextSize(market, rest);
      requests.push({ symbol: market.symbol, side, type: "market", quantity, reduceOnly });
      rest = rest.sub(quantity);
    }
  }
  return ok(requests);
}

/** As much as one order may have, short of leaving a rest that is too small for another. */
function nextSize(market: Market, rest: Decimal): Decimal {
  const largest = market.maxMarketQuantity && market.roundQuantity(market.maxMarketQuantity, "down");
  return !largest || rest.lte(largest) ? rest : Decimal.min(largest, rest.sub(market.minQuantity));
}

function checkFilled(order: Order, request: MarketOrderRequest): Result<Order> {
  if (order.filled.eq(request.quantity)) return ok(order);
  return fail("rejected", `A market order for ${request.quantity} filled only ${order.filled}.`, order);
}
