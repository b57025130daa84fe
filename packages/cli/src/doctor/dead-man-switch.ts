import type { Config, Exchange } from "@perpkit/connect";
import type { VenueChecks } from "@perpkit/core/adapter";
import { type Finding, ok } from "./finding.js";

function refused(detail: string, remedy = "Remove cancelAfterMs, or connect will fail."): Finding {
  return { status: "fail", detail, remedy };
}

/** Whether `connect` could honour `cancelAfterMs`, found without arming anything. */
export async function checkDeadManSwitch(
  config: Config,
  { capabilities }: Exchange,
  hasAccount: boolean,
  venue: VenueChecks,
): Promise<Finding> {
  if (config.cancelAfterMs === undefined)
    return refused("In follow, it would cancel that account's real orders when paper trading ends.");
  if (!capabilities.deadManSwitch) return refused("The venue has no dead man's switch.");
  if (config.risk?.readOnly) return refused("It has orders canceled, and risk.readOnly forbids that.");
  if (!hasAccount) return refused("It needs a key that the venue accepts.", "Correct apiKey and apiSecret.");
  return venue.deadManSwitch?.(config.cancelAfterMs) ?? ok("The venue has a dead man's switch.");
}
