// How a case waits for a venue that is late.

import type { Exchange } from "@perpkit/core";
import type { Engine, Lag, VirtualTime } from "@perpkit/simulator";

/** The time of one case, real or virtual. */
export interface Pace {
  run<A>(work: () => Promise<A>): Promise<A>;
  /** Calls back after a while. Returns the way to cancel that. */
  after(ms: number, callback: () => void): () => void;
  /** Waits until every order that has been acknowledged is in the book. Reads may not show it yet. */
  inBook(): Promise<void>;
  /** Waits until reads and pushes show all that has happened. */
  caughtUp(): Promise<void>;
}

/** The most virtual time that a case may take, after which it fails rather than polling for ever. */
const LIMIT_MS = 3_600_000;

function afterRealMs(ms: number, callback: () => void): () => void {
  const timer = setTimeout(callback, ms);
  return () => clearTimeout(timer);
}

export function paceOf(engine: Engine, lag: Lag | undefined, time: VirtualTime | undefined): Pace {
  const after: Pace["after"] = time ? time.clock.after : afterRealMs;
  const sleep = (ms: number): Promise<void> => new Promise((resolve) => after(ms, resolve));
  const lagMs = Math.max(lag?.ordersMs ?? 0, lag?.positionsMs ?? 0, lag?.pushesMs ?? 0);
  return {
    run: (work) => (time ? time.run(work, { limitMs: LIMIT_MS }) : work()),
    after,
    async inBook() {
      while (engine.openOrders().some(({ id }) => engine.isArriving(id))) await sleep(5);
    },
    async caughtUp() {
      // A real timer can fire a millisecond early.
      if (lagMs > 0) await sleep(lagMs + 2);
    },
  };
}

/** The calls that only repeat what the venue says of the account. */
const READS = [
  "getOrder",
  "getOpenOrders",
  "getPositions",
  "getNetPosition",
  "getAccount",
  "getOrderHistory",
  "getFills",
  "getFundingPayments",
  "getClosedPnl",
  "getLedger",
] as const satisfies readonly (keyof Exchange)[];

/**
 * The Exchange as used by someone who waits out the lag before a read. No other call gets that help: a cancel, a
 * move or a halt must be right at once.
 */
export function readingLate(exchange: Exchange, pace: Pace): Exchange {
  const reads = READS.map((name) => {
    const value = async (...args: unknown[]): Promise<unknown> => {
      await pace.caughtUp();
      return Reflect.apply(exchange[name], exchange, args);
    };
    return [name, { value }];
  });
  return Object.create(exchange, Object.fromEntries(reads));
}
