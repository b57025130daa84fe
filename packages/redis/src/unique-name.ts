import { randomHex, systemClock } from "@perpkit/core/adapter";

/** A name that no other process has. It does not come from the Exchange's clock, which two may have seeded alike. */
export function uniqueName(): string {
  return randomHex(systemClock, 16);
}
