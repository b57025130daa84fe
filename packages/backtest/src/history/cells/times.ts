import { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import { Flaw, quote } from "../faults.js";
import type { Notes } from "../notes.js";
import { type DateOrder, dateReader, type Written } from "./dates.js";
import { type DecimalMark, withPoint } from "./numbers.js";
import { type Zone, zoneOf } from "./zone.js";

/** How one file writes its times. */
export interface TimeStyle {
  readonly mark: DecimalMark;
  readonly order: DateOrder;
  /** The zone of dates that name none, if anyone has said. */
  readonly zone: string | undefined;
  /** Whether rows may share a time, as trades do and candles do not. */
  readonly mayRepeat: boolean;
}

const UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];
const COMPACT_DATE = /^(?:19|20)\d{6}(?:\d{4}|\d{6})?$/;

/** The day that spreadsheets count as 25569 is the first of 1970. */
const SERIAL_EPOCH = 25_569;

/** Whether these are stamps that a spreadsheet has cut down to the likes of 1.7E+12. */
export function haveLostDigits(cells: readonly string[]): boolean {
  // One exact stamp can be that short by chance, but not all of a file's.
  return cells.every((cell) => /^\s*\d(?:[.,]\d{0,6})?e\+?(?:09|9|1\d)\s*$/i.test(cell));
}

/** Epoch milliseconds from a stamp of 10, 13, 16 or 19 plain digits, or NaN. */
function fromDigits(cell: string): number {
  const { length } = cell;
  if (length < 10 || length > 19 || length % 3 !== 1) return Number.NaN;
  let time = 0;
  for (let at = 0; at < length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return Number.NaN;
    if (at < 13) time = time * 10 + digit;
  }
  return length === 10 ? time * 1000 : time;
}

/** Reads one file's times, oldest first, as epoch milliseconds. Anything finer is cut off. */
export class TimeReader {
  private readonly style: TimeStyle;
  private readonly notes: Notes;
  private readonly readDate: (cell: string) => Written | undefined;
  private zone: Zone | undefined;
  private digits = 0;
  private last = Number.NEGATIVE_INFINITY;
  /** Set once a date has been taken for UTC without anyone saying so. */
  guessedZone = false;

  constructor(style: TimeStyle, notes: Notes) {
    this.style = style;
    this.notes = notes;
    this.readDate = dateReader(style.order);
  }

  read(cell: string): number {
    const time = cell.length === this.digits ? fromDigits(cell) : Number.NaN;
    if (time > 0) return time;
    const found = this.fromNumber(cell) ?? this.fromDate(cell);
    if (found !== undefined) return found;
    if (cell.trim() === "") throw new Flaw("the time is empty.");
    throw new Flaw(
      `the time ${quote(cell)} is neither an epoch stamp nor a date such as 2025-01-31 16:00:00.`,
    );
  }

  private fromNumber(cell: string): number | undefined {
    if (/:|\d[-/]\d/.test(cell) || COMPACT_DATE.test(cell)) return undefined;
    const plain = /^[1-9]\d*(?:\.\d+)?$/.test(cell) ? cell : Decimal.parse(withPoint(cell, this.style.mark));
    if (plain === undefined || String(plain).startsWith("-")) return undefined;
    const [whole = "", fraction = ""] = String(plain).split(".");
    if (whole.length === 5) return this.fromSerial(Number(`${whole}.${fraction}`), fraction.length, cell);
    // Stamps from before September 2001 are a digit shorter.
    const padded = whole.length % 3 === 0 ? `0${whole}` : whole;
    const unit = UNITS[(padded.length - 10) / 3];
    if (!unit) return undefined;
    if (padded.length !== this.digits) this.notes.assume(`Times are epoch ${unit}, going by their digits.`);
    this.digits = padded.length;
    return Number((padded + fraction).slice(0, 13).padEnd(13, "0"));
  }

  private fromSerial(days: number, places: number, cell: string): number | undefined {
    if (days < SERIAL_EPOCH || days > 73_050) return undefined;
    this.notes.assume("Times are a spreadsheet's serial dates, which count days from 30 December 1899.");
    const grain = places < 9 ? 1000 : 1;
    return this.inZone(Math.round(((days - SERIAL_EPOCH) * DAY_MS) / grain) * grain, cell);
  }

  private fromDate(cell: string): number | undefined {
    const date = this.readDate(cell);
    if (!date) return undefined;
    return date.offset === undefined ? this.inZone(date.wall, cell) : date.wall - date.offset;
  }

  private inZone(wall: number, cell: string): number {
    const { zone: name, mayRepeat } = this.style;
    if (!this.zone) {
      this.zone = zoneOf(name ?? "UTC");
      this.guessedZone = name === undefined;
      this.notes.assume(
        `Dates that name no zone are read as ${name ?? "UTC. Set timeZone if they are not"}.`,
      );
    }
    const [first, second] = this.zone?.(wall) ?? [];
    if (first === undefined)
      throw new Flaw(`there was no ${quote(cell)} in ${name}, as the clocks went forward. Check timeZone.`);
    // When the clocks go back an hour comes twice, and only the order of the rows tells which is meant.
    const isPast = mayRepeat ? first < this.last : first <= this.last;
    this.last = second !== undefined && isPast ? second : first;
    return this.last;
  }
}
