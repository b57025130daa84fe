// How a table writes its dates and numbers, which may take more than its first rows to tell.

import { ExchangeError } from "@perpkit/core";
import { type DateOrder, orderOf } from "../cells/dates.js";
import { type DecimalMark, markOf } from "../cells/numbers.js";
import { haveLostDigits } from "../cells/times.js";
import { fault, quote } from "../faults.js";
import type { Visit } from "../input/blocks.js";
import type { Notes } from "../notes.js";
import { columnsFor, type Layout } from "./layout.js";
import { placeOfYear, SHORT_DATE } from "./short-years.js";

export interface Sampled {
  readonly cells: readonly string[];
  readonly line: number;
}

/** A table's rows, as far as they are needed to tell its style. */
export interface Evidence {
  readonly sample: readonly [Sampled, ...Sampled[]];
  place(line: number): string;
  /** Visits the rows from the top. */
  search(visit: Visit<readonly string[]>): Promise<void>;
}

/** Where a row's time is. `clock` is the column of the time of day where that has its own, or else -1. */
export interface TimeColumns {
  readonly time: number;
  readonly clock: number;
  /** How many digits a time of day has that is written without colons, as 093000 is. */
  readonly digits?: number | undefined;
}

/** No date in the file shows its order, though one in a file beside it may. */
export class AmbiguousDates extends ExchangeError {}

export function findTimeColumns({ keys }: Layout, { sample, place }: Evidence): TimeColumns {
  const cellsIn = (column: number): string[] => sample.map(({ cells }) => cells[column] ?? "");
  const candidates = columnsFor(keys, "time");
  const [date, bare] = [keys.indexOf("date"), keys.indexOf("time")];
  const widths = new Set(cellsIn(bare).map((cell) => (/^\d{1,6}$/.test(cell) ? cell.length : 0)));
  // Five digits throughout are a spreadsheet's serial dates.
  if (date >= 0 && candidates[0] === bare && !widths.has(0) && String([...widths]) !== "5") {
    if (Math.max(...widths) > 4) return { time: date, clock: bare, digits: 6 };
    if (String([...widths]) === "4") return { time: date, clock: bare, digits: 4 };
    throw fault(
      place(sample[0].line),
      `the time of day ${quote(cellsIn(bare)[0] ?? "")} has lost its leading zeros. Write it as 093000 or 09:30:00.`,
    );
  }
  const clock = candidates.find((column) => /^\s*\d\d?:\d\d/.test(cellsIn(column)[0] ?? "")) ?? -1;
  const days = candidates.filter((column) => column !== clock);
  const time = days.find((column) => !haveLostDigits(cellsIn(column)));
  if (time !== undefined) return { time, clock: keys[time]?.includes("date") ? clock : -1 };
  const shown = quote(cellsIn(days[0] ?? clock)[0] ?? "");
  throw fault(
    place(sample[0].line),
    days.length === 0
      ? `the time ${shown} has no date.`
      : `the time ${shown} has lost digits, as happens when a spreadsheet saves a long number. ` +
          "Use the original file, or format the column as a whole number before saving.",
  );
}

const DAYS_TO_TELL = 40;

function ambiguous(place: string, cell: string, choice: string, orders: string): AmbiguousDates {
  const cause = `the date ${quote(cell)} is ambiguous, as no row shows whether ${choice} comes first.`;
  return new AmbiguousDates("config", `${place}: ${cause} Set dateOrder to ${orders}.`);
}

