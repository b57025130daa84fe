import type { Call } from "../contract/call.js";
import type { Endpoint } from "../http/endpoint.js";

/** Most urgent first. */
export const LANES = ["cancel", "close", "write", "read", "poll"] as const;

export type Lane = (typeof LANES)[number];

/** The call, with its reads as urgent as a cancel. */
export function urgent(call: Call): Call {
  return { ...call, readLane: "cancel" };
}

export function laneOf({ effect }: Endpoint, { background, readLane, closes }: Call): Lane {
  if (effect === "cancel") return "cancel";
  if (effect !== "read") return closes ? "close" : "write";
  if (background) return "poll";
  return closes ? "close" : (readLane ?? "read");
}
