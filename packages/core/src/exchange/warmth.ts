import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Network } from "../http/network.js";
import { DETACHED } from "../time/clock.js";
import { withDeadline } from "../time/deadline.js";
import { attempt } from "../trading/recovery.js";
import type { Runtime } from "./runtime.js";

const LOOK_MS = 1000;
const NEXT_MS = 100;
const MAX_PAUSE_MS = 10_000;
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
  let [pauseMs, misses] = [LOOK_MS, 0];
  while (!isLeft(await lifetime.sleep(pauseMs, DETACHED))) {
    venueClock.notice();
    pauseMs = LOOK_MS;
    const connections = network.warmed();
    if (!connections?.claimPing()) continue;
    const ping = await withDeadline(lifetime, PING, PING_MS, (call) => attempt(() => adapter.getTime(call)));
    misses = ping && !isLeft(ping) && connections.isOpen() ? 0 : misses + 1;
    // The other connection is likely to be due as well.
    pauseMs = misses === 0 ? NEXT_MS : Math.min(LOOK_MS * 2 ** misses, MAX_PAUSE_MS);
  }
}