/** Gives `undefined` where the dates have no order to tell. */
export async function findDateOrder(
  column: number,
  { sample, place, search }: Evidence,
  option: DateOrder | undefined,
): Promise<{ readonly order: DateOrder; readonly isShown: boolean } | undefined> {
  const first = sample[0].cells[column] ?? "";
  if (!orderOf(first)) return undefined;
  if (SHORT_DATE.test(first)) {
    const days = new Set<string>();
    await search((cells) => days.add(SHORT_DATE.exec(cells[column] ?? "")?.[0] ?? "").size < DAYS_TO_TELL);
    days.delete("");
    const year = placeOfYear([...days], option);
    if (year === "first") return { order: "ymd", isShown: option !== "ymd" };
    if (year === "either") throw ambiguous(place(sample[0].line), first, "the year", '"dmy", "mdy" or "ymd"');
  }
  const given = option === "ymd" ? undefined : option;
  let shown: DateOrder | undefined;
  let doubt: Sampled | undefined;
  await search((cells, line) => {
    const order = orderOf(cells[column] ?? "");
    if (order === "either") doubt ??= { cells: [...cells], line };
    if (order === "dmy" || order === "mdy") shown = order;
    return !shown;
  });
  if (shown || given || !doubt) return { order: shown ?? given ?? "dmy", isShown: shown !== undefined };
  throw ambiguous(place(doubt.line), doubt.cells[column] ?? "", "the day or the month", '"dmy" or "mdy"');
}

export async function findDecimalMark(
  columns: readonly number[],
  delimiter: string | undefined,
  { sample, place, search }: Evidence,
  notes: Notes,
): Promise<DecimalMark> {
  const hasComma = sample.some(({ cells }) => columns.some((column) => cells[column]?.includes(",")));
  if (!hasComma && (delimiter ?? ",") === ",") return ".";
  let mark: DecimalMark | undefined;
  let doubt: { cell: string; line: number } | undefined;
  await search((cells, line) => {
    for (const cell of columns.map((column) => cells[column] ?? "")) {
      const shown = markOf(cell);
      if (shown === "either") doubt ??= { cell, line };
      else mark ??= shown;
    }
    return !mark;
  });
  if (!mark && doubt) {
    const [{ cell, line }, isComma] = [doubt, doubt.cell.includes(",")];
    const cause = `no number shows whether the ${isComma ? "comma" : "point"} in ${quote(cell)} marks decimals or thousands`;
    const advice = "Save the file without separators of thousands";
    // A spreadsheet turns to semicolons where the comma is its decimal mark, and the point its separator.
    if (isComma !== (delimiter === ";"))
      throw fault(
        place(line),
        `${cause}. ${advice}${isComma ? "" : ", or with commas between its columns"}.`,
      );
    notes.warn(
      "doubtful numbers",
      () => `${place(line)}: ${cause}. It is read as decimals. ${advice} if that is wrong.`,
    );
    mark = isComma ? "," : ".";
  }
  if (mark === ",") notes.assume("Numbers have a decimal comma.");
  return mark ?? ".";
}

/** Whether most steps between some times go back. */
export function runsBackwards(times: readonly number[]): boolean {
  const balance = times.reduce((sum, time, index) => sum + Math.sign(time - (times[index - 1] ?? time)), 0);
  return balance < 0;
}

const MONTH_MS = 31 * 86_400_000;

/** The commonest step between some times, to the second. Calendar months all count as 31 days. */
export function usualStep(times: readonly number[]): { ms: number; isSure: boolean } | undefined {
  const counts = new Map<number, number>();
  for (const [index, time] of times.entries()) {
    const step = Math.round(Math.abs(time - (times[index - 1] ?? time)) / 1000) * 1000;
    const ms = step > MONTH_MS * 0.9 && step < MONTH_MS * 1.01 ? MONTH_MS : step;
    if (ms > 0) counts.set(ms, (counts.get(ms) ?? 0) + 1);
  }
  const [best] = [...counts].sort(([a, many], [b, more]) => more - many || a - b);
  if (!best) return undefined;
  // A market that hardly trades has more gaps than steps, but every gap is a whole number of its intervals.
  const finer = [...counts.keys()].filter((ms) => best[0] % ms === 0);
  return { ms: Math.min(...finer), isSure: best[1] > 1 && finer.length === 1 };
}
