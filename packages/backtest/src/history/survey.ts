import type { DateOrder } from "./cells/dates.js";
import { fault } from "./faults.js";
import { type HistoryFile, NoRows, Unrecognised } from "./file.js";
import { surveyRecording } from "./frames/recording.js";
import { surveyFrames } from "./frames/survey.js";
import { type Input, shortName } from "./input/files.js";
import { peek, textOf } from "./input/text.js";
import type { Notes } from "./notes.js";
import type { SourceOptions } from "./source.js";
import { AmbiguousDates } from "./tables/style.js";
import { surveyTable } from "./tables/survey.js";
import { findCsvTable, findJsonTable } from "./tables/table.js";

/** A file of such a name is meant as history, so leaving it out would leave a hole. */
const DATA_NAME = /\.(?:csv|tsv|jsonl|ndjson|data|gz|zip)$|\d{4}-\d\d/i;

export interface Surveyed {
  readonly file: HistoryFile;
  readonly isNamed: boolean;
}

async function survey(
  input: Input,
  options: SourceOptions,
  onOrder: (order: DateOrder) => void,
): Promise<HistoryFile> {
  const text = textOf(input);
  const peeked = await peek(text);
  if (peeked.isWhole && peeked.head.trim() === "") throw new NoRows();
  const lines = (await surveyRecording(text, peeked, options)) ?? (await surveyFrames(text, peeked, options));
  if (lines) return lines;
  const isJson = /^\s*(?:\{\s*["}]|\[\s*(?:[[\]{"]|\d{9}|$))/.test(peeked.head);
  return surveyTable(
    [text, peeked],
    isJson ? await findJsonTable(peeked) : findCsvTable(peeked),
    options,
    onOrder,
  );
}

/** Tells what each input is. One that was found among others and is no history is left out, with a warning. */
export async function surveyAll(
  inputs: readonly Input[],
  options: SourceOptions,
  notes: Notes,
): Promise<Surveyed[]> {
  const files: Surveyed[] = [];
  const orders = new Set<DateOrder>();
  const doubtful: Input[] = [];
  const strays: Error[] = [];
  const add = async (input: Input, given: SourceOptions): Promise<unknown> =>
    files.push({ file: await survey(input, given, (order) => orders.add(order)), isNamed: input.isNamed });

  for (const input of inputs) {
    try {
      await add(input, options);
    } catch (error) {
      if (error instanceof AmbiguousDates) doubtful.push(input);
      else if (error instanceof NoRows || error instanceof Unrecognised) {
        const stray = fault(input.name, error.message || "there are no rows.");
        if (error instanceof Unrecognised && (input.isNamed || DATA_NAME.test(shortName(input.name))))
          throw stray;
        notes.warn("files left out", () => `A file is left out. ${stray.message}`);
        strays.push(stray);
      } else throw error;
    }
  }
  // The first twelve days of a month cannot show their order, but a later file beside them can.
  const [dateOrder] = orders.size === 1 ? orders : [];
  for (const input of doubtful) await add(input, { ...options, dateOrder });
  if (files.length === 0 && strays[0]) throw strays[0];
  return files;
}
