import { InvalidArgumentError } from "commander";

const UNIT_MS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const SYMBOL = "a symbol such as BTC/USDT:USDT, or the venue's own id";

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

export function share(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Give a share from 0 to 1, such as 0.05.");
}

/** Epoch milliseconds, from an age such as `12h`, a UTC date, or a time with its zone. */
export function moment(text: string): number {
  const [, amount, unit = ""] = /^(\d{1,4})([mhd])$/.exec(text) ?? [];
  if (amount) return Date.now() - Number(amount) * (UNIT_MS[unit] ?? 0);
  const [, day] = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(text) ?? [];
  // Date.parse would take 30 February for 2 March.
  if (day && Date.parse(text) >= 0 && new Date(day).toISOString().startsWith(day)) return Date.parse(text);
  throw new InvalidArgumentError(
    "Give an age (90m, 12h, 30d), a UTC date (2026-03-01) or a time with its zone (2026-03-01T12:00Z).",
  );
}

/** Milliseconds, from a length of time such as `90s`. */
export function duration(text: string): number {
  const [, amount, unit = ""] = /^([1-9]\d{0,5})([smhd])$/.exec(text) ?? [];
  if (amount) return Number(amount) * (UNIT_MS[unit] ?? 0);
  throw new InvalidArgumentError("Give a length of time with its unit, such as 30s, 15m, 12h or 7d.");
}
