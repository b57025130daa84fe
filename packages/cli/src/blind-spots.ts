import { type Exchange, ExchangeError, type FuturesOpenApiNative } from "@perpkit/connect";
import { outcomeOf } from "./outcome.js";

export const UNLISTED_TRIGGERS =
  "This brand does not list trigger orders, so those of other programs can be neither seen nor canceled.";

/** Whether the venue is a brand of futuresopenapi without a trigger list. */
export async function hidesTriggers(
  { venue, native, markets }: Exchange,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const contractName = markets.find(({ active }) => active)?.id;
  if (venue !== "futuresopenapi" || contractName === undefined) return false;
  const page = await outcomeOf(
    (native as FuturesOpenApiNative).getTriggerOrders({ contractName }, { signal }),
  );
  return page instanceof ExchangeError && page.kind === "unsupported";
}
