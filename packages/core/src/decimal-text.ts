// Canonical decimal text: an optional minus, no leading or trailing zeros, no exponent, and "0" for zero.
// Reading and comparing work on this text alone, so a value that is never computed with is never parsed.

import Big from "big.js";

/** The most characters that a decimal may be written with. */
export const MAX_DECIMAL_LENGTH = 200;

/** The largest exponent, either way, that a decimal may be written with. */
export const MAX_DECIMAL_EXPONENT = 100;

const ZERO = 48;
const NINE = 57;
const POINT = 46;
const MINUS = 45;
const ANY_NOTATION = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d{1,4}))?$/;

/** The canonical form of a decimal in any notation, or `undefined` if the text is not one. */
export function canonical(text: string): string | undefined {
  if (text.length > MAX_DECIMAL_LENGTH) return undefined;
  const plain = trimPlain(text);
  if (plain !== undefined) return plain;
  const match = ANY_NOTATION.exec(text);
  if (!match || Math.abs(Number(match[1] ?? 0)) > MAX_DECIMAL_EXPONENT) return undefined;
  return new Big(text.replace(/^\+/, "")).toFixed();
}

/** Handles the usual spelling, such as `120.500`, in one pass. */
function trimPlain(text: string): string | undefined {
  let point = -1;
  let end = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= NINE) {
      if (point < 0 || code !== ZERO) end = index + 1;
    } else if (code === POINT && point < 0 && index > 0) point = index;
    else return undefined;
  }
  const hasLeadingZero = text.charCodeAt(0) === ZERO && text.length > 1 && point !== 1;
  if (end === 0 || hasLeadingZero) return undefined;
  return end === text.length ? text : text.slice(0, end);
}

/** Orders two canonical decimals. */
export function compareText(a: string, b: string): -1 | 0 | 1 {
  if (a === b) return 0;
  const negative = a.charCodeAt(0) === MINUS;
  if (negative !== (b.charCodeAt(0) === MINUS)) return negative ? -1 : 1;
  const longer = wholeLength(a) - wholeLength(b);
  const largerInSize = longer === 0 ? a > b : longer > 0;
  return largerInSize === negative ? -1 : 1;
}

function wholeLength(text: string): number {
  const point = text.indexOf(".");
  return point < 0 ? text.length : point;
}
