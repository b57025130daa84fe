import type { Decimal } from "@perpkit/connect";

const TONES = { good: 32, bad: 31, warn: 33, strong: 1, faint: 2 } as const;

export type Tone = keyof typeof TONES;

/** Some text, with or without a color. */
export type Span = string | { readonly text: string; readonly tone: Tone | undefined };

export type Line = Span | readonly Span[];

/** Control characters, line separators, and invisible marks such as those that reverse text. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export function toned(tone: Tone | undefined, value: string | Decimal): Span {
  return { text: String(value), tone };
}

/** The text of a span as it will appear. */
export function plain(span: Span): string {
  return (typeof span === "string" ? span : span.text).replace(UNSAFE, "");
}

/** Every line passes through here, so that no text from a venue can drive the terminal. */
export function render(line: Line, hasColor: boolean): string {
  const paint = (span: Span): string =>
    hasColor && typeof span !== "string" && span.tone
      ? `\x1b[${TONES[span.tone]}m${plain(span)}\x1b[0m`
      : plain(span);
  return [line].flat().map(paint).join("").trimEnd();
}

/** JSON on one line, without the venue's `raw` rows, and with the unsafe characters escaped that JSON allows. */
export function toJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(value, (name, item) => (name === "raw" ? undefined : item));
  return json.replace(UNSAFE, (character) => character.split("").map(escaped).join(""));
}

/** Breaks text into lines at spaces. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of plain(text).split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Such as `1 order` and `2 orders`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Such as `2026-03-01 12:00:00`, in UTC. */
export function utc(time: number | undefined): string | undefined {
  const date = new Date(time ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, 19).replace("T", " ");
}
