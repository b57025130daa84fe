import { CutShort, Flaw, placed } from "../faults.js";
import { MAX_LINE } from "../limits.js";
import { after, type Text } from "./text.js";

/** Some whole records, and the line that the first is on. */
export interface Block {
  readonly text: string;
  readonly line: number;
}

/** Is given each record, and returns false to be given no more. */
export type Visit<Item> = (item: Item, line: number) => unknown;

/** How a text divides into records. */
export interface Syntax<Item> {
  /** Where the records begin: after how many characters, and on which line. */
  readonly offset: number;
  readonly firstLine: number;
  place(line: number): string;
  /** Where the last whole record in some text ends, and how many lines come before that. */
  cut(text: string): { readonly end: number; readonly lines: number };
  /** Makes a block of what follows the last cut, or throws if that is no way to end. */
  finish(rest: string): string;
  /** Is told that the archive is cut short. Without it, that is an error. */
  onCutShort?(line: number): void;
  /** Returns false if the visitor did. An item may be overwritten by the next. */
  each(block: Block, visit: Visit<Item>): boolean;
}

export function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function cutAtLine(text: string): { end: number; lines: number } {
  const end = text.lastIndexOf("\n") + 1;
  return { end, lines: countLines(text, 0, end) };
}

export function tooLong(): Flaw {
  return new Flaw(`the line is longer than ${MAX_LINE} characters, which is the limit.`);
}

export async function* blocksOf<Item>(text: Text, syntax: Syntax<Item>): AsyncGenerator<Block, void> {
  let rest = "";
  let line = syntax.firstLine;
  let enough = 0;
  function* cut(): Generator<Block> {
    const { end, lines } = syntax.cut(rest);
    if (end > 0) yield { text: rest.slice(0, end), line };
    rest = rest.slice(end);
    line += lines;
    if (rest.length > MAX_LINE) throw tooLong();
    // A long record is searched for its end only as it doubles, or the cost would be its square.
    enough = Math.min(2 * rest.length, MAX_LINE);
  }
  try {
    try {
      for await (const piece of after(text.pieces(), syntax.offset)) {
        rest += piece;
        if (rest.length > enough) yield* cut();
      }
    } catch (error) {
      if (!(error instanceof CutShort)) throw error;
      yield* cut();
      if (!syntax.onCutShort) throw error;
      return syntax.onCutShort(line);
    }
    yield* cut();
    const last = syntax.finish(rest);
    if (last !== "") yield { text: last, line };
  } catch (error) {
    throw placed(error, syntax.place(line));
  }
}

/** Visits a block's records, and gives a Flaw the line that it was found on. */
export function visitBlock<Item>(block: Block, syntax: Syntax<Item>, visit: Visit<Item>): boolean {
  let current = block.line;
  try {
    return syntax.each(block, (item, line) => {
      current = line;
      return visit(item, line);
    });
  } catch (error) {
    throw placed(error, syntax.place(current));
  }
}

/** Visits records from the beginning, until the visitor has seen enough. */
export async function scan<Item>(text: Text, syntax: Syntax<Item>, visit: Visit<Item>): Promise<void> {
  for await (const block of blocksOf(text, syntax)) if (!visitBlock(block, syntax, visit)) return;
}
