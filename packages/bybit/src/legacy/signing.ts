import { fail, ok, type Result, type Signer } from "@perpkit/core/adapter";
import { hmacHex } from "../common.js";

const RESERVED = ["api_key", "timestamp", "recv_window", "sign"];

/** Signs parameters: sorted by name, joined as `name=value`, and not URL-encoded. */
export function signature(secret: string, params: object): string {
  const pairs = Object.entries(params).filter(([, value]) => value !== undefined);
  pairs.sort(([a], [b]) => (a < b ? -1 : 1));
  return hmacHex(secret, pairs.map(([name, value]) => `${name}=${String(value)}`).join("&"));
}

/** Credentials travel as parameters beside the others. */
export function withCredentials(
  params: object,
  { apiKey, apiSecret, timestamp, recvWindowMs }: Signer,
): Result<object> {
  for (const [name, value] of Object.entries(params)) {
    if (RESERVED.includes(name))
      return fail("invalid_request", `${name} is set when the request is signed. Leave it out.`);
    // Values are signed unescaped, so an ampersand would sign a parameter that the caller never gave.
    const isList = Array.isArray(value);
    if (value !== undefined && (isList || /&|^\[object /.test(String(value)))) {
      return fail(
        "invalid_request",
        `${name} must be a single value without "&", as the legacy API signs values unescaped.`,
      );
    }
  }
  const signed = { ...params, api_key: apiKey, timestamp, recv_window: recvWindowMs };
  return ok({ ...signed, sign: signature(apiSecret, signed) });
}
