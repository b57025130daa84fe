import { appendFileSync, closeSync, fstatSync, ftruncateSync, openSync, readSync } from "node:fs";
import { CommandFailure, UsageError } from "../exit.js";
import { cannotWrite } from "./problem.js";

const CHUNK_BYTES = 65_536;
const NEWLINE = 0x0a;

/** A file that grows by whole lines. Nothing is buffered, so a kill can cut only the line being written. */
export class LineFile {
  readonly path: string;
  readonly #descriptor: number;
  #size: number;

  /** Opens or creates the file, and changes nothing in it. */
  constructor(path: string) {
    this.path = path;
    try {
      this.#descriptor = openSync(path, "a+");
    } catch (error) {
      throw new UsageError(cannotWrite(path, error));
    }
    this.#size = fstatSync(this.#descriptor).size;
  }

  get size(): number {
    return this.#size;
  }

  /** The start of the file, split at line ends. The last item is what follows the last of those. */
  head(): string[] {
    return this.#read(0, CHUNK_BYTES).toString().split(/\r?\n/);
  }

  /** The whole lines, from the last to the first. */
  *backwards(): Generator<string> {
    for (let end = this.#lineStart(this.#size); end > 0; ) {
      const start = this.#lineStart(end - 1);
      yield this.#read(start, end).toString().trimEnd();
      end = start;
    }
  }

  /** What follows the last line end. */
  tail(): string {
    return this.#read(this.#lineStart(this.#size), this.#size).toString();
  }

  /** Cuts off a last line that was left half-written. */
  mend(): void {
    const end = this.#lineStart(this.#size);
    if (end < this.#size) ftruncateSync(this.#descriptor, end);
    this.#size = end;
  }

  /** Adds all the lines or, if the disk refuses, none. */
  append(lines: readonly string[]): void {
    if (lines.length > 0) this.#write(Buffer.from(`${lines.join("\n")}\n`));
  }

  /** Adds another file's content, without its first line. */
  appendRowsOf(other: LineFile): void {
    const start = other.#read(0, CHUNK_BYTES).indexOf(NEWLINE) + 1;
    for (let at = start; at < other.#size; at += CHUNK_BYTES) this.#write(other.#read(at, at + CHUNK_BYTES));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #write(bytes: Buffer): void {
    try {
      appendFileSync(this.#descriptor, bytes);
      this.#size += bytes.length;
    } catch (error) {
      if (fstatSync(this.#descriptor).size > this.#size) ftruncateSync(this.#descriptor, this.#size);
      throw new CommandFailure(`${cannotWrite(this.path, error)} The rows saved before that are whole.`);
    }
  }

  #read(start: number, end: number): Buffer {
    const bytes = Buffer.alloc(Math.min(end, this.#size) - start);
    return bytes.subarray(0, readSync(this.#descriptor, bytes, 0, bytes.length, start));
  }

  /** The place after the last line end that comes before `end`. */
  #lineStart(end: number): number {
    for (let to = end; to > 0; to -= CHUNK_BYTES) {
      const from = Math.max(0, to - CHUNK_BYTES);
      const found = this.#read(from, to).lastIndexOf(NEWLINE);
      if (found >= 0) return from + found + 1;
    }
    return 0;
  }
}

/** Opens a file for the length of some work. */
export async function withLineFile<A>(path: string, work: (file: LineFile) => A | Promise<A>): Promise<A> {
  const file = new LineFile(path);
  try {
    return await work(file);
  } finally {
    file.close();
  }
}
