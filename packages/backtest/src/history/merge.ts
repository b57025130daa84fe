import type { Queued } from "./choose.js";
import { Cursor, type Sourced } from "./cursor.js";
import type { HistoryFile, Pass } from "./file.js";
import { Overlaps } from "./overlaps.js";
import type { HistoryRow, RowKind } from "./rows.js";
import { Seams } from "./seams.js";

/** Some rows, oldest first, and the file that they came from. */
export interface Run {
  readonly rows: HistoryRow[];
  readonly file: HistoryFile;
}

/** The rows of all files in order of time. A file is opened only when its time has come. */
export async function* mergeFiles(
  queue: readonly Queued[],
  pass: Pass,
  kinds: readonly RowKind[] | undefined,
): AsyncGenerator<Run, void> {
  const overlaps = new Overlaps(pass.notes);
  const seams = new Seams(pass.notes);
  let open: Cursor[] = [];
  let opened = 0;
  try {
    for (;;) {
      for (const cursor of open) if (cursor.needsFilling) await cursor.fill();
      open = open.filter(({ isDone }) => !isDone);
      const time = Math.min(...open.map((cursor) => cursor.time));
      const waiting = queue[opened];
      if (waiting && waiting.start <= time) {
        open.push(new Cursor(waiting, pass, kinds));
        opened++;
        continue;
      }
      const due = open.filter((cursor) => cursor.time === time);
      const [first] = due;
      if (!first) return;
      if (due.length === 1) {
        const others = open.filter((cursor) => cursor !== first).map((cursor) => cursor.time);
        const { line } = first;
        const rows = first.takeBefore(Math.min(waiting?.start ?? Infinity, ...others));
        for (const row of [rows[0], rows.at(-1)]) if (row) seams.see({ row, cursor: first, line });
        yield { rows: overlaps.alone(rows, first), file: first.file };
        continue;
      }
      const tied: Sourced[] = [];
      for (const cursor of due)
        while (cursor.time === time) {
          tied.push(cursor.takeOne());
          if (cursor.needsFilling) await cursor.fill();
        }
      const rows = overlaps.together(tied);
      for (const each of tied) seams.see(each);
      yield { rows, file: first.file };
    }
  } finally {
    await Promise.all(open.map((cursor) => cursor.close()));
  }
}
