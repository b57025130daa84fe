import type { MarketDirectory, Pipeline } from "@perpkit/core/adapter";

/** What the calls of one legacy adapter share. */
export interface Session {
  readonly api: Pipeline;
  readonly markets: MarketDirectory;
}
