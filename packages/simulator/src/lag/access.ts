import { sharedByCopies } from "@perpkit/core/internal";
import type { Engine } from "../engine/engine.js";
import { Delay, type DelayTime, type Moment } from "./delay.js";
import { checkLag, type Lag } from "./lag.js";
import { type AccountView, lateView } from "./late-view.js";
import { OrderEntry } from "./order-entry.js";

/** How clients reach an engine's account. */
export interface Access {
  readonly entry: OrderEntry;
  /** What reads show. */
  readonly shown: AccountView;
  /** What private pushes show. */
  readonly pushed: AccountView;
  /** The most that either runs behind. */
  readonly lateness: { readonly ordersMs: number; readonly positionsMs: number };
  /** Brings about all that is due. To be called before a request is served. */
  catchUp(): void;
}

const LATE = sharedByCopies("lateEngines", () => new WeakMap<Engine, Access>());

/** The way to an engine: late if its simulator has a lag, and otherwise direct. */
export function accessTo(engine: Engine): Access {
  return (
    LATE.get(engine) ?? {
      entry: new OrderEntry(engine),
      shown: engine,
      pushed: engine,
      lateness: { ordersMs: 0, positionsMs: 0 },
      catchUp: () => undefined,
    }
  );
}

/** Makes a new engine late for everyone who reaches it through `accessTo`. */
export function imposeLag(engine: Engine, lag: Lag, time: DelayTime): void {
  checkLag(lag);
  const { ordersMs = 0, positionsMs = 0, pushesMs } = lag;
  const shown = lateView(engine, ordersMs, positionsMs, time);
  const latePushes = pushesMs ? lateView(engine, pushesMs, pushesMs, time) : undefined;
  const views = latePushes ? [shown, latePushes] : [shown];
  const arrivals = new Delay(Math.ceil(ordersMs / 2), time, () => true);

  // What an order does on arrival dates from its acknowledgement, so that the way there is part of the lag.
  let acknowledged: Moment | undefined;
  const send = (id: string): void => {
    const moment = time.now();
    arrivals.add(moment, () => {
      acknowledged = moment;
      try {
        engine.enterOrder(id);
      } finally {
        acknowledged = undefined;
      }
    });
  };
  engine.subscribe((event) => {
    const since = acknowledged ?? time.now();
    for (const view of views) view.record(event, since);
  });

  LATE.set(engine, {
    entry: new OrderEntry(engine, ordersMs > 0 ? send : undefined),
    shown,
    pushed: pushesMs === undefined ? shown : (latePushes ?? engine),
    lateness: {
      ordersMs: Math.max(ordersMs, pushesMs ?? 0),
      positionsMs: Math.max(positionsMs, pushesMs ?? 0),
    },
    catchUp() {
      arrivals.catchUp();
      for (const view of views) view.catchUp();
    },
  });
}
