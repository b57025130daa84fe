import { ExchangeError } from "@perpkit/core";
import type { PaperAccess } from "@perpkit/simulator/replay";
import type { Stage } from "./stage.js";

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
