import { offsetOf } from "./zone.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** A date as it is written: the time on the wall as if that were UTC, and the offset if it names one. */
export interface Written {
  readonly wall: number;
  readonly offset: number | undefined;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const CLOCK =
  /[T\s_,]+(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?=[- ]?[ap]m))(?:[- ]?([ap])m)?\s*([^\s(]*(?: [+-][\d:]+)?)(?: \(.*\))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)(\d\d)?(?!\d)|(?=$| ))/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i;
const DOTTED_HALF = /([ap])\. ?m\.?/i;
const DOTTED_CLOCK = /(?<=\d\d,? +)\d\d?\.\d\d(?:\.\d\d)?(?= |$)/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_NAME = /^(\d\d?)[-\s./]+([a-z]{3,9})[-\s.,/]+(\d{4}|\d\d)$/i;
const NAME_DAY = /^([a-z]{3,9})[-\s.]+(\d\d?)[-\s,]+(\d{4}|\d\d)$/i;

/** Thai spreadsheets count years from 543 BC. */
export const BUDDHIST_YEAR: RegExp = /(?<!\d|:\d\d[.,])25[1-9]\d(?!\d)/;

function dayOf(year: string | undefined, month: number, day: string | undefined): number | undefined {
  const short = Number(year) - (BUDDHIST_YEAR.test(year ?? "") ? 543 : 0);
  const full = year?.length === 2 ? short + (short < 70 ? 2000 : 1900) : short;
  const time = Date.UTC(full, month - 1, Number(day));
  // Date.UTC would take 31 April for 1 May.
  return full >= 1970 && full < 2100 && new Date(time).getUTCMonth() === month - 1 ? time : undefined;
}

function monthOf(name = ""): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function readDay(text: string, order: DateOrder): number | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return dayOf(match[1], Number(match[2]), match[3]);
  match = YEAR_LAST.exec(text);
  if (match?.[0] === text) {
    if (order === "ymd")
      return match[4]?.length === 2 ? dayOf(match[1], Number(match[3]), match[4]) : undefined;
    const [day, month] = order === "dmy" ? [match[1], match[3]] : [match[3], match[1]];
    return dayOf(match[4], Number(month), day);
  }
  match = DAY_NAME.exec(text);
  if (match) return dayOf(match[3], monthOf(match[2]), match[1]);
  match = NAME_DAY.exec(text);
  return match ? dayOf(match[3], monthOf(match[1]), match[2]) : undefined;
}

function tidy(cell: string): string {
  return cell
    .slice(0, 100)
    .normalize("NFKC")
    .trim()
    .replace(WEEKDAY, "")
    .replace(DOTTED_HALF, "$1m")
    .replace(DOTTED_CLOCK, (clock) => clock.replaceAll(".", ":"));
}

/**
 * What a date such as 03/04/2025 shows of its order: "either" if it reads both ways, "same" if both give one
 * day, and "dotted" if it reads both ways but has the dots of countries that put the day first.
 */
export function orderOf(cell: string): "dmy" | "mdy" | "either" | "same" | "dotted" | undefined {
  const [, first, separator, second] = YEAR_LAST.exec(tidy(cell)) ?? [];
  if (first === undefined) return undefined;
  if (Number(first) > 12) return "dmy";
  if (Number(second) > 12) return "mdy";
  if (separator === ".") return "dotted";
  return Number(first) === Number(second) ? "same" : "either";
}

/** Reads dates in the usual spellings. `Date.parse` would guess at them, and in the machine's own zone. */
export function dateReader(order: DateOrder): (cell: string) => Written | undefined {
  let lastText = "";
  let day: number | undefined;
  return (cell) => {
    const text = tidy(cell).replace(COMPACT, (_, y, m, d, hour, minute, second = "00") =>
      hour ? `${y}-${m}-${d} ${hour}:${minute}:${second}` : `${y}-${m}-${d}`,
    );
    const clock = CLOCK.exec(text);
    const dayText = clock ? text.slice(0, clock.index) : text;
    if (dayText !== lastText) [lastText, day] = [dayText, readDay(dayText, order)];
    if (day === undefined) return undefined;
    if (!clock) return { wall: day, offset: undefined };
    const [, hours, minutes = 0, seconds = 0, fraction = "", half, zone] = clock;
    const offset = zone ? offsetOf(zone) : undefined;
    if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
    if (zone && offset === undefined) return undefined;
    const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
    const ms = Number(fraction.slice(0, 3).padEnd(3, "0"));
    return { wall: day + ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + ms, offset };
  };
}
