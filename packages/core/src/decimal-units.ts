// Most prices and sizes are a whole number of some small unit, and few enough of those to be a safe integer. Such
// values are added and multiplied as integers, which is exact and several times quicker than big.js.

const POWERS: readonly number[] = Array.from({ length: 16 }, (_, power) => 10 ** power);
const ZERO = 48;
const POINT = 46;
const MINUS = 45;
/** Keeps the text of a product short. */
const MOST_PLACES = 30;

/** The digits of a canonical decimal as an integer, or NaN if they are too many to be safe. */
export function unitsOf(text: string): number {
  const isNegative = text.charCodeAt(0) === MINUS;
  let units = 0;
  for (let index = isNegative ? 1 : 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code !== POINT) units = units * 10 + (code - ZERO);
  }
  return safe(isNegative ? -units : units);
}

/** An integer, or NaN if it is beyond those that are exact. NaN then runs through every later step. */
export function safe(units: number): number {
  return Math.abs(units) <= Number.MAX_SAFE_INTEGER ? units : Number.NaN;
}

/** The same amount in units that are so many places finer. */
export function refined(units: number, places: number): number {
  return safe(units * (POWERS[places] ?? Number.NaN));
}

export function fits(units: number, places: number): boolean {
  return !Number.isNaN(units) && places <= MOST_PLACES;
}

/** The text of some units that do not end in a zero after the point. */
export function textOf(units: number, places: number): string {
  const digits = String(Math.abs(units));
  const whole = digits.length - places;
  let text = digits;
  if (whole <= 0) text = `0.${"0".repeat(-whole)}${digits}`;
  else if (places > 0) text = `${digits.slice(0, whole)}.${digits.slice(whole)}`;
  return units < 0 ? `-${text}` : text;
}
