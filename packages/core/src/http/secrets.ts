import type { CommonSettings } from "../config/common.js";
import type { Signer } from "./protocol.js";

const MAX_TEXT_LENGTH = 400;
/** More than all the sockets of one Exchange hold at a time. */
const MAX_SOCKET_KEYS = 32;
export const BLANK = "[hidden]";

/** A config's secrets. `passphrase` is a setting of the venue's own, and so may be anything. */
type Secrets = Pick<CommonSettings, "apiKey" | "apiSecret"> & { readonly passphrase?: unknown };

/** Makes a venue's words safe to show: no credential, no signature, no control character, and not too long. */
export interface Scrub {
  (text: string): string;
  /** Adds a secret that the venue has handed out. Only the latest few are kept. */
  conceal(secret: string): void;
}

export function createScrub({ apiKey, apiSecret, passphrase }: Secrets): Scrub {
  const lasting = [apiSecret, apiKey, passphrase];
  let handedOut: string[] = [];
  let secrets = spellings(lasting);
  const scrub = (text: string): string =>
    secrets
      .reduce((clean, secret) => clean.replaceAll(secret, BLANK), text)
      .slice(0, 10 * MAX_TEXT_LENGTH)
      .replace(/[0-9a-f]{40,}|[A-Za-z0-9+/=%]{80,}/gi, BLANK)
      .replace(/(?:[a-z0-9+/]|%2[bf]){43,}(?:=|%3d)/gi, BLANK)
      .replace(/\p{Cc}/gu, " ")
      .slice(0, MAX_TEXT_LENGTH);
  const conceal = (secret: string): void => {
    handedOut = [...handedOut.filter((known) => known !== secret), secret].slice(-MAX_SOCKET_KEYS);
    secrets = spellings([...lasting, ...handedOut]);
  };
  return Object.assign(scrub, { conceal });
}

/** Each secret as it is, in a URL and in JSON. The longest come first, as one may hold another. */
function spellings(secrets: readonly unknown[]): string[] {
  const spelled = secrets.flatMap((secret) =>
    typeof secret === "string" && secret !== ""
      ? [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)]
      : [],
  );
  return [...new Set(spelled)].sort((a, b) => b.length - a.length);
}

/** What to sign with, at a time on the venue's clock. */
export function signerOf(config: Secrets & Pick<CommonSettings, "recvWindowMs">, timestamp: number): Signer {
  const { apiKey = "", apiSecret = "", passphrase, recvWindowMs } = config;
  const signer = { apiKey, apiSecret, recvWindowMs, timestamp };
  return typeof passphrase === "string" ? { ...signer, passphrase } : signer;
}
