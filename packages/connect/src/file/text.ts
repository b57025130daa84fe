import { readFileSync } from "node:fs";
import { fail, ok, type Result } from "@perpkit/core/adapter";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "This user may not read the file.",
};

/** A file's text, with no byte-order mark and with plain line feeds. Bytes that are not text become U+FFFD. */
export function readText(path: string): Result<string> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code = "unknown error" } = error as NodeJS.ErrnoException;
    return fail("config", REASONS[code] ?? `The file cannot be read (${code}).`);
  }
  const text = decode(bytes);
  if (text.includes("\0")) return fail("config", "The file is not UTF-8 or UTF-16 text. Save it as UTF-8.");
  return ok(text.replace(/^\uFEFF+/, "").replace(/\r+\n|\r/g, "\n"));
}

/** Without a mark, UTF-16 shows by the zero byte in its first character, which in a config is ASCII. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || second === 0) return bytes.toString("utf16le");
    if ((first === 0xfe && second === 0xff) || first === 0) return bytes.swap16().toString("utf16le");
  }
  return bytes.toString("utf8");
}
