import { ExchangeError } from "@perpkit/core";
import { zoneOf } from "./cells/zone.js";
import { chooseFiles, describeKinds } from "./choose.js";
import { Continuity } from "./continuity.js";
import { fault, listOf, quote } from "./faults.js";
import type { Pass } from "./file.js";
import { findInputs } from "./input/files.js";
import { mergeFiles } from "./merge.js";
import { Notes } from "./notes.js";
import type { HistoryRow } from "./rows.js";
import type { HistoryPaths, HistorySource, SourceOptions } from "./source.js";
import { surveyAll } from "./survey.js";

const SMALLEST_BATCH = 200;

function checkOptions(paths: readonly string[], { timeZone, dateOrder, contractSize }: SourceOptions): void {
  const refuse = (message: string): never => {
    throw new ExchangeError("config", message);
  };
  if (paths.length === 0 || paths.includes("")) refuse("History needs the path of a file or a folder.");
  if (timeZone !== undefined && !zoneOf(String(timeZone)))
    refuse(
      `timeZone ${quote(String(timeZone))} is neither a zone such as Europe/Moscow nor an offset such as +03:00.`,
    );
  if (dateOrder !== undefined && !["dmy", "mdy", "ymd"].includes(dateOrder))
    refuse(`dateOrder is "dmy", "mdy" or "ymd", not ${quote(String(dateOrder))}.`);
  if (contractSize && !contractSize.isPositive())
    refuse(`contractSize must be above 0, not ${contractSize}.`);
}

async function* batchesOf(
  paths: readonly string[],
  options: SourceOptions,
  pass: Pass,
  keepsUnfinished: boolean,
): AsyncGenerator<HistoryRow[], undefined> {
  checkOptions(paths, options);
  const { notes } = pass;
  const where = listOf(paths);
  const found = await surveyAll(await findInputs(paths, notes), options, notes);
  const queue = await chooseFiles(where, found, options, notes);
  pass.market = queue.find(({ file }) => file.market)?.file.market;
  const continuity = new Continuity(
    queue.map(({ file }) => file),
    notes,
    keepsUnfinished,
  );
  let batch: HistoryRow[] = [];
  let isEmpty = true;
  for await (const run of mergeFiles(queue, pass, options.kinds)) {
    continuity.pass(run, batch);
    if (batch.length < SMALLEST_BATCH) continue;
    yield batch;
    [batch, isEmpty] = [[], false];
  }
  if (batch.length > 0) yield batch;
  else if (isEmpty) {
    const wanted = options.kinds ? describeKinds(options.kinds, "or") : "rows";
    throw fault(where, [`there are no ${wanted}.`, ...notes.warnings().slice(0, 1)].join(" "));
  }
}

/**
 * Opens one pass over some history. Nothing is read before the first `next`. A candle that the file shows to
 * be unfinished is left out, unless it is asked for.
 */
export function openHistory(
  paths: HistoryPaths,
  options: SourceOptions = {},
  keepsUnfinished = false,
): HistorySource {
  const pass: Pass = { notes: new Notes(), grid: undefined, market: undefined, sequence: undefined };
  const batches = batchesOf([paths].flat(), options, pass, keepsUnfinished);
  return {
    next: async () => (await batches.next()).value,
    async close() {
      await batches.return(undefined);
    },
    get grid() {
      return pass.grid;
    },
    get market() {
      return pass.market;
    },
    assumptions: () => pass.notes.assumptions(),
    warnings: () => pass.notes.warnings(),
  };
}
