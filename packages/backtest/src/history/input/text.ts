import { StringDecoder } from "node:string_decoder";
import { CutShort, placed } from "../faults.js";
import { Unrecognised } from "../file.js";
import { MAX_LINE } from "../limits.js";
import type { Input } from "./files.js";

/** A file as text, in which every line ends with a line feed alone. */
export interface Text {
  readonly name: string;
  pieces(): AsyncGenerator<string, void>;
}

const PIECE = 65_536;
const HEAD = 8000;

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:ARROW1|FEA1)/,
    "it is a Feather file. Save it as CSV or JSON; freqtrade does so with `convert-data --format-to json`.",
  ],
  [/^PAR1/, "it is a Parquet file. Save it as CSV or JSON."],
  [/^\xd0\xcf.\xe0/, "it is a workbook. Save it as CSV."],
  [
    /^(?:7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar)/s,
    "only gzip and zip archives are read. Unpack it first.",
  ],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the first bytes of a zip
  [/^PK\x03\x04/, "it is a zip inside another archive. Unpack the outer one first."],
];

function decoderFor(first: Buffer): (chunk: Buffer) => string {
  const start = first.toString("latin1", 0, 300);
  const foreign = FOREIGN.find(([magic]) => magic.test(start));
  if (foreign) throw new Unrecognised(foreign[1]);
  const isLittle = /^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(start);
  if (isLittle || /^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(start)) {
    const wide = new TextDecoder(isLittle ? "utf-16le" : "utf-16be");
    return (chunk) => wide.decode(chunk, { stream: true });
  }
  const narrow = new StringDecoder("utf8");
  if (/^(?:\xef\xbb\xbf|\s*[[{])/.test(start)) return (chunk) => narrow.write(chunk);
  let isWestern = false;
  return (chunk) => {
    const text = isWestern ? "" : narrow.write(chunk);
    isWestern ||= text.includes("\ufffd") && !chunk.includes("\ufffd");
    return isWestern ? fromWestern(chunk) : text;
  };
}

/** Windows-1252, in which Excel saves CSV, as far as numbers use it. Some Nodes decode it as Latin-1. */
function fromWestern(chunk: Buffer): string {
  return chunk.toString("latin1").replaceAll("\x80", "€").replaceAll("\x92", "’");
}

async function* piecesOf(input: Input): AsyncGenerator<string, void> {
  let decode: ((chunk: Buffer) => string) | undefined;
  let followsReturn = false;
  for await (const chunk of input.bytes()) {
    decode ??= decoderFor(chunk);
    for (let at = 0; at < chunk.length; at += PIECE) {
      let piece = decode(chunk.subarray(at, at + PIECE));
      if (piece === "") continue;
      const endsInReturn = piece.endsWith("\r");
      if (followsReturn && piece.startsWith("\n")) piece = piece.slice(1);
      followsReturn = endsInReturn;
      // Files that were joined have a byte order mark at each seam.
      if (piece.includes("\ufeff")) piece = piece.replaceAll("\ufeff", "");
      yield piece.includes("\r") ? piece.replace(/\r\n?/g, "\n") : piece;
    }
  }
}

export function textOf(input: Input): Text {
  return { name: input.name, pieces: () => piecesOf(input) };
}

/** A text with its beginning at hand, so that looking at it again costs no reading. */
export interface Peeked extends Text {
  readonly head: string;
  /** Whether the head is all there is. */
  readonly isWhole: boolean;
}

export async function peek(text: Text): Promise<Peeked> {
  let head = "";
  let isWhole = true;
  let hasLine = false;
  try {
    for await (const piece of text.pieces()) {
      head += piece;
      hasLine ||= piece.includes("\n") || (head.length === piece.length && /^\s*\[/.test(piece));
      isWhole = head.length < (hasLine ? HEAD : MAX_LINE + 1);
      if (!isWhole) break;
    }
  } catch (error) {
    // Whether a cut matters depends on the format, and it is met again where it lies.
    if (!(error instanceof CutShort) || !hasLine) throw placed(error, text.name);
    isWhole = false;
  }
  async function* pieces(): AsyncGenerator<string, void> {
    yield head;
    if (!isWhole) yield* after(text.pieces(), head.length);
  }
  return { name: text.name, head, isWhole, pieces };
}

/** Leaves out the first characters. */
export async function* after(pieces: AsyncIterable<string>, length: number): AsyncGenerator<string, void> {
  let left = length;
  for await (const piece of pieces) {
    if (left < piece.length) yield left > 0 ? piece.slice(left) : piece;
    left = Math.max(0, left - piece.length);
  }
}

/** A copy that stands alone. V8 keeps a slice of 13 characters or more as a view of the whole piece. */
export function own(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}
