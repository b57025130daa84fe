// How a strategy's orders reach a market that moves by history.

import { ExchangeError, type Market } from "@perpkit/core";
import {
  type Adapter,
  type AdapterContext,
  type AsyncResult,
  type Call,
  chain,
  done,
} from "@perpkit/core/adapter";
import type { PaperAccess } from "@perpkit/simulator/replay";
import type { MarketPlayer } from "./market-player.js";
import type { Stage } from "./stage.js";

/** Longer than any gap in a history. */
export const FOR_EVER_MS = 1e13;

type Sleep = AdapterContext<object>["sleep"];

/** An order goes to the book at once if the price is known, and otherwise waits there for the next. */
export function accessOf(stage: Stage): PaperAccess {
  const { replay, clock } = stage;
  const { engine } = replay;
  return {
    entry: {
      place(request) {
        const played = stage.playerOf(request);
        if (!played.price)
          throw new ExchangeError(
            "rejected",
            `${request.symbol} has no price yet: its history begins later.`,
          );
        const isNow = played.takesOrders(clock.time, played.replayed.wouldTake(request));
        return isNow ? engine.placeOrder(request) : engine.acceptOrder(request);
      },
      amend: (ref, changes) => engine.amendOrder(ref, changes),
      cancel: (ref) => engine.cancelOrder(ref),
      openOrders: (query) => engine.openOrders(query),
    },
    shown: engine,
    pushed: engine,
    lateness: { ordersMs: 0, positionsMs: 0 },
    catchUp: () => replay.catchUp(),
  };
}

/**
 * Puts latency before each write. On a real venue a market order has filled before the next request arrives, so
 * what builds on one, or could undo it, also waits until it has met its price.
 */
export function inTurn<Native>(paper: Adapter<Native>, stage: Stage, sleep: Sleep): Partial<Adapter<Native>> {
  const { clock, settings } = stage;
  const whole = paper as Required<Adapter<Native>>;
  const travel = (call: Call): AsyncResult<void> | typeof done =>
    settings.latencyMs > 0 ? sleep(settings.latencyMs, call) : done;

  /** Waits for a market's next prices until a condition holds, or there are no more. */
  async function until(played: MarketPlayer, isMet: () => boolean, call: Call): AsyncResult<void> {
    while (!isMet() && played.hasMore && !clock.end) {
      const waited = await nextNews(played, call);
      if (waited._tag === "Left") return waited;
    }
    return done;
  }

  async function nextNews(played: MarketPlayer, { signal }: Call): AsyncResult<void> {
    const controller = new AbortController();
    const wake = (): void => controller.abort();
    const stopListening = clock.onEnd(wake);
    played.listeners.add(wake);
    const waited = await sleep(FOR_EVER_MS, {
      signal: signal ? AbortSignal.any([signal, controller.signal]) : controller.signal,
    });
    played.listeners.delete(wake);
    stopListening();
    return controller.signal.aborted ? done : waited;
  }

  function behindTakers(market: Market, call: Call): AsyncResult<void> | typeof done {
    const played = stage.playerOf(market);
    return played.replayed.hasTakers ? until(played, () => !played.replayed.hasTakers, call) : done;
  }

  async function write<A>(
    market: Market | undefined,
    call: Call,
    send: () => AsyncResult<A>,
  ): AsyncResult<A> {
    const arrived = await travel(call);
    return chain(market ? await chain(arrived, () => behindTakers(market, call)) : arrived, send);
  }

  return {
    placeOrder: (order, call) =>
      write(order.reduceOnly ? order.market : undefined, call, () => paper.placeOrder(order, call)),
    async placeOrders(orders, call) {
      const arrived = await travel(call);
      const results = [];
      for (const order of orders) {
        const isNext = await chain(arrived, () =>
          order.reduceOnly ? behindTakers(order.market, call) : done,
        );
        results.push(await chain(isNext, () => paper.placeOrder(order, call)));
      }
      return results;
    },
    amendOrder: (key, changes, call) =>
      write(key.market, call, async () => {
        // A new price that trades must not do so at a price that has passed.
        const played = stage.playerOf(key.market);
        const order = stage.replay.engine.order({ id: key.id, clientOrderId: key.clientOrderId });
        const takes = (): boolean =>
          !!order && !!changes.price && played.replayed.wouldTake({ ...order, price: changes.price });
        const pricedAt = played.pricedAt;
        const isDue = (): boolean => !takes() || played.takesOrders(clock.time, played.pricedAt === pricedAt);
        return chain(await until(played, isDue, call), () => whole.amendOrder(key, changes, call));
      }),
    cancelOrder: (key, call) => write(key.market, call, () => paper.cancelOrder(key, call)),
    cancelAllOrders: (market, call) => write(market, call, () => whole.cancelAllOrders(market, call)),
    setStops: (market, ...rest) => write(market, rest[2], () => whole.setStops(market, ...rest)),
    async getPositions(market, call) {
      const isStep = market && (call.readLane !== undefined || call.closes);
      return chain(isStep ? await behindTakers(market, call) : done, () => paper.getPositions(market, call));
    },
  };
}
