import { createHmac } from "node:crypto";

/** `target` is the path, without any prefix of the base URL, and then `?` and the query if there is one. */
export function signature(
  secret: string,
  timestamp: number,
  method: string,
  target: string,
  body = "",
): string {
  return createHmac("sha256", secret).update(`${timestamp}${method}${target}${body}`).digest("hex");
}
