// How figures are written, on the page and in the terminal alike, whatever the machine's locale and zone.

import type { Decimal } from "@perpkit/core";

/** What stands for a figure that has no meaning. */
export const ABSENT = "n/a";

/** Currencies whose amounts are read to the cent. Any other is a coin, read to eight places. */
const IN_CENTS = /USD|^(?:EUR|DAI)$/;

const UNITS: readonly (readonly [string, number])[] = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
  ["ms", 1],
];

export function placesOf(currency: string): number {
  return IN_CENTS.test(currency) ? 2 : 8;
}

/** Every digit, with commas between thousands and at least so many places. */
export function digits(value: Decimal | number, places: number = 0): string {
  const [whole = "", fraction = ""] = String(value).split(".");
  const padded = fraction.padEnd(places, "0");
  return whole.replace(/\B(?=(?:\d{3})+$)/g, ",") + (padded && `.${padded}`);
}

/** An amount without its unit. One that would round to zero gets six places, if that is more. */
export function amount(exact: Decimal, currency: string): string {
  const places = placesOf(currency);
  if (exact.places() <= places) return digits(exact, places);
  const rounded = exact.round(places, "nearest");
  return digits(rounded.isZero() ? exact.round(Math.max(places, 6), "nearest") : rounded, places);
}

/** Puts a plus before a written figure that is above zero. */
export function signed(figure: string): string {
  return /^[\d,.]*[1-9]/.test(figure) ? `+${figure}` : figure;
}

export function ratio(value: number | undefined): string {
  if (value === undefined) return ABSENT;
  if (Math.abs(value) >= 1e9) return value.toExponential(2);
  return digits(Number(value.toFixed(2)), 2);
}

export function percent(fraction: number | undefined): string {
  return fraction === undefined ? ABSENT : `${ratio(fraction * 100)}%`;
}

/** A length of time in its largest unit and the next, such as `3 d 4 h`. */
export function duration(ms: number | undefined): string {
  if (ms === undefined) return ABSENT;
  const first = UNITS.findIndex(([, size]) => ms >= size);
  if (first < 0) return "0 s";
  const parts: string[] = [];
  let left = ms;
  for (const [unit, size] of UNITS.slice(first, first + 2)) {
    if (left >= size) parts.push(`${Math.floor(left / size)} ${unit}`);
    left %= size;
  }
  return parts.join(" ");
}

/** A moment in UTC, with seconds only where it has some. */
export function moment(time: number): string {
  return new Date(time).toISOString().slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

/** Users' text on one line, without what would steer a terminal or reverse the text beside it. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n\u2028\u2029]+/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");
}

/** A price. An average is cut to nine significant digits, or to two places if that keeps more. */
export function price(value: Decimal): string {
  const places = Math.max(8 - Math.floor(Math.log10(value.abs().toNumber() || 1)), 2);
  return digits(value.places() > places ? value.round(places, "nearest") : value);
}
