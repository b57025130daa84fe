import { DEFAULT_LATENESS, type Lateness, type Traits } from "@perpkit/core/adapter";

export type { Lateness };

/** As the adapter states it. A command starts with no memory of the account, so time is its only evidence. */
export function latenessOf(traits: Traits | undefined): Lateness {
  return traits?.lateness ?? DEFAULT_LATENESS;
}
