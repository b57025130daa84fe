import type { AdapterContext, MarketDirectory, Pipeline } from "@perpkit/core/adapter";

/** What the calls of one legacy adapter share. */
export interface Session extends Pick<AdapterContext<unknown>, "clock" | "sleep"> {
  readonly api: Pipeline;
  readonly markets: MarketDirectory;
}
