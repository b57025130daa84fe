// On a real venue a market order has filled before the next request arrives. Here it waits for the next price, so
// whatever builds on it, or could undo it, must wait too.

import type { Market } from "@perpkit/core";
import {
  type Adapter,
  type AdapterContext,
  type AsyncResult,
  type Call,
  chain,
  done,
  failedAs,
  isLeft,
  type NewOrder,
} from "@perpkit/core/adapter";
import type { MarketPlayer } from "./market-player.js";
import type { Stage } from "./stage.js";

/** Longer than any gap in a history. */
export const FOR_EVER_MS = 1e13;

type Step = AsyncResult<void> | typeof done;

/** Puts latency before each write, and keeps calls behind the orders that are waiting for a price. */
export function inTurn<Native>(
  given: Adapter<Native>,
  stage: Stage,
  sleep: AdapterContext<object>["sleep"],
): Partial<Adapter<Native>> {
  const { clock, settings, player, replay } = stage;
  const paper = given as Required<Adapter<Native>>;
  const travel = (call: Call): Step => (settings.latencyMs > 0 ? sleep(settings.latencyMs, call) : done);

  /** Waits for a market's next prices until a condition holds, or there are no more. */
  async function until(played: MarketPlayer, isMet: () => boolean, { signal }: Call): AsyncResult<void> {
    while (!isMet() && played.hasMore && !clock.end) {
      const news = new AbortController();
      const wake = (): void => news.abort();
      const stopListening = clock.onEnd(wake);
      played.listeners.add(wake);
      const waited = await sleep(FOR_EVER_MS, {
        signal: signal ? AbortSignal.any([signal, news.signal]) : news.signal,
      });
      played.listeners.delete(wake);
      stopListening();
      if (!news.signal.aborted) return waited;
    }
    return done;
  }

  /** Waits for the takers of a market, or of all, that were placed before a time. */
  async function behindTakers(
    market: Market | undefined,
    call: Call,
    before = Number.POSITIVE_INFINITY,
  ): AsyncResult<void> {
    for (const played of market ? [stage.playerOf(market)] : player.markets) {
      const isClear = (): boolean => (played.replayed.takerSince ?? before) >= before;
      const waited = isClear() ? done : await until(played, isClear, call);
      if (isLeft(waited)) return waited;
    }
    return done;
  }

  async function write<A>(
    market: Market | undefined,
    call: Call,
    send: () => AsyncResult<A>,
  ): AsyncResult<A> {
    return chain(await chain(await travel(call), () => behindTakers(market, call)), send);
  }

  /** An order that opens something goes ahead, unless it needs the margin that a waiting close will free. */
  async function place(order: NewOrder, call: Call): ReturnType<Adapter["placeOrder"]> {
    const send = (): ReturnType<Adapter["placeOrder"]> => paper.placeOrder(order, call);
    if (order.reduceOnly) return chain(await behindTakers(order.market, call), send);
    const placed = await send();
    return failedAs(placed, "insufficient_funds") ? chain(await behindTakers(undefined, call), send) : placed;
  }

  return {
    placeOrder: async (order, call) => chain(await travel(call), () => place(order, call)),
    async placeOrders(orders, call) {
      const arrived = await travel(call);
      const results = [];
      for (const order of orders) results.push(await chain(arrived, () => place(order, call)));
      return results;
    },
    amendOrder: (key, changes, call) =>
      write(key.market, call, async () => {
        // A new price that trades must not do so at a price that has passed.
        const played = stage.playerOf(key.market);
        const { pricedAt, replayed } = played;
        const order = replay.engine.order({ id: key.id, clientOrderId: key.clientOrderId });
        const takes = (): boolean =>
          !!order && !!changes.price && replayed.wouldTake({ ...order, price: changes.price });
        const isDue = (): boolean => !takes() || played.takesOrders(clock.time, played.pricedAt === pricedAt);
        return chain(await until(played, isDue, call), () => paper.amendOrder(key, changes, call));
      }),
    cancelOrder: (key, call) => write(key.market, call, () => paper.cancelOrder(key, call)),
    cancelAllOrders: (market, call) => write(market, call, () => paper.cancelAllOrders(market, call)),
    setStops: (market, leg, stops, call) =>
      write(market, call, () => paper.setStops(market, leg, stops, call)),
    setLeverage: (market, leverage, call) =>
      write(market, call, () => paper.setLeverage(market, leverage, call)),
    setMarginMode: (mode, market, call) => write(market, call, () => paper.setMarginMode(mode, market, call)),
    setPositionMode: (mode, market, call) =>
      write(market, call, () => paper.setPositionMode(mode, market, call)),
    adjustMargin: (market, leg, amount, call) =>
      write(market, call, () => paper.adjustMargin(market, leg, amount, call)),
    async getPositions(market, call) {
      // A plain read may miss an order of this very moment, as on a real venue. One that polls would else order again.
      const isStep = call.readLane !== undefined || call.closes || (call.detached && !call.background);
      const isNext = call.background
        ? done
        : await behindTakers(market, call, isStep ? undefined : clock.time);
      return chain(isNext, () => paper.getPositions(market, call));
    },
  };
}
