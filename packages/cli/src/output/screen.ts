import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { UsageError } from "../exit.js";
import { type Line, render, toJson, whole } from "./text.js";
import { WIDTH, widthOf, wrap } from "./wrap.js";

interface Output extends Writable {
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
}

/** What a command is run in. */
export interface Terminal {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
}

const NEWLINE = 0x0a;
const ERASE_LINE = "\r\x1b[K";
const ENTER_FULL_SCREEN = "\x1b[?1049h\x1b[?25l";
const LEAVE_FULL_SCREEN = "\x1b[?25h\x1b[?1049l";

function isCapable(output: Output): boolean {
  return output.isTTY === true && process.env.TERM !== "dumb";
}

function columnsOf(output: Output): number {
  return Math.min(output.columns || WIDTH, WIDTH);
}

function renderFor(output: Output, lines: readonly Line[]): string[] {
  const hasColor = isCapable(output) && !process.env.NO_COLOR;
  return lines.flatMap((line) => wrap(line, columnsOf(output))).map((line) => render(line, hasColor));
}

/** All that a command shows. Results go to standard output; progress, questions and errors to standard error. */
export class Screen {
  readonly isJson: boolean;
  readonly signal: AbortSignal;
  readonly #terminal: Terminal;
  #showsProgress = false;
  #isFull = false;
  /** Set while another writer has left a line unfinished, which progress would erase. */
  #isMidLine = false;
  /** Each output's own `write`, once `share` has replaced it. */
  readonly #writers = new Map<Output, Output["write"]>();

  constructor(terminal: Terminal, isJson: boolean) {
    this.#terminal = terminal;
    this.isJson = isJson;
    this.signal = terminal.signal;
  }

  /** Whether a person is watching standard output, so that `frame` can be used. */
  get canRedraw(): boolean {
    return !this.isJson && isCapable(this.#terminal.stdout);
  }

  get size(): { readonly columns: number; readonly rows: number } {
    const { stdout } = this.#terminal;
    return { columns: columnsOf(stdout), rows: stdout.rows || 40 };
  }

  /** Prints the data under `--json`, and otherwise the lines. */
  result(data: unknown, lines: readonly Line[]): void {
    this.#write(this.#terminal.stdout, this.isJson ? [whole(toJson(data))] : lines);
  }

  /** Prints part of a result as soon as it is known, unless the result is to be JSON. */
  partial(lines: readonly Line[]): void {
    if (!this.isJson) this.#write(this.#terminal.stdout, lines);
  }

  note(lines: readonly Line[]): void {
    this.#write(this.#terminal.stderr, lines);
  }

  /** Shows one line, on a terminal only, until anything else is shown. */
  progress(text: string): void {
    const { stderr } = this.#terminal;
    if (!isCapable(stderr) || this.#isFull || this.#isMidLine) return;
    // It ends between words, so that it shows no part of a number, and must not run on to a second line.
    const room = columnsOf(stderr) - 2;
    const [first = "", more] = wrap(text, room);
    const shown = widthOf(first) > room ? "" : render(first, false);
    this.#send(stderr, `${ERASE_LINE}${shown}${more || !shown ? "…" : ""}`);
    this.#showsProgress = true;
  }

  /** Redraws the whole terminal, which `restore` puts back as it was. */
  frame(lines: readonly Line[]): void {
    const { stdout } = this.#terminal;
    if (!this.#isFull) this.restore();
    const body = renderFor(stdout, lines).slice(0, this.size.rows).join("\x1b[K\n");
    stdout.write(`${this.#isFull ? "" : ENTER_FULL_SCREEN}\x1b[H${body}\x1b[J`);
    this.#isFull = true;
  }

  restore(): void {
    if (this.#showsProgress) this.#send(this.#terminal.stderr, ERASE_LINE);
    if (this.#isFull) this.#terminal.stdout.write(LEAVE_FULL_SCREEN);
    this.#showsProgress = false;
    this.#isFull = false;
  }

  /**
   * Makes room for code that prints by itself. Its output clears the progress line and, under `--json`, goes to
   * standard error. That lasts, because a timer that it left behind can print after the result.
   */
  share(): void {
    const { stdout, stderr } = this.#terminal;
    for (const output of [stdout, stderr]) this.#writers.set(output, output.write.bind(output));
    for (const output of [stdout, stderr]) {
      const target = this.isJson ? stderr : output;
      const write = this.#writers.get(target) as (...args: unknown[]) => boolean;
      output.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        this.restore();
        const last = chunk.at(-1);
        if (target.isTTY && last !== undefined) this.#isMidLine = last !== "\n" && last !== NEWLINE;
        // Whoever is told to wait would wait for a drain of the wrong stream.
        return write(chunk, ...rest) || target !== output;
      };
    }
  }

  /** Shows what is at stake and asks. Anything but yes is no, Ctrl-C and the end of input included. */
  async confirm(stake: readonly Line[], question: string): Promise<boolean> {
    const { stdin, stderr, signal } = this.#terminal;
    if (!stdin.isTTY) throw new UsageError("There is no terminal to ask on. Pass --yes to go ahead.");
    this.note([...stake, ""]);
    stderr.write(`${renderFor(stderr, wrap(`${question} [y/N]`, WIDTH - "yes ".length)).join("\n")} `);
    const answers = createInterface({ input: stdin, terminal: false, signal });
    const { value } = await answers[Symbol.asyncIterator]().next();
    answers.close();
    if (value === undefined) stderr.write("\n");
    return /^\s*y(es)?\s*$/i.test(value ?? "");
  }

  #write(output: Output, lines: readonly Line[]): void {
    this.restore();
    const start = this.#isMidLine && output.isTTY ? "\n" : "";
    if (start) this.#isMidLine = false;
    this.#send(output, `${start}${renderFor(output, lines).join("\n")}\n`);
  }

  #send(output: Output, text: string): void {
    (this.#writers.get(output) ?? output.write.bind(output))(text);
  }
}
