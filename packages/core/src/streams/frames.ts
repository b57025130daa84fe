import { gunzipSync } from "node:zlib";
import { fail, ok, type Result } from "../result.js";

/** The most bytes that a frame may have on the wire. A book of 1,000 levels a side is near 60 KiB. */
export const MAX_FRAME_BYTES: number = 8 * 1024 * 1024;

/** The most bytes that a compressed frame may inflate to. */
const MAX_INFLATED_BYTES: number = 16 * 1024 * 1024;

/** The text of a frame, which may be gzipped. */
export function frameText(data: Buffer): Result<string> {
  if (data[0] !== 0x1f || data[1] !== 0x8b) return ok(data.toString());
  try {
    return ok(gunzipSync(data, { maxOutputLength: MAX_INFLATED_BYTES }).toString());
  } catch {
    return fail("bad_reply", `A frame is not valid gzip, or inflates beyond ${MAX_INFLATED_BYTES} bytes.`);
  }
}
