import type { Market } from "@perpkit/core";
import type { Call, Clock, PushStreams, Sink, Subscription } from "@perpkit/core/adapter";
import type { MarketStreams } from "./index.js";

const PATIENCE_MS = 1000;

export interface GuessedSocket {
  readonly streams: PushStreams;
  /** Tries the address once, and gives it up if it refuses. Says whether it had an answer in time. */
  probe(market: Market, patienceMs: number, call: Call): Promise<boolean>;
}

/**
 * With `baseUrl` alone the socket's address is a guess, and most brands keep theirs on another host. So what REST
 * has too is polled until the socket is heard, and for good if it cannot be opened.
 */
export function guessedSocket(
  pushes: Required<MarketStreams>,
  clock: Clock,
  onAbsent: () => void,
): GuessedSocket {
  let socket: "unheard" | "heard" | "absent" = "unheard";

  function giveUp(): void {
    if (socket !== "unheard") return;
    socket = "absent";
    onAbsent();
  }

  function probe(market: Market, patienceMs: number, { detached }: Call): Promise<boolean> {
    if (socket !== "unheard") return Promise.resolve(true);
    let subscription: Subscription | undefined;
    let cancelTimer = (): void => {};
    return new Promise<boolean>((resolve) => {
      const live = (): void => resolve(true);
      const refused = (): void => {
        giveUp();
        resolve(true);
      };
      cancelTimer = clock.after(patienceMs, () => resolve(false), { detached });
      subscription = pushes.orderBook(market, 1, {
        next() {},
        live,
        stale: refused,
        fail: refused,
        detached,
      });
    }).finally(() => {
      cancelTimer();
      subscription?.stop();
    });
  }

  function orPolled<A>(sink: Sink<A>, subscribe: (sink: Sink<A>) => Subscription): Subscription {
    if (socket === "heard") return subscribe(sink);
    if (socket === "absent") {
      sink.poll?.();
      return { stop() {} };
    }
    let isLive = false;
    const cancelTimer = clock.after(PATIENCE_MS, () => sink.poll?.(), sink);
    const subscription = subscribe({
      ...sink,
      live() {
        [socket, isLive] = ["heard", true];
        cancelTimer();
        sink.live();
      },
      stale() {
        if (isLive) sink.stale();
      },
      fail(error) {
        cancelTimer();
        if (socket === "heard" || error.kind !== "unavailable") return sink.fail(error);
        giveUp();
        sink.poll?.();
      },
    });
    return {
      stop() {
        cancelTimer();
        subscription.stop();
      },
    };
  }

  const streams: PushStreams = {
    orderBook: (market, depth, sink) => orPolled(sink, (its) => pushes.orderBook(market, depth, its)),
    ticker: (market, sink) => orPolled(sink, (its) => pushes.ticker(market, its)),
    candles: (market, interval, sink) => orPolled(sink, (its) => pushes.candles(market, interval, its)),
    trades: pushes.trades,
  };
  return { streams, probe };
}
