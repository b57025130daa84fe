import { ExchangeError } from "@perpkit/core";

/** What is wrong with a row or with a file's bytes, thrown by code that does not know where it is. */
export class Flaw extends Error {}

/** The bytes end before the archive does. */
export class CutShort extends Flaw {}

export function fault(place: string, cause: string): ExchangeError {
  return new ExchangeError("config", `${place}: ${cause}`);
}

/** Gives a Flaw, or a failure of the file system, its place. Anything else is returned as it is. */
export function placed(error: unknown, place: string): unknown {
  if (error instanceof Flaw) return fault(place, error.message);
  if (!(error instanceof Error) || !("syscall" in error)) return error;
  const isMissing = "code" in error && error.code === "ENOENT";
  return fault(place, `it cannot be read: ${isMissing ? "there is no such file or folder" : error.message}.`);
}

/** A file's own text for a message: short, on one line, and with nothing that a terminal would obey. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return JSON.stringify(shown).replace(/[\u007f-\u009f]/g, "?");
}

/** The first few of some names. */
export function listOf(names: Iterable<string>): string {
  const all = [...names];
  return all.slice(0, 6).join(", ") + (all.length > 6 ? ` and ${all.length - 6} more` : "");
}

export function moment(time: number): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}

const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["m", 60_000],
  ["s", 1000],
] as const;

/** A length of time, exactly, in the largest unit that divides it. */
export function span(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms % size === 0) ?? ["ms", 1];
  return `${ms / size}${unit}`;
}
