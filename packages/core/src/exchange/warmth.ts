import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Network } from "../http/network.js";
import { DETACHED } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
import { attempt } from "../trading/recovery.js";
import type { Runtime } from "./runtime.js";

const LOOK_MS = 1000;
const MAX_PAUSE_MS = 20_000;
/** Node cannot end while a connection is being opened, so this also bounds how long that delays a finished program. */
const PING_MS = 3000;
const PING: Call = { warms: true, background: true, detached: true };

/** Asks the venue for its time whenever a connection is about to be lost to silence, until the Exchange closes. */
export async function keepWarm(
  { adapter, config, lifetime, venueClock }: Runtime,
  network: Network,
): Promise<void> {
  const canTrade = config.apiKey !== undefined && !config.risk?.readOnly;
  if (!canTrade || config.keepWarm === false || config.fetch) return;
  // Two pings warm both connections. If more are needed, they do not help, and are spaced out.
  for (let pings = 0; ; ) {
    const pauseMs = Math.min(LOOK_MS * 2 ** Math.max(0, pings - 2), MAX_PAUSE_MS);
    if (isLeft(await lifetime.sleep(pauseMs, DETACHED))) return;
    venueClock.notice();
    pings = network.isCooling() ? pings + 1 : 0;
    if (pings > 0)
      await withDeadline(lifetime, PING, PING_MS, (call) => attempt(() => adapter.getTime(call)));
  }
}
