// Dates such as 25-01-31, in which the year may come first or last.

import { DAY_MS } from "@perpkit/core/adapter";
import { type DateOrder, dateReader } from "../cells/dates.js";

export const SHORT_DATE: RegExp = /^\s*\d\d([-/.])\d\d?\1\d\d(?!\d)/;

/** Without this, every 03/04/25 could also be of 2003, when none of these markets traded. */
const EARLIEST_YEAR_FIRST = Date.UTC(2010, 0);

const NEARLY_A_YEAR_MS = 300 * DAY_MS;

/** Where the year is in some distinct dates, in the order of their rows. */
export function placeOfYear(
  dates: readonly string[],
  given: DateOrder | undefined,
): "first" | "last" | "either" {
  const timesIn = (order: DateOrder): number[] => {
    const read = dateReader(order);
    return dates.map((date) => read(date)?.wall ?? Number.NaN);
  };
  if (given && !timesIn(given).some(Number.isNaN)) return given === "ymd" ? "first" : "last";
  const isPast = (times: number[]): boolean => times.every((time) => time < Date.now() + 2 * DAY_MS);
  const first = timesIn("ymd");
  if (!isPast(first) || first.some((time) => time < EARLIEST_YEAR_FIRST)) return "last";
  const last = [timesIn("dmy"), timesIn("mdy")].filter(isPast);
  // Days that are taken for years make the rows leap.
  const leaps = (times: number[]): boolean =>
    2 * times.filter((time, at) => Math.abs(time - (times[at - 1] ?? time)) > NEARLY_A_YEAR_MS).length >=
    times.length;
  if (last.length === 0) return "first";
  if (leaps(first) !== last.every(leaps)) return leaps(first) ? "last" : "first";
  return dates[0]?.includes(".") ? "last" : "either";
}
