// Candles that are stamped with their last moment, where a row's time has to be their first.

import { DAY_MS } from "@perpkit/core/adapter";
import { Flaw, moment, span } from "../faults.js";
import type { Notes } from "../notes.js";
import { columnOf, type Layout } from "./layout.js";
import { type Sampled, usualStep } from "./style.js";

export interface Stamps {
  readonly layout: Layout;
  readonly sample: readonly Sampled[];
  readonly column: number;
  readonly times: readonly number[];
  /** Whether the times are in a zone whose days can differ in length. */
  readonly isLocal: boolean;
}

/** How long before the next candle opens each is stamped, or `undefined` if the stamps are of the opening. */
function shortfall({ layout, sample, column, times }: Stamps): number | undefined {
  if (times.every((time) => time % 1000 === 999)) return 1;
  if (times.every((time) => time % 60_000 === 59_000) && (usualStep(times)?.ms ?? 0) >= 60_000) return 1000;
  const end = columnOf(layout, "end");
  const isEnd = layout.vendor === undefined && sample.every(({ cells }) => cells[end] === cells[column]);
  return isEnd ? 0 : undefined;
}

/** What to take off each time to get the candle's opening. */
export function sinceOpening(stamps: Stamps, notes: Notes): number {
  const short = shortfall(stamps);
  if (short === undefined) return 0;
  const step = usualStep(stamps.times);
  if (!step?.isSure || step.ms > (stamps.isLocal ? DAY_MS / 2 : 7 * DAY_MS))
    throw new Flaw(
      `the time ${moment(stamps.times[0] ?? 0)} is when the candle closes, and the rows do not show when it opens. Add a column named open_time.`,
    );
  notes.assume(
    `The times are when the candles close, so each is moved to its opening, ${span(step.ms)} before.`,
  );
  return step.ms - short;
}
