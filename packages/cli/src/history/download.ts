import { renameSync, rmSync } from "node:fs";
import { UsageError } from "../exit.js";
import { type LineFile, withLineFile } from "../files/line-file.js";
import { withLock } from "../files/lock.js";
import { beside } from "../files/names.js";
import { type Origin, readOrigin, writeOrigin } from "./origin.js";
import type { Series, Span } from "./series.js";

export interface Download extends Span {
  readonly path: string;
  readonly series: Series;
  /** The market and the venue, such as `BTC/USDT:USDT from bybit (live)`. */
  readonly source: string;
  onProgress(share: number, reached: number): void;
}

/** What a file holds. The times are those of its first and last rows. */
export interface Saved {
  readonly file: string;
  readonly added: number;
  readonly first: number | undefined;
  readonly last: number | undefined;
}

/**
 * Makes a file cover a span. It always holds one unbroken stretch, so it grows from its own ends even where the
 * span lies beyond them. A kill at any step leaves a state from which the next run goes on.
 */
export function download(job: Download): Promise<Saved> {
  const { path, series, since, until } = job;
  const content = `${series.name} of ${job.source}`;
  return withLock(path, async () => {
    const known = readOrigin(path, content);
    const { first } = known
      ? await withLineFile(path, (file) => prepare(file, series))
      : { first: undefined };
    const origin = known && first !== undefined ? known : { content, since };
    if (origin !== known) writeOrigin(path, origin);
    const start = Math.min(origin.since, first ?? since);
    const before = since < start ? await prepend(job, origin, start) : 0;
    return withLineFile(path, async (file) => {
      const after = await extend(job, file, { since, until });
      return { file: path, added: before + after, ...prepare(file, series) };
    });
  });
}

/** Adds what follows a file's last row, and gives the number of rows. */
async function extend({ series, onProgress }: Download, file: LineFile, span: Span): Promise<number> {
  const { last } = prepare(file, series);
  const since = last === undefined ? span.since : last + 1;
  let added = 0;
  for await (const { lines, reached } of series.pages({ since, until: span.until })) {
    file.append(lines);
    added += lines.length;
    onProgress((reached - since) / (span.until - since), reached);
  }
  return added;
}

/** Earlier rows gather in a file of their own, and the two are joined in one rename. */
async function prepend(job: Download, origin: Origin, until: number): Promise<number> {
  const { path, series } = job;
  const [part, joined] = [beside(path, "earlier"), beside(path, "joined")];
  const since = Math.min(job.since, origin.earlier ?? job.since);
  if (since !== origin.earlier) rmSync(part, { force: true });
  writeOrigin(path, { ...origin, earlier: since });
  const added = await withLineFile(part, (file) => extend(job, file, { since, until }));
  rmSync(joined, { force: true });
  await withLineFile(joined, async (whole) => {
    whole.append([series.header]);
    for (const each of [part, path]) await withLineFile(each, (file) => whole.appendRowsOf(file));
  });
  rmSync(part);
  renameSync(joined, path);
  writeOrigin(path, { content: origin.content, since });
  return added;
}

/** Leaves a file with its header and whole rows only, and gives the times at its ends. */
function prepare(file: LineFile, { header }: Series): Pick<Saved, "first" | "last"> {
  const changed = (): UsageError =>
    new UsageError(`${file.path} has been changed since perpkit wrote it. Move it away to download it anew.`);
  const [top = "", ...below] = file.head();
  if (below.length > 0 ? top !== header : !header.startsWith(top)) throw changed();
  file.mend();
  if (file.size === 0) file.append([header]);
  const [lastLine = header] = file.backwards();
  if (lastLine === header) return { first: undefined, last: undefined };
  const [first, last] = [below[0] ?? "", lastLine].map((line) => Number(/^\d+(?=,)/.exec(line)?.[0]));
  if (first === undefined || last === undefined || !(first <= last)) throw changed();
  return { first, last };
}
