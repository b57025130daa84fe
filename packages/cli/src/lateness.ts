import type { Lateness, Traits } from "@perpkit/core/adapter";
import { DEFAULT_LATENESS } from "@perpkit/core/internal";

export type { Lateness };

/** As the adapter states it. A command starts with no memory of the account, so time is its only evidence. */
export function latenessOf(traits: Traits | undefined): Lateness {
  return traits?.lateness ?? DEFAULT_LATENESS;
}
