import { Decimal } from "@perpkit/core";
import { Flaw, quote } from "../faults.js";
import { own } from "../input/text.js";

/** What a file puts before the fraction. */
export type DecimalMark = "." | ",";

/** Reads a cell, and throws a Flaw that calls it `what` if it is no number. */
export type ReadNumber = (cell: string, what: string) => Decimal;

const GROUPED = {
  // India groups by twos above the thousands.
  ".": /^[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?$/,
};

/** Takes off what a spreadsheet's number formats put on. */
function bare(cell: string): string {
  return cell
    .slice(0, 300)
    .normalize("NFKC")
    .replace(/\p{Sc}/u, "")
    .trim()
    .replace("\u2212", "-")
    .replace(/^\((.*)\)$|^([\d.,]+)-$/, "-$1$2");
}

/** The cell with a point for its mark and no grouping, or `undefined` if it is not written with that mark. */
export function withPoint(cell: string, mark: DecimalMark): string | undefined {
  const text = bare(cell);
  if (GROUPED[mark].test(text))
    return text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", ".");
  return text.includes(mark === "." ? "," : ".") ? undefined : text.replace(",", ".");
}

function readDressed(cell: string, mark: DecimalMark): Decimal | undefined {
  const number = cell.replace(/%\s*$/, "");
  const value = Decimal.parse(own(withPoint(number, mark) ?? ""));
  return number === cell ? value : value?.mul("0.01");
}

/** The mark that a cell proves, or "either" for one such as 1,234 that is a number both ways. */
export function markOf(cell: string): DecimalMark | "either" | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [point, comma] = [readDressed(cell, "."), readDressed(cell, ",")];
  if (point && comma) return "either";
  return point ? "." : comma && ",";
}

export function numberReader(mark: DecimalMark): ReadNumber {
  return (cell, what) => {
    const value = (mark === "." && Decimal.parse(own(cell))) || readDressed(cell, mark);
    if (value) return value;
    if (cell.trim() === "") throw new Flaw(`the ${what} is empty.`);
    const clash = markOf(cell)
      ? ` with a decimal ${mark === "." ? "point" : "comma"}, as the others are`
      : "";
    throw new Flaw(`the ${what} ${quote(cell)} is not a number${clash}.`);
  };
}

/** Whether a cell says that there is no value. */
export function isVacant(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return !(first >= 48 && first <= 57) && /^\s*(?:nan|null|none|n\/?a)?\s*$/i.test(cell);
}

export function aboveZero(value: Decimal, what: string): Decimal {
  if (value.isPositive()) return value;
  throw new Flaw(`the ${what} ${value} is not above 0.`);
}

/** A size in the market's quantity unit. */
export function sizeOf(value: Decimal, what: string, contract: Decimal | undefined): Decimal {
  if (value.isNegative()) throw new Flaw(`the ${what} ${value} is below 0.`);
  return contract ? value.mul(contract) : value;
}
