import { type Line, plain, type Span, whole } from "./text.js";

/** The most columns that a line takes, on any terminal and in a pipe. */
export const WIDTH = 80;

/** Characters that a terminal gives two columns. Some markets have Chinese names. */
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff00-\uff60]/gu;

/** A word with the spaces before it. A number keeps its unit, and a date its time. */
const WORD = / *\S+(?:(?<=\d) (?:\d\d:\d\d\S*|(?:[A-Z][A-Z\d]+|ms|s|min|h|days?)\b\S*))*| +/g;

export function widthOf(line: Line): number {
  return [line].flat().map(plain).join("").replace(WIDE, "..").length;
}

/**
 * Breaks a line between words, and starts each further line with `indent`, by default two spaces more than
 * the first has. A word that is longer than a line, such as a path, stays whole on a line of its own.
 */
export function wrap(line: Line, width: number = WIDTH, indent?: string): Line[] {
  const spans = [line].flat();
  const text = spans.map(plain).join("");
  if (widthOf(text.trimEnd()) <= width) return [line];
  const start = indent ?? " ".repeat(text.search(/\S/) + 2);
  let current: Span[] = [];
  const lines = [current];
  for (const { gap, word } of wordsOf(spans)) {
    const isFirst = lines.length === 1 && current.length === 0;
    if (isFirst || widthOf([...current, gap, ...word]) <= width) current.push(gap, ...word);
    else {
      current = [indent && widthOf([indent, ...word]) > width ? "  " : start, ...word];
      lines.push(current);
    }
  }
  return lines;
}

interface Word {
  readonly gap: string;
  /** A word can change its color half way. */
  readonly word: Span[];
}

function wordsOf(spans: readonly Span[]): Word[] {
  const words: Word[] = [];
  let gap = "";
  for (const span of spans) {
    const { tone, isWhole } = typeof span === "string" ? { tone: undefined, isWhole: false } : span;
    for (const piece of isWhole ? [plain(span)] : (plain(span).replace(/\s/g, " ").match(WORD) ?? [])) {
      const text = piece.trimStart();
      gap += " ".repeat(piece.length - text.length);
      if (text === "") continue;
      const last = words.at(-1);
      if (last && gap === "") last.word.push(whole(text, tone));
      else words.push({ gap, word: [whole(text, tone)] });
      gap = "";
    }
  }
  return words;
}
