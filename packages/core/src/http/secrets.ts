import type { CommonSettings } from "../config/common.js";

const MAX_TEXT_LENGTH = 400;
export const BLANK = "[hidden]";

/** Makes a venue's words safe to show: no credential, no signature, no control character, and not too long. */
export type Scrub = (text: string) => string;

export function createScrub({ apiKey, apiSecret }: Pick<CommonSettings, "apiKey" | "apiSecret">): Scrub {
  const secrets = [apiSecret, apiKey].flatMap((secret) =>
    secret ? [secret, encodeURIComponent(secret)] : [],
  );
  return (text) =>
    secrets
      .reduce((clean, secret) => clean.replaceAll(secret, BLANK), text)
      .slice(0, 10 * MAX_TEXT_LENGTH)
      .replace(/[0-9a-f]{40,}|[A-Za-z0-9+/=%]{80,}/gi, BLANK)
      .replace(/\p{Cc}/gu, " ")
      .slice(0, MAX_TEXT_LENGTH);
}
