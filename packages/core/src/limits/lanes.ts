import type { Call } from "../contract/call.js";
import type { Endpoint } from "../http/endpoint.js";

/** Most urgent first. */
export const LANES = ["cancel", "write", "read", "poll"] as const;

export type Lane = (typeof LANES)[number];

/** A call whose reads are steps towards a cancel or an order, and so must not queue behind other reads. */
export interface UrgentCall extends Call {
  readonly readLane?: "cancel" | "write";
}

/** The call, with its reads as urgent as a cancel. */
export function urgent(call: Call): UrgentCall {
  return { ...call, readLane: "cancel" };
}

export function laneOf({ effect }: Endpoint, { background, readLane }: UrgentCall): Lane {
  if (effect === "read") return background ? "poll" : (readLane ?? "read");
  return effect === "cancel" ? "cancel" : "write";
}
