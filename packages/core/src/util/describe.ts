import { closest, distance } from "fastest-levenshtein";

const SHOWN_LENGTH = 60;

/** A short, single-line rendering of a bad value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}…` : value);
  }
  if (value === undefined) return "nothing";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The candidate that is nearest to a mistyped name, ignoring letter case. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  return candidates[lowered.indexOf(closest(name.slice(0, SHOWN_LENGTH).toLowerCase(), lowered))];
}

/** Advice for an unknown name: the near miss if there is one, else all the valid names. */
export function suggest(name: string, candidates: readonly string[]): string {
  const near = nearest(name, candidates);
  const isNearMiss = near && distance(name.toLowerCase(), near.toLowerCase()) <= Math.ceil(near.length / 2);
  return isNearMiss ? `Did you mean "${near}"?` : `Use one of: ${candidates.join(", ")}.`;
}

/** Whether a value is an object with named fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
