import type { Decimal } from "@perpkit/connect";

const TONES = { good: 32, bad: 31, warn: 33, strong: 1, faint: 2 } as const;

export type Tone = keyof typeof TONES;

/** Some text, with or without a color. One that `isWhole` is never broken across lines. */
export type Span =
  string | { readonly text: string; readonly tone: Tone | undefined; readonly isWhole?: boolean };

export type Line = Span | readonly Span[];

/** Control characters, line separators, and invisible marks such as those that reverse text. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export function toned(tone: Tone | undefined, value: string | Decimal): Span {
  return { text: String(value), tone };
}

/** Text that a line break would spoil, such as a path or JSON. */
export function whole(text: string, tone?: Tone): Span {
  return { text, tone, isWhole: true };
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

/** JSON, on one line unless it has an `indent`, without the venue's `raw` rows, and with the unsafe characters escaped that JSON allows. */
export function toJson(value: unknown, indent?: number): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(value, (name, item) => (name === "raw" ? undefined : item), indent);
  return json.replace(UNSAFE, (character) =>
    character === "\n" ? character : character.split("").map(escaped).join(""),
  );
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
