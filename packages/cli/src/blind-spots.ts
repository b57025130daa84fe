import { doctorOf } from "./doctor/venue-checks.js";
import type { Session } from "./session.js";

/** A sentence on open orders that the venue can neither show nor cancel, if there may be any. */
export async function blindSpotOf({ config, exchange, signal }: Session): Promise<string | undefined> {
  return (await doctorOf(config))?.blindSpot?.(exchange, { signal });
}
