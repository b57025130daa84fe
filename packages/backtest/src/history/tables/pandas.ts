// The headers that pandas writes, which do not name every column on one line.

import { Flaw } from "../faults.js";
import { columnOf, holdsTime, keyOf, type Layout, layoutOf, layoutOfData } from "./layout.js";

export interface Header {
  readonly layout: Layout;
  /** How many lines it takes. */
  readonly lines: number;
  /** Whether the columns were told by their names. */
  readonly isNamed: boolean;
}

/** `below` has the cells of the next few lines. */
export function pandasHeader(cells: readonly string[], below: readonly string[][]): Header | undefined {
  const [corner = "", ...titles] = cells;
  const [next = []] = below;
  const hasIndex = /^(?:|unnamed0|index)$/.test(keyOf(corner));
  const numbered = hasIndex ? titles : cells;
  if (numbered.length > 2 && numbered.every((title, at) => title.trim() === String(at))) {
    const names = layoutOfData(next.slice(hasIndex ? 1 : 0))?.titles;
    const layout = names && layoutOf(hasIndex ? ["", ...names] : names);
    return layout && { layout, lines: 1, isNamed: false };
  }
  const layout = layoutOf(["time", ...titles]);
  if (!layout) return undefined;
  if (hasIndex && holdsTime(next[0] ?? "")) return { layout, lines: 1, isNamed: true };
  // Under columns of several levels, as yfinance has them, the index is named on a line of its own.
  const at = below.findIndex(
    (line) => line.length === 1 && columnOf({ keys: line.map(keyOf) }, "time") === 0,
  );
  if (at < 0) return undefined;
  if (new Set(layout.keys).size < layout.keys.length)
    throw new Flaw("it has the columns of several markets side by side. Save each in a file of its own.");
  return { layout, lines: at + 2, isNamed: true };
}
