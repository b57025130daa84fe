// Most prices and sizes are a whole number of some small unit, and few enough of those to be a safe integer. Such
// values are added and multiplied as integers, which is exact and several times quicker than big.js. The floor of a
// quotient of safe integers is exact too, and costs far less than `%`.

const POWERS: readonly number[] = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const ZERO = 48;
const POINT = 46;
const MINUS = 45;
/** The numbers below a thousand, written with at least one, two and three digits. */
const GROUPS = [1, 2, 3].map((length) =>
  Array.from({ length: 1000 }, (_, value) => String(value).padStart(length, "0")),
);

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
  return !Number.isNaN(units) && places < POWERS.length;
}

/** The text of some units that do not end in a zero after the point. */
export function textOf(units: number, places: number): string {
  // `String(units)` would put every result in V8's cache of printed numbers, and so among the long-lived objects.
  const size = Math.abs(units);
  const unit = POWERS[places] as number;
  const whole = Math.floor(size / unit);
  const text =
    places === 0 ? digitsOf(whole, 1) : `${digitsOf(whole, 1)}.${digitsOf(size - whole * unit, places)}`;
  return units < 0 ? `-${text}` : text;
}

/** A whole number, with zeros before it up to a length. */
function digitsOf(value: number, length: number): string {
  if (value < 1000 && length <= 3) return (GROUPS[length - 1] as string[])[value | 0] as string;
  const high = Math.floor(value / 1000);
  return digitsOf(high, Math.max(1, length - 3)) + (GROUPS[2] as string[])[(value - high * 1000) | 0];
}
