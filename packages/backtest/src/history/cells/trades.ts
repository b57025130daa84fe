import type { Side } from "@perpkit/core";
import { Flaw, quote } from "../faults.js";
import { own } from "../input/text.js";

export function readSide(cell: string): Side {
  const word = cell.trim().toLowerCase();
  if (word === "buy" || word === "b") return "buy";
  if (word === "sell" || word === "s") return "sell";
  throw new Flaw(`the side ${quote(cell)} is neither buy nor sell.`);
}

/** Spreadsheets translate these two words. */
const TRUE = new Set(["true", "1", "wahr", "vrai", "verdadero", "vero", "verdadeiro", "waar", "истина"]);
const FALSE = new Set(["false", "0", "falsch", "faux", "falso", "onwaar", "ложь"]);

export function flagOf(cell: string): boolean | undefined {
  const word = cell.trim().toLowerCase();
  return TRUE.has(word) || (FALSE.has(word) ? false : undefined);
}

export function readFlag(cell: string, what: string): boolean {
  const flag = flagOf(cell);
  if (flag === undefined) throw new Flaw(`${what} is ${quote(cell)}, which is neither true nor false.`);
  return flag;
}

/** An id as the venue gave it. One that a spreadsheet has cut down to 3.92E+09 names no trade any more. */
export function readId(cell: string): string | undefined {
  const id = cell.trim();
  if (!id.includes(".") && !id.includes(",") && !id.includes("+")) return id === "" ? undefined : own(id);
  return /^\d(?:[.,]\d+)?e\+\d+$/i.test(id) ? undefined : own(id.replace(/^(\d+)[.,]0$/, "$1"));
}
