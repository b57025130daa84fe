import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Runtime } from "../exchange/runtime.js";
import { DETACHED } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
import { listPositions } from "./reads.js";
import { hasSlowPositions } from "./timeline.js";

const PATIENCE_MS = 3000;

/**
 * Reads the positions before anything is traded, and again after a sleep, on a venue where they can be very late.
 * A first reading that came after a trade could not be told from a late one, short of waiting the lateness out.
 */
export async function readBaseline(runtime: Runtime): Promise<void> {
  const { adapter, account, config, lifetime, venueClock } = runtime;
  const hasKeys = config.apiKey !== undefined || adapter.now !== undefined;
  if (!hasSlowPositions(account.timeline) || !hasKeys || config.risk?.readOnly) return;
  const read = (call: Call): Promise<unknown> =>
    withDeadline(lifetime, call, PATIENCE_MS, (bounded) => listPositions(runtime, undefined, bounded));
  const readLater = async (): Promise<void> => {
    const waited = await lifetime.sleep(account.timeline.positionsMs + PATIENCE_MS, DETACHED);
    if (!isLeft(waited)) await read(DETACHED);
  };
  venueClock.onWake(() => queueMicrotask(() => void read(DETACHED)));
  await read({});
  // That reading may itself be missing the trades just before it, which a second one shows.
  void readLater();
}
