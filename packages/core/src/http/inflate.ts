import { brotliDecompressSync, unzipSync } from "node:zlib";
import { type Either, left, right } from "fp-ts/lib/Either.js";
import { MAX_REPLY_BYTES, networkCode, type SendFailure, TOO_LARGE } from "./transport.js";

export const ACCEPT_ENCODING = "gzip, br";

const INFLATERS = new Map([
  ["gzip", unzipSync],
  ["x-gzip", unzipSync],
  ["deflate", unzipSync],
  ["br", brotliDecompressSync],
]);

/** Undoes a reply's `Content-Encoding`, and stops at the size limit. Parsing the result takes longer than this does. */
export function inflate(bytes: Buffer, encoding: string | undefined): Either<SendFailure, Buffer> {
  if (encoding === undefined || bytes.length === 0) return right(bytes);
  let body = bytes;
  for (const name of encoding
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    // Servers also put `identity`, or a character set, here. A body that is in truth encoded then fails as JSON.
    const undo = INFLATERS.get(name);
    try {
      body = undo?.(body, { maxOutputLength: MAX_REPLY_BYTES }) ?? body;
    } catch (error) {
      if (networkCode(error) === "ERR_BUFFER_TOO_LARGE") return TOO_LARGE;
      return left({ kind: "bad_reply", message: `The reply is not valid ${name}.`, sent: true });
    }
  }
  return right(body);
}
